"""From the keys that a user gives to one row of a mart, or to what to give instead."""

from collections.abc import Mapping, Sequence
from typing import Any

import duckdb

from burdenhouse.problems import InputError, Problem, suggest
from burdenhouse.trace.lineage.marts import MARTS
from burdenhouse.warehouse.layout import sql_name, sql_text

DEFAULT_MART = "attributable_burden"
#: What a key is taken to be if it is not given, and the mart has that value.
_DEFAULTS = {
    "sex": "Both",
    "age": "All ages",
    "cause": "All causes",
    "risk": "All risk factors",
    "measure": "Deaths",
    "metric": "Number",
}
#: The hierarchy whose other names each key may go by.
_KINDS = {"location": "location", "risk": "risk", "mediator": "risk", "cause": "cause"}
_MOST_LISTED = 12


def parse(arguments: Sequence[str]) -> tuple[str, dict[str, str]]:
    """The mart, if the first argument names one, and the keys."""
    is_named = bool(arguments) and "=" not in arguments[0]
    mart = arguments[0].removeprefix("marts.") if is_named else DEFAULT_MART
    if mart not in MARTS:
        rule = f"{mart!r} is not a mart that can be traced.{suggest(mart, MARTS)}"
        raise _refusal(rule, "Name one of these, or none, and then KEY=VALUE.", [", ".join(MARTS)])
    keys: dict[str, str] = {}
    for argument in arguments[is_named:]:
        key, equals, value = (each.strip() for each in argument.partition("="))
        if not equals:
            raise _refusal(
                f"{argument!r} is not KEY=VALUE.", 'Quote a value with spaces: cause="All causes".'
            )
        if keys.setdefault(key.lower(), value) != value:
            raise _refusal(f"{key} is given twice.", "Trace one number at a time.")
    return mart, keys


class Finder:
    def __init__(self, connection: duckdb.DuckDBPyConnection, mart: str) -> None:
        self._connection, self._mart, self._keys = connection, mart, MARTS[mart].keys.split()
        columns = connection.sql(f"from marts.{mart}")
        self._types = dict(zip(columns.columns, map(str, columns.types), strict=True))

    def find(self, given: Mapping[str, str]) -> tuple[dict[str, Any], str]:
        """The row, and an SQL condition that only it meets."""
        if unknown := next((key for key in given if key not in self._types), None):
            rule = f"marts.{self._mart} has no column {unknown!r}.{suggest(unknown, self._types)}"
            raise _refusal(rule, f"Its keys are: {', '.join(self._keys)}.")
        keys = {key: self.known_as(key, value) for key, value in given.items()}
        defaults = {key: value for key, value in _DEFAULTS.items() if key in self._keys and key not in keys}
        if rows := self._rows(keys | defaults):
            keys |= defaults
        else:
            self._refuse_absent(keys)
            for key, value in defaults.items():
                keys |= {key: value} if self._rows(keys | {key: value}) else {}
            rows = self._rows(keys)
        if len(rows) > 1:
            raise self._ambiguity(keys)
        row = dict(zip(self._types, rows[0], strict=True))
        exact = {key: row[key] for key in (*self._keys, *given)}
        return row, " and ".join(
            f"{sql_name(key)} {'is null' if value is None else '= ' + sql_text(str(value))}"
            for key, value in exact.items()
        )

    def known_as(self, key: str, value: str) -> str:
        if not (kind := _KINDS.get(key)):
            return value
        codes = "union all select iso3, location, 1 from staging.stg_locations" if kind == "location" else ""
        names = f"""
            select name from (
                select {kind} as alias, {kind} as name, 0 as preference from staging.stg_{kind}s {codes}
                union all select alias, name, 2 from raw.names where kind = $kind
                union all select alias, name, 3 from reference.name_crosswalks where kind = $kind
            )
            where lower(alias) = lower($value) order by preference, name limit 1
        """
        found = self._connection.execute(names, {"kind": kind, "value": value}).fetchone()
        return str(found[0]) if found else value

    def _condition(self, keys: Mapping[str, str]) -> str:
        return " and ".join(["true", *(self._matches(key, value) for key, value in keys.items())])

    def _matches(self, key: str, value: str) -> str:
        column, text = sql_name(key), sql_text(value)
        if not value:
            return f"{column} is null"
        if self._types[key] != "VARCHAR":
            return f"{column} = try_cast({text} as {self._types[key]})"
        return f"{column} = {text}" if key in _KINDS else f"lower({column}) = lower({text})"

    def _rows(self, keys: Mapping[str, str]) -> list[tuple[Any, ...]]:
        return self._connection.sql(
            f"from marts.{self._mart} where {self._condition(keys)} limit 2"
        ).fetchall()

    def _values(self, columns: Sequence[str], keys: Mapping[str, str]) -> dict[str, list[str]]:
        lists = ", ".join(f"list_sort(list(distinct {sql_name(column)}))" for column in columns)
        (found,) = self._connection.sql(
            f"select {lists} from marts.{self._mart} where {self._condition(keys)}"
        ).fetchall()
        return {
            column: ["" if value is None else str(value) for value in values or ()]
            for column, values in zip(columns, found, strict=True)
        }

    def _refuse_absent(self, keys: Mapping[str, str]) -> None:
        """Name the first key that leaves no row."""
        if not self._rows({}):
            raise _refusal(f"marts.{self._mart} is empty in this study.", "Name another mart.")
        held: dict[str, str] = {}
        for key, value in keys.items():
            if not self._rows(held | {key: value}):
                values = self._values([key], held)[key]
                beside = f" beside {_written(held)}" if held else ""
                nearest = suggest(value, values) if self._types[key] == "VARCHAR" else ""
                rule = f"marts.{self._mart} has no row with {key}={value!r}{beside}.{nearest}"
                raise _refusal(rule, f"Choose another {key}.", [_listed(key, values)])
            held[key] = value

    def _ambiguity(self, keys: Mapping[str, str]) -> InputError:
        others = [column for column, kind in self._types.items() if not kind.endswith(("]", ")"))]
        for columns in (self._keys, others):
            if varying := {key: each for key, each in self._values(columns, keys).items() if len(each) > 1}:
                break
        first = dict(zip(self._types, self._rows(keys)[0], strict=True))
        example = " ".join(f"{key}={_quoted(first[key])}" for key in varying)
        return _refusal(
            f"several rows of marts.{self._mart} have {_written(keys) or 'no key to tell them apart'}.",
            f"Say which, such as: {example}" if example else "They are alike: use audit.sources_of in SQL.",
            [_listed(key, values) for key, values in varying.items()],
        )


def _quoted(value: Any) -> str:
    text = "" if value is None else str(value)
    return text if text.isalnum() else f'"{text}"'


def _written(keys: Mapping[str, str]) -> str:
    return ", ".join(f"{key}={value!r}" for key, value in keys.items())


def _listed(key: str, values: Sequence[str]) -> str:
    more = f", and {len(values) - _MOST_LISTED:,} more" if len(values) > _MOST_LISTED else ""
    return f"{key}: {', '.join(map(repr, values[:_MOST_LISTED]))}{more}"


def _refusal(rule: str, mend: str, details: Sequence[str] = ()) -> InputError:
    return InputError([Problem("trace", rule, mend, tuple(details))])
