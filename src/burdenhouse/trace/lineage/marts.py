"""Each mart that holds numbers, and the step that its rows are nodes of."""

from burdenhouse.trace.graph import Mart

_PLACE_YEAR = (
    " inner join int_place_years as places on mart.location = places.location and mart.year = places.year"
)
_PLACE = " inner join stg_locations as places on mart.location = places.location"
_TARGET = " inner join int_targets as targets on mart.sex = targets.sex and mart.age = targets.age"
_GROUP = " inner join int_groups as groups on mart.sex = groups.sex and mart.age = groups.age"
_RISK = " inner join stg_risks as risks on mart.risk = risks.risk"
_CAUSE = " inner join stg_causes as causes on mart.cause = causes.cause"
_SCENARIO = " inner join int_scenarios as scenarios on mart.scenario = scenarios.scenario"
_YEARS = """
    inner join int_place_years as earlier
        on mart.location = earlier.location and mart.from_year = earlier.year
    inner join int_place_years as later on mart.location = later.location and mart.to_year = later.year
"""
# The baseline's rows have scenario 0, whatever it is called.
_PROJECTED = """
    inner join (select distinct scenario, scenario_id, location, place_year_id from int_labelled_projection)
        as places
        on mart.scenario = places.scenario and mart.location = places.location
"""
_CATEGORY = "lower(coalesce(mart.category,''))"
_TOTAL_KEYS = "location year sex age risk cause measure"
_TOTAL_JOINS = _PLACE_YEAR + _RISK + _CAUSE
_SERIES_KEYS = "risk category location year sex age"
_YEAR_IDS = "earlier.place_year_id, later.place_year_id, targets.target_id, risks.risk_id"
_HAS_BURDEN = "coalesce(mart.number, mart.rate_per_100k, 0) != 0"
_DISEASE_KEYS = "cause location year sex age measure"


def _target(age: str) -> str:
    return f" inner join int_targets as targets on mart.sex = targets.sex and targets.age = '{age}'"


def _total(variant: str = "0") -> str:
    return f"places.place_year_id, {variant}, targets.target_id, risks.risk_id, causes.cause_id, mart.measure"


_ATTRIBUTABLE = _TOTAL_JOINS + _TARGET, _total()
_AVOIDABLE = _TOTAL_JOINS + _TARGET + _SCENARIO, _total("scenarios.scenario_id * 10000")
_MODELLED = _RISK + _PLACE, f"risks.risk_id, {_CATEGORY}, mart.sex, places.location_id"
_SERIES = _RISK, f"risks.risk_id, {_CATEGORY}"
_DISEASE = _CAUSE + _PLACE, "causes.cause_id, places.location_id, mart.measure"

_MARTS = [
    Mart("attributable_burden", _TOTAL_KEYS, "estimate", *_ATTRIBUTABLE, exact=_HAS_BURDEN),
    Mart("attributable_draws", _TOTAL_KEYS, "total", *_ATTRIBUTABLE),
    Mart(
        "standardized_draws",
        "location year sex risk cause measure",
        "total",
        joins=_TOTAL_JOINS + _target("Age-standardized"),
        ids=_total(),
    ),
    Mart("avoidable_burden", f"scenario {_TOTAL_KEYS}", "estimate", *_AVOIDABLE, exact=_HAS_BURDEN),
    Mart("avoidable_draws", f"scenario {_TOTAL_KEYS}", "total", *_AVOIDABLE),
    Mart(
        "burden",
        "location year sex age cause measure",
        "shown_burden",
        joins=_PLACE_YEAR + _GROUP + _CAUSE,
        ids="places.place_year_id, groups.group_id, causes.cause_id, mart.measure",
    ),
    Mart(
        "exposure",
        "risk location year sex age category",
        "shown_exposure",
        joins=_PLACE + _RISK,
        ids="places.location_id, coalesce(mart.year,0), mart.sex, mart.age_start, mart.age_end,"
        f" risks.risk_id, {_CATEGORY}",
    ),
    Mart(
        "risk_curves",
        "risk cause sex age measure category level",
        "shown_point",
        joins=f"""{_RISK} {_CAUSE}
        inner join int_risk_functions as functions
            on risks.risk_id = functions.risk_id and causes.cause_id = functions.cause_id
            and mart.sex = functions.sex and mart.age = functions.age and {_CATEGORY} = functions.category_key
            and coalesce(mart.measure, 'all') = functions.measure
            and mart.per is not distinct from functions.per
        """,
        ids="functions.function_id, coalesce(mart.level,0)",
    ),
    Mart("evidence_scores", "risk cause", "fit", _RISK + _CAUSE, "risks.risk_id, causes.cause_id"),
    Mart(
        "evidence_rows", "risk cause path row_number", "fit", _RISK + _CAUSE, "risks.risk_id, causes.cause_id"
    ),
    Mart("tmrel", "risk sex age", "shown_tmrel", _RISK + _GROUP, "risks.risk_id, groups.group_id"),
    Mart(
        "mediation",
        "risk mediator cause",
        "shown_mediation",
        joins=f"""{_RISK} {_CAUSE}
        inner join stg_risks as mediators on mart.mediator = mediators.risk
        inner join int_mediation_matches as factors
            on risks.risk_id = factors.risk_id and mediators.risk_id = factors.mediator_id
            and causes.cause_id = factors.cause_id
        """,
        ids="factors.mediation_id",
    ),
    Mart("exposure_series", _SERIES_KEYS, "exposure_model", *_MODELLED),
    Mart("exposure_draws", _SERIES_KEYS, "exposure_model", *_MODELLED),
    Mart("exposure_observations", "observation_id sex age", "shown_observation", "", "mart.observation_id"),
    Mart("exposure_models", "risk category", "shown_fit", *_SERIES),
    Mart("crosswalks", "risk category definition", "shown_crosswalk", *_SERIES),
    Mart(
        "crosswalk_pairs",
        "risk category definition compared_with location source year other_source other_year"
        " sex age record_id",
        "shown_crosswalk",
        *_SERIES,
    ),
    Mart("ensemble_weights", "risk sex family", "shown_weights", _RISK, "risks.risk_id, mart.sex"),
    Mart(
        "summary_exposure",
        "location year sex age risk",
        "sev",
        joins=_PLACE_YEAR + _TARGET + _RISK,
        ids="places.place_year_id, targets.target_id, risks.risk_id",
    ),
    Mart(
        "summary_exposure_change",
        "location from_year to_year sex age risk",
        "sev_change",
        joins=_YEARS + _TARGET + _RISK,
        ids=_YEAR_IDS,
    ),
    Mart(
        "burden_change",
        "location from_year to_year sex age risk cause measure metric",
        "change",
        joins=_YEARS + _TARGET + _RISK + _CAUSE,
        ids=f"{_YEAR_IDS}, causes.cause_id, mart.measure, mart.metric = 'Rate'",
    ),
    Mart(
        "decomposition",
        "location from_year to_year sex risk cause measure",
        "decomposition",
        joins=_YEARS + _target("All ages") + _RISK + _CAUSE,
        ids=f"{_YEAR_IDS}, causes.cause_id, mart.measure",
    ),
    Mart("sdi", "location year", "sdi", _PLACE, "places.location_id, coalesce(mart.year,0)"),
    Mart("disease_estimates", _DISEASE_KEYS, "shown_disease", *_DISEASE),
    Mart("disease_draws", _DISEASE_KEYS, "shown_disease", *_DISEASE),
    Mart("disease_observations", "path row_number", "shown_disease_observation", "", "mart.record_id"),
    Mart("disease_models", "cause measure", "shown_disease_fit", _CAUSE, "causes.cause_id"),
    Mart(
        "disease_coefficients", "cause measure kind covariate", "shown_disease_fit", _CAUSE, "causes.cause_id"
    ),
    Mart(
        "life_tables",
        "location year sex age",
        "life_table",
        joins=_PLACE_YEAR + _target("All ages"),
        ids="places.place_year_id, targets.target_id",
    ),
    Mart(
        "life_expectancy_gains",
        "scenario location year sex risk",
        "life_gain",
        joins=f"""{_PLACE_YEAR} {_target("All ages")} {_RISK}
        left join int_scenarios as scenarios on mart.scenario = scenarios.scenario
        """,
        ids="places.place_year_id, coalesce(scenarios.scenario_id,0) * 10000, targets.target_id,"
        " risks.risk_id",
        exact="coalesce(mart.gain, 0) != 0",
    ),
    Mart(
        "scenario_exposure",
        "scenario risk location year sex age category",
        "shown_variant",
        joins=f"""{_SCENARIO} {_RISK} {_GROUP}
        inner join (
            select variants.*, places.location
            from int_variants as variants inner join int_place_years as places using (place_year_id)
            qualify is_reported = max(is_reported) over (partition by scenario_id, location, exposure_year)
        ) as variants
            on scenarios.scenario_id = variants.scenario_id and mart.location = variants.location
            and mart.year = variants.exposure_year
        """,
        ids=f"variants.place_year_id, variants.variant_id, groups.group_id, risks.risk_id, {_CATEGORY}",
        exact="coalesce(mart.val, 0) != 0",
    ),
    Mart(
        "projected_burden",
        "scenario location year sex cause measure",
        "projected",
        joins=_PROJECTED + _CAUSE,
        ids="places.place_year_id, places.scenario_id, mart.year, causes.cause_id, mart.measure",
    ),
    Mart(
        "projected_population",
        "scenario location year sex age",
        "projected",
        joins=_PROJECTED,
        ids="places.place_year_id, places.scenario_id, mart.year, 0, 'Population'",
    ),
    Mart("tobacco_supply", "location year", "shown_supply", _PLACE, "places.location_id"),
    Mart("tobacco_supply_rows", "location source year", "shown_supply", _PLACE, "places.location_id"),
]
MARTS = {mart.name: mart for mart in _MARTS}
