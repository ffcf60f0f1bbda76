"""Draws of a family's curves.

A draw from the prior becomes one from the posterior when it is moved by the gap between the data and
its own imitation of them (Matheron's rule), so no large covariance is ever factorised.
"""

from collections.abc import Sequence

import numpy as np

from burdenhouse.methods.arrays import Array, Floats, Ints
from burdenhouse.methods.draws import Sampler
from burdenhouse.methods.stgpr.problem import first_seen
from burdenhouse.methods.stgpr.process import Family


class Drawer:
    """Random numbers come from names alone, so they do not depend on which places are asked for.

    A name is costly, and a place needs thousands of rows of scores. Each is the row named for its sex and
    age, shuffled in an order named for the place and again in one named for its use. All stay stratified.
    """

    def __init__(self, family: Family, sampler: Sampler, name: str) -> None:
        self._family, self._sampler, self._name = family, sampler, name
        self._grid = grid = family.prior.problem.grid
        self._by_series = self._scores(
            [f"series|{sex}|{age}" for sex in grid.sexes for age in grid.age_labels]
        )

    def fill(self, places: Sequence[int], out: Sequence[Floats]) -> None:
        """Write each place's [sex, age, year, draw], on the transformed scale."""
        family, dtype = self._family, self._sampler.dtype
        wanted = {node for place in places for node in family.chain_of(place)}
        observed = {node for place in np.unique(family.data.place) for node in family.chain_of(place)}
        effects = self._scores([f"effect|{name}" for name in family.prior.effect_names(family.head)])
        imitation, layers = family.loadings @ effects, {}
        for node in sorted(wanted | observed, key=self._grid.places.__getitem__):
            layer, rows = self._layer(node), family.rows_under(node)
            if len(rows):
                imitation[rows] += layer[family.cell(family.data)[rows]] + self._survey_errors(node, rows)
            if node in wanted:
                layers[node] = layer
        weights = family.solve(family.residual[:, None] - imitation - self._row_errors())
        for node in wanted & observed:
            np.add(layers[node], family.pull(node, weights), out=layers[node], dtype=dtype)
        effects = (effects + family.loadings.T @ weights).astype(dtype)
        # The prior mean rides along as one more effect, whose score is always 1.
        effects = np.vstack([effects, np.ones_like(self._by_series[0])])
        for place, curve in zip(places, out, strict=True):
            loadings = np.column_stack([family.loadings_of(place), family.prior.mean[place].ravel()])
            flat = np.matmul(loadings.astype(dtype), effects, out=curve.reshape(len(loadings), -1))
            for node in family.chain_of(place):
                flat += layers[node]

    def _layer(self, node: int) -> Floats:
        family, dtype = self._family, self._sampler.dtype
        is_head = node == family.head
        sources = family.prior.sources(node) if is_head else {node: 1.0}
        terms = family.layer(not is_head).terms
        shapes = []
        for number, term in enumerate(terms):
            labels = [f"term {number}|{shape}" for shape in range(term.timing.root.shape[1])]
            correlated = term.series_root.astype(dtype) @ self._by_series
            # Only the level and the slow change are shared with neighbours.
            first, *rest = (
                np.take(share**0.5 * correlated, self._orders(source, labels), axis=1)
                for source, share in (sources if number < 2 else {node: 1.0}).items()
            )
            shapes.append(sum(rest, start=first))
        over_years = np.hstack([term.timing.root for term in terms]).astype(dtype)
        return (over_years @ np.concatenate(shapes, axis=1)).reshape(-1, self._sampler.width)

    def _survey_errors(self, node: int, rows: Ints) -> Array:
        survey = first_seen(self._family.data.survey[rows])
        names = [f"{self._grid.places[node]}|survey {number}" for number in range(survey.max() + 1)]
        variance = self._family.layer(node != self._family.head).survey_variance
        return np.sqrt(variance) * self._scores(names)[survey]

    def _row_errors(self) -> Array:
        family, data = self._family, self._family.data
        errors = np.empty((len(data), self._sampler.width), dtype=self._sampler.dtype)
        for place in np.unique(data.place):
            rows = np.flatnonzero(data.place == place)
            series = family.series(data)[rows]
            order = np.argsort(series, kind="stable")
            visit = np.empty_like(series)
            visit[order] = np.arange(len(rows)) - np.searchsorted(series[order], series[order])
            orders = self._orders(place, [f"row {number}" for number in range(visit.max() + 1)])
            errors[rows] = np.take(self._by_series, orders, axis=1)[series, visit]
        return errors * np.sqrt(family.noise)[:, None]

    def _scores(self, labels: Sequence[str]) -> Floats:
        if not labels:
            return np.zeros((0, self._sampler.width), dtype=self._sampler.dtype)
        return self._sampler.normal_scores(f"{self._name}|{label}" for label in labels)

    def _orders(self, place: int, labels: Sequence[str]) -> Ints:
        names = [f"place|{self._grid.places[place]}", *labels]
        quantiles = self._sampler.quantiles(f"{self._name}|{name}" for name in names)
        orders = (quantiles * self._sampler.width).astype(np.intp)
        return orders[0][orders[1:]]
