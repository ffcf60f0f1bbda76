"""Simulated surveys of a population whose age-sex pattern is known, worked out by single year of age."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from scipy import special

from burdenhouse.methods.arrays import Array, Ints
from burdenhouse.methods.surveys import Observations

EDGES = np.array([*range(15, 85, 5), 125.0])
BANDS = (EDGES[:-1], EDGES[1:])
AGES = np.arange(125) + 0.5
PEOPLE = np.exp(-AGES / 60 - (AGES / np.array([[78], [83]])) ** 6)
NATURAL = {"log": np.exp, "logit": special.expit, "plain": lambda scaled: scaled}
WIDE = [(15, 125), (18, 70), (25, 65), (15, 50), (50, 125), (18, 30)]


def population(rows: Ints, sex: Ints, starts: Array, ends: Array) -> Array:
    younger = np.cumsum(np.pad([*PEOPLE, PEOPLE.sum(axis=0)], ((0, 0), (1, 0))), axis=1)
    counts = [np.interp(ends, range(126), each) - np.interp(starts, range(126), each) for each in younger]
    return np.choose(sex, counts)


def true_pattern(age: Array, sex: Ints) -> Array:
    return np.tanh((age - 40) / 20) - 0.6 * (np.maximum(age - 60, 0) / 30) ** 2 - sex * (0.7 - age / 100)


def simulate(
    scale: str,
    seed: int,
    detailed: int = 8,
    wide: int = 30,
    size: float = 1.0,
    slope_sd: float = 0.05,
    detail: Array = EDGES,
) -> tuple[Observations, Callable[[Ints, Ints, Array, Array], Array]]:
    """Observations, and a function that gives the truth for a row's survey at any ages and sex.

    Each survey has its own level and its own tilt with age. Wide surveys have higher levels.
    """
    rng = np.random.default_rng(seed)
    surveys = detailed + wide
    level = rng.normal(-1, 0.5, surveys) + (np.arange(surveys) >= detailed)
    tilt = rng.normal(0, slope_sd, surveys)[:, None, None] * (AGES - 45) / 20
    natural = NATURAL[scale](size * (level[:, None, None] + tilt + true_pattern(AGES, np.array([[0], [1]]))))
    ages = list(pairwise(detail))
    groups = [(survey, sex, *age) for survey in range(detailed) for sex in (0, 1) for age in ages]
    groups += [
        (survey, rng.integers(3), *WIDE[rng.integers(len(WIDE))]) for survey in range(detailed, surveys)
    ]
    survey, sex, start, end = np.array(groups).T
    survey = survey.astype(int)

    def truth(row: Ints, sex: Ints, start: Array, end: Array) -> Array:
        of_sex = (sex[:, None] == [0, 1]) | (sex[:, None] == 2)
        people = PEOPLE * of_sex[:, :, None] * ((start[:, None] < AGES) & (end[:, None] > AGES))[:, None]
        return (people * natural[survey[row]]).sum(axis=(1, 2)) / people.sum(axis=(1, 2))

    value = truth(np.arange(survey.size), sex, start, end)
    slope = {"log": value, "logit": value * (1 - value), "plain": 1}[scale]
    sd = size * 0.1 * slope * np.where(survey < detailed, 1, 0.1)
    reported = value + sd * rng.normal(size=value.size)
    return Observations(start, end, sex, reported, sd**2, survey, survey % 5, 2000 + survey % 20), truth
