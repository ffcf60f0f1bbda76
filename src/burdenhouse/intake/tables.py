"""The input tables: their columns, and what kind of value each holds."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Column:
    name: str
    #: The key of the reader in `intake.values` that parses it.
    kind: str
    required: bool


_RESULTS = "ln_rr ln_rr_se rr rr_lower rr_upper"


def _columns(required: str, optional: str = "", **kinds: str) -> tuple[Column, ...]:
    """A column's kind is its own name, unless it is a number or `kinds` says otherwise."""
    numbers = dict.fromkeys(f"val lower upper level sd per mean_age {_RESULTS}".split(), "number")
    return tuple(
        Column(name, (numbers | kinds).get(name, name), is_required)
        for names, is_required in ((required, True), (optional, False))
        for name in names.split()
    )


# In the order in which they are read: the first four give the names that the others use.
TABLES: dict[str, tuple[Column, ...]] = {
    "locations": _columns("location parent", location="text", parent="text"),
    "causes": _columns("cause parent", cause="text", parent="text"),
    "risks": _columns("risk parent", "unit harmful monotone", risk="text", parent="text", unit="text"),
    "names": _columns("kind alias name", alias="text", name="text"),
    "population": _columns("location year sex age val", "measure metric", measure="population_measure"),
    "burden": _columns("location year sex age cause measure metric val", "lower upper"),
    "exposure": _columns("risk location val", "year sex age category level sd lower upper", category="text"),
    "relative_risks": _columns(
        "risk cause val",
        "sex age measure category level per lower upper",
        category="text",
        measure="measure_scope",
    ),
    "pafs": _columns("risk cause val", "location year sex age measure lower upper", measure="measure_scope"),
    "tmrel": _columns("risk lower upper", "sex age"),
    "ensemble_weights": _columns("risk family val", "sex"),
    "mediation": _columns("risk mediator cause val", "lower upper", mediator="risk"),
    "relative_risk_studies": _columns(
        "risk cause study_id",
        f"{_RESULTS} ref_risk_lower ref_risk_upper alt_risk_lower alt_risk_upper ref_risk_cat alt_risk_cat"
        " mean_age covariates",
        **dict.fromkeys(("study_id", "ref_risk_cat", "alt_risk_cat"), "text"),
        **dict.fromkeys(("ref_risk_lower", "alt_risk_lower"), "number"),
        **dict.fromkeys(("ref_risk_upper", "alt_risk_upper"), "open_number"),
    ),
    "age_pattern_studies": _columns(
        "risk cause study_id mean_age", f"{_RESULTS} covariates", study_id="text"
    ),
    "age_attenuation": _columns("risk cause age val", "lower upper"),
    "standard_population": _columns("age val"),
}

NAME_TABLES = ("locations", "causes", "risks", "names")
# Downloads hold far more than a study needs, so rows of these may be set aside unread.
DOWNLOAD_TABLES = ("population", "burden")
# Every column whose header starts with this goes into a table's `covariates`.
COVARIATE_PREFIX = "cov_"
