"""What each mechanism reads beside exposures and risks: its own tables, its constants, burden and people."""

from burdenhouse.trace.graph import ROW, Lineage, Link, Step, covers
from burdenhouse.trace.lineage.burden import CELL, CELLS

#: Each seed of constants: the mechanisms that read it, and its column that names a risk or an indicator.
_CONSTANTS = {
    "nested_shares": (["nested_shares"], "risk"),
    "category_cuts": (["cut_distribution"], "risk"),
    "cut_distributions": (["cut_distribution"], "indicator"),
    "share_limits": (["nested_shares", "direct_shares", "cut_distribution"], "subject"),
    "tobacco_constants": (["smoking", "smoking_doses"], None),
    "drinking_constants": (["drinking"], None),
    "household_terms": (["household_levels"], None),
    "household_fuels": (["household_levels"], None),
    "household_ratios": (["household_levels"], None),
    "birth_margins": (["birth_grid"], None),
    "birth_constants": (["birth_grid"], None),
    "lead_constants": (["bone_lead", "iq_shift"], None),
    "cohort_spans": (
        ["cumulative_incidence", "cumulative_hepatitis_b", "cumulative_hepatitis_c", "years_since_onset"],
        "risk",
    ),
    "incidence_among_exposed": (["cumulative_hepatitis_b", "cumulative_hepatitis_c"], "indicator"),
    "working_life": (["industries", "occupations", "injury_ratio", "impact_ratio"], None),
    "fracture_risks_per_sd": (["fractures"], "risk"),
}
_IS_READ = "record_id in (select record_id from read_records)"
_IN_PLACES = "inner join int_place_years as places on places.is_computed and"
_IN_ITS_PLACE_AND_YEAR = (
    f"{_IN_PLACES} given.location_id = places.location_id and coalesce(given.year = places.year, true)"
)
_IMPLIED = """
    select places.location_id, implied.* from int_population_rows as implied
    inner join int_place_years as places using (place_year_id) where implied.origin = 'implied'
"""
# Only adults count: see int_tobacco_population.
_SMOKING_ROWS = """
    select * from int_exposure_rows where age_end > 15 and risk_id in (
        select risk_id from stg_risks where risk in (
            select source from raw.wiring where mechanism = 'smoking_doses' and slot in ('current', 'amount')
        )
    )
"""
_JUDGED_SUPPLY = (
    "select * from int_tobacco_supply_rows where left_out is distinct from 'marked as an outlier'"
)


def _constants(seed: str, mechanisms: list[str], column: str | None) -> str:
    return f"""
        select distinct named.mechanism, named.risk_id, constants.record_id
        from seed_{seed} as constants
        inner join mechanism_names as named on {f"constants.{column} = named.name" if column else "true"}
        where named.mechanism in {mechanisms}
    """


def _table(
    mechanism: str, label: str, through: str, on: str, start: str = "inputs", subject: str = ""
) -> Link:
    return Link(
        start, ROW, through, on, "record_id", f"node.mechanism = '{mechanism}'", label, subject=subject
    )


def _burden(label: str, through: str, on: str, start: str = "inputs") -> Link:
    """`through` has the cell's keys with `its_` in front."""
    to = " ".join(f"{key}=its_{key}" for key in CELL.split())
    return Link(start, "burden_cell", through, f"mechanism {on}", to, label=label)


_ITS_CELL = ", ".join(f"cells.{key} as its_{key}" for key in CELL.split())

LINEAGE = Lineage(
    relations={
        "mechanism_names": """
            select distinct mechanism, slots.risk_id, risks.risk as name
            from slots inner join stg_risks as risks on risks.risk_id in (slots.wired_id, slots.source_id)
        """,
        "mechanism_constants": tuple(_constants(seed, *read) for seed, read in _CONSTANTS.items()),
        # The deaths that a ratio is taken from: asbestos's over all the ages of a band of its rates.
        "ratio_groups": """
            select wiring.mechanism, causes.cause_id, groups.group_id, others.group_id as other_id,
                others.sex, others.age_start, others.age_end
            from raw.wiring as wiring
            inner join stg_causes as causes on wiring.cause = causes.cause
            cross join int_groups as groups
            inner join int_groups as others on groups.group_id = others.group_id
                or (wiring.mechanism = 'impact_ratio' and groups.sex = others.sex)
            where wiring.slot = 'deaths'
        """,
        # The place whose supply holds for each: itself, or the nearest above it.
        "supply_holders": """
            select ancestry.location_id, arg_min(ancestry.ancestor_id, ancestry.distance) as holder_id
            from int_tobacco_supply_places as holders
            inner join int_location_ancestry as ancestry on holders.location_id = ancestry.ancestor_id
            group by all
        """,
    },
    steps=[
        Step("doses", "place_year_id"),
        Step("smokers", "location_id"),
        Step("supply", "location_id"),
        Step("shown_supply", "location_id"),
        Step("drinking_dalys", "region_id year group_id"),
    ],
    links=[
        Link("inputs", ROW, "mechanism_constants", "mechanism risk_id", "record_id", label="constants"),
        _table(
            "overlap",
            "joint distribution",
            f"""
            select groups.group_id, given.record_id from stg_growth_overlap as given
            inner join int_groups as groups on {covers("given", "groups")} where {_IS_READ}
            """,
            on="group_id",
        ),
        _table(
            "household_levels",
            "income",
            f"""
            select places.place_year_id, given.record_id from int_incomes as given
            {_IN_ITS_PLACE_AND_YEAR}
            where {_IS_READ}
            """,
            on="place_year_id",
        ),
        _table(
            "grid_cells",
            "grid cells",
            """
            select cells.place_year_id, reads.risk_id, cells.risk_id as source_id, cells.record_id
            from int_grid_cells as cells
            inner join mechanism_reads as reads on cells.risk_id = reads.source_id
            where reads.mechanism = 'grid_cells'
            """,
            on="place_year_id risk_id",
            subject="link.source_id",
        ),
        # A day that nobody lived through still counts in its cell's annual mean.
        _table(
            "temperature",
            "daily temperatures",
            f"""
            select places.place_year_id, given.record_id from stg_daily_temperatures as given
            {_IN_ITS_PLACE_AND_YEAR}
            where given.person_days > 0 or given.cell is not null
            """,
            on="place_year_id",
        ),
        _table(
            "temperature",
            "relative risk",
            f"""
            select zones.place_year_id, given.record_id from stg_temperature_risks as given
            inner join (select distinct place_year_id, zone from int_temperature_bins) as zones using (zone)
            where {_IS_READ}
            """,
            on="place_year_id",
        ),
        _burden(
            "deaths that weight the TMREL",
            f"""
            select 'temperature' as mechanism, cells.place_year_id, {_ITS_CELL} from ({CELLS}) as cells
            where cells.measure = 'Deaths' and cells.cause_id in (
                select cause_id from int_cause_ancestry
                where ancestor_id in (select cause_id from stg_temperature_risks)
            )
            """,
            "place_year_id",
        ),
        Link(
            "inputs",
            "population_row",
            """
            select 'drinking' as mechanism, series.place_year_id, series.origin, tilings.band_id
            from int_series as series
            inner join int_tilings as tilings
                on series.pattern_id = tilings.pattern_id and tilings.role = 'cell'
            where series.place_year_id in (select place_year_id from int_drinking_population)
            qualify series.origin = max(series.origin) over (partition by series.place_year_id)
            """,
            on="mechanism place_year_id",
            to="origin band_id",
            label="population",
        ),
        Link(
            "inputs",
            "drinking_dalys",
            """
            select 'drinking' as mechanism, place_year_id, region_id, year from int_mechanism_places
            where region_id in (select region_id from int_drinking_dalys)
            """,
            on="mechanism place_year_id",
            to="region_id year",
            label="the region's DALYs, which weight the TMREL",
        ),
        Link(
            "drinking_dalys",
            "burden_cell",
            f"""
            select cells.*, places.region_id, places.year
            from ({CELLS}) as cells inner join int_mechanism_places as places using (place_year_id)
            where (cells.in_dalys or cells.measure = 'DALYs') and cells.cause_id in (
                select ancestry.cause_id from int_given_pairs as pairs
                inner join int_cause_ancestry as ancestry on pairs.cause_id = ancestry.ancestor_id
                where pairs.risk_id in (select source_id from slots where mechanism = 'drinking')
            )
            """,
            on="region_id year group_id",
            to="place_year_id cause_id measure",
        ),
        Link(
            "inputs",
            "supplied_cell",
            """
            select 'birth_grid' as mechanism, place_year_id, group_id, 'Deaths' as measure,
                (select cause_id from stg_causes where cause = 'All causes') as cause_id
            from int_infant_death_rates
            """,
            on="mechanism place_year_id",
            to="group_id cause_id measure",
            label="infants' death rates",
        ),
        Link(
            "inputs",
            "people",
            """
            select 'birth_grid' as mechanism, *
            from int_infant_death_rates inner join int_groups using (group_id)
            """,
            on="mechanism place_year_id",
            to="sex age_start age_end",
            label="infants' death rates",
        ),
        _table("years_since_onset", "persistence", "stg_persistence", ""),
        _table(
            "industries",
            "exposure by industry",
            f"""
            select places.place_year_id, given.risk_id, given.record_id from stg_workplace_exposure as given
            inner join int_mechanism_places as places
                on given.location_id is null or list_contains(places.lineage, given.location_id)
            where {_IS_READ}
            """,
            on="place_year_id risk_id",
        ),
        _table(
            "industries",
            "turnover",
            f"""
            select groups.group_id, given.risk_id, given.record_id from stg_turnover_factors as given
            inner join int_groups as groups on {covers("given", "groups")} where {_IS_READ}
            """,
            on="group_id risk_id",
        ),
        _burden(
            "deaths that it is a ratio of",
            f"""
            select ratios.mechanism, ratios.group_id, cells.place_year_id, {_ITS_CELL}
            from ratio_groups as ratios
            inner join int_cause_ancestry as ancestry on ratios.cause_id = ancestry.ancestor_id
            inner join ({CELLS}) as cells
                on ancestry.cause_id = cells.cause_id and ratios.other_id = cells.group_id
                and cells.measure = 'Deaths'
            """,
            "place_year_id group_id",
        ),
        Link(
            "inputs",
            "people",
            "ratio_groups",
            on="mechanism group_id",
            to="sex age_start age_end",
            label="population",
        ),
        _table(
            "fractures",
            "fractures' shares",
            f"""
            select *, unnest(cause_ids) as cause_id
            from (select *, unnest(record_ids) as record_id from int_fracture_cells)
            where {_IS_READ}
            """,
            on="place_year_id group_id cause_id paf_measure",
            start="found",
        ),
        _burden(
            "burden that it is moved between",
            f"""
            select 'sub_causes' as mechanism, own.risk_id, own.cause_id, cells.place_year_id, cells.group_id,
                cells.measure as paf_measure, {_ITS_CELL}
            from int_sub_causes as own
            inner join int_cause_ancestry as ancestry on own.parent_id = ancestry.ancestor_id
            inner join ({CELLS}) as cells on ancestry.cause_id = cells.cause_id
            """,
            "place_year_id group_id risk_id cause_id paf_measure",
            start="found",
        ),
        # Victims may be of a cause that was first shared out with its siblings.
        _burden(
            "burden that it is moved between",
            f"""
            select distinct 'victims' as mechanism, moved.cause_id, cells.place_year_id,
                cells.measure as paf_measure, {_ITS_CELL}
            from stg_drink_driving_victims as given
            inner join int_cause_ancestry as moved on given.cause_id = moved.ancestor_id
            left join int_sub_causes as own on moved.cause_id = own.cause_id
            left join int_sub_causes as siblings on own.parent_id = siblings.parent_id
            inner join ({CELLS}) as cells on coalesce(siblings.cause_id, moved.cause_id) = cells.cause_id
            """,
            "place_year_id cause_id paf_measure",
            start="found",
        ),
        _table(
            "victims",
            "victims",
            f"""
            select places.place_year_id, ancestry.cause_id, given.record_id
            from stg_drink_driving_victims as given
            inner join int_cause_ancestry as ancestry on given.cause_id = ancestry.ancestor_id
            {_IN_PLACES} coalesce(given.location_id = places.location_id, true)
            where {_IS_READ}
            """,
            on="place_year_id cause_id",
            start="found",
        ),
        Link(
            "inputs",
            "doses",
            """
            select mechanism, risk_id
            from slots where mechanism = 'smoking_doses' and own_slot != 'years_quit'
            """,
            on="mechanism risk_id",
        ),
        Link(
            "doses",
            "supply",
            "select * from supply_holders inner join int_place_years using (location_id)",
            on="place_year_id",
            to="location_id=holder_id",
            label="tobacco supply",
        ),
        Link(
            "doses",
            "smokers",
            "int_place_years",
            on="place_year_id",
            to="location_id",
            label="smokers whom amounts are averaged over",
        ),
        Link("shown_supply", "supply", label="tobacco supply"),
        Link(
            "shown_supply",
            ROW,
            "int_tobacco_supply_rows",
            on="location_id",
            to="record_id",
            label="tobacco supply",
            exact="false",
        ),
        # Supply is shared out among the smokers of its place and that place's divisions.
        Link(
            "supply",
            "smokers",
            """
            select ancestry.* from int_tobacco_supply_rows as given
            inner join int_location_ancestry as ancestry on given.location_id = ancestry.ancestor_id
            """,
            on="location_id=ancestor_id",
            to="location_id",
            label="smokers whom amounts are averaged over",
            exact="false",
        ),
        # A row that was left out for its value could be brought in by another.
        Link("supply", ROW, _JUDGED_SUPPLY, "location_id", "record_id", exact="false"),
        Link(
            "supply",
            ROW,
            f"""
            select places.location_id, others.record_id
            from int_tobacco_supply_places as places cross join ({_JUDGED_SUPPLY}) as others
            """,
            on="location_id",
            to="record_id",
            exact="false",
            borrowed="true",
        ),
        Link("supply", ROW, "seed_tobacco_constants", to="record_id", label="constants", exact="false"),
        Link(
            "smokers",
            ROW,
            _SMOKING_ROWS,
            on="location_id",
            to="record_id",
            where="not link.is_modelled and link.category_key in ('', 'current')",
            subject="link.risk_id",
        ),
        Link(
            "smokers",
            "exposure_model",
            _SMOKING_ROWS,
            on="location_id",
            to="risk_id series_key=category_key sex",
            where="link.is_modelled",
        ),
        Link("smokers", ROW, "int_tobacco_population", "location_id", "record_id", label="population"),
        Link(
            "smokers",
            "population_row",
            f"""
            select implied.* from int_tobacco_population as adults
            inner join ({_IMPLIED}) as implied using (location_id, sex, age_start, age_end)
            where adults.record_id is null
            """,
            on="location_id",
            to="place_year_id origin band_id",
            label="population",
        ),
    ],
)
