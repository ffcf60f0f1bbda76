"""The input tables: their columns, and what kind of value each holds."""

from dataclasses import dataclass

from burdenhouse.project import ROOT, read_project_yaml


@dataclass(frozen=True)
class Column:
    name: str
    #: A number, a hierarchy's member, an age, or the key of a reader in `intake.label_columns`.
    kind: str
    required: bool


_RESULTS = "ln_rr ln_rr_se rr rr_lower rr_upper"
_NUMBERS = f"val lower upper level sd per se sample_size above below gamma survey_weight mean_age {_RESULTS}"
_TEXTS = "category definition compared_with source stratum psu covariate"


def _columns(required: str, optional: str = "", **kinds: str) -> tuple[Column, ...]:
    """A column's kind is its own name, unless it is a number, is text, or `kinds` says otherwise."""
    usual = dict.fromkeys(_NUMBERS.split(), "number") | dict.fromkeys(_TEXTS.split(), "text")
    return tuple(
        Column(name, (usual | kinds).get(name, name), is_required)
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
    "exposure": _columns("risk location val", "year sex age category level sd lower upper"),
    "relative_risks": _columns(
        "risk cause val",
        "sex age measure category level per lower upper",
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
    "survey_microdata": _columns(
        "risk location year",
        "sex age age_months val category survey_weight stratum psu source definition",
        year="any_year",
        age="number",
        age_months="number",
    ),
    "exposure_observations": _columns(
        "risk location year val",
        "sex age category level above below definition source outlier se lower upper sample_size sd",
        year="any_year",
        outlier="flag",
    ),
    "covariates": _columns("covariate location val", "year sex age", year="any_year"),
    "crosswalks": _columns("risk definition scale val", "category se gamma"),
    "crosswalk_pairs": _columns("risk source definition compared_with scale val se", "category"),
    "sd_corrections": _columns("risk val", "sex age"),
    "shifts": _columns("risk mediator val", "sex age level per lower upper", mediator="risk"),
}

#: The tables that only one part reads, as its `inputs.yml` declares them.
PART_TABLES = {
    table["name"]: {"part": path.parent.name, **table["config"]["meta"]}
    for path in sorted((ROOT / "models").glob("*/inputs.yml"))
    for table in read_project_yaml(path)["sources"][0]["tables"]
}
TABLES |= {
    name: _columns(table["required"], table.get("optional", ""), **table.get("kinds", {}))
    for name, table in PART_TABLES.items()
}
#: A place with burden is part of the study if one of these has rows for it.
EXPOSURE_TABLES = (
    "exposure",
    "pafs",
    *(name for name, table in PART_TABLES.items() if table.get("is_exposure")),
)

NAME_TABLES = ("locations", "causes", "risks", "names")
# Downloads hold far more than a study needs, so rows of these may be set aside unread.
DOWNLOAD_TABLES = ("population", "burden", "prevalence", "covariates", "disease_observations")
# A survey's file has hundreds of columns that no table has a use for.
MICRODATA_TABLE = "survey_microdata"
# Every column whose header starts with this goes into a table's `covariates`.
COVARIATE_PREFIX = "cov_"
# These take the columns `draw_0`, `draw_1`, ... into a list, `draws`.
DRAW_TABLES = ("burden", "exposure", "relative_risks", "pafs")
# These have a `risk`. A column `unit` converts their levels, which are checked against its plausible range.
UNIT_TABLES = (
    "exposure",
    "exposure_observations",
    "survey_microdata",
    "scenarios",
    "tmrel",
    "relative_risks",
)
UNIT = Column("unit", "text", required=False)
# In these, a `val` of 12% is 0.12, unless a `metric` says that it is a Number or a Rate.
SHARE_TABLES = (
    *("pafs", "mediation", "ensemble_weights", "age_attenuation", "standard_population", "sd_corrections"),
    *("covariates", "persistence", "fracture_shares", "drink_driving_victims", "growth_overlap"),
    *("workplace_exposure", "prevalence", "severity_splits", "disability_weights", "disease_observations"),
)
# Two equal rows of these can be two people or two findings, so nothing later can tell a copy.
COUNTED_TABLES = (MICRODATA_TABLE, "relative_risk_studies", "age_pattern_studies")


def helping_columns(table: str) -> list[Column]:
    """Those that a file may have to say how others are read. They do not reach the raw table."""
    kinds = {column.name: column.kind for column in TABLES[table]}
    names = ["age_start", "age_end"] if kinds.get("age") == "age" else []
    names += ["location_code"] if kinds.get("location") == "location" else []
    return [Column(name, "text", required=False) for name in names] + [UNIT] * (table in UNIT_TABLES)
