"""A simulated study of one number: a quarter of one place's deaths are due to smoking."""

import hashlib
from contextlib import nullcontext
from pathlib import Path

from burdenhouse.warehouse.reading import open_warehouse
from support import write_study

COPD = "Chronic obstructive pulmonary disease"
PAF = 0.25
SETTINGS = """\
name: Simulated
draws: 0
sources: {simulated: {citation: Simulated for the tests, simulated: true}}
inputs: [{table: burden, path: inputs/burden.csv, source: simulated}]
"""
ATTRIBUTED = (
    "select number from marts.attributable_burden where location = 'Peru' and risk = 'Smoking'"
    f" and cause = '{COPD}' and sex = 'Both' and age = 'All ages'"
)
AUDIT_VIEWS = ("runs", "sources", "checks", "records", "model_files", "headline_results")
HEADER = "location,year,sex,age,cause,measure,metric,val\n"


def burden_row(deaths, location="PER"):
    return f"{location},2020,Both,All ages,{COPD},Deaths,Number,{deaths}\n"


def write(folder, deaths):
    pafs = f"risk,cause,val\nSmoking,{COPD},{PAF}"
    return write_study(folder, SETTINGS, burden=HEADER + burden_row(deaths), pafs=pafs)


def sha256(deaths):
    return hashlib.sha256((HEADER + burden_row(deaths)).encode()).hexdigest()


def rows(folder, query):
    """Here and below, `folder` may be a connection, as opening one takes longer than any query."""
    with open_warehouse(folder) if isinstance(folder, Path) else nullcontext(folder) as connection:
        return connection.sql(query).fetchall()


def deaths_in(folder):
    """The deaths that the warehouse was built from, on which its result and its recorded hash must agree."""
    hashes = "select list(sha256) from audit.sources where is_current and input_table = 'burden'"
    [(attributed, recorded)] = rows(folder, f"select ({ATTRIBUTED}), ({hashes})")
    deaths = round(attributed / PAF)
    assert recorded == [sha256(deaths)]
    return deaths


def headline_deaths(folder):
    """The deaths that each run was built from, by the result that the history keeps of it."""
    query = f"""
        select run_id, val / {PAF} from audit.headline_results
        where (mart, metric, location, risk) = ('attributable_burden', 'number', 'Peru', 'Smoking')
    """
    return dict(rows(folder, query))


def statuses(folder):
    return [status for (status,) in rows(folder, "select status from audit.runs order by run_id")]


def history(folder, up_to=10**6):
    """Every audit row of the first runs, without its nulls, since a later format may have more columns."""
    with open_warehouse(folder) if isinstance(folder, Path) else nullcontext(folder) as connection:
        held = connection.sql("select view_name from duckdb_views() where schema_name = 'audit'").fetchall()
        query = "select * exclude (is_current) from audit.{} where run_id <= {} order by all"
        found = (
            connection.sql(query.format(view, up_to)) if (view,) in held else None for view in AUDIT_VIEWS
        )
        return [[] if view is None else _without_nulls(view) for view in found]


def _without_nulls(view):
    names = view.columns
    return [[each for each in zip(names, row, strict=True) if each[1] is not None] for row in view.fetchall()]


def leftovers(folder):
    """The files that a build should not leave, whatever became of those before it."""
    usual = ("inputs", "study.yml", "warehouse.duckdb", "logs", "models", ".burdenhouse")
    passing = ("draft", "failed_runs/*", "*/draft_*", "*/old_*", "*/*.draft")
    return [
        *(path.name for path in folder.iterdir() if path.name not in usual),
        *(path.name for pattern in passing for path in (folder / ".burdenhouse").glob(pattern)),
    ]
