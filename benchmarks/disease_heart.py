"""How well the disease model predicts held-out ages of GBD 2019's global series of heart disease.

It reads IHME's download, which cannot be redistributed.
"""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import burdenhouse
from burdenhouse.project import ROOT
from burdenhouse.warehouse.reading import open_warehouse

DOWNLOAD = ROOT.parent / "shared" / "data" / "burden" / "global95to19.csv"
HEART = "Ischemic heart disease"
#: Each is a cause of the study's own: heart disease with these bands' first ages marked as outliers.
SPLITS = {
    "every other band": range(25, 95, 10),
    "ages 50-69": range(50, 70, 5),
    "ages 85 and over": range(85, 100, 5),
    "every other band, with remission 0": range(25, 95, 10),
}
_SETTINGS = "disease_models:\n  - {minimum_age: 15}\n"


def write_study(folder: Path, splits: list[str], years: range) -> Path:
    rows = pd.read_csv(DOWNLOAD).query("cause == @HEART and year in @years")
    first_age = rows.age.str.split().str[0].astype(int)
    marked = [rows.assign(cause=name, outlier=first_age.isin(SPLITS[name])) for name in splits]
    (folder / "inputs").mkdir(parents=True)
    pd.concat(marked).to_csv(folder / "inputs" / "disease_observations.csv", index=False)
    pd.DataFrame({"cause": splits, "parent": "All causes"}).to_csv(
        folder / "inputs" / "causes.csv", index=False
    )
    lifelong = [f"  - {{cause: '{name}', remission: 0}}\n" for name in splits if "remission" in name]
    (folder / "study.yml").write_text("".join([_SETTINGS, *lifelong]))
    return folder


def errors(observations: pd.DataFrame) -> pd.DataFrame:
    """Of the held-out rows of `marts.disease_observations`, by split and measure, in per cent.

    The baseline draws straight lines through the logs of the other ages, and on from the last two.
    """
    rows = observations.assign(first_age=observations.age.str.extract(r"(\d+)")[0].astype(float))
    rows = rows.sort_values("first_age")
    for _, series in rows.groupby(["cause", "measure", "year", "sex"]):
        seen = series[series.left_out.isna()]
        ages, logs = seen.first_age.to_numpy(), np.log(seen.reported.to_numpy())
        onwards = np.maximum(series.first_age - ages[-1], 0) * (logs[-1] - logs[-2]) / (ages[-1] - ages[-2])
        rows.loc[series.index, "baseline"] = np.exp(np.interp(series.first_age, ages, logs) + onwards)
    held = rows[rows.left_out.notna()]
    return (
        held.assign(
            error=100 * abs(held.fitted / held.reported - 1),
            estimate_error=100 * abs(held.estimate / held.reported - 1),
            baseline_error=100 * abs(held.baseline / held.reported - 1),
            is_held=100.0 * held.reported.between(held.fitted_lower, held.fitted_upper),
        )
        .groupby(["cause", "measure"])
        .agg(
            rows=("error", "size"),
            median_error=("error", "median"),
            largest_error=("error", "max"),
            estimate_median_error=("estimate_error", "median"),
            baseline_median_error=("baseline_error", "median"),
            coverage=("is_held", "mean"),
        )
    )


def run(scratch: Path) -> dict[str, Any]:
    if not DOWNLOAD.exists():
        return {"skipped": "IHME's download is not here"}
    folder = write_study(scratch / "heart", list(SPLITS), range(1995, 2020))
    warnings = burdenhouse.build(folder).warnings
    with open_warehouse(folder) as connection:
        found = errors(connection.sql("from marts.disease_observations").df())
    return {"held_out": found.round(1).reset_index().to_dict("records"), "warnings": warnings}
