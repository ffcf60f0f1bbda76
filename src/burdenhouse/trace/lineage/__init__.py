"""What depends on what. Each module follows the models or the steps of the same subject."""

from burdenhouse.trace.graph import ROW, Step
from burdenhouse.trace.lineage import (
    burden,
    curves,
    derived_burden,
    disease,
    exposure,
    measures,
    mechanism_tables,
    mechanisms,
    observations,
    pafs,
    population,
    projection,
    scenarios,
    summary_exposure,
    totals,
)

_GENERIC = (totals, burden, population, pafs, exposure, curves, summary_exposure, measures)
_OPTIONAL = (observations, derived_burden, disease, mechanisms, mechanism_tables, scenarios, projection)
_PARTS = [module.LINEAGE for module in (*_GENERIC, *_OPTIONAL)]
STEPS = {ROW: Step(ROW, "record_id")} | {step.name: step for part in _PARTS for step in part.steps}
LINKS = [link for part in _PARTS for link in part.links]
RELATIONS = {name: query for part in _PARTS for name, query in part.relations.items()}

#: Every value that a key can have. See `Among`.
DOMAINS = {
    "place_year_id": "select place_year_id from int_place_years",
    "location_id": "select location_id from stg_locations",
    "group_id": "select group_id from cell_bands union all select 0",
    "target_id": "select target_id from int_targets",
    "risk_id": "select risk_id from stg_risks",
    "variant_id": "select distinct variant_id from all_variants",
    "scenario_id": "select distinct variant_id // 10000 as scenario_id from all_variants",
    "projected_year": (
        "select unnest(generate_series(base_year, last_year)) as projected_year from int_projection"
    ),
    "top_level": f"select cause_level as top_level from int_cause_levels union select {totals.EVERY_CELL}",
    "sex": "select unnest(['Male', 'Female', 'Both']) as sex",
    "is_history": "select unnest([false, true]) as is_history",
}
