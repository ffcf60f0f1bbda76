"""The scenarios of study.yml, as raw tables."""

from collections.abc import Mapping
from typing import Any

import duckdb
import pyarrow as pa

from burdenhouse.intake.entries import read_ages
from burdenhouse.intake.labels import UnreadableError, read_sex
from burdenhouse.intake.names import Hierarchy
from burdenhouse.intake.raw_tables import create_table
from burdenhouse.problems import Problem
from burdenhouse.settings import Settings
from burdenhouse.settings.scenarios import Rule
from burdenhouse.study import SETTINGS_FILE

_SCENARIOS = pa.schema({"scenario": pa.string(), "phase_start": pa.int32(), "phase_end": pa.int32()})
_RULES = pa.schema(
    dict.fromkeys(("scenario", "risk", "sex", "action", "category", "destination"), pa.string())
    | dict.fromkeys(("age_start", "age_end", "amount"), pa.float64())
    | {"position": pa.int32(), "locations": pa.list_(pa.string())}
)


def load_scenario_settings(
    settings: Settings, hierarchies: Mapping[str, Hierarchy], connection: duckdb.DuckDBPyConnection
) -> list[Problem]:
    """Write `raw.scenario_settings` and `raw.scenario_rules`."""
    problems: list[Problem] = []
    scenarios: dict[str, dict[str, Any]] = {}
    rules = []
    for number, scenario in enumerate(settings.scenarios, start=1):
        place, name = f"{SETTINGS_FILE}, scenarios, entry {number}", " ".join(scenario.name.split())
        if name in scenarios:
            problems.append(Problem(place, f"{name!r} is listed twice.", "Put its rules in one entry."))
        start, end = scenario.phase_in or (None, None)
        scenarios[name] = {"scenario": name, "phase_start": start, "phase_end": end}
        for position, rule in enumerate(scenario.rules, start=1):
            try:
                rules.append({"scenario": name, "position": position} | _row(rule, hierarchies))
            except UnreadableError as error:
                problems.append(Problem(f"{place}, rule {position}", error.rule, error.mend))
    create_table(connection, "scenario_settings", scenarios.values(), _SCENARIOS)
    create_table(connection, "scenario_rules", rules, _RULES)
    return problems


def _row(rule: Rule, hierarchies: Mapping[str, Hierarchy]) -> dict[str, Any]:
    age_start, age_end = read_ages(rule.ages)
    category, destination = (rule.move.origin, rule.move.to) if rule.move else (rule.category, None)
    return {
        "risk": hierarchies["risk"].read(rule.risk),
        "locations": rule.locations and [hierarchies["location"].read(name) for name in rule.locations],
        "sex": read_sex(rule.sex),
        "age_start": age_start,
        "age_end": age_end,
        "action": rule.action,
        "amount": rule.move.share if rule.move else getattr(rule, rule.action),
        "category": category and " ".join(category.split()),
        "destination": destination and " ".join(destination.split()),
    }
