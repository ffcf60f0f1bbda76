"""Simulated air pollution grids, cooking fuels and daily temperatures, with simulated relative risks."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from burdenhouse.examples.demography import lineage
from burdenhouse.examples.grid import BASE_YEAR, Country, Ends, between, random_for, with_bounds
from burdenhouse.examples.risks import AMBIENT, HOUSEHOLD, PARTICULATES
from burdenhouse.project import read_seed

_OZONE, _NO2, _HEAT = "Ambient ozone pollution", "Nitrogen dioxide pollution", "High temperature"
RISKS = (AMBIENT, HOUSEHOLD, _OZONE, _NO2, _HEAT, "Low temperature")

_CELLS = 40
#: A country's typical level, and how much it rises with the logarithm of a cell's population.
_POLLUTANTS: dict[str, tuple[Ends, float]] = {
    AMBIENT: ((48, 7), 0.2),
    _OZONE: ((50, 38), -0.04),
    _NO2: ((3, 7), 0.35),
}
_FUEL_MIX = {"wood": 0.65, "coal": 0.2, "crop": 0.1, "dung": 0.05}
#: The ages of each curve, and the excess risk at which it levels off.
_PM_CURVES = {
    "Lower respiratory infections": (None, 1.0),
    "Tracheal, bronchus, and lung cancer": ("25+", 0.8),
    "Ischemic heart disease": ("25+", 0.7),
    "Ischemic stroke": ("25+", 0.9),
    "Intracerebral hemorrhage": ("25+", 0.9),
    "Subarachnoid hemorrhage": ("25+", 0.9),
    "Chronic obstructive pulmonary disease": ("25+", 1.6),
    "Diabetes mellitus type 2": ("25+", 0.45),
}
_PM_LEVELS = np.array([0, 2, 4, 6, 10, 15, 20, 30, 45, 60, 90, 120, 200, 300, 600, 1200, 2500.0])
_ZONES = np.arange(8, 29, 4.0)
_DAILY_LEVELS = np.arange(-20, 45, 2.0)


def tables(countries: Sequence[Country], years: Sequence[int]) -> dict[str, pd.DataFrame]:
    places = [(country, year) for country in countries for year in years]
    incomes = [
        ("LDI_pc", country.iso3, year, round(float(np.exp(between((6, 11), _development(country, year))))))
        for country, year in places
    ]
    return {
        "grid_cells": pd.concat([_grid(risk, *place) for risk in _POLLUTANTS for place in places]),
        "exposure": pd.concat([_fuels(*place) for place in places]),
        "covariates": pd.DataFrame(incomes, columns=["covariate", "location", "year", "val"]),
        "relative_risks": pd.concat([_pm_curve(cause) for cause in _PM_CURVES]),
        "daily_temperatures": pd.concat([_days(*place) for place in places]),
        "temperature_risks": _surfaces(),
    }


def _development(country: Country, year: int) -> float:
    return float(np.clip(country.development + 0.003 * (year - BASE_YEAR), 0, 1))


def _grid(risk: str, country: Country, year: int) -> pd.DataFrame:
    ends, urban_slope = _POLLUTANTS[risk]
    density = random_for(f"cells {country.iso3}").standard_normal(_CELLS).clip(-2.5, 2.5)
    noise = random_for(f"{risk} {country.iso3}").standard_normal(_CELLS).clip(-2.5, 2.5)
    level = between(ends, _development(country, year)) * np.exp(urban_slope * density + 0.1 * noise)
    population = np.ceil(country.people * np.exp(density) / np.exp(density).sum())
    return pd.DataFrame(
        {"risk": risk, "location": country.iso3, "year": year, "cell": np.arange(_CELLS) + 1}
        | {"population": population, **with_bounds(level, level * 0.85, level * 1.17)}
    )


def _fuels(country: Country, year: int) -> pd.DataFrame:
    solid = 0.9 / (1 + np.exp(10 * (_development(country, year) - 0.4)))
    share = solid * np.array([*_FUEL_MIX.values()])
    return pd.DataFrame(
        {"risk": HOUSEHOLD, "location": country.iso3, "year": year, "category": [*_FUEL_MIX]}
        | with_bounds(share, share * 0.88, share * 1.12)
    )


def _pm_curve(cause: str) -> pd.DataFrame:
    age, most = _PM_CURVES[cause]
    ln_rr = np.log1p(most * _PM_LEVELS / (_PM_LEVELS + 55))
    return pd.DataFrame(
        {"risk": PARTICULATES, "cause": cause, "age": age, "level": _PM_LEVELS}
        | with_bounds(np.exp(ln_rr), np.exp(0.7 * ln_rr), np.exp(1.3 * ln_rr))
    )


def _days(country: Country, year: int) -> pd.DataFrame:
    """Person-days in two neighbouring zones, where the cooler have the wider seasons."""
    warmth = between((4.4, 0.4), country.development) + random_for(f"climate {country.iso3}").uniform(-1, 1)
    first = int(np.clip(warmth, 0, len(_ZONES) - 2))
    frames = []
    for zone, share in zip(_ZONES[first : first + 2], (0.4, 0.6), strict=True):
        season = (14 - 0.4 * zone) * np.sin(np.linspace(0, 2 * np.pi, 365))
        weather = random_for(f"weather {country.iso3} {year} {zone}").normal(0, 2.5, 365).clip(-7, 7)
        val, days = np.unique(np.round(zone + season + weather), return_counts=True)
        population = round(country.people * share)
        frames.append(
            pd.DataFrame(
                {"location": country.iso3, "year": year, "zone": zone, "val": val + 0.0}
                | {"days": days, "population": population}
            )
        )
    return pd.concat(frames)


def _surfaces() -> pd.DataFrame:
    """Diseases rise on both sides of a temperature a little above the zone's. Injuries rise with warmth."""
    zone, level = (each.ravel() for each in np.meshgrid(_ZONES, _DAILY_LEVELS, indexing="ij"))
    above = level - (18 + 0.3 * zone)
    frames = []
    for cause in sorted({row["cause"] for row in read_seed("risk_outcome_pairs") if row["risk"] == _HEAT}):
        is_injury = "Injuries" in lineage(cause)
        shape = 0.004 * above if is_injury else np.where(above > 0, 0.002 * above**2, -0.009 * above)
        ln_rr = shape * random_for(f"temperature {cause}").uniform(0.7, 1.3)
        margin = 0.25 * np.abs(ln_rr)
        frames.append(
            pd.DataFrame(
                {"cause": cause, "zone": zone, "level": level}
                | with_bounds(np.exp(ln_rr), np.exp(ln_rr - margin), np.exp(ln_rr + margin))
            )
        )
    return pd.concat(frames)
