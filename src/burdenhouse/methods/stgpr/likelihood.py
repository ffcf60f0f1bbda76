"""How well each country's data are foreseen from the other countries': the score that tunes the default.

It is minus the log density of the residuals under the calibrated process. Large problems are scored on
a fixed sample of each country's rows.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import cho_solve, cholesky, lapack

from burdenhouse.methods.arrays import Array, Ints
from burdenhouse.methods.stgpr.borrowing import Borrowing
from burdenhouse.methods.stgpr.calibrated import chains
from burdenhouse.methods.stgpr.kernels import Term
from burdenhouse.methods.stgpr.problem import Problem, first_seen, lottery
from burdenhouse.methods.stgpr.process import LEAST_NOISE, shared_steps
from burdenhouse.methods.stgpr.spreads import Spreads
from burdenhouse.methods.stgpr.stage_one import StageOne
from burdenhouse.methods.stgpr.stage_two import Smoothing

_MOST_PAIRS, _MOST_ROWS = 800_000, 400

Objective = Callable[[Spreads, list[Spreads]], tuple[float, Array]]


class Likelihood:
    """Every pair of rows within a country is held in flat arrays, country after country."""

    def __init__(self, problem: Problem, stage_one: StageOne) -> None:
        self._problem, self._borrowing = problem, Borrowing(problem, stage_one)
        _, sexes, ages, years = problem.grid.shape
        self._blocks = _sampled_rows(problem)
        self._countries = np.array([problem.country[rows[0]] for rows in self._blocks])
        self._sizes = np.array([len(rows) for rows in self._blocks])
        chain, pairs = chains(problem.grid), []
        for country, rows in zip(self._countries, self._blocks, strict=True):
            data = problem.data.take(rows)
            series, loadings = data.sex * ages + data.age, self._borrowing.loadings(country, *data.cells)
            entry = (series[:, None] * sexes * ages + series) * years + np.abs(data.year[:, None] - data.year)
            same_survey = (data.survey[:, None] == data.survey).astype(float)
            steps = shared_steps(chain[:, 1:], data.place, data.place)
            pairs.append((entry, same_survey, steps, loadings @ loadings.T, np.eye(len(rows), dtype=bool)))
        self._entry, self._same_survey, steps, self._known, on_diagonal = (
            np.concatenate([block.ravel() for block in blocks]) for blocks in zip(*pairs, strict=True)
        )
        self._diagonal, self._in_part = np.flatnonzero(on_diagonal), np.flatnonzero(steps)
        self._steps = steps[self._in_part]
        self._known[self._diagonal] += LEAST_NOISE * problem.unit**2
        self._sampling_variance = problem.response_variance[np.concatenate(self._blocks)]
        self._table_shape = ((sexes * ages) ** 2, years)
        self._factors: dict[tuple[Spreads, float], list[Array]] = {}

    def score(self, smoothing: Smoothing, spreads: Spreads) -> float:
        key = spreads, smoothing.zeta
        if key not in self._factors:
            self._factors[key] = self._factorise(spreads, self._doubt(smoothing))
        return sum(
            np.log(np.diag(factor)).sum() + residual @ cho_solve((factor, True), residual) / 2
            for factor, residual in zip(self._factors[key], self._residuals(smoothing), strict=True)
        )

    def with_gradient(self, smoothing: Smoothing) -> Objective:
        """The score of some spreads, and its change from them to each of some that are very near."""
        residuals, doubt = self._residuals(smoothing), self._doubt(smoothing)

        def objective(spreads: Spreads, nearby: list[Spreads]) -> tuple[float, Array]:
            value, slopes = self._score_and_slopes(spreads, residuals, doubt)
            return value, np.array([self._along(slopes, near) for near in nearby]) - self._along(
                slopes, spreads
            )

        return objective

    @property
    def rows(self) -> int:
        return int(self._sizes.sum())

    def _residuals(self, smoothing: Smoothing) -> list[Array]:
        problem = self._problem
        residual = problem.response - self._borrowing.mean(smoothing)[problem.data.cells]
        return [residual[rows] for rows in self._blocks]

    def _doubt(self, smoothing: Smoothing) -> Array:
        doubt = self._borrowing.level_doubt(smoothing.zeta)
        return np.repeat(doubt[self._countries].sum(axis=1), self._sizes**2)

    def _term_groups(self, spreads: Spreads) -> tuple[tuple[Term, ...], ...]:
        country, part = spreads.layers(self._problem.grid)
        return country.terms[:2], country.terms[2:], part.terms

    def _factorise(self, spreads: Spreads, doubt: Array) -> list[Array]:
        slow, short, part = (
            np.sum([np.outer(term.series, term.timing.by_lag) for term in terms], axis=0).ravel()
            for terms in self._term_groups(spreads)
        )
        flat = self._known + doubt * slow[self._entry] + short[self._entry]
        flat += spreads.survey**2 * self._same_survey
        flat[self._in_part] += self._steps * (
            part[self._entry[self._in_part]] + spreads.part_survey**2 * self._same_survey[self._in_part]
        )
        flat[self._diagonal] += spreads.row_variance(self._sampling_variance)
        blocks = zip(np.split(flat, np.cumsum(self._sizes**2)[:-1]), self._sizes, strict=True)
        return [cholesky(block.reshape(size, size), lower=True, check_finite=False) for block, size in blocks]

    def _score_and_slopes(
        self, spreads: Spreads, residuals: list[Array], doubt: Array
    ) -> tuple[float, tuple[Array, ...]]:
        """The slopes are with respect to each entry of the three tables, the surveys and the rows."""
        value, by_pair = 0.0, []
        for factor, residual in zip(self._factorise(spreads, doubt), residuals, strict=True):
            inverse_factor = lapack.dtrtri(factor, lower=True)[0]
            inverse = inverse_factor.T @ inverse_factor
            solved = inverse @ residual
            value += np.log(np.diag(factor)).sum() + residual @ solved / 2
            by_pair.append((inverse - np.outer(solved, solved)).ravel())
        slope = np.concatenate(by_pair) / 2
        in_part = slope[self._in_part] * self._steps
        tables = (
            np.bincount(entry, amounts, int(np.prod(self._table_shape))).reshape(self._table_shape)
            for entry, amounts in (
                (self._entry, slope * doubt),
                (self._entry, slope),
                (self._entry[self._in_part], in_part),
            )
        )
        surveys = np.array([slope @ self._same_survey, in_part @ self._same_survey[self._in_part]])
        return value, (*tables, surveys, slope[self._diagonal])

    def _along(self, slopes: tuple[Array, ...], spreads: Spreads) -> float:
        """The score as a linear function of the covariance: cheap to difference, with the same gradient."""
        *tables, surveys, rows = slopes
        total = surveys @ [spreads.survey**2, spreads.part_survey**2]
        total += rows @ spreads.row_variance(self._sampling_variance)
        for table, terms in zip(tables, self._term_groups(spreads), strict=True):
            total += sum(term.series.ravel() @ table @ term.timing.by_lag for term in terms)
        return float(total)


def _sampled_rows(problem: Problem) -> list[Ints]:
    """Each country's rows. Of too many, a sample that leaves room for both national and subnational ones."""
    country = first_seen(problem.country)
    counts, most = np.bincount(country), _MOST_ROWS
    while most > 20 and (np.minimum(counts, most) ** 2).sum() > _MOST_PAIRS:
        most -= 1
    place, blocks = first_seen(problem.data.place), []
    ticket, place_ticket = lottery(len(country)), lottery(place.max() + 1)[place]
    for number in range(len(counts)):
        rows = np.flatnonzero(country == number)
        rows = rows[np.argsort(ticket[rows])]
        is_national = problem.grid.is_national[problem.data.place[rows]]
        national, parts = rows[is_national], rows[~is_national]
        national = national[: max(most // 3, most - len(parts))]
        # Twenty parts show how parts differ, and leave each enough rows to show how it changes.
        is_spare = place_ticket[parts] > np.unique(place_ticket[parts])[:20].max(initial=0)
        parts = parts[np.argsort(is_spare, kind="stable")]
        blocks.append(np.sort(np.append(national, parts[: most - len(national)])))
    return blocks
