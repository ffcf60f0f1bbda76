"""Small simulated inputs, and a short way to fit them."""

import numpy as np

from burdenhouse.methods.draws import Sampler
from burdenhouse.methods.stgpr import Data, Grid, Settings, fit, tune

SAMPLER = Sampler(draws=400, seed=1)


def grid_of(parents=None, countries="A", years=12, ages=1, sexes=("Both",)):
    """``parents`` maps each place to its parent, under Global. By default, countries have no regions."""
    parents = parents or dict.fromkeys(countries, "Global")
    places = ("Global", *parents)
    starts = 25 + 5 * np.arange(ages)
    return Grid(
        places=places,
        parent=[-1, *(places.index(parent) for parent in parents.values())],
        is_national=[place in list(countries) for place in places],
        years=2000 + np.arange(years),
        age_midpoints=starts + 2.5,
        age_labels=tuple(f"{start}-{start + 4}" for start in starts),
        sexes=sexes,
    )


def data_of(value, variance=np.nan, place=1, sex=0, age=0, year=0, survey=None):
    """By default a survey is one place in one year."""
    survey = np.asarray(place) * 1000 + np.asarray(year) if survey is None else survey
    columns = np.broadcast_arrays(place, sex, age, year, value, variance, survey)
    return Data(*(column.ravel() for column in columns))


def fitted(grid, data, covariates=None, population=None, **settings):
    inputs = grid, data, covariates or {}, Settings(**settings)
    return fit(*inputs, tune(*inputs, population), population)


def fitted_world(world, **settings):
    return fitted(
        world.grid, world.data, world.covariates, world.population, **{"scale": "logit", **settings}
    )


def interval(model, place):
    return np.quantile(model.draws([place], SAMPLER, "test")[0], [0.025, 0.975], axis=-1)
