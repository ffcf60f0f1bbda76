"""Draws of a family's curves.

A draw from the prior becomes one from the posterior when it is moved by the gap between the data and
its own imitation of them (Matheron's rule), so no large covariance is ever factorised.
"""

from collections.abc import Sequence

import numpy as np

from burdenhouse.methods.draws import Floats, Sampler
from burdenhouse.methods.stgpr.inputs import Array, Ints
from burdenhouse.methods.stgpr.problem import first_seen
from burdenhouse.methods.stgpr.process import Family


class Drawer:
    """Random numbers come from names alone, so they do not depend on which places are asked for.

    A name is costly. Each series of a place has one, and the many rows of scores that the series needs
    are that row in different named orders, which leaves each stratified.
    """

    def __init__(self, family: Family, sampler: Sampler, name: str) -> None:
        self._family, self._sampler, self._name = family, sampler, name
        self._grid = family.prior.problem.grid

    def draws(self, places: Sequence[int]) -> list[Floats]:
        """[cell, draw] for each place, on the transformed scale."""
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
            layers[node] += family.pull(node, weights)
        effects = (effects + family.loadings.T @ weights).astype(dtype)
        curves = []
        for place in places:
            curve = family.loadings_of(place).astype(dtype) @ effects
            curve += family.prior.mean[place].reshape(-1, 1).astype(dtype)
            for node in family.chain_of(place):
                curve += layers[node]
            curves.append(curve)
        return curves

    def _layer(self, node: int) -> Floats:
        family, dtype = self._family, self._sampler.dtype
        is_head = node == family.head
        sources = family.prior.sources(node) if is_head else {node: 1.0}
        shapes, roots = [], []
        for number, term in enumerate(family.layer(not is_head).terms):
            labels = [f"term {number}|{shape}" for shape in range(term.timing.root.shape[1])]
            # Only the level and the slow trend are shared with neighbours.
            scores = sum(
                share**0.5 * np.take(self._series_scores(source), self._orders(source, labels), axis=1)
                for source, share in (sources if number < 2 else {node: 1.0}).items()
            )
            shapes.append(np.tensordot(term.series_root.astype(dtype), scores, axes=1))
            roots.append(term.timing.root.astype(dtype))
        return (np.hstack(roots) @ np.concatenate(shapes, axis=1)).reshape(-1, self._sampler.width)

    def _survey_errors(self, node: int, rows: Ints) -> Array:
        survey = first_seen(self._family.data.survey[rows])
        names = [f"{self._grid.places[node]}|survey {number}" for number in range(survey.max() + 1)]
        variance = self._family.layer(node != self._family.head).survey_variance
        return np.sqrt(variance) * self._scores(names)[survey]

    def _row_errors(self) -> Array:
        family, data = self._family, self._family.data
        errors = np.empty((len(data), self._sampler.width))
        for place in np.unique(data.place):
            rows = np.flatnonzero(data.place == place)
            series = family.series(data)[rows]
            order = np.argsort(series, kind="stable")
            visit = np.empty_like(series)
            visit[order] = np.arange(len(rows)) - np.searchsorted(series[order], series[order])
            orders = self._orders(place, [f"row {number}" for number in range(visit.max() + 1)])
            errors[rows] = self._series_scores(place)[series[:, None], orders[visit]]
        return errors * np.sqrt(family.noise)[:, None]

    def _scores(self, labels: Sequence[str]) -> Floats:
        if not labels:
            return np.zeros((0, self._sampler.width), dtype=self._sampler.dtype)
        return self._sampler.normal_scores(f"{self._name}|{label}" for label in labels)

    def _series_scores(self, place: int) -> Floats:
        grid = self._grid
        return self._scores(
            [f"{grid.places[place]}|{sex}|{age}" for sex in grid.sexes for age in grid.age_labels]
        )

    def _orders(self, place: int, labels: Sequence[str]) -> Ints:
        quantiles = self._sampler.quantiles(
            f"{self._name}|{self._grid.places[place]}|{label}" for label in labels
        )
        return (quantiles * self._sampler.width).astype(np.intp)
