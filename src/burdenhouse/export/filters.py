"""The KEY=VALUE arguments, as conditions on the tables that have those columns."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from burdenhouse.export.build import Build
from burdenhouse.export.tables import Table, column_types
from burdenhouse.problems import InputError, Problem, suggest
from burdenhouse.trace.finding import DEFAULT_MART, Finder
from burdenhouse.warehouse.layout import sql_name, sql_text

#: Each key's values. A row must have one of them, for every key.
Filters = Mapping[str, Sequence[str]]
ANY = "any"
_MOST_LISTED = 12


def parse(arguments: Sequence[str]) -> tuple[list[str], Filters]:
    """What to export, and the filters."""
    filters: dict[str, list[str]] = {}
    for key, _, value in (argument.partition("=") for argument in arguments if "=" in argument):
        filters.setdefault(key.strip().lower(), []).append(value.strip())
    return list(dict.fromkeys(argument for argument in arguments if "=" not in argument)), filters


def written(filters: Filters) -> str:
    return "; ".join(f"{key} is {' or '.join(map(repr, values))}" for key, values in filters.items())


def filtered(build: Build, tables: Sequence[Table], filters: Filters) -> tuple[list[Table], dict[str, str]]:
    """The tables, and a note on each that lacks a key. A value that picks no row at all is refused."""
    types = [column_types(build.connection, table.source) for table in tables]
    known = sorted({name for columns in types for name in columns})
    if unknown := next((key for key in filters if key not in known), None):
        if not tables:
            raise _refusal("the bibliography and the checklist cover the whole study.", "Remove the filters.")
        rule = f"no table that is asked for has a column {unknown!r}.{suggest(unknown, known)}"
        raise _refusal(rule, f"Filter on one of: {', '.join(known)}.")
    finder = Finder(build.connection, DEFAULT_MART)
    wanted = {
        key: [finder.known_as(key, value) for value in values]
        for key, values in filters.items()
        if ANY not in map(str.lower, values)
    }
    sources = [(table.source, columns) for table, columns in zip(tables, types, strict=True)]
    _refuse_absent(build, sources, wanted)
    notes = {
        table.name: f"{table.name} has no column {' or '.join(lacking)}, so it is not filtered on that."
        for table, columns in zip(tables, types, strict=True)
        if (lacking := [key for key in wanted if key not in columns])
    }
    return [
        replace(table, condition=f"({table.condition}) and {_condition(wanted, columns)}")
        for table, columns in zip(tables, types, strict=True)
    ], notes


def _condition(filters: Filters, types: Mapping[str, str]) -> str:
    tests = [
        f"({' or '.join(_test(key, value, types[key]) for value in values)})"
        for key, values in filters.items()
        if key in types
    ]
    return " and ".join(tests) or "true"


def _test(key: str, value: str, kind: str) -> str:
    column, text = sql_name(key), sql_text(value)
    if not value:
        return f"{column} is null"
    if kind == "VARCHAR":
        return f"lower({column}) = lower({text})"
    # A cast to an integer would round 2019.4 to a year.
    test = f"{column} = try_cast({text} as {'double' if 'INT' in kind else kind})"
    # A row with no year holds for every year.
    return f"{test} or {column} is null" if key == "year" and value.isdigit() else test


def _refuse_absent(build: Build, sources: list[tuple[str, dict[str, str]]], filters: Filters) -> None:
    """One misspelt value among several would otherwise be left out without a sound."""
    for key, values in filters.items():
        holders = [(source, types) for source, types in sources if key in types]
        for value in values:
            if any(build.has_rows(source, _condition({key: [value]}, types)) for source, types in holders):
                continue
            query = " union ".join(f"select {sql_name(key)}::varchar from {source}" for source, _ in holders)
            held = build.values(
                f"from ({query}) as held (value) where value is not null group by value order by 1"
            )
            more = f", and {len(held) - _MOST_LISTED:,} more" if len(held) > _MOST_LISTED else ""
            listed = f"{key}: {', '.join(map(repr, held[:_MOST_LISTED]))}{more}"
            rule = f"no row has {key}={value!r}.{suggest(value, held)}"
            raise _refusal(rule, f"Choose another. For several, repeat the key: {key}=A {key}=B.", listed)


def _refusal(rule: str, mend: str, *details: str) -> InputError:
    return InputError([Problem("export", rule, mend, details)])
