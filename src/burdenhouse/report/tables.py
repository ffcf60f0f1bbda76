"""The tables that the report holds, and where in the warehouse each comes from."""

from dataclasses import dataclass

from burdenhouse.report import cuts
from burdenhouse.report.cuts import Cut, between_key_years, causes_to, of_single_causes, of_smallest, risks_to


@dataclass(frozen=True)
class Table:
    name: str
    #: What the reader knows it as.
    title: str
    query: str
    #: Column names, with spaces between. Rows are sorted by them, so the slowest to vary come first.
    labels: str
    numbers: str
    bounds: str = ""
    cuts: tuple[Cut, ...] = ()
    #: Its claim on the file's room, beside other tables'.
    weight: float = 1
    #: Each measure is packed apart, and unpacked when it is first shown.
    by_measure: bool = False


def _bounds(numbers: str) -> str:
    return " ".join(f"{name}_lower {name}_upper" for name in numbers.split())


_METRICS = "number rate_per_100k paf"
_PROJECTED = "number averted cumulative_averted"
_TOTAL_AGES = "('All ages', 'Age-standardized')"
_Z = 1.959963984540054
_BURDEN_CUTS = (
    of_single_causes(cuts.KEY_YEARS),
    of_single_causes(of_smallest(cuts.NO_BOUNDS)),
    of_single_causes(cuts.MAIN_MEASURES),
    causes_to(3),
    of_single_causes(of_smallest(cuts.BOTH_SEXES)),
    causes_to(2),
    between_key_years(cuts.MAIN_MEASURES),
    between_key_years(cuts.BOTH_SEXES),
    of_single_causes(cuts.LAST_YEAR),
    cuts.MAIN_MEASURES,
    of_smallest(cuts.FIFTH_YEARS),
    of_smallest(cuts.KEY_YEARS),
    of_smallest(cuts.BOTH_SEXES),
    cuts.KEY_YEARS,
    causes_to(0),
    risks_to(2),
    cuts.LAST_YEAR,
    cuts.WIDE_PLACES,
)
_CHANGE_CUTS = (cuts.MAIN_MEASURES, cuts.BOTH_SEXES, risks_to(2), cuts.WIDE_PLACES)

# The mart has only a curve's attenuated forms, and the studies belong beside the fit itself.
# A slope is spread over the studies' exposures, from the lowest, where its relative risk is 1.
_FITS = f"""
    with points as (
        select risk, cause, unnest(points, recursive := true)
        from intermediate.int_evidence_fits
        inner join staging.stg_risks using (risk_id)
        inner join staging.stg_causes using (cause_id)
    ),
    spans as (
        select
            risk,
            cause,
            min(least(ref_risk_lower, alt_risk_lower)) as lowest,
            max(greatest(ref_risk_lower, ref_risk_upper, alt_risk_lower, alt_risk_upper)) as highest
        from marts.evidence_rows
        group by all
    ),
    spread as (
        select *, if(per is null, 1, (highest - lowest) * step / 40) as times
        from points
        inner join spans using (risk, cause)
        inner join range(41) as steps (step) on per is not null or step = 0
    )
    select
        risk,
        cause,
        category,
        if(per is null, level, lowest + times) as level,
        exp(times * ln_rr) as val,
        exp(times * ln_bprf) as burden_of_proof,
        exp(times * (ln_rr - {_Z} * inner_sd)) as inner_lower,
        exp(times * (ln_rr + {_Z} * inner_sd)) as inner_upper,
        exp(times * (ln_rr - {_Z} * outer_sd)) as outer_lower,
        exp(times * (ln_rr + {_Z} * outer_sd)) as outer_upper
    from spread
"""
# A residual of exactly 0 hides its standard deviation, which is at least the standard error.
_STUDIES = f"""
    select
        *,
        exp(ln_rr) as rr,
        exp(ln_rr - {_Z} * ln_rr_se) as rr_lower,
        exp(ln_rr + {_Z} * ln_rr_se) as rr_upper,
        exp(prediction) as fitted_rr,
        coalesce(residual / nullif(standardized_residual, 0), ln_rr_se) as residual_sd
    from marts.evidence_rows
"""

TABLES = (
    Table(
        "burden",
        "Attributable burden",
        f"from marts.attributable_burden where age in {_TOTAL_AGES}",
        "measure age cause risk year sex location lacks",
        _METRICS,
        _bounds(_METRICS),
        _BURDEN_CUTS,
        weight=2.5,
        by_measure=True,
    ),
    Table(
        "ages",
        "Age patterns",
        f"from marts.attributable_burden where age not in {_TOTAL_AGES} and cause_level = 0",
        "measure risk year sex age location lacks",
        _METRICS,
        _bounds(_METRICS),
        (
            cuts.KEY_YEARS,
            cuts.MAIN_MEASURES,
            of_smallest(cuts.NO_BOUNDS).sparing("risk_level <= 1", "for risks of level 2 or finer"),
            cuts.LAST_YEAR,
            of_smallest(risks_to(2)),
            of_smallest(cuts.ONE_MEASURE),
            of_smallest(risks_to(0)),
            cuts.WIDE_PLACES,
        ),
        weight=2,
        by_measure=True,
    ),
    Table(
        "changes",
        "Change between years",
        "from temp.burden_change",
        "measure from_year to_year age metric risk sex location is_comparable lacks",
        "percent_change",
        _bounds("percent_change"),
        _CHANGE_CUTS,
        by_measure=True,
    ),
    Table(
        "drivers",
        "Drivers of change",
        "from temp.decomposition",
        "measure from_year to_year risk sex location lacks",
        "from_number to_number change population_growth population_ageing exposure risk_deleted_rate"
        " unexplained",
        cuts=_CHANGE_CUTS,
        by_measure=True,
    ),
    Table(
        "gains",
        "Life expectancy",
        "from marts.life_expectancy_gains",
        "scenario risk year sex location lacks",
        "life_expectancy gain",
        _bounds("gain"),
        (cuts.KEY_YEARS, cuts.LAST_YEAR, cuts.BOTH_SEXES, cuts.WIDE_PLACES),
    ),
    Table(
        "avoidable",
        "Scenarios",
        f"from marts.avoidable_burden where age in {_TOTAL_AGES}",
        "measure scenario age cause risk year sex location lacks",
        _METRICS,
        _bounds(_METRICS),
        _BURDEN_CUTS,
        by_measure=True,
    ),
    Table(
        "projected",
        "Projected burden",
        "from marts.projected_burden",
        "measure scenario cause sex location year lacks",
        _PROJECTED,
        _bounds(_PROJECTED),
        (
            of_single_causes(cuts.BOTH_SEXES),
            cuts.MAIN_MEASURES,
            of_smallest(causes_to(0)),
            cuts.BOTH_SEXES,
            cuts.WIDE_PLACES,
        ),
        by_measure=True,
    ),
    Table(
        "survivors",
        "Projected years of life",
        "from marts.projected_population where age = 'All ages'",
        "scenario sex location year lacks",
        "life_years_gained",
        _bounds("life_years_gained"),
        (cuts.BOTH_SEXES, cuts.WIDE_PLACES),
    ),
    Table(
        "curves",
        "Risk curves",
        "from marts.risk_curves",
        "risk cause measure sex age category unit is_fitted citation",
        "level per val",
        "lower upper",
    ),
    Table("tmrels", "TMRELs", "from marts.tmrel", "risk sex age", "lower upper"),
    Table(
        "scores",
        "Evidence scores",
        "from marts.evidence_scores",
        "risk cause form stars study_count row_count trimmed_count bias_covariates notes",
        "score egger_p scored_from scored_to",
    ),
    Table(
        "fits",
        "Fitted curves",
        _FITS,
        "risk cause category",
        "level val burden_of_proof",
        _bounds("inner outer"),
    ),
    Table(
        "studies",
        "Published results",
        _STUDIES,
        "risk cause study_id path row_number ref_risk_cat alt_risk_cat is_trimmed",
        "ref_risk_lower ref_risk_upper alt_risk_lower alt_risk_upper rr fitted_rr residual residual_sd",
        _bounds("rr"),
    ),
    Table(
        "exposure",
        "Exposure",
        "from marts.exposure",
        "risk category unit year location sex age is_modelled",
        "val",
        "lower upper",
        (cuts.KEY_YEARS, cuts.LAST_YEAR, cuts.NO_BOUNDS),
    ),
    Table(
        "sevs",
        "Summary exposure values",
        f"from marts.summary_exposure where age in {_TOTAL_AGES}",
        "age risk year sex location lacks",
        "sev",
        _bounds("sev"),
        (cuts.KEY_YEARS, cuts.LAST_YEAR, cuts.BOTH_SEXES),
    ),
    Table(
        "series",
        "Modelled exposure",
        "from marts.exposure_series",
        "risk category location sex age year place_has_data",
        "val stage_one stage_two stage_three",
        "lower upper",
        (cuts.FIFTH_YEARS, cuts.EVERY_OTHER_AGE, cuts.PLACES_WITH_DATA, cuts.KEY_YEARS),
        weight=2,
    ),
    Table(
        "models",
        "Exposure models",
        "from marts.exposure_models",
        "risk category model observations surveys places held_out_count",
        "held_out_rmse held_out_coverage",
    ),
    Table(
        "observations",
        "Observations of exposure",
        "from marts.exposure_observations",
        "risk category location year source definition reported_sex reported_age sex age model_age left_out"
        " path row_number",
        "reported reported_se adjusted model_input",
        weight=2,
    ),
    Table(
        "diseases",
        "Modelled diseases",
        "from marts.disease_estimates",
        "cause measure location sex age year place_has_data",
        "val",
        "lower upper",
        (cuts.FIFTH_YEARS, cuts.KEY_YEARS, cuts.PLACES_WITH_DATA, cuts.LAST_YEAR),
    ),
    Table(
        "cases",
        "Observations of diseases",
        "from marts.disease_observations",
        "cause measure location year sex age source left_out path row_number",
        "reported reported_se fitted",
    ),
)
