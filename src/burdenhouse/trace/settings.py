"""The settings of study.yml that bear on a traced number, with their defaults filled in."""

import json
from collections.abc import Sequence
from typing import Any

import duckdb

Row = dict[str, Any]
_GENERAL = ("draws", "seed", "years", "built_in_relative_risks")
#: How a file is read.
_READING = ("columns", "constants", "recode", "encoding", "decimal")
_MODELLED = ("observations", "people surveyed")


def settings_of(
    connection: duckdb.DuckDBPyConnection, mart: str, row: Row, sources: Sequence[Row], values: Sequence[Row]
) -> Row:
    def held(table: str) -> list[Row]:
        rows = connection.sql(f"select to_json(given) from raw.{table} as given").fetchall()
        return [_given(json.loads(text)) for (text,) in rows]

    def subjects(*labels: str) -> set[str]:
        return {each["subject"] for each in sources if set(labels) & set(each["chain"].split(" > "))}

    ((text,),) = connection.sql("select settings from audit.runs where is_current").fetchall()
    study = json.loads(text)
    fitted = {
        (each["subject"] or row.get("risk"), cause)
        for each in values
        if each["quantity"] == "fitted beta"
        for cause in each["causes"]
    }
    tables = {each["path"] for each in sources}
    read_tables = {
        table
        for path, table in connection.sql("select path, input_table from raw.sources").fetchall()
        if path in tables
    }
    is_projected = mart.startswith("projected") or any("stove forecast" in each["chain"] for each in sources)
    projection = held("projection_settings") if is_projected else []
    scenarios = {
        row.get("scenario"),
        *(each.get(key) for each in projection for key in ("baseline", "distal")),
    }
    rules = {
        "inputs": [
            _given({"path": entry["path"]} | reading)
            for entry in study["inputs"]
            if entry["table"] in read_tables and (reading := _given({key: entry[key] for key in _READING}))
        ],
        "evidence": [each for each in held("evidence_settings") if (each["risk"], each["cause"]) in fitted],
        "tmrel_from_minimum": [
            each
            for each in held("tmrel_rules")
            if each["risk"] in subjects("curves that it is the minimum of")
        ],
        "exposure_models": [each for each in held("exposure_models") if each["risk"] in subjects(*_MODELLED)],
        "disease_models": [
            each for each in held("disease_settings") if each["cause"] in subjects(*_MODELLED)
        ],
        "scenarios": [
            each
            for table in ("scenario_settings", "scenario_rules")
            for each in held(table)
            if each["scenario"] in scenarios and len(each) > 1
        ],
        "projection": projection,
    }
    return {key: study[key] for key in _GENERAL} | _given(rules)


def _given(settings: Row) -> Row:
    return {name: value for name, value in settings.items() if value not in (None, [], {}, "{}")}
