"""A simulated study of every risk in GBD 2021, each by its own chapter's mechanism."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from burdenhouse.examples import (
    alcohol,
    births,
    cells,
    cohorts,
    plans,
    reallocation,
    shares,
    shifts,
    tobacco,
    work,
    writer,
)
from burdenhouse.examples.demography import lineage
from burdenhouse.examples.grid import Country, make_cells
from burdenhouse.examples.plans import Plan
from burdenhouse.examples.risks import PARTICULATES
from burdenhouse.intake.tables import TABLES
from burdenhouse.project import read_seed

# The modules that simulate the inputs of the risks with mechanisms.
_PARTS = (tobacco, alcohol, reallocation, cells, births, shares, shifts, cohorts, work)
# The ages under five that GBD 2021 reports: each one's length in years, and its share of their deaths.
_CHILDREN = {
    "0-6 days": (7 / 365, 0.35),
    "7-27 days": (21 / 365, 0.1),
    "1-5 months": (0.5 - 28 / 365, 0.15),
    "6-11 months": (0.5, 0.12),
    "12-23 months": (1, 0.11),
    "2-4": (3, 0.17),
}
_COUNTRIES = (Country("IND", 1390e6, 0.31), Country("FRA", 65e6, 0.93))


def plan() -> Plan:
    """The generic risks, with the burden of every pair's cause."""
    everything = plans.full()
    by_parts = {risk for part in _PARTS for risk in part.RISKS}
    return replace(
        everything,
        name="Every risk, simulated",
        countries=_COUNTRIES,
        pairs=[pair for pair in everything.pairs if pair.risk not in {PARTICULATES, *by_parts}],
        pafs_of_one=[],
        other_risks=sorted(by_parts),
        other_causes=[*everything.causes, *_whole_families("Injuries", "Liver cancer")],
    )


def write_study(plan: Plan, folder: Path) -> None:
    (folder / "inputs").mkdir(parents=True, exist_ok=True)
    blocks: dict[str, list[pd.DataFrame]] = defaultdict(list)
    for table, block in _blocks(plan):
        blocks[table] += [block] if len(block) else []
    tables = {table: pd.concat(parts).drop_duplicates() for table, parts in blocks.items() if parts}
    for table, rows in tables.items():
        columns = [column.name for column in TABLES[table] if column.name in rows]
        rows[columns].to_csv(
            folder / "inputs" / f"{table}.csv", index=False, float_format="%.7g", lineterminator="\n"
        )
    writer.describe(plan, list(tables), folder)


def _whole_families(*parents: str) -> list[str]:
    """The causes under those whose whole burden a mechanism divides by."""
    return [row["cause"] for row in read_seed("causes") if set(parents) & set(lineage(row["cause"]))]


def _blocks(plan: Plan) -> Iterator[tuple[str, pd.DataFrame]]:
    for table, blocks in writer.blocks_of(plan):
        if table in ("population", "burden"):
            yield table, _by_childhood_ages(pd.concat(blocks, ignore_index=True), table)
        else:
            yield from ((table, block) for block in blocks)
    for part in _PARTS:
        yield from part.tables(plan.countries, plan.years).items()
    for year in plan.years:
        places = make_cells(plan.countries, year).drop_duplicates("location")
        yield (
            "covariates",
            places[["location", "year"]].assign(covariate="sdi", val=0.3 + 0.6 * places.development),
        )


def _by_childhood_ages(rows: pd.DataFrame, table: str) -> pd.DataFrame:
    young, numbers = rows[rows["age"] == "0-4"], rows.columns.intersection(["val", "lower", "upper"])
    parts = [rows[rows["age"] != "0-4"]]
    for age, (years, deaths) in _CHILDREN.items():
        share = np.where(young["measure"] == "YLDs", years / 5, deaths) if table == "burden" else years / 5
        parts.append(young.assign(age=age, **{name: (young[name] * share).round(4) for name in numbers}))
    return pd.concat(parts)
