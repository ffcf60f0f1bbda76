"""From a summary exposure value to its PAFs, and to the highest risk, which all places share."""

from burdenhouse.trace.graph import ROW, Lineage, Link, Shared, Step
from burdenhouse.trace.lineage.mechanisms import RESULTS
from burdenhouse.trace.lineage.pafs import PAF, if_known
from burdenhouse.trace.lineage.totals import PARTS

_SEV = "place_year_id target_id risk_id"
_CELL = "place_year_id group_id risk_id"
_HIGHEST = "highest exposure anywhere"
_ELSEWHERE: Shared = {"label": _HIGHEST, "exact": "false", "borrowed": "true"}
_OWN: Shared = {"risk": "node.risk_id", "subject": "node.risk_id"}
_DOSED_CELLS = """
    select cells.*, curves.risk_id as curve_id, groups.sex, groups.age_start, groups.age_end
    from int_exposure_cells as cells
    inner join curve_exposures as curves on cells.risk_id = curves.exposed_id
    inner join int_groups as groups on cells.group_id = groups.group_id
"""
_THRESHOLDS = """
    select cells.*, thresholds.record_id as threshold_id
    from (select distinct risk_id, group_id, threshold from int_sev_pairs) as pairs
    inner join stg_risks as risks using (risk_id)
    inner join seed_sev_thresholds as thresholds using (risk, threshold)
    inner join int_exposure_cells as cells using (risk_id, group_id)
"""

LINEAGE = Lineage(
    steps=[
        Step("sev", _SEV),
        Step("part_sev", _SEV),
        Step("sev_cell", _CELL),
        Step("sev_pair", PAF),
        Step("burdened_sev_pair", PAF),
        Step("highest_level", "risk_id"),
        Step("most_exposed", "group_id risk_id mechanism", RESULTS),
        Step("exposure_anywhere", "risk_id"),
    ],
    links=[
        # It is a ratio of two excess risks, so much of what both rest on can cancel.
        Link("sev", "part_sev", **PARTS, exact="false"),
        Link(
            "sev", ROW, "standard_rows", "target_id", "record_id", label="standard population", exact="false"
        ),
        Link(
            "sev",
            "reported_people",
            """
            select targets.target_id, targets.sex, bands.age_start, bands.age_end
            from int_standard_bands as bands inner join int_targets as targets on targets.is_standardised
            """,
            on="target_id",
            to="sex age_start age_end",
            label="population",
            exact="false",
        ),
        Link(
            "part_sev",
            "sev_cell",
            """
            select * from target_groups
            inner join (select distinct risk_id, group_id from int_sev_pairs) using (group_id)
            """,
            on="target_id risk_id",
            to="group_id",
        ),
        Link("sev_cell", "people", "int_groups", "group_id", "sex age_start age_end", label="population"),
        Link(
            "sev_cell",
            "sev_pair",
            """
            select own.* from int_sev_pairs as pairs
            inner join own_pairs as own
                on pairs.group_id = own.group_id and pairs.cause_id = own.cause_id
                and pairs.paf_measure = own.paf_measure and pairs.risk_id = own.own_id
            where own.is_generic
            """,
            on="group_id risk_id=own_id",
            to="cause_id paf_measure risk_id is_generic",
            label="PAF",
            **_OWN,
        ),
        Link("sev_pair", "burdened_sev_pair", "int_burden_cells", "place_year_id group_id cause_id"),
        *if_known("burdened_sev_pair", "paf"),
        Link(
            "sev_cell",
            "found",
            "int_derived_pafs",
            on=_CELL,
            to="cause_id paf_measure mechanism",
            label="mechanism",
            **_OWN,
        ),
        Link("sev_cell", "exposure", _THRESHOLDS, _CELL, "category_key", label="exposure", **_OWN),
        Link("sev_cell", "ensemble", _THRESHOLDS, _CELL, label="ensemble weights", **_OWN),
        Link("sev_cell", ROW, _THRESHOLDS, _CELL, "record_id=threshold_id", label="threshold", **_OWN),
        Link(
            "sev_cell",
            "function",
            "select risk_id, group_id, unnest(readings).function_id as function_id from int_highest_risks",
            on="risk_id group_id",
            to="function_id",
            label="highest relative risk",
            **_OWN,
        ),
        # The mart shows the highest level beside every value of its risk.
        Link(
            "sev",
            "highest_level",
            """
            select distinct own_id, risk_id
            from own_pairs semi join int_tmrels using (risk_id) where is_generic
            """,
            on="risk_id=own_id",
            to="risk_id",
            **_ELSEWHERE,
            **_OWN,
        ),
        Link(
            "highest_level",
            "exposure",
            _DOSED_CELLS,
            on="risk_id=curve_id",
            to="place_year_id group_id risk_id category_key",
            subject="link.risk_id",
        ),
        Link(
            "highest_level",
            "people",
            _DOSED_CELLS,
            on="risk_id=curve_id",
            to="place_year_id sex age_start age_end",
            label="population",
        ),
        Link(
            "highest_level",
            "ensemble",
            _DOSED_CELLS,
            on="risk_id=curve_id",
            to="risk_id group_id",
            label="ensemble weights",
        ),
        Link("highest_level", "tmrel", "int_tmrels", "risk_id", "group_id", label="TMREL"),
        Link("sev_cell", "most_exposed", "mechanism_risks", "risk_id", "mechanism", **_ELSEWHERE, **_OWN),
        Link(
            "most_exposed",
            "run",
            "select place_year_id from int_mechanism_places",
            to="place_year_id",
            where="node.mechanism in ('mediator_shift', 'bone_lead', 'iq_shift')",
        ),
        # Without cells it is the highest level in any row, even of a place that the study lacks.
        Link(
            "most_exposed",
            "exposure_anywhere",
            "mechanism_reads",
            on="mechanism risk_id",
            to="risk_id=source_id",
            where="link.mechanism = 'grid_cells'",
            subject="link.source_id",
        ),
        Link("exposure_anywhere", ROW, "int_grid_cells", "risk_id", "record_id", label="grid cells"),
        Link(
            "exposure_anywhere",
            ROW,
            "int_exposure_rows",
            on="risk_id",
            to="record_id",
            where="not link.is_modelled",
        ),
        Link(
            "exposure_anywhere",
            "exposure_fit",
            "select *, 'Both' as sex from int_exposure_series",
            on="risk_id",
            to="series_key sex",
        ),
        Link(
            "exposure_anywhere",
            ROW,
            "stg_microenvironments",
            on="risk_id",
            to="record_id",
            label="microenvironments",
        ),
    ],
)
