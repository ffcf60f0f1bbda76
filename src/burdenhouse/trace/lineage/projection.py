"""From a projected year to all that its place's people and rates rest on: see models/projection/.

Every death changes who is left, so a total depends on its place's mortality from all causes.
"""

from burdenhouse.trace.graph import ROW, Among, Lineage, Link, Step
from burdenhouse.trace.lineage.totals import EVERY_CELL, PARTS

_OUTLOOK = "place_year_id scenario_id projected_year"
_FUTURE = f"{_OUTLOOK} cause_id measure"
_OUTCOMES = Among(
    "select distinct cause_id, measure from int_labelled_projection union select 0, 'Population'",
    "cause_id measure",
)
_EVERYONE = "(select target_id from int_targets where sex = 'Both' and age = 'All ages') as target_id"
_IS_LATER = "node.projected_year > node.place_year_id % 10000"


def _yearly(start: str, label: str, series: str, on: str = "place_year_id") -> Link:
    """`series` has lists of `record_ids`. A year is straight between the rows on either side of it."""
    through = f"""
        select {on}, record_id, lag(dated.year, 1, 0) over (partition by {on}, record_ids order by dated.year)
            as previous_year
        from (
            select *, unnest(record_ids) as record_id from (select distinct {on}, record_ids from ({series}))
        )
        inner join dated_records as dated using (record_id)
    """
    return Link(start, ROW, through, on, "record_id", "link.previous_year < node.projected_year", label)


LINEAGE = Lineage(
    relations={
        "dated_records": tuple(
            f"select record_id, year from raw.{table}"
            for table in ("covariates", "fertility", "migration", "mortality_forecasts")
        ),
    },
    steps=[
        Step("projected", _FUTURE),
        Step("future", _FUTURE, _OUTCOMES),
        Step("future_burden", _FUTURE),
        Step("outlook", _OUTLOOK),
        Step("stove_forecast", "location_id projected_year"),
    ],
    links=[
        Link("projected", "future", **PARTS, exact="false"),
        Link("future", "future_burden"),
        Link(
            "future",
            "future_burden",
            "select min(cause_id) as cause_id, 'Deaths' as measure from stg_causes where parent_id is null",
            to="cause_id measure",
            where=_IS_LATER,
        ),
        Link(
            "future_burden",
            "whole_series",
            f"select * replace ({EVERY_CELL} as top_level), {_EVERYONE} from series_under",
            on="place_year_id cause_id=ancestor_id measure=counts_as",
            to="target_id cause_id measure top_level",
            label="burden",
        ),
        # A policy is held against the baseline, and the baseline against what its trends assume.
        Link(
            "future_burden",
            "part_total",
            f"""
            select variants.*, shown.scenario_id as shown_id, {_EVERYONE},
                (select min(risk_id) from stg_risks where parent_id is null) as risk_id
            from int_variants as variants
            inner join int_projected_scenarios as scenarios on variants.scenario_id = scenarios.scenario_id
            inner join (select scenario_id from int_projected_scenarios where role = 'policy' union select 0)
                as shown
                on scenarios.role != 'policy' or scenarios.scenario_id = shown.scenario_id
            where not variants.is_reported
            """,
            on="place_year_id scenario_id=shown_id",
            to="variant_id target_id risk_id",
            where=f"link.exposure_year <= node.projected_year and {_IS_LATER}",
        ),
        Link("future", "people", "int_life_bands", to="sex age_start age_end", label="population"),
        Link("future", "outlook", where=_IS_LATER),
        _yearly("outlook", "fertility", "from int_fertility_rates"),
        _yearly("outlook", "migration", "from int_net_migration"),
        _yearly("outlook", "mortality forecasts", "select * from int_forecast_matches where wins"),
        Link(
            "outlook",
            ROW,
            "select * from int_driver_matches where wins",
            on="place_year_id",
            to="record_id",
            label="drivers of mortality",
        ),
        _yearly(
            "outlook",
            "drivers of mortality",
            """
            select * from int_covariate_matches
            semi join (select * from int_driver_matches where wins) using (place_year_id, group_id, covariate)
            where wins
            """,
        ),
        Link(
            "outlook",
            ROW,
            """
            select record_id from int_projected_causes
            union
            select built_in.record_id from int_projected_causes as lagged
            inner join int_cause_ancestry as ancestry on lagged.cause_id = ancestry.cause_id
            inner join stg_causes as causes on ancestry.ancestor_id = causes.cause_id
            inner join seed_benefit_lags as built_in on causes.cause = built_in.cause
            where lagged.is_changed and lagged.record_id is null
            """,
            to="record_id",
            label="lags",
        ),
        _yearly(
            "stove_forecast",
            "covariates",
            "select * from int_stove_covariates inner join int_projected_places using (place_year_id)",
            on="location_id",
        ),
        Link(
            "stove_forecast",
            ROW,
            """
            select distinct places.location_id, terms.record_id from int_stove_covariates
            inner join int_projected_places as places using (place_year_id)
            inner join seed_stove_terms as terms using (covariate)
            """,
            on="location_id",
            to="record_id",
            label="constants",
        ),
        Link(
            "stove_forecast",
            "exposure",
            """
            select cells.*, places.location_id from int_stove_users
            inner join int_projected_places as places using (place_year_id)
            inner join int_exposure_cells as cells using (place_year_id, risk_id, category_key)
            """,
            on="location_id",
            to="place_year_id group_id risk_id category_key",
        ),
    ],
)
