"""From modelled exposure to its observations, its own and others': see models/observations/."""

from burdenhouse.trace.graph import ROW, Among, Lineage, Link, Shared, Step, share_a_sex

_SERIES = Among(
    """
    select distinct risk_id, unnest([series_key, '']) as series_key, places.location_id
    from int_exposure_series inner join stg_model_places as places using (risk_id)
    """,
    "risk_id series_key location_id",
)
_ANY_SERIES = Among(
    "select distinct risk_id, unnest([series_key, '']) as series_key from int_exposure_series",
    "risk_id series_key",
)
_MODEL = "risk_id series_key sex"
_OBSERVED_PLACES = "select distinct risk_id, location_id from int_observations"
_PEOPLE = """
    select people.*, risks.risk_id, locations.location_id
    from stg_survey_people as people
    inner join stg_risks as risks on people.risk = risks.risk
    inner join stg_locations as locations on people.location = locations.location
    where people.left_out is null
"""
# People are needed to split an observation, and to rake divisions.
_WEIGHING_PLACES = """
    select observed.risk_id, ancestry.ancestor_id as location_id
    from int_observations as observed inner join int_location_ancestry as ancestry using (location_id)
    union
    select risk_id, places.location_id
    from stg_model_places as places inner join stg_exposure_models as models using (risk_id)
    where models.model = 'dismod' or risk_id in (select risk_id from int_model_divisions)
"""
_OTHERS: Shared = {"exact": "false", "borrowed": "true"}

LINEAGE = Lineage(
    steps=[
        Step("exposure_model", f"{_MODEL} location_id", _SERIES),
        Step("shown_fit", "risk_id series_key"),
        Step("shown_crosswalk", "risk_id series_key"),
        Step("shown_observation", "observation_id"),
        Step("exposure_fit", _MODEL, _ANY_SERIES),
        Step("surveyed", f"{_MODEL} location_id", _ANY_SERIES),
        Step("crosswalk", "risk_id"),
        Step("shown_weights", "risk_id sex"),
    ],
    links=[
        Link(
            "exposure_model",
            "surveyed",
            f"select * from ({_OBSERVED_PLACES}) inner join int_location_ancestry using (location_id)",
            on="risk_id location_id=ancestor_id",
            to="location_id",
            subject="node.risk_id",
        ),
        Link("exposure_model", "exposure_fit", subject="node.risk_id"),
        Link("exposure_fit", "surveyed", _OBSERVED_PLACES, "risk_id", "location_id", borrowed="true"),
        Link("shown_fit", "exposure_fit", "select 'Both' as sex", to="sex", subject="node.risk_id"),
        Link(
            "shown_fit",
            "surveyed",
            f"select *, 'Both' as sex from ({_OBSERVED_PLACES})",
            on="risk_id",
            to="sex location_id",
            subject="node.risk_id",
        ),
        Link(
            "shown_crosswalk",
            "crosswalk",
            "int_exposure_series",
            on="risk_id series_key",
            subject="node.risk_id",
        ),
        Link(
            "shown_crosswalk",
            "surveyed",
            f"select *, 'Both' as sex from ({_OBSERVED_PLACES})",
            on="risk_id",
            to="sex location_id",
            exact="false",
            subject="node.risk_id",
        ),
        Link(
            "shown_observation",
            "exposure_model",
            "int_observations",
            on="observation_id",
            to="risk_id series_key sex location_id",
        ),
        Link(
            "shown_observation",
            ROW,
            "int_observations",
            on="observation_id",
            to="record_id",
            where="not link.is_tabulated",
            label="observations",
            subject="link.risk_id",
        ),
        # A risk's series are made to agree, and the sexes share what is learnt of the noise. A row that is in
        # no modelled band still shapes the pattern of ages, and one that gives way to finer rows can lend its
        # variance.
        Link(
            "surveyed",
            ROW,
            """
            select observed.*, observed.observation_id in (
                select observation_id from int_observation_pieces where band_start is not null
            ) as is_in_model
            from int_observations as observed
            inner join int_observation_fates as fates on observed.record_id = fates.record_id
            where not observed.is_tabulated and not observed.is_outlier and (
                observed.left_out is null or fates.reason is null or observed.series_id in (
                    select series_id
                    from int_observations inner join int_observation_variances using (observation_id)
                    where variance_from not in ('reported', 'survey design')
                        and (sample_size is null or not is_share)
                )
            )
            """,
            on="risk_id location_id",
            to="record_id",
            label="observations",
            exact=f"link.is_in_model and link.series_key = node.series_key and {share_a_sex('link', 'node')}",
        ),
        Link(
            "surveyed",
            ROW,
            f"""
            select people.*, coalesce(people.age >= bands.first_age and people.age < bands.last_age, true)
                as is_in_model
            from ({_PEOPLE}) as people
            inner join (
                select risk_id, min(age_start) as first_age, max(age_end) as last_age
                from int_model_bands group by all
            ) as bands using (risk_id)
            """,
            on="risk_id location_id",
            to="record_id",
            label="people surveyed",
            exact=(
                f"link.is_in_model and {share_a_sex('link', 'node')}"
                " and (link.names_category or lower(coalesce(link.category, '')) = node.series_key)"
            ),
        ),
        Link("exposure_fit", "crosswalk", borrowed="true"),
        Link(
            "crosswalk",
            ROW,
            """
            select risk_id, record_id
            from (
                select risk_id, record_id from stg_crosswalks
                union all select risk_id, record_id from stg_crosswalk_pairs
            )
            semi join (select record_id from int_observation_fates where reason is null) using (record_id)
            """,
            on="risk_id",
            to="record_id",
            label="crosswalks",
            exact="false",
        ),
        Link(
            "exposure_fit",
            ROW,
            """
            select risk_id, given.record_id from int_model_covariates as given
            inner join int_covariate_grids as grids using (risk_id, covariate) where grids.grid is not null
            """,
            on="risk_id",
            to="record_id",
            label="covariates",
            **_OTHERS,
        ),
        Link(
            "exposure_fit",
            ROW,
            f"""
            select places.risk_id, unnest(people.record_ids) as record_id
            from int_model_population as people inner join ({_WEIGHING_PLACES}) as places using (location_id)
            """,
            on="risk_id",
            to="record_id",
            label="population that weights ages and places",
            exact="false",
        ),
        Link(
            "exposure_fit",
            "population_row",
            f"""
            select places.risk_id, implied.*
            from int_population_rows as implied
            inner join int_place_years as place_years using (place_year_id)
            inner join ({_WEIGHING_PLACES}) as places using (location_id)
            where implied.origin = 'implied'
                and location_id in (select location_id from int_model_population_rows where record_id is null)
            """,
            on="risk_id",
            to="place_year_id origin band_id",
            label="population that weights ages and places",
            exact="false",
        ),
        Link(
            "exposure_fit",
            ROW,
            "seed_standard_population",
            to="record_id",
            label="population that weights ages and places",
            exact="false",
        ),
        Link(
            "exposure_fit",
            ROW,
            """
            select given.risk_id, coalesce(given.record_id, built_in.record_id) as record_id
            from stg_sd_corrections as given
            inner join stg_risks as risks on given.risk_id = risks.risk_id
            left join seed_sd_corrections as built_in
                on risks.risk = built_in.risk and given.age_start = coalesce(built_in.age_start, 0)
            """,
            on="risk_id",
            to="record_id",
            label="correction of the SD",
            exact="false",
        ),
        Link(
            "exposure_fit",
            "weights",
            """
            select distinct risk_id, sex as weights_sex from int_ensemble_weights
            where risk_id in (select risk_id from int_exposure_series where role = 'tail')
            """,
            on="risk_id",
            to="sex=weights_sex",
            label="ensemble weights",
            exact="false",
        ),
        Link("shown_weights", "weights", label="ensemble weights", subject="node.risk_id"),
        Link(
            "weights",
            ROW,
            f"""
            select risk_id, fitted.sex, people.record_id
            from (select distinct risk_id, sex from int_fitted_weights) as fitted
            inner join ({_PEOPLE}) as people using (risk_id)
            where people.category is null and fitted.sex in (people.sex, 'Both')
            """,
            on="risk_id sex",
            to="record_id",
            label="people surveyed",
            exact="false",
        ),
    ],
)
