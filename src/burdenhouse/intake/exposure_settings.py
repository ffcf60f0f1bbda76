"""The settings of study.yml that say how each risk's observations are modelled."""

import json
from collections.abc import Mapping
from typing import Any

import duckdb
import pyarrow as pa

from burdenhouse.intake.entries import (
    COVARIATE,
    covariate_names,
    read_ages,
    read_covariates,
    read_places,
    with_standard_names,
)
from burdenhouse.intake.labels import UnreadableError
from burdenhouse.intake.names import Hierarchy
from burdenhouse.intake.raw_tables import create_table
from burdenhouse.problems import Problem
from burdenhouse.settings import Settings
from burdenhouse.settings.disease import DismodSettings
from burdenhouse.settings.exposure import ExposureModel
from burdenhouse.study import SETTINGS_FILE

_TEXT = (
    "risk model scale reference crosswalk_scale total subnationals stage_one uncertainty place_rule"
    " dismod_settings"
)
_NUMBERS = "crosswalk_trim age_start age_end zeta time_decay age_decay length_scale amplitude"
_SCHEMA = pa.schema(
    dict.fromkeys(_TEXT.split(), pa.string())
    | dict.fromkeys(_NUMBERS.split(), pa.float64())
    | {"covariates": pa.list_(COVARIATE), "places": pa.list_(pa.string()), "years": pa.list_(pa.int32())}
)
_KEYS_OF_MODEL = {
    "st-gpr": ("stage_one", "uncertainty", "zeta", "time_decay", "age_decay", "length_scale", "amplitude"),
    "dismod": tuple(DismodSettings.model_fields),
}


def load_exposure_settings(
    settings: Settings, hierarchies: Mapping[str, Hierarchy], connection: duckdb.DuckDBPyConnection
) -> list[Problem]:
    """Write `raw.exposure_models`, a row for each risk that has observations."""
    query = "select risk from raw.survey_microdata union select risk from raw.exposure_observations"
    risks = sorted(risk for (risk,) in connection.sql(query).fetchall())
    covariates = covariate_names(connection)
    problems: list[Problem] = []
    written = [entry.model_dump(exclude_unset=True) for entry in settings.exposure_models]
    entries = with_standard_names("exposure_models", written, hierarchies, problems)
    for place, entry in entries:
        if entry.get("risk") and entry["risk"] not in risks:
            rule = f"{entry['risk']} has no rows in `exposure_observations` or `survey_microdata`."
            problems.append(Problem(place, rule, "Correct the name, or remove the entry."))
    rows = []
    for risk in risks:
        merged = ExposureModel().model_dump()
        for named in (None, risk):
            for _, entry in entries:
                merged |= entry if entry.get("risk") == named else {}
        try:
            rows.append(_row(merged | {"risk": risk}, hierarchies["location"], covariates))
        except UnreadableError as error:
            problems.append(Problem(f"{SETTINGS_FILE}, exposure_models for {risk}", error.rule, error.mend))
    for place, entry in entries:
        in_use = {row["model"] for row in rows if entry.get("risk") in (None, row["risk"])}
        for model, keys in _KEYS_OF_MODEL.items():
            if in_use and model not in in_use and (idle := [key for key in keys if key in entry]):
                rule = f"`{idle[0]}` is a setting of `model: {model}`, which is not used here."
                problems.append(Problem(place, rule, "Remove it, or choose that `model`."))
    create_table(connection, "exposure_models", rows, _SCHEMA)
    return problems


def _row(model: dict[str, Any], locations: Hierarchy, covariates: list[str]) -> dict[str, Any]:
    chosen = model["covariates"]
    age_start, age_end = read_ages(model["ages"]) if model["ages"] else (None, None)
    return model | {
        "age_start": age_start,
        "age_end": age_end,
        **read_places(model["places"], locations),
        "covariates": None if chosen is None else read_covariates(chosen, covariates),
        "dismod_settings": json.dumps({key: model[key] for key in _KEYS_OF_MODEL["dismod"]}),
    }
