"""Reads an example study and the built-in hierarchies."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.baseline.strata import Strata
from burdenhouse.project import read_seed

_REQUIRED = ("population", "burden", "exposure", "relative_risks")
_OPTIONAL = {
    "pafs": ["risk", "cause", "location", "year", "sex", "age", "val", "lower", "upper"],
    "ensemble_weights": ["risk", "family", "val"],
    "tmrel": ["risk", "lower", "upper"],
}
_LABELS = ("risk", "cause", "location", "sex", "age", "measure", "category")


@dataclass(frozen=True)
class Study:
    """The input tables, with places under their seed labels and blank labels as empty text."""

    population: pd.DataFrame
    burden: pd.DataFrame
    exposure: pd.DataFrame
    relative_risks: pd.DataFrame
    pafs: pd.DataFrame
    ensemble_weights: pd.DataFrame
    tmrel: pd.DataFrame
    strata: Strata


def lineages(seed: str, column: str) -> dict[str, list[str]]:
    """Each member of a hierarchy followed by its ancestors, nearest first."""
    parent = {row[column]: row["parent"] for row in read_seed(seed)}

    def lineage(name: str) -> list[str]:
        return [name, *lineage(parent[name])] if name else []

    return {name: lineage(name) for name in parent}


def location_labels() -> dict[str, str]:
    """Country labels by ISO3 code."""
    return {row["iso3"]: row["location"] for row in read_seed("locations") if row["iso3"]}


def read_study(folder: Path) -> Study:
    paths = {path.stem: path for path in (folder / "inputs").glob("*.csv")}
    if missing := [name for name in _REQUIRED if name not in paths]:
        raise ValueError(f"{folder / 'inputs'} has no CSV file for: {', '.join(missing)}.")
    if unknown := sorted(set(paths) - {*_REQUIRED, *_OPTIONAL}):
        raise ValueError(f"The baseline does not read these tables: {', '.join(unknown)}.")

    tables = {name: pd.DataFrame(columns=columns) for name, columns in _OPTIONAL.items()}
    tables |= {name: _read_table(path) for name, path in paths.items()}
    tables["tmrel"] = _with_built_in_tmrels(tables["tmrel"])
    return Study(**tables, strata=Strata.from_ages(tables["population"]["age"].unique()))


def _read_table(path: Path) -> pd.DataFrame:
    table = pd.read_csv(path, dtype=dict.fromkeys(_LABELS, str))
    table = table.fillna({column: "" for column in _LABELS if column in table})
    if "category" in table:
        table["category"] = table["category"].str.lower()
    if "location" in table:
        labels = location_labels() | {"": ""}
        if unknown := sorted(set(table["location"].unique()) - set(labels)):
            raise ValueError(f"{path.name}: these locations are not ISO3 codes: {', '.join(unknown)}.")
        table["location"] = table["location"].map(labels)
    return table


def _with_built_in_tmrels(own: pd.DataFrame) -> pd.DataFrame:
    built_in = pd.DataFrame(read_seed("tmrels"))
    built_in["age"] = [
        f"{start}-{int(end) - 1}" if start else ""
        for start, end in zip(built_in["age_start"], built_in["age_end"], strict=True)
    ]
    both = pd.concat([own, built_in[~built_in["risk"].isin(own["risk"])]], ignore_index=True)
    return both.fillna({"sex": "", "age": ""}).astype({"lower": np.float64, "upper": np.float64})
