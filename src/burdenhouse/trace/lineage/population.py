"""From the people of a band to the rows that count them, as `population_of` chooses."""

from burdenhouse.trace.graph import ROW, Lineage, Link, Step, Values, covers
from burdenhouse.trace.lineage.totals import PARTS

PEOPLE = "place_year_id sex age_start age_end"
POPULATION_ROW = "place_year_id origin band_id"

_CHOSEN_ROWS = f"""
    with terms as (
        select tilings.pattern_id, bands.*, tilings.band_id, sum(tilings.sign) as net,
            sum(if(tilings.sign = 1, tilings.age_end - tilings.age_start, 0) * if(tilings.sex = 'Both', 2, 1))
                as extent
        from (select distinct * from people_bands) as bands
        inner join int_tilings as tilings on {covers("bands", "tilings")}
        where tilings.role = 'cell'
            and tilings.pattern_id in (select pattern_id from int_series where origin is not null)
        group by all
    ),
    filled as (
        select pattern_id, sex, age_start, age_end, list(band_id) filter (where net != 0) as band_ids
        from terms group by pattern_id, sex, age_start, age_end
        having abs(sum(extent) - (age_end - age_start) * if(sex = 'Both', 2, 1)) < 1e-7
    ),
    ways as (
        select place_year_id, origin, sex, age_start, age_end, filled.band_ids, true as is_sum
        from int_series inner join filled using (pattern_id) where origin is not null
        union all
        select place_year_id, origin, sex, age_start, age_end, [band_id], false from int_population_rows
    )
    select *, unnest(band_ids) as band_id from (
        select * from ways
        qualify row_number() over (
            partition by place_year_id, sex, age_start, age_end order by origin = 'implied', not is_sum
        ) = 1
    )
"""

LINEAGE = Lineage(
    relations={
        "people_bands": (
            "select sex, age_start, age_end from int_bands",
            "select sex, age_start, age_end from int_groups",
            "select sex, age_start, age_end from int_targets",
            """
            select sex, bands.age_start, bands.age_end from int_standard_bands as bands cross join int_targets
            """,
            "select sex, age_start, age_end from int_life_bands",
        ),
        "standard_rows": """
            select targets.target_id, coalesce(standard.record_id, built_in.record_id) as record_id
            from stg_standard_population as standard
            left join seed_standard_population as built_in using (age_start, age_end)
            inner join int_targets as targets on targets.is_standardised
        """,
    },
    steps=[
        Step("reported_people", PEOPLE),
        Step("people", PEOPLE),
        Step(
            "population_row",
            POPULATION_ROW,
            values=Values("population", "int_population_rows", POPULATION_ROW, f"{PEOPLE} val"),
        ),
    ],
    links=[
        Link("reported_people", "people", **PARTS),
        Link("people", "population_row", _CHOSEN_ROWS, PEOPLE, "origin band_id"),
        Link(
            "population_row",
            ROW,
            "int_population_rows",
            on=POPULATION_ROW,
            to="record_id",
            where="link.origin = 'supplied'",
        ),
        Link(
            "population_row",
            ROW,
            """
            select implied.place_year_id, implied.origin, implied.band_id,
                unnest(list_concat([given.record_id, implied.record_id], numbers.record_ids,
                    rates.record_ids))
                    as record_id
            from int_population_rows as implied
            inner join int_burden_rows as given on implied.record_id = given.rate_record_id
            left join int_derived_burden as numbers on given.record_id = numbers.record_id
            left join int_derived_burden as rates on implied.record_id = rates.record_id
            """,
            on=POPULATION_ROW,
            to="record_id",
            label="Number over Rate",
        ),
    ],
)
