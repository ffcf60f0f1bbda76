"""What `burdenhouse build` prints last: a short table of results, and what to try next."""

import shlex
from pathlib import Path
from typing import Any

from burdenhouse.console import rounded, say, show_rows
from burdenhouse.warehouse.reading import InUseError, open_warehouse

_MOST_RISKS = 10
# The widest place, the latest year, and the first of these measures that the study has.
_HEADLINE = """
    with totals as (
        select * from marts.attributable_burden
        where sex = 'Both' and age = 'All ages' and cause_level = 0 and number is not null
    ),
    chosen as (
        select location, year, measure from totals where risk_level = 0
        order by year desc, list_position(['Deaths', 'DALYs', 'YLLs', 'YLDs'], measure), total_burden desc,
            location_level desc, location
        limit 1
    )
    select location, year, measure, risk, number, number_lower, number_upper, paf, lacks
    from totals semi join chosen using (location, year, measure)
    where risk_level = 0 or risk in (
        select risk from staging.stg_risks semi join intermediate.int_pair_groups using (risk_id)
        where risk_id not in (
            select parent_id from staging.stg_risks semi join intermediate.int_pair_groups using (risk_id)
        )
    )
    order by risk_level = 0 desc, number desc
"""
_SCORES = f"""
    select risk, cause, study_count, round(score, 2), stars from marts.evidence_scores
    order by score desc nulls last limit {_MOST_RISKS}
"""
_RANKING = (
    "select location, year, risk, number from marts.attributable_burden where sex = 'Both'"
    " and age = 'All ages' and cause = 'All causes' and measure = '{measure}' order by number desc limit 20"
)
_FATES = "select path, fate, reason, count(*) from audit.records where is_current group by all order by all"


def show_headline(folder: Path, is_simulated: bool) -> None:
    try:
        with open_warehouse(folder) as connection:
            rows = connection.sql(_HEADLINE).fetchall()
            scores = connection.sql(_SCORES).fetchall()
    except InUseError:  # An analyst was quicker. The build has succeeded all the same.
        return
    query = "select table_name from information_schema.tables where table_schema = 'marts'"
    origin = ", from SIMULATED data" if is_simulated else ""
    if scores:
        say(f"\nFitted risks, strongest evidence first{origin}\n")
        show_rows(["Risk", "Cause", "Studies", "Score", "Stars"], scores)
        query = "select * from marts.evidence_scores"
    if rows:
        _show_burden(rows, origin)
        query = _RANKING.format(measure=rows[0][2])
    say("\nTry next:")
    for suggestion in (query, _FATES):
        say(f'  burdenhouse sql {shlex.quote(str(folder))} "{suggestion}"')


def _show_burden(rows: list[tuple[Any, ...]], origin: str) -> None:
    location, year, measure = rows[0][:3]
    lacks = sorted({part for row in rows for part in (row[-1] or "").split(", ") if part})
    if "places" in lacks:
        location = f"the study's part of {location.replace('Global', 'the world')}"
    say(f"\nAttributable {measure.replace('Deaths', 'deaths')} in {location}, {year}{origin}\n")
    shown = []
    for *_, risk, number, lower, upper, paf, _lacks in rows[: _MOST_RISKS + 1]:
        interval = "" if lower is None else f"{rounded(lower)} to {rounded(upper)}"
        shown.append((risk, rounded(number), interval, "" if paf is None else f"{paf:.1%}"))
    estimates = ("Number", "95% interval", "PAF")
    show_rows(["Risk", *estimates], shown, numeric=estimates)
    if lacks:
        say(f"\nThese totals cover only what the study holds: they lack some {' and some '.join(lacks)}.")
