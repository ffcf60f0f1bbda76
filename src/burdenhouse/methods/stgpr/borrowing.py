"""What a country borrows from stages 1 and 2, and how far that may be wrong."""

import numpy as np

from burdenhouse.methods.stgpr.inputs import Array, Ints
from burdenhouse.methods.stgpr.kernels import square_root
from burdenhouse.methods.stgpr.problem import Problem
from burdenhouse.methods.stgpr.stage_one import StageOne, age_basis, place_kinds, slope_prior_sds
from burdenhouse.methods.stgpr.stage_two import place_weights

# In typical spreads: an SD so wide that the data decide alone.
_VAGUE = 3.0


def level_doubt(problem: Problem, stage_one: StageOne, zeta: float) -> Array:
    """[place, depth]: the variance of a country's level about stage 2, by the ancestor that shares it.

    The unit is the variance between unrelated countries. Stage 2 is a weighted mean of other countries,
    so under stage 1's random intercepts its error has a known variance, least where neighbours have data.
    """
    grid, countries = problem.grid, np.flatnonzero(problem.grid.is_national)
    kinds = place_kinds(grid)
    by_kind = np.mean([fit.variances for fit in stage_one.sexes], axis=0)
    levels = np.unique(kinds[kinds >= 2])
    # A few regions cannot show that regions do not differ.
    by_kind = by_kind / by_kind[levels].sum() + 0.1
    variance = np.where(kinds >= 2, by_kind[kinds], 0) / by_kind[levels].sum()

    sources, rows = np.unique(problem.data.place, return_counts=True)
    weights = place_weights(grid, countries, sources, zeta, own_data=False) * rows
    total = weights.sum(axis=1, keepdims=True)
    lies_under = (grid.lineage[sources, :, None] == np.arange(len(grid.places))).any(axis=1)
    borrowed = weights / np.where(total > 0, total, 1) @ lies_under

    doubt = np.zeros(grid.lineage.shape)
    for country, share in zip(countries, borrowed, strict=True):
        depth = grid.depth[country]
        line = grid.lineage[country, : depth + 1]
        doubt[country, : depth + 1] = variance[line] * (1 - share[line]) ** 2
        share[line] = 0
        # Countries with one parent borrow the same strangers' peculiarities.
        doubt[country, max(depth - 1, 0)] += variance @ share**2
    return doubt


class SharedEffects:
    """Errors of stage 1 that stage 2 cannot mend: its slopes, and ages that few or none have observed."""

    def __init__(self, problem: Problem, stage_one: StageOne) -> None:
        grid, data = problem.grid, problem.data
        self._problem, self._fits = problem, stage_one.sexes
        self._centres, self._slope_roots, self._gaps, self._bases, self._only_source = [], [], [], [], []
        for sex, fit in enumerate(self._fits):
            rows = data.sex == sex
            cells, country = data.take(rows).cells, problem.country[rows]
            self._centres.append([values[cells].mean() for values in problem.predictors.values()])
            self._slope_roots.append(square_root(fit.covariance))
            self._gaps.append(_gap_loadings(grid.age_midpoints, fit.ages, fit.age_effects, problem.unit))
            self._bases.append(age_basis(grid, fit.ages))
            sources = [np.unique(country[data.age[rows] == age]) for age in fit.ages]
            self._only_source.append(np.array([found[0] if len(found) == 1 else -1 for found in sources]))

    def names(self, country: int) -> list[str]:
        grid, names = self._problem.grid, []
        for sex, fit in enumerate(self._fits):
            labels = [f"slope of {name}" for name in self._problem.predictors]
            labels += [f"age gap {gap}" for gap in range(self._gaps[sex].shape[1])]
            labels += [f"age {grid.age_labels[age]}" for age in fit.ages[self._only_source[sex] == country]]
            names += [f"{grid.sexes[sex]}|{label}" for label in labels]
        return names

    def loadings(self, country: int, place: Ints, sex: Ints, age: Ints, year: Ints) -> Array:
        """Where a country's own data set a coefficient, it is made vague again, or they would count twice."""
        problem = self._problem
        predictors = np.column_stack(
            [values[place, sex, age, year] for values in problem.predictors.values()]
        )
        slopes, by_age = [], []
        for number, fit in enumerate(self._fits):
            is_own, of_sex = self._only_source[number] == country, (sex == number)[:, None]
            root = self._slope_roots[number]
            if is_own.all():
                root = np.diag(slope_prior_sds(problem) * (np.diag(fit.covariance) > 0))
            slopes.append((predictors - self._centres[number]) @ root * of_sex)
            own_ages = _VAGUE * problem.unit * self._bases[number][:, is_own]
            by_age.append(np.hstack([self._gaps[number], own_ages])[age] * of_sex)
        if len(slopes) == 2:
            # Apart, the sexes' errors would cancel in a total for both.
            near, far = np.cos(np.pi / 8), np.sin(np.pi / 8)
            slopes = [near * slopes[0] + far * slopes[1], far * slopes[0] + near * slopes[1]]
        return np.hstack([part for pair in zip(slopes, by_age, strict=True) for part in pair])


def _gap_loadings(midpoints: Array, ages: Ints, age_effects: Array, unit: float) -> Array:
    """[age, run of unobserved ages]. Doubt grows with distance, as fast as the observed ages differ."""
    seen = midpoints[ages]
    ceiling = max(float(np.ptp(age_effects)), unit if len(ages) < 3 else unit / 2)
    steepness = np.sqrt(np.mean((np.diff(age_effects) / np.diff(seen)) ** 2)) if len(ages) > 1 else 0.0
    distance = np.abs(midpoints[:, None] - seen).min(axis=1)
    sd = ceiling * np.tanh(max(steepness / ceiling, 1 / 40) * distance)
    run = np.searchsorted(seen, midpoints)
    return sd[:, None] * (run[:, None] == np.unique(run[distance > 0]))
