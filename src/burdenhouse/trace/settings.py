"""The settings of study.yml that bear on a traced number, with their defaults filled in."""

import json

import duckdb

from burdenhouse.warehouse.rows import Row

_GENERAL = ("draws", "seed", "years", "built_in_relative_risks")
#: How a file is read.
_READING = ("columns", "constants", "recode", "encoding", "decimal")
_MODELLED = ("observations", "people surveyed")


def settings_of(connection: duckdb.DuckDBPyConnection, trace: Row) -> Row:
    """`trace` has all but its settings."""
    row, sources = trace["row"], trace["sources"]

    def held(table: str) -> list[Row]:
        rows = connection.sql(f"select to_json(given) from raw.{table} as given").fetchall()
        return [_flattened(json.loads(text)) for (text,) in rows]

    def subjects(*labels: str) -> set[str]:
        return {each["subject"] for each in sources if set(labels) & set(each["chain"].split(" > "))}

    ((text,),) = connection.sql("select settings from audit.runs where is_current").fetchall()
    study = json.loads(text)
    fitted = {
        (each["subject"] or row.get("risk"), cause)
        for each in trace["values"]
        if each["quantity"] == "fitted beta"
        for cause in each["causes"]
    }
    read_tables = {file["input_table"] for file in trace["files"]}
    is_projected = trace["mart"].startswith("projected") or subjects("stove forecast")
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


def _flattened(entry: Row) -> Row:
    """A method's own settings are held as JSON. DisMod's are there even if another model is used."""
    fit, dismod = (json.loads(entry.pop(key, None) or "{}") for key in ("fit", "dismod_settings"))
    return _given(entry | fit | (dismod if entry.get("model", "dismod") == "dismod" else {}))


def _given(settings: Row) -> Row:
    return {name: value for name, value in settings.items() if value not in (None, [], {})}
