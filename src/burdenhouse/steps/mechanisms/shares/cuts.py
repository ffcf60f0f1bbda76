"""A risk's categories, cut at thresholds from the distribution of an indicator."""

from collections import defaultdict

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.draws import SHARE_ROUNDING
from burdenhouse.methods.spreads import share_below
from burdenhouse.steps.arrays import Relation, Row
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.fits import fitted_sd
from burdenhouse.steps.mechanisms.rows import rows_of
from burdenhouse.steps.mechanisms.shares.people import Deriver, Inputs
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring

Cell = tuple[list[Group], Inputs]


def cut_distribution(study: Study, cuts: Relation, distributions: Relation, limits: Relation) -> None:
    deriver, settings = Deriver(study, limits), {row["indicator"]: row for row in rows_of(distributions)}
    cutters = [
        _Cutter(study, wiring, deriver, rows_of(cuts), settings[wiring["mean"].name])
        for wiring in study.wirings()
    ]
    for place in study.places() if cutters else ():
        for cutter in cutters:
            cutter.run(place)


class _Cutter:
    def __init__(
        self, study: Study, wiring: Wiring, deriver: Deriver, cuts: list[Row], settings: Row
    ) -> None:
        self.study, self.wiring, self.deriver, self.settings = study, wiring, deriver, settings
        self.source = wiring["mean"]
        own = [row for row in cuts if row["risk"] == wiring.risk]
        self.cuts = sorted(
            (row for row in own if row["level_lower"] is not None), key=lambda row: row["level_lower"]
        )
        (highest,) = (row for row in own if row["level_lower"] is None)
        self.categories = [row["category"] for row in (*self.cuts, highest)]
        quantiles = study.sampler.quantiles([f"threshold|{wiring.risk}"])
        lower, upper = (np.array([[row[end]] for row in self.cuts]) for end in ("level_lower", "level_upper"))
        #: [cuts, draws]
        self.levels = lower + (upper - lower) * quantiles

    def run(self, place: Place) -> None:
        batches: dict[tuple[str, tuple[int, ...]], list[Cell]] = defaultdict(list)
        for groups, inputs in self.deriver.alike(place, self.wiring):
            known = tuple(index for index, cut in enumerate(self.cuts) if cut["prevalence"] in inputs)
            mean = inputs.get(self.source.name)
            if mean and (known or (mean.sd is not None and mean.sd.all())):
                batches[groups[0].sex, known].append((groups, inputs))
            else:
                prevalences = " or ".join(cut["prevalence"] for cut in self.cuts if cut["prevalence"])
                self.deriver.lacks(
                    self.wiring, groups, f"{self.source.name} with {prevalences or 'its `sd`'}"
                )
        for (sex, known), cells in batches.items():
            self._cut(place, sex, list(known), cells)

    def _cut(self, place: Place, sex: str, known: list[int], cells: list[Cell]) -> None:
        """`known` are the cuts whose prevalences the cells have."""
        settings, origin = self.settings, self.settings["origin"]
        shape = self.study.risks.ensemble(self.source.risk_id, sex, settings["family"])
        given = [inputs[self.source.name] for _, inputs in cells]
        means = np.maximum([each.mean for each in given], settings["least_mean"], dtype=np.float64) - origin
        if known:
            names = [self.cuts[index]["prevalence"] for index in known]
            shares = np.array([[inputs[name].mean for _, inputs in cells] for name in names])
            if (np.diff(shares.mean(axis=2), axis=0) < -SHARE_ROUNDING).any():
                self.study.results.fault(
                    self.wiring.risk_id,
                    f"in {place.location}, fewer are below a higher level than below a lower one. Each of "
                    f"{', '.join(names)} counts everyone below its level.",
                )
            levels = self.levels[known].mean(axis=1) - origin
            fitted_to = self._means_to_fit(place, cells) if place.is_changed(self.source) else means
            sds = fitted_sd(
                self.study, place, self.wiring.risk_id, settings, shape, levels, shares, fitted_to
            )
        else:
            sds = np.array([each.sd for each in given])
        for (groups, _), mean, sd in zip(cells, means, sds, strict=True):
            for alike, levels in self._thresholds(groups):
                below = share_below(shape, levels - origin, mean, sd)
                shares = np.maximum(np.diff(below, axis=0, prepend=0, append=1), 0)
                self.deriver.emit(place, self.wiring, alike, dict(zip(self.categories, shares, strict=True)))

    def _means_to_fit(self, place: Place, cells: list[Cell]) -> Floats:
        """A scenario that moves the mean, and no prevalence, keeps the spread."""
        read = place if any(map(place.is_changed, self.wiring.slots["prevalence"])) else place.factual
        means = [found.mean for groups, _ in cells if (found := read.quantity(self.source, groups[0]))]
        if len(means) < len(cells):
            means = [inputs[self.source.name].mean for _, inputs in cells]
        return np.maximum(means, self.settings["least_mean"], dtype=np.float64) - self.settings["origin"]

    def _thresholds(self, groups: list[Group]) -> list[tuple[list[Group], Floats]]:
        """A lone threshold is the indicator's TMREL, which the study may give."""
        if len(self.cuts) > 1:
            return [(groups, self.levels)]
        own = ((group, self.study.risks.tmrel(self.source.risk_id, group)) for group in groups)
        return [([group], self.levels if level is None else level[None]) for group, level in own]
