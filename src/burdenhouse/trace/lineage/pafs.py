"""From a cell to the PAFs that it combines, and the mediation between them: see models/partitioned/."""

from burdenhouse.trace.graph import ROW, Among, Lineage, Link, Step, Values

#: On a shared curve, `risk_id` is the curve's, since each PAF there depends on both exposures.
PAF = "place_year_id group_id cause_id paf_measure risk_id is_generic"
#: `parent_id` is the risk whose total it goes into.
_MEMBER = "group_id cause_id measure paf_measure risk_id is_generic parent_id"
_PATHWAY = "group_id cause_id paf_measure risk_id is_generic mediation_id"
_OWN_CELL = "place_year_id group_id cause_id paf_measure risk_id"

_SUPPLIED = """
    select * from int_supplied_paf_matches
    anti join int_derived_pafs using (place_year_id, group_id, cause_id, paf_measure, risk_id)
    where wins
"""
# Beside a PAF of 1, no other risk adds anything, unless mediation lowers that PAF.
_COMBINED = """
    select members.*, 0 as variant_id,
        wholes.own_id is null and count(wholes.own_id) over combined > 0 as is_masked
    from members
    left join (
        select distinct group_id, cause_id, paf_measure, risk_id as own_id from int_supplied_paf_matches
        where wins and val = 1
    ) as wholes using (group_id, cause_id, paf_measure, own_id)
    window combined as (partition by group_id, cause_id, measure, parent_id)
"""


def if_known(start: str, end: str) -> list[Link]:
    """A PAF that is missing adds nothing, so nothing that it would have needed counts."""
    return [
        Link(
            start,
            end,
            "exposed_groups",
            on="place_year_id group_id risk_id",
            where="node.is_generic",
            exact="link.has_every_category",
        ),
        Link(start, end, _SUPPLIED, _OWN_CELL, where="not node.is_generic"),
        Link(start, end, "int_derived_pafs", _OWN_CELL, where="not node.is_generic and link.val is not null"),
    ]


LINEAGE = Lineage(
    relations={
        "own_pairs": """
            select group_id, cause_id, paf_measure, risk_id as own_id, curve_risk_id as risk_id,
                role != 'supplied' as is_generic
            from int_pair_groups
        """,
        # A risk that has a PAF of its own stands for the risks under it.
        "members": """
            select pairs.*, outcomes.measure from (
                select own.*, ancestry.ancestor_id as parent_id
                from own_pairs as own
                inner join int_risk_ancestry as ancestry on own.own_id = ancestry.risk_id
                left join own_pairs as parents
                    on own.group_id = parents.group_id and own.cause_id = parents.cause_id
                    and own.paf_measure = parents.paf_measure and ancestry.ancestor_id = parents.own_id
                qualify count(parents.own_id) filter (where ancestry.distance > 0) over (
                    partition by own.group_id, own.cause_id, own.paf_measure, own.own_id
                    order by ancestry.distance
                ) = 0
            ) as pairs
            inner join int_outcome_groups as outcomes using (group_id, cause_id, paf_measure)
        """,
        "curve_exposures": """
            select *, count(*) over (partition by risk_id) as needed from (
                select distinct curve_risk_id as risk_id, risk_id as exposed_id from int_pair_groups
                where role in ('exposure', 'base', 'excess')
            )
        """,
        "exposed_groups": """
            select cells.place_year_id, cells.group_id, curves.risk_id,
                max(len(cells.absent_keys)) = 0 as has_every_category
            from int_exposure_cells as cells
            inner join curve_exposures as curves on cells.risk_id = curves.exposed_id
            group by cells.place_year_id, cells.group_id, curves.risk_id, curves.needed
            having curves.needed = 1 or min(cells.risk_id) != max(cells.risk_id)
        """,
        # The causes that would have a risk's PAF if they had a cell, as those under them do.
        "inherited_pairs": """
            with named as (
                select cause_id as ancestor_id from int_given_pairs
                union
                select cause_id from stg_causes where cause in (
                    select cause from raw.wiring where slot != 'deaths'
                    union select cause from raw.temperature_risks
                    union select cause from raw.fracture_shares
                )
            )
            select coalesce(shared.risk_id, risks.owner_id, risks.risk_id) as risk_id, ancestry.cause_id
            from int_given_pairs as given
            inner join stg_risks as risks on given.risk_id = risks.risk_id
            inner join int_cause_ancestry as ancestry on given.cause_id = ancestry.ancestor_id
            left join stg_shared_curves as shared on given.risk_id = shared.curve_risk_id
            union
            select pairs.risk_id, ancestry.ancestor_id
            from (select distinct risk_id, cause_id from int_pair_groups where role in ('supplied', 'joint'))
                as pairs
            inner join int_cause_ancestry as ancestry on pairs.cause_id = ancestry.cause_id
            where ancestry.ancestor_id in (
                select cause_id from int_cause_ancestry semi join named using (ancestor_id)
            )
        """,
        "mediators": """
            select factors.mediation_id, factors.risk_id as mediated_id, factors.mediator_id,
                parents.ancestor_id as parent_id, own.*
            from int_mediation_matches as factors
            inner join int_risk_ancestry as parents
                on factors.mediator_id = parents.risk_id and parents.distance > 0
            inner join int_risk_ancestry as under on factors.mediator_id = under.ancestor_id
            inner join own_pairs as own on under.risk_id = own.own_id and factors.cause_id = own.cause_id
            where parents.ancestor_id != factors.risk_id
        """,
    },
    steps=[
        Step("pair", f"place_year_id {_MEMBER}"),
        Step("term", f"place_year_id {_MEMBER}", Among("members", _MEMBER)),
        Step("paf", PAF),
        Step(
            "supplied_paf",
            _OWN_CELL,
            values=Values(
                "supplied PAF",
                _SUPPLIED,
                on=_OWN_CELL,
                columns="place_year_id group_id cause_id measure=paf_measure val lower upper",
            ),
        ),
        Step("pathway", f"place_year_id {_PATHWAY}"),
        Step("known_pathway", f"place_year_id {_PATHWAY}", Among("mediators", _PATHWAY)),
        Step("shown_mediation", "mediation_id"),
        Step(
            "mediation",
            "mediation_id",
            values=Values(
                "mediation factor", "int_mediation_factors", "mediation_id", "cause_id val lower upper"
            ),
        ),
    ],
    links=[
        Link(
            "cell",
            "pair",
            _COMBINED,
            on="variant_id group_id cause_id measure risk_id=parent_id",
            to="paf_measure risk_id is_generic parent_id",
            exact="not link.is_masked",
        ),
        *if_known("pair", "term"),
        # A cause that has its supplied parent's PAF cancels with what it takes from that parent.
        Link(
            "term",
            "drawn_cell",
            """
            select pairs.risk_id, pairs.cause_id,
                count(inherited.risk_id) filter (where ancestry.distance > 0) > 0 as can_cancel
            from (select distinct risk_id, cause_id from own_pairs) as pairs
            inner join int_cause_ancestry as ancestry on pairs.cause_id = ancestry.cause_id
            left join (
                select * from inherited_pairs where cause_id in (select cause_id from int_burden_series)
            ) as inherited
                on pairs.risk_id = inherited.risk_id and ancestry.ancestor_id = inherited.cause_id
            group by all
            """,
            on="risk_id cause_id",
            label="burden",
            exact="not link.can_cancel",
        ),
        Link("term", "paf", label="PAF", risk="node.risk_id", subject="node.risk_id"),
        Link("paf", "supplied_paf", "select false as is_generic", "is_generic"),
        Link("supplied_paf", ROW, _SUPPLIED, _OWN_CELL, "record_id", label="supplied"),
        Link(
            "supplied_paf",
            ROW,
            f"""
            select matches.* replace (whole.record_id as record_id)
            from int_pairs as pairs
            inner join stg_risks as risks on pairs.risk_id = risks.risk_id
            inner join stg_causes as causes on pairs.given_cause_id = causes.cause_id
            inner join seed_pafs_of_one as whole on risks.risk = whole.risk and causes.cause = whole.cause
            inner join ({_SUPPLIED}) as matches
                on pairs.risk_id = matches.risk_id and pairs.cause_id = matches.cause_id
            where matches.record_id is null
            """,
            on=_OWN_CELL,
            to="record_id",
            label="PAF of 1",
        ),
        Link(
            "term",
            "pathway",
            "mediators",
            on="group_id cause_id paf_measure risk_id=mediated_id parent_id",
            to="risk_id is_generic mediation_id",
            label="mediation",
            risk="node.risk_id",
            subject="link.mediator_id",
        ),
        *if_known("pathway", "known_pathway"),
        Link("known_pathway", "mediation"),
        Link("shown_mediation", "mediation", label="mediation"),
        Link("mediation", ROW, "int_mediation_matches", "mediation_id", "record_id"),
        Link(
            "mediation",
            ROW,
            """
            select factors.mediation_id, built_in.record_id
            from int_mediation_matches as factors
            inner join seed_mediation_factors as built_in
                on factors.draw_name = concat_ws('|', 'mediation', built_in.risk, built_in.mediator,
                    built_in.cause)
            where factors.origin = 'built in'
            """,
            on="mediation_id",
            to="record_id",
        ),
        # It was set aside for its values, so other values could bring it in.
        Link(
            "term",
            ROW,
            """
            select effects.*, causes.cause_id as reached_id, parents.ancestor_id as parent_id
            from int_computed_mediation as effects
            inner join int_cause_ancestry as causes on effects.cause_id = causes.ancestor_id
            inner join int_risk_ancestry as parents
                on effects.mediator_id = parents.risk_id and parents.distance > 0
            where not effects.is_significant
            """,
            on="risk_id cause_id=reached_id parent_id",
            to="record_id",
            label="mediation that is not significant",
            exact="false",
            risk="node.risk_id",
            subject="link.mediator_id",
        ),
    ],
)
