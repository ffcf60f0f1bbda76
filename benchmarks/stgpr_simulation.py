"""Simulated worlds with a known truth, made by a process that is not ST-GPR's.

Levels are heavy-tailed, trends have kinks and logistic turns, age curves are humps that differ by place,
and a covariate acts through a curve. Surveys have a bias that tilts with age. Proportions are binomial
counts with a design effect that the stated variances leave out. A country is the mean of its provinces.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from burdenhouse.methods.arrays import Array
from burdenhouse.methods.stgpr import Data, Grid


@dataclass(frozen=True)
class Design:
    scale: str = "logit"
    countries: int = 24
    provinces: int = 0  # in the first country
    years: int = 25
    ages: int = 8
    unseen_ages: int = 0  # the oldest
    surveys: float = 4  # in a country that has any: exactly for a lone country, or else on average
    without_data: float = 0.25  # the share of countries
    unseen_years: int = 0  # the latest
    sample_size: int = 300
    typical: float = -1.3  # on the transformed scale
    variances: bool = True


@dataclass(frozen=True)
class World:
    grid: Grid
    data: Data
    covariates: dict[str, Array]
    population: Array
    truth: Array


def simulated_grid(design: Design) -> Grid:
    regions = max(1, round(design.countries**0.57))
    super_regions = -(-regions // 3)
    places = [("Global", -1)]
    places += [(f"Super-region {number}", 0) for number in range(super_regions)]
    places += [(f"Region {number}", 1 + number // 3) for number in range(regions)]
    first = len(places)
    places += [
        (f"Country {number}", 1 + super_regions + number % regions) for number in range(design.countries)
    ]
    places += [(f"Province {number}", first) for number in range(design.provinces)]
    starts = 15 + 5 * np.arange(design.ages)
    return Grid(
        places=tuple(name for name, _ in places),
        parent=np.array([parent for _, parent in places]),
        is_national=np.array([name.startswith("Country") for name, _ in places]),
        years=np.arange(2022 - design.years, 2022),
        age_midpoints=starts.astype(float) + 2.5,
        age_labels=tuple(f"{start}-{start + 4}" for start in starts),
        sexes=("Female", "Male"),
    )


def simulated_world(design: Design, seed: int) -> World:
    random, grid = np.random.default_rng(seed), simulated_grid(design)
    size = 1.0 if design.scale == "logit" else 0.4
    decade = (grid.years - grid.years.mean()) / 10
    age, sex = np.linspace(-1, 1, design.ages)[:, None], np.array([-1.0, 1.0])[:, None, None]

    def departure() -> Array:
        level, gap, tilt, hump, slope, kink, turn, cohort, drift = random.standard_t(6, 9) / 1.22
        when, then = random.uniform(decade[0], decade[-1], 2)
        change = 0.12 * slope * decade + 0.12 * kink * np.maximum(decade - when, 0)
        change = change + 0.2 * turn * (expit(5 * (decade - then)) - 0.5)
        change = change + 0.012 * np.cumsum(random.normal(size=design.years))
        pattern = 0.12 * tilt * age + 0.2 * hump * np.exp(-(((age - random.uniform(-1, 1)) / 0.5) ** 2))
        return (
            0.35 * level + 0.12 * gap * sex + pattern + change + 0.04 * (cohort * age + drift * sex) * decade
        )

    latent, income = np.zeros(grid.shape), np.zeros((len(grid.places), 1, 1, design.years))
    for place, parent in enumerate(grid.parent):
        share = 1.0 if grid.is_national[place] else 0.6
        latent[place] = share * departure() + (latent[parent] if parent >= 0 else 0)
        income[place] = share * random.normal(0, 0.6) + random.normal(0.05, 0.08) * decade
        income[place] += income[parent] if parent >= 0 else 0
    latent += 0.35 * sex + 0.3 * age - 0.6 * age**2 + 0.5 * np.tanh(income)
    latent = design.typical + size * latent
    truth = expit(latent) if design.scale == "logit" else np.exp(latent)
    population = random.lognormal(10, 0.5, (len(grid.places), 1, 1, 1)) * np.exp(-age) * np.ones(grid.shape)
    provinces = grid.is_estimated & ~grid.is_national
    if design.provinces:
        first = grid.parent[-1]
        truth[first] = np.average(truth[provinces], axis=0, weights=population[provinces])
        population[first] = population[provinces].sum(axis=0)
    covariates = {"income": income, "noise": random.normal(size=(len(grid.places), 1, 1, 1))}
    return World(grid, _surveys(design, grid, truth, population, random), covariates, population, truth)


def _surveys(
    design: Design, grid: Grid, truth: Array, population: Array, random: np.random.Generator
) -> Data:
    countries = np.flatnonzero(grid.is_national)
    silent = random.permutation(countries[1:])[: round(design.without_data * len(countries))]
    provinces = np.flatnonzero(grid.is_estimated & ~grid.is_national)
    years, ages = design.years - design.unseen_years, design.ages - design.unseen_ages
    sex, age = np.indices((2, ages)).reshape(2, -1)
    parts: list[tuple[Array, ...]] = []
    survey = 0
    for country in np.setdiff1d(countries, silent):
        count = design.surveys if len(countries) == 1 else 1 + random.poisson(design.surveys - 1)
        for year in random.permutation(years)[: int(count)]:
            survey += 1
            bias = random.normal(0, 0.06) + random.normal(0, 0.03) * np.linspace(-1, 1, ages)[age]
            bias = bias + random.normal(0, 0.02, 2)[sex]
            is_split = design.provinces and country == countries[0] and random.random() < 0.7
            places = provinces if is_split else [country]
            found = np.array(
                [_measure(design, truth[place, sex, age, year], bias, random) for place in places]
            )
            reported = list(zip(places, found, strict=True))
            if is_split:
                # The national figures come from the same people. The last province is never reported.
                share = population[provinces, 0, 0, 0] / population[provinces, 0, 0, 0].sum()
                reported[-1] = country, np.array([share @ found[:, 0], share**2 @ found[:, 1]])
            for place, (value, variance) in reported:
                parts.append(np.broadcast_arrays(place, sex, age, year, value, variance, survey))
    columns = [np.concatenate(column) for column in zip(*parts, strict=True)]
    if not design.variances:
        columns[5] = np.full_like(columns[5], np.nan)
    return Data(*columns)


def _measure(design: Design, truth: Array, bias: Array, random: np.random.Generator) -> tuple[Array, Array]:
    people = np.ceil(design.sample_size * random.lognormal(0, 0.4) * random.uniform(0.6, 1.4, len(truth)))
    if design.scale == "logit":
        effective = np.ceil(people / 1.3).astype(int)
        value = random.binomial(effective, expit(np.log(truth / (1 - truth)) + bias)) / effective
        return value, value * (1 - value) / people
    value = random.gamma(people, truth * np.exp(0.4 * bias) / people)
    return value, value**2 / people
