"""The settings of study.yml that say how each risk's observations are modelled."""

import re
from collections.abc import Mapping
from typing import Any

import duckdb
import pyarrow as pa

from burdenhouse.intake.entries import read_ages, with_standard_names
from burdenhouse.intake.labels import UnreadableError
from burdenhouse.intake.names import Hierarchy
from burdenhouse.problems import Problem, suggest
from burdenhouse.settings import Settings
from burdenhouse.settings.exposure import ExposureModel
from burdenhouse.study import SETTINGS_FILE

_TEXT = "risk scale reference crosswalk_scale total subnationals stage_one uncertainty place_rule"
_NUMBERS = "crosswalk_trim age_start age_end zeta time_decay age_decay length_scale amplitude"
_COVARIATE = pa.struct({"name": pa.string(), "is_log": pa.bool_(), "sign": pa.int32()})
_SCHEMA = pa.schema(
    dict.fromkeys(_TEXT.split(), pa.string())
    | dict.fromkeys(_NUMBERS.split(), pa.float64())
    | {"covariates": pa.list_(_COVARIATE), "places": pa.list_(pa.string()), "years": pa.list_(pa.int32())}
)
_SIGNS = {"positive": 1, "negative": -1, None: None}


def load_exposure_models(
    settings: Settings, hierarchies: Mapping[str, Hierarchy], connection: duckdb.DuckDBPyConnection
) -> list[Problem]:
    """Write `raw.exposure_models`, a row for each risk that has observations."""

    def column(query: str) -> list[str]:
        return sorted(value for (value,) in connection.sql(query).fetchall())

    risks = column("select risk from raw.survey_microdata union select risk from raw.exposure_observations")
    covariates = column("select distinct lower(covariate) from raw.covariates where set_aside is null")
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
    connection.from_arrow(pa.Table.from_pylist(rows, _SCHEMA)).create("raw.exposure_models")
    return problems


def _row(model: dict[str, Any], locations: Hierarchy, covariates: list[str]) -> dict[str, Any]:
    places, chosen = model["places"], model["covariates"]
    signs = dict.fromkeys(chosen) if isinstance(chosen, list) else chosen or {}
    listed = [_covariate(name, sign, covariates) for name, sign in signs.items()]
    age_start, age_end = read_ages(model["ages"]) if model["ages"] else (None, None)
    return model | {
        "age_start": age_start,
        "age_end": age_end,
        "place_rule": "listed" if isinstance(places, list) else places,
        "places": [locations.read(place) for place in places] if isinstance(places, list) else [],
        "covariates": None if chosen is None else listed,
    }


def _covariate(written: str, sign: str | None, known: list[str]) -> dict[str, Any]:
    name = " ".join(written.lower().split())
    logged = None if name in known else re.fullmatch(r"log ?\( ?(.*?) ?\)", name)
    name = logged[1] if logged else name
    if name not in known:
        rule = f"`covariates` has no rows for {name!r}.{suggest(name, known)}"
        raise UnreadableError(rule, "Correct the name, or add its rows.")
    return {"name": name, "is_log": bool(logged), "sign": _SIGNS[sign]}
