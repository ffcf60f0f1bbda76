"""Simulated surveys and reports: scattered views of a known true exposure."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from burdenhouse.examples import demography, exposure
from burdenhouse.examples.grid import BASE_YEAR, CELL_KEYS, Country, age_label, make_cells, random_for
from burdenhouse.project import read_seed

SMOKING, PRESSURE = "Smoking", "High systolic blood pressure"
FIRST_YEAR = 1998
_WIDE_EDGES = (30, 45, 65, 125)
# Surveys that ask only about daily smoking find fewer smokers, by this much in logits.
_DAILY_ONLY = -0.3
_STRATA, _UNITS, _PEOPLE = 6, 4, 70


def _truth(country: Country, year: int, risk: str) -> pd.DataFrame:
    cells = make_cells([country], year)
    cells["people"] = demography.population(cells)["val"].to_numpy()
    return pd.concat(exposure.exposure(cells, risk)).merge(cells, on=CELL_KEYS)


def _years(country: Country, label: str, every: int) -> list[int]:
    start = FIRST_YEAR + int(random_for(f"{label}|{country.iso3}").integers(every))
    return list(range(start, BASE_YEAR + 1, every))


def smoking_reports(country: Country) -> Iterator[pd.DataFrame]:
    """Reports in wide ages. In turn they ask about any smoking, about both, and only about daily smoking."""
    for number, year in enumerate(_years(country, SMOKING, every=3)):
        random, truth = random_for(f"report|{country.iso3}|{year}"), _truth(country, year, SMOKING)
        band = np.searchsorted(_WIDE_EDGES, truth["age_start"], side="right")
        truth = truth.assign(
            age=[age_label(*_WIDE_EDGES[edge - 1 : edge + 1]) for edge in band],
            exposed=truth.val * truth.people,
        )
        sums = truth.groupby(["category", "sex", "age"], as_index=False)[["exposed", "people"]].sum()
        level = logit(sums.exposed / sums.people) + random.normal(0, 0.05)
        for definition in ([None], [None, "daily"], ["daily"])[number % 3]:
            size = random.integers(400, 1500, len(sums))
            found = random.binomial(size, expit(level + (_DAILY_ONLY if definition else 0))) / size
            yield sums.assign(val=found.round(4), sample_size=size, definition=definition).assign(
                risk=SMOKING, location=country.iso3, year=year, source=f"simulated tobacco survey {year}"
            )


def examined_people(country: Country) -> Iterator[pd.DataFrame]:
    """Clustered samples with one reading each, which vary more than people's usual pressures do."""
    corrections = [row for row in read_seed("sd_corrections") if row["risk"] == PRESSURE]
    ends, factors = (np.array([float(row[name]) for row in corrections]) for name in ("age_end", "val"))
    for year in _years(country, PRESSURE, every=8):
        random, truth = random_for(f"examination|{country.iso3}|{year}"), _truth(country, year, PRESSURE)
        # The old are sampled more than their share, and weighted down again.
        chance = np.sqrt(truth.people) / np.sqrt(truth.people).sum()
        drawn = random.choice(len(truth), _STRATA * _UNITS * _PEOPLE, p=chance)
        people, unit = truth.iloc[drawn], np.arange(len(drawn)) // _PEOPLE
        age = people.age_start + random.integers(5, size=len(drawn))
        spread = np.log1p((people.sd / factors[np.searchsorted(ends, age, side="right")] / people.val) ** 2)
        reading = random.lognormal(np.log(people.val) - spread / 2, np.sqrt(spread))
        yield people[["risk", "location", "year", "sex"]].assign(
            source=f"simulated examination survey {year}",
            stratum=(1 + unit // _UNITS).astype(str),
            psu=(1 + unit % _UNITS).astype(str),
            survey_weight=(people.people / chance.iloc[drawn] / len(drawn)).round(),
            age=age.astype(str),
            val=(reading + random.normal(0, 1.5, _STRATA * _UNITS)[unit]).round(),
        )


def covariates(countries: Sequence[Country]) -> pd.DataFrame:
    places = {"location": [each.iso3 for each in countries], "val": [each.development for each in countries]}
    return pd.DataFrame(places).assign(covariate="development")
