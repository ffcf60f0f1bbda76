"""Simulated downloads in the GBD Results Tool's layout."""

import zipfile
from itertools import product

import pandas as pd

IHD = "Ischemic heart disease"
AGES = ["<5 years", *(f"{start}-{start + 4} years" for start in range(5, 95, 5)), "95+ years"]
PEOPLE, DEATHS = 200_000, 50
CITATION = "Simulated for a test: not GBD's results."


def download(
    causes=(IHD,),
    ages=AGES,
    sexes=("Male", "Female"),
    metrics=("Number", "Rate"),
    measures=("Deaths",),
    places=("Canada",),
    years=(2019,),
):
    """Each cell has the same people and deaths. Heart disease has no rows below 15, as in GBD's."""
    rows = pd.DataFrame(
        product(measures, places, sexes, ages, causes, metrics, years),
        columns=["measure", "location", "sex", "age", "cause", "metric", "year"],
    )
    rows = rows[(rows.cause != IHD) | ~rows.age.isin(AGES[:3])]
    scale = rows.metric.map({"Number": 1, "Rate": 1e5 / PEOPLE, "Percent": 0.001})
    val = DEATHS * scale * rows.cause.map(lambda cause: 10 if cause == "All causes" else 1)
    return rows.assign(val=val, upper=1.1 * val, lower=0.9 * val)


def write_zip(path, rows):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("simulated-1.csv", rows.to_csv(index=False))
        archive.writestr(
            "citation.txt", f"Use the following to cite data included in this download:\n{CITATION}"
        )
    return path
