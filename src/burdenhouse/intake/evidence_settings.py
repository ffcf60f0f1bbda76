"""The settings of study.yml that name risks and causes: how each pair is fitted, and TMREL rules."""

import json
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

import duckdb
import pyarrow as pa

from burdenhouse.intake import labels
from burdenhouse.intake.entries import read_ages, with_standard_names
from burdenhouse.intake.labels import UnreadableError
from burdenhouse.intake.names import Hierarchy
from burdenhouse.intake.raw_tables import create_table
from burdenhouse.methods.evidence import EvidenceError, FitSettings
from burdenhouse.problems import Problem, suggest
from burdenhouse.settings import Settings
from burdenhouse.settings.evidence import EvidenceEntry
from burdenhouse.study import SETTINGS_FILE

_TEXT = ("risk", "cause", "form", "uncertainty", "category", "sex", "measure", "attenuation_scale", "fit")
_NUMBERS = ("age_start", "age_end", "reference_age")
_PAIRS = pa.schema(dict.fromkeys(_TEXT, pa.string()) | dict.fromkeys(_NUMBERS, pa.float64()))
_RULES = pa.schema(
    dict.fromkeys(("risk", "measure", "scale"), pa.string())
    | {"by_group": pa.bool_(), "within": pa.list_(pa.float64())}
)
_FIT_KEYS = [field.name for field in fields(FitSettings)]
_DEFAULTS = EvidenceEntry().model_dump()


def load_evidence_settings(
    settings: Settings, hierarchies: Mapping[str, Hierarchy], connection: duckdb.DuckDBPyConnection
) -> list[Problem]:
    """Write `raw.evidence_settings`, a row for each pair that has studies."""
    problems: list[Problem] = []
    pairs = connection.sql(
        "select distinct risk, cause from raw.relative_risk_studies order by all"
    ).fetchall()
    monotone = dict(
        connection.sql("select risk, monotone from raw.risks where monotone is not null").fetchall()
    )
    written = [entry.model_dump(exclude_unset=True) for entry in settings.evidence]
    entries = with_standard_names("evidence", written, hierarchies, problems)
    for place, entry in entries:
        for key in entry.keys() - _DEFAULTS.keys() - set(_FIT_KEYS):
            rule = f"unknown key {key!r}.{suggest(key, [*_DEFAULTS, *_FIT_KEYS])}"
            problems.append(Problem(place, rule, "docs/evidence.md lists the keys."))
            del entry[key]
        if not any(_holds_for(entry, *pair) for pair in pairs):
            rule = "`relative_risk_studies` has no rows for this risk and cause."
            problems.append(Problem(place, rule, "Correct the names, or remove the entry."))

    rows = []
    entries.sort(key=lambda entry: (bool(entry[1].get("risk")), bool(entry[1].get("cause"))))
    for risk, cause in pairs:
        merged = _DEFAULTS | {"monotone": monotone.get(risk)}
        for _, entry in entries:
            merged |= entry if _holds_for(entry, risk, cause) else {}
        try:
            rows.append(_pair_row(merged | {"risk": risk, "cause": cause}))
        except (EvidenceError, UnreadableError) as error:
            problems.append(
                Problem(f"{SETTINGS_FILE}, evidence for {risk} and {cause}", error.rule, error.mend)
            )
    create_table(connection, "evidence_settings", rows, _PAIRS)
    return problems


def load_tmrel_rules(
    settings: Settings, hierarchies: Mapping[str, Hierarchy], connection: duckdb.DuckDBPyConnection
) -> list[Problem]:
    """Write `raw.tmrel_rules`."""
    problems: list[Problem] = []
    written = [rule.model_dump() for rule in settings.tmrel_from_minimum]
    rules = with_standard_names("tmrel_from_minimum", written, hierarchies, problems)
    given = [risk for (risk,) in connection.sql("select distinct risk from raw.tmrel").fetchall()]
    for place, entry in rules:
        if entry["risk"] in given:
            problems.append(Problem(place, f"{entry['risk']} already has a TMREL.", "Keep one of the two."))
        given.append(entry["risk"])
    create_table(connection, "tmrel_rules", (entry for _, entry in rules), _RULES)
    return problems


def _holds_for(entry: dict[str, Any], risk: str, cause: str) -> bool:
    return entry.get("risk") in (None, risk) and entry.get("cause") in (None, cause)


def _pair_row(settings: dict[str, Any]) -> dict[str, Any]:
    fit = {key: settings[key] for key in _FIT_KEYS if key in settings}
    # Categories and headers are matched without regard to case.
    if isinstance(fit.get("reference_category"), str):
        fit["reference_category"] = fit["reference_category"].lower()
    if isinstance(fit.get("forced_covariates"), list):
        fit["forced_covariates"] = [str(name).lower() for name in fit["forced_covariates"]]
    FitSettings.from_mapping(fit)
    age_start, age_end = read_ages(settings["ages"])
    return settings | {
        "fit": json.dumps(fit, sort_keys=True),
        "sex": labels.read_sex(settings["sex"]),
        "measure": labels.read_measure_scope(settings["measure"]),
        "age_start": age_start,
        "age_end": age_end,
    }
