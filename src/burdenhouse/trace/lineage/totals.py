"""From a reported total down to its cells: over places, causes, ages and sexes."""

from burdenhouse.trace.graph import ROW, Among, Lineage, Link, Role, Shared, Step, covers
from burdenhouse.trace.lineage.burden import CELLS, HAS_DRAWS

#: A `top_level` under which no cell lies inside another.
EVERY_CELL = 99
#: Variant 0 is the attributable burden.
_TOTAL = "place_year_id variant_id target_id risk_id cause_id measure"
_CELL = "place_year_id variant_id group_id risk_id cause_id measure"
_REPORTED = Among(
    """
    select place_year_id, scenario_id * 10000 as variant_id, target_id, risk_id, cause_id,
        measure::varchar as measure
    from int_attributable_totals
    """,
    _TOTAL,
)
PARTS: Shared = {"through": "int_place_rollups", "on": "place_year_id", "to": "place_year_id=part_id"}
_PEOPLE: Shared = {
    "through": "select * from int_targets where not is_standardised",
    "on": "target_id",
    "to": "sex age_start age_end",
}

# A parent with next to nothing left beside its children is `spent`: a small change in them passes it.
_NESTED_CELLS = f"""
    select cells.*, coalesce(wholes.cause_level, -1) as whole_level,
        coalesce(
            not wholes.is_spent and (wholes.measure, wholes.in_dalys, wholes.group_id)
                = (cells.measure, cells.in_dalys, cells.group_id),
            false
        ) as is_absorbed
    from ({CELLS}) as cells
    left join int_cause_overlaps as nested on cells.cell_id = nested.part_cell_id
    left join (select * from ({CELLS}) inner join int_cause_levels using (cause_id)) as wholes
        on nested.whole_cell_id = wholes.cell_id
"""

LINEAGE = Lineage(
    relations={
        "all_variants": ("select 0 as variant_id", "select distinct variant_id from int_variants"),
        "series_under": """
            select series.place_year_id, series.cause_id, series.measure, ancestry.ancestor_id,
                levels.cause_level as top_level,
                unnest(if(series.in_dalys, [series.measure, 'DALYs'], [series.measure])) as counts_as
            from int_burden_series as series
            inner join int_cause_ancestry as ancestry on series.cause_id = ancestry.cause_id
            inner join int_cause_levels as levels on ancestry.ancestor_id = levels.cause_id
        """,
        "target_groups": f"""
            select distinct target_id, group_id from int_target_weights
            union all
            select targets.target_id, bands.group_id
            from int_targets as targets inner join cell_bands as bands on {covers("targets", "bands")}
            where bands.group_id < 0
        """,
    },
    steps=[
        Step("estimate", _TOTAL, _REPORTED),
        Step("rate", _TOTAL, _REPORTED),
        Step("total", _TOTAL, _REPORTED),
        Step("standardised_series", "place_year_id target_id risk_id cause_id measure"),
        Step("standardised_group", "place_year_id target_id group_id"),
        Step("part_total", _TOTAL),
        Step("series_total", _TOTAL),
        Step("slot", _CELL),
        Step("cell", _CELL),
        Step("lost_cell", _CELL),
        Step("whole", "place_year_id target_id cause_id measure"),
        Step("part_whole", "place_year_id target_id cause_id measure"),
        Step("whole_series", "place_year_id target_id cause_id measure top_level"),
        Step("whole_cell", "place_year_id group_id cause_id measure top_level"),
    ],
    links=[
        Link("estimate", "total"),
        Link("estimate", "reported_people", **_PEOPLE, label="population", role=Role.RATE),
        Link(
            "estimate", "whole", _PEOPLE["through"], "target_id", label="total burden", role=Role.DENOMINATOR
        ),
        Link("rate", "total"),
        Link("rate", "reported_people", **_PEOPLE, label="population"),
        Link("total", "part_total", **PARTS),
        # Only the bands in which a pair applies have anything to weight.
        Link(
            "total",
            "standardised_series",
            """
            select distinct targets.target_id, series.ancestor_id, series.counts_as, series.cause_id,
                series.measure
            from int_targets as targets
            cross join (select distinct * exclude (place_year_id) from series_under) as series
            where targets.is_standardised
            """,
            on="target_id cause_id=ancestor_id measure=counts_as",
            to="cause_id measure",
            exact="node.variant_id = 0",
        ),
        Link(
            "standardised_series",
            "standardised_group",
            "members",
            on="risk_id=parent_id cause_id measure",
            to="group_id",
        ),
        Link(
            "standardised_group",
            "reported_people",
            """
            select targets.target_id, targets.sex, groups.group_id, bands.age_start, bands.age_end
            from int_groups as groups
            inner join int_targets as targets
                on targets.is_standardised and targets.sex in (groups.sex, 'Both')
            inner join int_standard_bands as bands
                on bands.age_start <= groups.age_start and groups.age_end <= bands.age_end
            """,
            on="target_id group_id",
            to="sex age_start age_end",
            label="population",
        ),
        Link("total", ROW, "standard_rows", "target_id", "record_id", label="standard population"),
        Link(
            "part_total",
            "series_total",
            "series_under",
            on="place_year_id cause_id=ancestor_id measure=counts_as",
            to="cause_id measure",
        ),
        Link("series_total", "slot", "target_groups", "target_id", "group_id"),
        Link("slot", "cell", CELLS, "place_year_id group_id cause_id measure", where="link.is_kept"),
        # A row whose parts leave nothing of it has no cell. If it were larger, it would have one.
        Link("slot", "lost_cell", CELLS, "place_year_id group_id cause_id measure", where="not link.is_kept"),
        Link(
            "lost_cell",
            "burden_cell",
            """
            select distinct ancestry.ancestor_id as risk_id, cause_id
            from inherited_pairs inner join int_risk_ancestry as ancestry using (risk_id)
            """,
            on="risk_id cause_id",
            label="burden",
            exact="false",
        ),
        Link("whole", "part_whole", **PARTS),
        Link(
            "part_whole",
            "whole_series",
            "series_under",
            on="place_year_id cause_id=ancestor_id measure=counts_as",
            to="cause_id measure top_level",
        ),
        Link("whole_series", "whole_cell", "target_groups", "target_id", "group_id"),
        # A cause is taken out of its parent's cell and then added back, so only the parent's row counts.
        Link(
            "whole_cell",
            "supplied_cell",
            _NESTED_CELLS,
            on="place_year_id group_id cause_id measure",
            where="link.is_spent or not (link.is_absorbed and link.whole_level >= node.top_level)",
            exact="link.whole_level < node.top_level",
        ),
        Link("whole_cell", "drawn_cell", HAS_DRAWS, role=Role.INTERVAL, exact="false"),
    ],
)
