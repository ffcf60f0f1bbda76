"""Simulated diseases with a known truth. Nothing here uses the model's equations, knots or priors.

Rates are smooth formulas of age. The numbers with and without the disease are carried through quarter years
by the exponential of their matrix, and surveys count cases at random.
"""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from burdenhouse.methods.disease import Cells, Data, Problem, Rows, Settings, age_steps

YEARS = (2000, 2010, 2020)
BAND_EDGES = np.array([0, 1, *range(5, 100, 5), 125], dtype=float)
_QUARTER = 0.25
_AGES = np.arange(0, 125, _QUARTER) + _QUARTER / 2
_PEOPLE = np.exp(-_AGES / 70 - (_AGES / 85) ** 7) + 1e-9
_MORTALITY = 0.002 + 4e-5 * np.exp(0.09 * np.minimum(_AGES, 100))
_ALL = ("prevalence", "incidence", "cause-specific mortality")


@dataclass(frozen=True)
class Design:
    countries: int = 12
    without_data: float = 0.25
    #: For each measure, in each country with data.
    surveys: int = 2
    measures: tuple[str, ...] = _ALL
    #: Incidence at age 50 for a chronic disease. An acute one is commonest in children.
    incidence: float = 0.004
    remission: float = 0.0
    #: People, or person-years, in each row.
    size: float = 4000
    survey_sd: float = 0.1
    #: The share of surveys that are out by a factor of five.
    wild: float = 0.0
    settings: dict[str, Any] = field(default_factory=lambda: {"bounds": {"remission": [(0, 125, 0, 0)]}})


@dataclass(frozen=True, eq=False)
class World:
    problem: Problem
    countries: np.ndarray
    income: np.ndarray
    #: By measure: its numerator and denominator, [place, year, sex, quarter of age].
    counts: dict[str, tuple[np.ndarray, np.ndarray]]

    def cells(self, places: np.ndarray, years: np.ndarray) -> Cells:
        edges = self.problem.edges
        people, deaths = (
            np.histogram(_AGES, edges, weights=each)[0] for each in (_PEOPLE, _PEOPLE * _MORTALITY)
        )
        by_cell = (np.tile(each[:, None, None], (1, len(places), 2)) for each in (people, deaths / people))
        income = np.repeat(self.income[places, np.searchsorted(YEARS, years)], 2)
        return Cells(places, years, *by_cell, income.reshape(1, -1, 2))

    def grid(self, place: int, measures: list[str], edges: np.ndarray = BAND_EDGES) -> tuple[Cells, Rows]:
        """Every year, sex and band of a place."""
        cell, measure, sex, band = np.indices((len(YEARS), len(measures), 2, len(edges) - 1)).reshape(4, -1)
        rows = Rows(cell, sex, edges[band], edges[band + 1], np.array(measures)[measure])
        return self.cells(np.full(len(YEARS), place), np.array(YEARS)), rows

    def truth(self, cells: Cells, rows: Rows) -> np.ndarray:
        found = np.empty(len(rows.cell))
        for row, (cell, sex, start, end, measure) in enumerate(
            zip(*list(vars(rows).values())[:5], strict=True)
        ):
            sexes = slice(None) if sex == 2 else sex
            where = (
                cells.place[cell],
                YEARS.index(cells.year[cell]),
                sexes,
                slice(int(start * 4), int(end * 4)),
            )
            above, below = self.counts[measure]
            found[row] = above[where].sum() / below[where].sum()
        return found


def simulated_world(design: Design, seed: int) -> World:
    random = np.random.default_rng(seed)
    regions = max(round(design.countries / 9.7), min(design.countries, 3))
    groups = max(regions // 3, 1)
    parent = np.concatenate(
        [
            [-1],
            np.zeros(groups),
            1 + np.arange(regions) % groups,
            1 + groups + np.arange(design.countries) % regions,
        ]
    ).astype(np.intp)
    countries = np.arange(1 + groups + regions, len(parent))
    decades = (np.array(YEARS) - 2010) / 10
    income = random.normal(size=(len(parent), 1)) + 0.2 * decades

    def by_place(sd: float) -> np.ndarray:
        effects = random.normal(0, sd, len(parent))
        for place in range(1, len(parent)):
            effects[place] = effects[parent[place]] + effects[place] * (1 if place in countries else 0.6)
        return effects[:, None, None, None]

    def varied(curve: np.ndarray) -> np.ndarray:
        sex, years, slope = (
            np.array([[0.5], [-0.5]]),
            decades[:, None, None],
            (np.minimum(_AGES, 100) - 50) / 50,
        )
        trend = (random.normal(0, 0.1) + by_place(0.06)) * years
        return curve * np.exp(by_place(0.3) + by_place(0.15) * slope + (0.3 + by_place(0.1)) * sex + trend)

    old = np.minimum(_AGES, 100)
    if design.remission > 1:
        shape = 0.3 + 2 * np.exp(-old / 8)
    else:
        shape = 0.02 + 4 / (1 + np.exp(-(old - random.uniform(55, 65)) / 9))
    incidence = varied(design.incidence * shape) * np.exp(-0.25 * income)[..., None, None]
    excess = varied(0.01 * np.exp(0.03 * (old - 50)))
    prevalence = _prevalence(incidence, design.remission, excess)
    people, cases = np.broadcast_to(_PEOPLE, prevalence.shape), _PEOPLE * prevalence
    dying = cases * (_MORTALITY - excess * prevalence + excess)
    counts = {
        "prevalence": (cases, people),
        "incidence": (incidence * (people - cases), people),
        "remission": (design.remission * cases, cases),
        "excess mortality": (excess * cases, cases),
        "cause-specific mortality": (excess * cases, people),
        "standardized mortality ratio": (dying, cases * _MORTALITY),
    }
    settings = Settings((YEARS[0], YEARS[-1]), covariates=[("incidence", "income", None)], **design.settings)
    empty: Any = None
    world = World(
        Problem(settings, parent, age_steps(settings, BAND_EDGES), empty, empty), countries, income, counts
    )
    return _surveyed(world, design, random)


def _prevalence(incidence: np.ndarray, remission: float, excess: np.ndarray) -> np.ndarray:
    """In the middle of each quarter."""
    leaving = remission + excess
    # exp(A t) is in proportion to I + (A - mean eigenvalue) tanh(g t) / g, with g half the eigenvalues' gap.
    half = (incidence - leaving) / 2
    gap = np.sqrt(half**2 + incidence * remission) + 1e-12
    weight = np.tanh(gap * _QUARTER / 2) / gap
    found, now = np.empty_like(incidence), np.zeros(incidence.shape[:-1])
    for step in range(2 * len(_AGES)):
        at = (..., step // 2)
        free = 1 - now + weight[at] * (remission * now - half[at] * (1 - now))
        ill = now + weight[at] * (incidence[at] * (1 - now) + half[at] * now)
        now = ill / (free + ill)
        if step % 2 == 0:
            found[at] = now
    return found


def _surveyed(world: World, design: Design, random: np.random.Generator) -> World:
    observed = world.countries[round(design.without_data * design.countries) :]
    rows = []
    surveys = [
        (place, measure) for place in observed for measure in design.measures for _ in range(design.surveys)
    ]
    for survey, (place, measure) in enumerate(surveys):
        cell = (place - observed[0]) * len(YEARS) + random.integers(len(YEARS))
        width = random.choice([5, 10, 20])
        edges = [*range(random.choice([0, 0, 20]), 81, width), 125]
        sexes = [2] if random.random() < 0.25 else [0, 1]
        rows += [
            (cell, sex, *edges[at : at + 2], measure, survey) for sex in sexes for at in range(len(edges) - 1)
        ]
    *keys, survey = map(np.array, zip(*rows, strict=True))
    cells = world.cells(np.repeat(observed, len(YEARS)), np.tile(YEARS, len(observed)))
    bias = random.normal(0, design.survey_sd, len(surveys)) + np.log(5) * (
        random.random(len(surveys)) < design.wild
    )
    mean = world.truth(cells, Rows(*keys)) * np.exp(bias[survey] + random.normal(0, 0.04, len(survey)))
    measure = keys[-1]
    size = design.size * np.select(
        [measure == "incidence", measure == "cause-specific mortality"], [5, 50], 1
    )
    shares = random.binomial(size.astype(int), np.minimum(mean, 1))
    value = np.where(measure == "prevalence", shares, random.poisson(mean * size)) / size
    is_ratio = measure == "standardized mortality ratio"
    value = np.where(is_ratio, mean * np.exp(random.normal(0, 0.1, len(mean))), value)
    errors = np.where(is_ratio, 0.1 * value, np.nan), np.where(is_ratio, np.nan, size)
    data = Data(*keys, value, *errors, survey, np.zeros((len(value), 0)))
    return replace(world, problem=replace(world.problem, cells=cells, data=data))
