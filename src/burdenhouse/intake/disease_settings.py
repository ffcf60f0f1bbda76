"""The settings of study.yml that say how each cause's observations are modelled."""

import json
import math
import re
from collections.abc import Callable, Mapping
from itertools import pairwise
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
from burdenhouse.intake.labels import UnreadableError, fold
from burdenhouse.intake.names import Hierarchy
from burdenhouse.intake.raw_tables import create_table
from burdenhouse.methods.bands import OLDEST
from burdenhouse.problems import Problem, suggest
from burdenhouse.settings import Settings
from burdenhouse.settings.disease import DiseaseModel, DismodSettings
from burdenhouse.study import SETTINGS_FILE

_SCHEMA = pa.schema(
    {
        **dict.fromkeys(("cause", "place_rule", "dismod_settings"), pa.string()),
        "minimum_age": pa.float64(),
        "covariates": pa.list_(pa.struct([("rate", pa.string()), *COVARIATE])),
        "places": pa.list_(pa.string()),
        "years": pa.list_(pa.int32()),
        "age_edges": pa.list_(pa.float64()),
    }
)
_GBD_BANDS = (0, 1, *range(5, 100, 5))
_BOUNDED = ("incidence", "remission", "excess_mortality", "birth_prevalence")
_IN_A_YEAR = {"day": 365, "week": 365 / 7, "month": 12, "year": 1}
_DURATION = re.compile(rf"(\d+\.?\d*) *({'|'.join(_IN_A_YEAR)})s?")
#: First age, end age, lower bound, and upper bound or None.
_Range = tuple[float, float, float, float | None]


def load_disease_settings(
    settings: Settings, hierarchies: Mapping[str, Hierarchy], connection: duckdb.DuckDBPyConnection
) -> list[Problem]:
    """Write `raw.disease_settings`, a row for each cause that has observations."""
    query = "select distinct cause from raw.disease_observations where set_aside is null order by cause"
    causes = [cause for (cause,) in connection.sql(query).fetchall() if cause != "All causes"]
    problems: list[Problem] = []
    written = [entry.model_dump(exclude_unset=True) for entry in settings.disease_models]
    entries = with_standard_names("disease_models", written, hierarchies, problems)
    for place, entry in entries:
        if entry.get("cause") and entry["cause"] not in causes:
            rule = f"{entry['cause']} has no rows in `disease_observations` to model."
            problems.append(Problem(place, rule, "Correct the name, or remove the entry."))
        if None not in (entry.get("remission"), entry.get("duration")):
            problems.append(Problem(place, "`duration` is 1 / `remission`, and both are given.", "Keep one."))
    rows, covariates = [], covariate_names(connection)
    for cause in causes:
        merged = DiseaseModel().model_dump()
        for entry in (
            entry for named in (None, cause) for _, entry in entries if entry.get("cause") == named
        ):
            either = dict.fromkeys(("remission", "duration"))
            merged |= (either if either.keys() & entry else {}) | entry
        merged["age_bands"] = merged["age_bands"] or _bands_with_population(connection)
        try:
            rows.append(_row(merged | {"cause": cause}, hierarchies["location"], covariates))
        except UnreadableError as error:
            problems.append(Problem(f"{SETTINGS_FILE}, disease_models for {cause}", error.rule, error.mend))
    create_table(connection, "disease_settings", rows, _SCHEMA)
    return problems


def _bands_with_population(connection: duckdb.DuckDBPyConnection) -> list[float]:
    """GBD's, joined where the population has them together: prevalence needs it to become cases."""
    starts = connection.sql(
        "select distinct age_start from raw.population where set_aside is null"
    ).fetchall()
    known = [start for start in _GBD_BANDS if (start,) in starts]
    return known if len(known) > 2 else list(_GBD_BANDS)


def _row(model: dict[str, Any], locations: Hierarchy, known: list[str]) -> dict[str, Any]:
    if isinstance(model["birth_prevalence"], dict):
        raise UnreadableError("`birth_prevalence` is given by age.", "Write one share, or [lower, upper].")
    bounds = {key: _ranges(key, model[key], _rate) for key in _BOUNDED if model[key] is not None}
    if model["duration"] is not None:
        durations = _ranges("duration", model["duration"], _years)
        bounds["remission"] = [(*ages, 1 / (most or math.inf), 1 / least) for *ages, least, most in durations]  # type: ignore[misc]
    if any(most is None or most > 1 for *_, most in bounds.get("birth_prevalence", ())):
        raise UnreadableError("`birth_prevalence` may pass 1.", "Write a share, such as [0, 0.01].")
    chosen = model["covariates"]
    by_rate = {"incidence": chosen} if isinstance(chosen, list) else chosen
    for key, names in by_rate.items():
        if names and any(each[:2] == (0, OLDEST) and each[2] == each[3] for each in bounds.get(key, ())):
            raise UnreadableError(f"`{key}` is fixed, but has covariates.", "Remove them, or give it bounds.")
    shared = {key: model[key] for key in DismodSettings.model_fields} | {"offset": _offsets(model["offset"])}
    return {
        **model,
        **read_places(model["places"], locations),
        "covariates": [
            {"rate": key.replace("_", " "), **covariate}
            for key, names in sorted(by_rate.items())
            for covariate in sorted(
                read_covariates(names, known), key=lambda each: (each["name"], each["is_log"])
            )
        ],
        "age_edges": sorted({0, *model["age_bands"], OLDEST}),
        "dismod_settings": json.dumps(
            shared | {"bounds": {key.replace("_", " "): ranges for key, ranges in bounds.items()}}
        ),
    }


def _offsets(given: Any) -> Any:
    if not isinstance(given, dict):
        return given
    from burdenhouse.methods.disease.measures import RATIOS

    measures = {fold(measure): measure for measure in RATIOS}
    for name in given:
        if fold(name) not in measures:
            rule = f"`offset` names the unknown measure {name!r}.{suggest(name, RATIOS)}"
            raise UnreadableError(rule, f"Use one of: {', '.join(RATIOS)}.")
    return {measures[fold(name)]: offset for name, offset in given.items()}


def _ranges(key: str, written: Any, read: Callable[[Any], float | None]) -> list[_Range]:
    ranges = []
    for ages, given in (written if isinstance(written, dict) else {"All ages": written}).items():
        pair = given if isinstance(given, list) else [given, given]
        is_open = len(pair) == 2 and pair[1] in (None, math.inf)
        ends = [read(end) for end in pair[: 1 if is_open else None]]
        if len(pair) != 2 or None in ends or ends != sorted(ends):  # type: ignore[type-var]
            one = "a time such as `5 days`" if key == "duration" else "a number from 0 up"
            mend = f"Write {one}, or [lower, upper], or either by age as in {{0-39: ..., 40+: ...}}."
            raise UnreadableError(f"`{key}` cannot be {given!r}.", mend)
        ranges.append((*read_ages(str(ages)), ends[0] or 0.0, None if is_open else ends[1]))
    ranges.sort(key=lambda each: each[:2])
    if any(later[0] < earlier[1] for earlier, later in pairwise(ranges)):
        raise UnreadableError(f"the ages of `{key}` overlap.", "Both ends count: write 0-39 and 40+.")
    return ranges


def _rate(written: Any) -> float | None:
    try:
        # YAML reads 1e-4 as text.
        number = float(written)
    except (TypeError, ValueError):
        return None
    return number if 0 <= number < math.inf and not isinstance(written, bool) else None


def _years(written: Any) -> float | None:
    """A bare number could be days or years, so a unit is required."""
    match = _DURATION.fullmatch(str(written).strip().lower())
    return (float(match[1]) / _IN_A_YEAR[match[2]] or None) if match else None
