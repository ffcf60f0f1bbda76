"""From avoidable burden to the pairs that a scenario changes, and its rows: see models/scenarios/."""

from burdenhouse.trace.graph import ROW, Among, Lineage, Link, Shared, Step, Values
from burdenhouse.trace.lineage.exposure import CATEGORY

_MEMBER = "variant_id group_id cause_id measure paf_measure risk_id curve_id source parent_id"
_PATHWAY = "variant_id group_id risk_id mediation_id"
_CHANGED = "place_year_id variant_id group_id risk_id"
_EXPOSURE = f"{_CHANGED} category_key"
_SUPPLIED_ROWS = """
    select given.*, places.location_id, variants.exposure_year
    from {} as given
    inner join int_variants as variants using (place_year_id, variant_id)
    inner join int_place_years as places using (place_year_id)
    where given.record_id is null
"""
_FORECAST: Shared = {
    "to": "location_id projected_year=exposure_year",
    "label": "stove forecast",
    "exact": "false",
}

LINEAGE = Lineage(
    relations={
        # A parent with a PAF of its own stands for the risks under it, except as mediators.
        "variant_members": """
            select * from (
                select pairs.*, ancestry.ancestor_id as parent_id, outcomes.measure, own.risk_id as curve_id,
                    own.is_generic,
                    count(parents.risk_id) filter (where ancestry.distance > 0) over (
                        partition by pairs.variant_id, pairs.group_id, pairs.cause_id, outcomes.measure,
                            pairs.risk_id, pairs.paf_risk_id
                        order by ancestry.distance
                    ) > 0 as is_stood_for
                from int_variant_pairs as pairs
                inner join int_outcome_groups as outcomes using (group_id, cause_id, paf_measure)
                inner join own_pairs as own
                    on pairs.group_id = own.group_id and pairs.cause_id = own.cause_id
                    and pairs.paf_measure = own.paf_measure and pairs.paf_risk_id = own.own_id
                inner join int_risk_ancestry as ancestry on pairs.risk_id = ancestry.risk_id
                left join int_variant_pairs as parents
                    on pairs.variant_id = parents.variant_id and pairs.group_id = parents.group_id
                    and pairs.cause_id = parents.cause_id and pairs.paf_measure = parents.paf_measure
                    and ancestry.ancestor_id = parents.risk_id
            )
            where not is_stood_for
                or (cause_id, risk_id, parent_id) in (select (cause_id, own_id, parent_id) from mediators)
        """,
        # A mechanism can carry a change from one group to another.
        "variant_changes": """
            select place_year_id, variant_id, group_id, risk_id, true as is_direct, true as is_removed
            from int_variant_changes where kept < 1
            union
            select changes.place_year_id, changes.variant_id, changes.group_id, ancestry.ancestor_id, true,
                false
            from int_variant_changes as changes
            inner join int_variant_risks as risks
                on changes.variant_id = risks.variant_id and changes.risk_id = risks.named_id
            inner join int_risk_ancestry as ancestry on risks.risk_id = ancestry.risk_id
            where changes.has_new_exposure
            union
            select place_year_id, variant_id, group_id, risk_id, false, false from int_variant_pafs
        """,
        "variant_mediators": """
            select pairs.variant_id, mediators.* replace (mediators.own_id as risk_id)
            from int_variant_pairs as pairs
            inner join mediators
                on pairs.group_id = mediators.group_id and pairs.cause_id = mediators.cause_id
                and pairs.paf_measure = mediators.paf_measure and pairs.risk_id = mediators.own_id
        """,
    },
    steps=[
        Step("acted_on", f"place_year_id {_MEMBER}"),
        Step("impact", f"place_year_id {_MEMBER}", Among("variant_members", _MEMBER)),
        Step("impact_pathway", f"place_year_id {_PATHWAY}", Among("variant_mediators", _PATHWAY)),
        Step("shown_variant", _EXPOSURE, Among("int_variant_cells", _EXPOSURE)),
        Step(
            "variant_exposure",
            _EXPOSURE,
            values=Values(
                "exposure",
                "from int_changed_exposure inner join int_variants using (place_year_id, variant_id)",
                on=_EXPOSURE,
                columns="place_year_id year=exposure_year group_id category level sd val",
            ),
        ),
        Step("variant_inputs", "place_year_id variant_id risk_id"),
        Step("variant_rows", "place_year_id variant_id risk_id"),
    ],
    links=[
        Link(
            "cell",
            "acted_on",
            "variant_members",
            on="variant_id group_id cause_id measure risk_id=parent_id",
            to="paf_measure risk_id curve_id source parent_id",
            exact="not link.is_stood_for",
        ),
        Link(
            "acted_on",
            "impact",
            "variant_changes",
            on=_CHANGED,
            exact="link.is_direct and (link.is_removed or node.source != 'supplied')",
        ),
        # As its own parent, the pair brings no mediation with it.
        Link(
            "impact", "pair", "variant_members", _MEMBER, to="risk_id=curve_id is_generic parent_id=curve_id"
        ),
        Link(
            "impact",
            "generic",
            "variant_members",
            on=_MEMBER,
            to="risk_id=curve_id",
            where="link.source = 'generic'",
            label="PAF in the scenario",
            risk="link.curve_id",
            subject="link.curve_id",
        ),
        Link(
            "impact",
            "variant_inputs",
            "variant_members",
            on=_MEMBER,
            to="risk_id=curve_id",
            where="link.source = 'mechanism'",
            label="PAF in the scenario",
            risk="link.curve_id",
        ),
        Link(
            "impact",
            "impact_pathway",
            "variant_mediators",
            on="variant_id group_id cause_id paf_measure risk_id=mediated_id parent_id",
            to="risk_id mediation_id",
            label="mediation",
            risk="node.curve_id",
            subject="link.mediator_id",
        ),
        Link("impact_pathway", "mediation", "variant_changes", _CHANGED, exact="link.is_direct"),
        Link(
            "category",
            "variant_exposure",
            "categories",
            on=CATEGORY,
            to="risk_id=exposed_id",
            where="node.variant_id > 0",
            label="exposure",
            exact="link.has_excess",
            subject="link.exposed_id",
        ),
        Link("shown_variant", "variant_exposure", label="exposure in the scenario", subject="node.risk_id"),
        # A rule may move people here from any other category.
        Link(
            "shown_variant",
            "variant_exposure",
            """
            select * from int_variant_cells
            semi join int_variant_group_rules using (place_year_id, variant_id, group_id, risk_id)
            """,
            on=_CHANGED,
            to="category_key",
            label="exposure in the scenario",
            exact="false",
            subject="node.risk_id",
        ),
        Link(
            "shown_variant",
            "exposure",
            """
            select cells.*, own.category_key as own_key
            from int_variant_cells as cells
            inner join int_exposure_cells as own using (place_year_id, group_id, risk_id)
            where cells.origin != 'scenario' or (cells.has_own_level and cells.level is not null)
            """,
            on=_EXPOSURE,
            to="category_key=own_key",
            label="exposure",
            exact="link.origin = 'own' and link.own_key = link.category_key",
            subject="node.risk_id",
        ),
        Link(
            "variant_exposure",
            ROW,
            "int_variant_cells",
            on=_EXPOSURE,
            to="record_id",
            where="link.origin = 'scenario'",
        ),
        Link(
            "variant_exposure",
            "variant_inputs",
            "int_variant_cells",
            on=_EXPOSURE,
            where="link.origin = 'mechanism'",
        ),
        Link(
            "variant_exposure",
            "stove_forecast",
            _SUPPLIED_ROWS.format("int_variant_cells"),
            on=_EXPOSURE,
            where="link.origin = 'scenario'",
            **_FORECAST,
        ),
        Link(
            "variant_inputs",
            "variant_rows",
            """
            select distinct nested.risk_id, unnest([nested.risk_id, reads.source_id]) as source_id
            from mechanisms_within as nested
            left join mechanism_reads as reads
                on nested.inner_mechanism = reads.mechanism and nested.inner_id = reads.risk_id
            """,
            on="risk_id",
            to="risk_id=source_id",
            label="mechanism",
            exact="false",
            subject="link.source_id",
        ),
        Link(
            "variant_rows",
            ROW,
            "select * from int_variant_rows where record_id in (select record_id from int_scenario_fates)",
            on="place_year_id variant_id risk_id",
            to="record_id",
        ),
        Link(
            "variant_rows",
            "stove_forecast",
            _SUPPLIED_ROWS.format("int_variant_rows"),
            on="place_year_id variant_id risk_id",
            **_FORECAST,
        ),
    ],
)
