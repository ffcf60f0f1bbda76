"""Reading the names, ages, places and covariates in the entries of study.yml."""

import re
from collections.abc import Mapping
from typing import Any

import duckdb
import pyarrow as pa

from burdenhouse.intake.labels import NotNeededError, UnreadableError, read_age
from burdenhouse.intake.names import Hierarchy
from burdenhouse.problems import Problem, suggest
from burdenhouse.study import SETTINGS_FILE

COVARIATE = pa.struct({"name": pa.string(), "is_log": pa.bool_(), "sign": pa.int32()})
_SIGNS = {"positive": 1, "negative": -1, None: None}


def with_standard_names(
    key: str, entries: list[dict[str, Any]], hierarchies: Mapping[str, Hierarchy], problems: list[Problem]
) -> list[tuple[str, dict[str, Any]]]:
    """Each entry whose risk and cause are known, with where it is."""
    sound = []
    for number, entry in enumerate(entries, start=1):
        place = f"{SETTINGS_FILE}, {key}, entry {number}"
        try:
            names = {
                kind: hierarchies[kind].read(entry[kind]) for kind in ("risk", "cause") if entry.get(kind)
            }
            sound.append((place, entry | names))
        except UnreadableError as error:
            problems.append(Problem(place, error.rule, error.mend))
    return sound


def read_ages(label: str) -> tuple[float, float]:
    try:
        return read_age(label)
    except NotNeededError:
        raise UnreadableError(f"{label!r} is not an age band.", "Write one such as 25+.") from None


def covariate_names(connection: duckdb.DuckDBPyConnection) -> list[str]:
    query = "select distinct lower(covariate) from raw.covariates where set_aside is null order by all"
    return [name for (name,) in connection.sql(query).fetchall()]


def read_places(places: str | list[str] | None, locations: Hierarchy) -> dict[str, Any]:
    if isinstance(places, list):
        return {"place_rule": "listed", "places": [locations.read(place) for place in places]}
    return {"place_rule": places, "places": []}


def read_covariates(chosen: list[str] | dict[str, str | None], known: list[str]) -> list[dict[str, Any]]:
    signs = dict.fromkeys(chosen) if isinstance(chosen, list) else chosen
    return [_covariate(name, sign, known) for name, sign in signs.items()]


def _covariate(written: str, sign: str | None, known: list[str]) -> dict[str, Any]:
    name = " ".join(written.lower().split())
    logged = None if name in known else re.fullmatch(r"log ?\( ?(.*?) ?\)", name)
    name = logged[1] if logged else name
    if name not in known:
        rule = f"`covariates` has no rows for {name!r}.{suggest(name, known)}"
        raise UnreadableError(rule, "Correct the name, or add its rows.")
    return {"name": name, "is_log": bool(logged), "sign": _SIGNS[sign]}
