"""Simulated inputs for birthweight and gestation, and for particulate matter's shift of them."""

from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np
import pandas as pd

from burdenhouse.examples.grid import Country, between, country_noise, rounded, with_bounds
from burdenhouse.examples.shares import places_of, rows_for, share_columns, simulated_share
from burdenhouse.project import read_seed

RISKS = ("Short gestation", "Low birth weight")
_PARENT = "Low birth weight and short gestation"
_WEEKS, _GRAMS = (0, 28, 32, 34, 36, 37, 38, 40, 42), range(500, 5000, 500)
#: The ends of the death rate, and the steepness of the relative risks.
_AGES = {"0-6 days": ((130_000, 8_000), 1.0), "7-27 days": ((12_000, 900), 0.9)}
_WEIGHTS = {
    "Gestational age": {"mirrored gumbel": 0.7, "mirrored gamma": 0.29, "exponential": 0.01},
    "Birthweight": {"mirrored gumbel": 0.5, "normal": 0.5},
}
#: Each indicator's loss for every rise of 1 in ln(1 + exposure / 20).
_LOSSES = {"Gestational age": 0.12, "Birthweight": 28.0}
_LEVELS = np.array([0, 5, 10, 20, 40, 80, 160, 320, 640, 1280, 2500])


def tables(countries: Sequence[Country], years: Sequence[int]) -> dict[str, pd.DataFrame]:
    weights = [(name, *each) for name, families in _WEIGHTS.items() for each in families.items()]
    return {
        "exposure": _exposure(places_of(countries, years)),
        "relative_risks": _relative_risks(),
        "ensemble_weights": pd.DataFrame(weights, columns=["risk", "family", "val"]),
        "shifts": pd.concat([_shift(name, loss) for name, loss in _LOSSES.items()], ignore_index=True),
    }


def _exposure(places: pd.DataFrame) -> pd.DataFrame:
    development = places["development"]
    weeks = between((38.5, 39.1), development) + 0.05 * country_noise(places, "Gestational age")
    grams = between((3000, 3400), development) + 30 * country_noise(places, "Birthweight")
    rows = [
        rows_for(places, "Gestational age", **with_bounds(weeks, weeks - 0.05, weeks + 0.05)),
        rows_for(places, "Birthweight", **with_bounds(grams, grams - 20, grams + 20)),
    ]
    for name, ends in (("Births before 37 weeks", (0.15, 0.08)), ("Births under 2500 g", (0.17, 0.06))):
        rows.append(rows_for(places, name, **share_columns(simulated_share(places, name, ends))))
    for age, (rates, _) in _AGES.items():
        rate = rounded(np.exp(between(np.log(rates), development)))
        rows.append(rows_for(places, "Neonatal death rate", age=age, val=rate))
    return pd.concat(rows, ignore_index=True)


def _relative_risks() -> pd.DataFrame:
    pairs = [row for row in read_seed("risk_outcome_pairs") if row["risk"] in RISKS]
    whole = {row["cause"] for row in read_seed("pafs_of_one") if row["risk"] in RISKS}
    causes = sorted({row["cause"] for row in pairs} - whole)
    rows = []
    for cause, age, weeks, grams in product(causes, _AGES, pairwise(_WEEKS), pairwise(_GRAMS)):
        early, small = min(max(38 - weeks[0], 0), 14), max(3500 - grams[0], 0) / 1000
        ln_rr = _AGES[age][1] * np.hypot(0.33 * early, 1.1 * small**1.4)
        label = "{}-{} wk, {}-{} g".format(*weeks, *grams)
        rows.append(
            (_PARENT, cause, age, "mortality", label, *rounded(np.exp(ln_rr * np.array([1, 0.92, 1.08]))))
        )
    return pd.DataFrame(
        rows, columns=["risk", "cause", "age", "measure", "category", "val", "lower", "upper"]
    )


def _shift(mediator: str, loss: float) -> pd.DataFrame:
    change = 0 - loss * np.log1p(_LEVELS / 20)
    columns = {"risk": "Particulate matter pollution", "mediator": mediator, "level": _LEVELS}
    return pd.DataFrame(columns | with_bounds(change, 1.4 * change, 0.6 * change))
