"""People's exposure on a shared curve: a base level, and for some of them an excess over it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.draws import SHARE_ROUNDING
from burdenhouse.methods.families import support
from burdenhouse.steps.ensembles import fittable_mean
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.births.inputs import Tables
from burdenhouse.steps.mechanisms.results import LackingError
from burdenhouse.steps.mechanisms.rows import rows_of
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Place, Study

_SLICES = 48


class Levels(NamedTuple):
    """Each is [levels, draws]. The shares sum to 1."""

    shares: Floats
    levels: Floats
    mean: Floats


class Exposure(NamedTuple):
    base: Levels
    excess: Levels

    def mean_of(self, function: Callable[[Floats], Floats]) -> Floats:
        """The mean over people of a function of their total exposure."""
        by_excess = [
            (self.base.shares * function(self.base.levels + each)).sum(axis=0) for each in self.excess.levels
        ]
        return (self.excess.shares * by_excess).sum(axis=0)

    @property
    def base_share(self) -> Floats:
        """Of mean exposure."""
        return 1 - self.excess.mean / np.maximum(self.base.mean + self.excess.mean, 1e-30)


class Particulates:
    def __init__(self, study: Study, curve_id: int, tables: Tables) -> None:
        self._study, self.curve_id = study, curve_id
        exposed = {row["risk_id"] for row in rows_of(tables.exposed_risks)}
        roles = {
            row["role"]: row["risk_id"]
            for row in rows_of(tables.shared_curves)
            if row["curve_risk_id"] == curve_id
        }
        is_whole = curve_id in exposed and not exposed.intersection(roles.values())
        self.base_id = curve_id if is_whole else roles["base"]
        #: The excess is needed if the study has it anywhere.
        self.excess_id = roles["excess"] if roles["excess"] in exposed else None
        #: Those that have a PAF, with the whole first.
        self.risk_ids = list(dict.fromkeys(filter(None, (curve_id, self.base_id, self.excess_id))))

    def divided(self, paf: Floats, exposure: Exposure) -> Floats:
        """[risks, draws]: the PAF, and its parts by mean exposure."""
        return (
            paf
            * np.array([np.ones_like(paf), exposure.base_share, 1 - exposure.base_share])[
                : len(self.risk_ids)
            ]
        )

    def of(self, place: Place, group: Group, stand_in: Group, whose: str) -> Exposure:
        """The base does not depend on who breathes it, so `stand_in`'s serves where the group has none."""
        base = place.exposure(self.base_id, group) or place.exposure(self.base_id, stand_in)
        excess = place.exposure(self.excess_id, group) if self.excess_id else {}
        excess_levels = self._bands(excess)
        if self.excess_id and (not any(each.level is not None for each in excess.values())):
            raise LackingError(f"{self._study.risk_name(self.excess_id)} for {whose}, with its `level`")
        if "" in base:
            return Exposure(self._spread(base[""], group), excess_levels)
        listed = sum(each.mean.mean() for each in base.values() if each.level is not None)
        if not listed or (self.excess_id and listed < 1 - SHARE_ROUNDING):
            raise LackingError(f"{self._study.risk_name(self.base_id)} for {whose}")
        return Exposure(self._bands(base), excess_levels)

    def _bands(self, categories: dict[str, Quantity]) -> Levels:
        """People in no category that has a level are at 0."""
        known = [each for each in categories.values() if each.level is not None]
        nothing = np.zeros(self._study.sampler.width)
        shares = np.array([nothing, *(each.mean for each in known)])
        shares[0] = np.maximum(1 - shares.sum(axis=0), 0)
        shares /= shares.sum(axis=0)
        levels = np.array([nothing, *(each.level for each in known)])
        return Levels(shares, levels, (shares * levels).sum(axis=0))

    def _spread(self, given: Quantity, group: Group) -> Levels:
        mean = given.mean.astype(np.float64)
        if given.sd is None or not given.sd.all():
            return Levels(np.ones((1, len(mean))), mean[None], mean)
        centre = fittable_mean(mean, given.sd)
        edges = np.geomspace(*support(centre, given.sd), _SLICES + 1)
        below = self._study.risks.ensemble(self.base_id, group.sex).cdf(edges, centre, given.sd)
        return Levels(np.diff(below, axis=0), np.sqrt(edges[:-1] * edges[1:]), mean)
