"""What a country borrows from the others through stages 1 and 2, and how far that may be wrong."""

from dataclasses import replace

import numpy as np

from burdenhouse.methods.arrays import Array, Flags, Ints, square_root
from burdenhouse.methods.stgpr.problem import Problem
from burdenhouse.methods.stgpr.stage_one import (
    SexFit,
    SexModel,
    StageOne,
    age_basis,
    place_kinds,
    predictions,
    slope_prior_sds,
)
from burdenhouse.methods.stgpr.stage_two import Smoothing, place_weights, smoothed_residuals

# Stage 1 is refitted without each country, or without each of this many groups of them.
GROUPS = 10
# In typical spreads: an SD so wide that the data decide alone.
_VAGUE = 3.0


class Borrowing:
    """Stages 1 and 2 as they would be without each country's own data."""

    def __init__(self, problem: Problem, stage_one: StageOne) -> None:
        grid, data = problem.grid, problem.data
        self.problem, self._stage_one = problem, stage_one
        row_group = problem.country_folds(GROUPS)
        groups = int(row_group.max()) + 1
        # The last group is of the countries with no data, which borrow from everyone.
        group = np.full(len(grid.places), groups)
        group[problem.country] = row_group
        self._group = np.where(grid.is_estimated, group[grid.country], groups)
        self._fits: list[list[SexFit]] = [[] for _ in range(groups + 1)]
        self._own_ages = np.zeros(grid.shape[:3], dtype=bool)
        self._centres, self._gaps, self._bases = [], [], []
        for sex, whole in enumerate(stage_one.sexes):
            of_sex = data.sex == sex
            for number, fits in enumerate(self._fits):
                others = of_sex & (row_group != number)
                fits.append(self._without_group(whole, sex, others))
                own = of_sex & ~np.isin(data.age, data.age[others])
                self._own_ages[problem.country[own], sex, data.age[own]] = True
            cells = data.take(of_sex).cells
            self._centres.append([values[cells].mean() for values in problem.predictors.values()])
            self._gaps.append(_gap_loadings(grid.age_midpoints, whole.ages, whole.age_effects, problem.unit))
            self._bases.append(age_basis(grid, whole.ages))
        self._slope_roots = [[square_root(fit.covariance) for fit in fits] for fits in self._fits]
        self._prediction, self._residuals = np.zeros(grid.shape), []
        for number, fits in enumerate(self._fits):
            prediction = predictions(problem, fits)
            self._prediction[self._group == number] = prediction[self._group == number]
            self._residuals.append(problem.response - prediction[data.cells])

    def _without_group(self, whole: SexFit, sex: int, others: Flags) -> SexFit:
        """What the others cannot tell is kept from the whole fit, and is made vague again."""
        if not others.any():
            is_used = np.diag(whole.covariance) > 0
            return replace(whole, covariance=np.diag(slope_prior_sds(self.problem) ** 2 * is_used))
        if others.sum() == (self.problem.data.sex == sex).sum():
            return whole
        fit = SexModel(self.problem, sex, others).average(self._stage_one.members)
        is_shared = np.isin(whole.ages, fit.ages)
        age_effects = whole.age_effects + np.mean(fit.age_effects - whole.age_effects[is_shared])
        age_effects[is_shared] = fit.age_effects
        return replace(fit, ages=whole.ages, age_effects=age_effects)

    def stage_one_for(self, place: int) -> tuple[Array, Array]:
        """The place's prediction, and every row's residual, from the fit that leaves its country out."""
        return self._prediction[place], self._residuals[self._group[place]]

    def mean(self, smoothing: Smoothing) -> Array:
        grid, data = self.problem.grid, self.problem.data
        shift = np.zeros(grid.shape)
        for number, residual in enumerate(self._residuals):
            countries = np.flatnonzero((self._group == number) & grid.is_national)
            shift[countries] = smoothed_residuals(grid, data, residual, smoothing, countries, own_data=False)
        return self._prediction + shift[grid.country]

    def level_doubt(self, zeta: float) -> Array:
        """[place, depth]: the variance of a country's level about ``mean``, by the ancestor that shares it.

        The unit is the variance between unrelated countries. Stage 2 is a weighted mean of other countries,
        so under stage 1's random intercepts its error has a known variance, least where neighbours have data.
        """
        grid = self.problem.grid
        countries, kinds = np.flatnonzero(grid.is_national), place_kinds(grid)
        by_kind = np.mean([fit.variances for fit in self._stage_one.sexes], axis=0)
        levels = np.unique(kinds[kinds >= 2])
        # A few regions cannot show that regions do not differ.
        by_kind = by_kind / by_kind[levels].sum() + np.where(np.arange(len(by_kind)) > 2, 0.1, 0.01)
        variance = np.where(kinds >= 2, by_kind[kinds], 0) / by_kind[levels].sum()

        sources, rows = np.unique(self.problem.data.place, return_counts=True)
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

    def effect_names(self, country: int) -> list[str]:
        grid, names = self.problem.grid, []
        for sex, whole in enumerate(self._stage_one.sexes):
            own = whole.ages[self._own_ages[country, sex, whole.ages]]
            labels = [f"slope of {name}" for name in self.problem.predictors]
            labels += [f"age gap {gap}" for gap in range(self._gaps[sex].shape[1])]
            labels += [f"{grid.places[country]}|{grid.age_labels[age]}" for age in own]
            names += [f"{grid.sexes[sex]}|{label}" for label in labels]
        return names

    def loadings(self, country: int, place: Ints, sex: Ints, age: Ints, year: Ints) -> Array:
        """Errors that stage 2 cannot mend: in the slopes, and at ages that no other country has observed."""
        problem = self.problem
        predictors = np.column_stack(
            [values[place, sex, age, year] for values in problem.predictors.values()]
        )
        slopes, by_age = [], []
        for number, whole in enumerate(self._stage_one.sexes):
            of_sex, root = (sex == number)[:, None], self._slope_roots[self._group[country]][number]
            slopes.append((predictors - self._centres[number]) @ root * of_sex)
            own = self._bases[number][:, self._own_ages[country, number, whole.ages]]
            by_age.append(np.hstack([self._gaps[number], _VAGUE * problem.unit * own])[age] * of_sex)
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
