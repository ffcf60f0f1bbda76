"""A transition to clean stoves: published relative risks, on simulated people, deaths and drivers."""

import textwrap
from collections.abc import Sequence
from pathlib import Path

import pandas as pd
import yaml

from burdenhouse.examples import demography
from burdenhouse.examples.grid import (
    BASE_YEAR,
    SEED,
    SIMULATED_SOURCE,
    Country,
    all_countries,
    between,
    make_cells,
    rounded,
)
from burdenhouse.examples.risks import HOUSEHOLD

YEARS_PROJECTED = 30
_COUNTRIES = ("IND", "NPL", "KEN")
_SOLID, _MODERN = "solid fuel", "modern fuel"
_CAUSES = (
    "Lower respiratory infections",
    "Chronic obstructive pulmonary disease",
    "Ischemic heart disease",
    "Stroke",
    "Tracheal, bronchus, and lung cancer",
)
# Table A1, with the causes in that order. It has 1 for pneumonia in adults, and for the others in children.
_TABLE_A1 = {
    (_SOLID, "Both", "0-4"): (2.62, None, None, None, None),
    (_SOLID, "Female", "25+"): (None, 2.34, 1.39, 1.51, 1.9),
    (_SOLID, "Male", "25+"): (None, 1.42, 1.31, 1.43, 1.4),
    (_MODERN, "Both", "0-4"): (1, None, None, None, None),
    (_MODERN, "Both", "25+"): (None, 1, 1.02, 1.01, 1.01),
}
_SOURCES = {
    "simulated": SIMULATED_SOURCE,
    "table_a1": {
        "citation": "Kuhn, Rothman, Turner, Solórzano and Hughes. Beyond attributable burden: estimating the"
        " avoidable burden of disease associated with household air pollution. PLOS ONE, appendix, table A1.",
        "url": "https://doi.org/10.1371/journal.pone.0149669",
    },
}
# Invented: the change in the log death rate for each unit of log income, and for each year.
_DRIVERS = {"All causes": (-0.15, -0.004), _CAUSES[0]: (-0.5, -0.01), _CAUSES[1]: (-0.25, -0.004)}
# Invented: each age's share of a woman's births, from 15-19 to 40-44.
_BIRTHS_BY_AGE = (0.1, 0.28, 0.27, 0.19, 0.11, 0.05)
_README = """\
    # Clean stoves (simulated)

    **The people, deaths, fuel use, covariates, fertility and drivers here are simulated.** The places'
    names are real, but nothing in this folder is an estimate for any of them.

    The relative risks are table A1 of Kuhn and others (doi:10.1371/journal.pone.0149669), which prints no
    intervals. Those for heart disease and stroke are for ages 80 and over, and understate younger people's.
    The 1, 2 and 5 year lags and the stove forecast's slopes are from the same appendix, and are built in.

    ```sh
    burdenhouse build .
    burdenhouse sql . "select scenario, year, averted, cumulative_averted from marts.projected_burden
      where location = 'India' and sex = 'Both' and cause = 'All causes' and measure = 'Deaths' order by all"
    ```
    """


def write_study(folder: Path, years: Sequence[int] | None = None, places: int | None = None) -> None:
    """The last of `years` is the base year. More than three `places` adds countries in hierarchy order."""
    years = sorted(years or [BASE_YEAR])
    by_code = {country.iso3: country for country in all_countries()}
    countries = [by_code[code] for code in dict.fromkeys([*_COUNTRIES, *by_code])][
        : places or len(_COUNTRIES)
    ]
    tables = _tables(countries, years)
    (folder / "inputs").mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        table.to_csv(folder / "inputs" / f"{name}.csv", index=False, lineterminator="\n")
    settings = yaml.safe_dump(_settings(list(tables), years), sort_keys=False, allow_unicode=True)
    (folder / "study.yml").write_text(settings, encoding="utf-8")
    (folder / "README.md").write_text(textwrap.dedent(_README), encoding="utf-8")


def _settings(tables: list[str], years: list[int]) -> dict[str, object]:
    base_year = years[-1]
    return {
        "name": "Clean stoves (simulated)",
        "years": years,
        "draws": 500,
        "seed": SEED,
        "built_in_relative_risks": False,
        "projection": {
            "last_year": base_year + YEARS_PROJECTED,
            "stove_forecast": True,
            "baseline": "Business as usual",
            "distal": "Income alone",
        },
        "scenarios": [
            {"name": name, **pace, "rules": [{"risk": HOUSEHOLD, "move": {"from": _SOLID, "to": _MODERN}}]}
            for name, pace in (
                ("Clean stoves at once", {}),
                ("Clean stoves in ten years", {"phase_in": [base_year + 1, base_year + 10]}),
            )
        ],
        "sources": _SOURCES,
        "inputs": [
            {
                "table": table,
                "path": f"inputs/{table}.csv",
                "source": "table_a1" if table == "relative_risks" else "simulated",
            }
            for table in tables
        ],
    }


def _tables(countries: Sequence[Country], years: list[int]) -> dict[str, pd.DataFrame]:
    cells = [make_cells(countries, year) for year in years]
    risks = [
        (HOUSEHOLD, cause, sex, age, category, val)
        for (category, sex, age), vals in _TABLE_A1.items()
        for cause, val in zip(_CAUSES, vals, strict=True)
        if val
    ]
    drivers = [
        (cause, *term, val)
        for cause, vals in _DRIVERS.items()
        for term, val in zip((("income", "log"), ("year", "linear")), vals, strict=True)
    ]
    return {
        "population": pd.concat(map(demography.population, cells)),
        "burden": pd.concat(block for each in cells for block in demography.burden(each, _CAUSES)),
        "exposure": pd.DataFrame(row for country in countries for row in _fuels(country)),
        "relative_risks": pd.DataFrame(risks, columns=["risk", "cause", "sex", "age", "category", "val"]),
        "covariates": pd.DataFrame(row for country in countries for row in _covariates(country, years[-1])),
        "mortality_drivers": pd.DataFrame(drivers, columns=["cause", "covariate", "form", "val"]),
        "fertility": pd.DataFrame(row for country in countries for row in _fertility(country, years[-1])),
    }


def _fuels(country: Country) -> list[dict[str, object]]:
    solid = round(float(0.9 * (1 - country.development) ** 1.5 + 0.02), 3)
    keys = {"risk": HOUSEHOLD, "location": country.iso3}
    bounds = {"lower": round(0.9 * solid, 3), "upper": round(1.08 * solid, 3)}
    return [
        {**keys, "category": _SOLID, "val": solid, **bounds},
        {**keys, "category": _MODERN, "val": round(1 - solid, 3)},
    ]


def _covariates(country: Country, base_year: int) -> list[dict[str, object]]:
    return [
        {"covariate": name, "location": country.iso3, "year": base_year + later, "val": float(rounded(val))}
        for later in range(0, YEARS_PROJECTED + 1, 10)
        for name, val in (
            ("income", 1200 * 40**country.development * 1.03**later),
            ("electricity_percent", 100 - 70 * (1 - country.development) ** 2 * 0.96**later),
            ("urban_percent", 100 - between((80, 20), country.development) * 0.992**later),
        )
    ]


def _fertility(country: Country, base_year: int) -> list[dict[str, object]]:
    births = float(between((5.0, 1.6), country.development))
    return [
        {
            "location": country.iso3,
            "year": year,
            "age": f"{age}-{age + 4}",
            "val": round(total * share / 5, 5),
        }
        for year, total in ((base_year, births), (base_year + YEARS_PROJECTED, (births + 1.8) / 2))
        for age, share in zip(range(15, 45, 5), _BIRTHS_BY_AGE, strict=True)
    ]
