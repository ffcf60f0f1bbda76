"""One group's exposure, read off a curve: in each of its cells, or as a generic PAF would without them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.cells.pafs import Excess, mean_paf, merged_by_draw, mixed_risk
from burdenhouse.methods.risk_functions import Curve, Harmful, counted_level
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.cells.bins import Bins
from burdenhouse.steps.mechanisms.quantities import lists_everyone
from burdenhouse.steps.mechanisms.results import LackingError
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Study

_FITTING_EXPOSURE = "grid cells, or an exposure in the form of its relative risks"


@dataclass(frozen=True, eq=False)
class Doses:
    study: Study
    #: The risk whose curves and TMREL are read, and the one whose exposure is.
    curve_id: int
    risk_id: int
    group: Group
    tmrel: Floats | None
    #: The place's cells, or else the group's own exposure.
    cells: Bins | None
    exposure: Mapping[str, Quantity]
    excesses: Sequence[Excess]

    @cached_property
    def mean(self) -> Floats:
        if self.cells:
            return self.cells.mean
        return np.sum([share * level for share, level in self._bands], axis=0)

    def paf(self, function_ids: Mapping[str, int]) -> Floats:
        if "" in function_ids and (self.cells or self._bands):
            self._check_range(function_ids[""])
        if self.cells:
            risk_at = partial(self.risk_at, function_ids[""])
            return mean_paf(*self._drawn_cells, risk_at, self.excesses)
        if self.curve_id == self.risk_id:
            risk = self.study.risks.generic_mean(self.risk_id, self.group, self.exposure, function_ids)
        elif len(self._bands) == len(self.exposure) and lists_everyone(self.exposure):
            risk = mixed_risk(partial(self._mean_risk, function_ids[""]), self.excesses)
        elif self.excesses:
            raise LackingError("ambient exposure as grid cells, a mean, or bands whose shares sum to 1")
        else:
            risk = self._unmixed_risk(function_ids[""])
        if risk is None:
            raise LackingError(_FITTING_EXPOSURE)
        return 1 - 1 / risk

    def risk_at(self, function_id: int, levels: Floats) -> Floats:
        return self.study.risks.at(function_id, levels, self._tmrel, self._harmful)

    @cached_property
    def _drawn_cells(self) -> tuple[Floats, Floats]:
        """Each excess reads every curve once more, which makes it worth merging them first."""
        assert self.cells
        if self.excesses and self.study.sampler.draws:
            return merged_by_draw(self.cells.shares, self.cells.levels, self._tmrel)
        return self.cells.shares[:, None], self.cells.levels

    @property
    def _harmful(self) -> Harmful:
        return self.study.members[self.curve_id]["harmful"]

    @property
    def _tmrel(self) -> Floats:
        if self.tmrel is None:
            message = "it has no TMREL. Add a row to a `tmrel` table that covers the burden's sexes and ages."
            self.study.results.fault(self.curve_id, message)
            raise LackingError("a TMREL")
        return self.tmrel

    @property
    def _bands(self) -> list[tuple[Floats | float, Floats]]:
        """Shares and levels. Everyone is in the one band of a mean."""
        return [
            (each.mean, each.level) if each.level is not None else (1.0, each.mean)
            for key, each in self.exposure.items()
            if each.level is not None or not key
        ]

    def _unmixed_risk(self, function_id: int) -> Floats | None:
        """Bands that leave people out or have a reference, which is allowed where nobody has an excess."""
        unlevelled = len(self.exposure) - len(self._bands)
        is_usable = self._bands and unlevelled <= lists_everyone(self.exposure)
        return self._mean_risk(function_id, 0.0) if is_usable else None

    def _mean_risk(self, function_id: int, excess: Floats | float) -> Floats:
        whole, risks = self.exposure.get(""), self.study.risks
        if whole is None or whole.sd is None or not whole.sd.all():
            return 1 + np.sum(
                [
                    share * (self.risk_at(function_id, (level + excess)[None])[0] - 1)
                    for share, level in self._bands
                ],
                axis=0,
            )
        shape, shift = risks.ensemble(self.risk_id, self.group.sex), np.full((1, 1), np.mean(excess))
        mean, sd = whole.mean[None], whole.sd[None]
        return risks.means([function_id], mean, sd, shape, self._tmrel, self._harmful, shift)[0, 0]

    def _check_range(self, function_id: int) -> None:
        """The checks of units that a generic PAF has."""
        results, function = self.study.results, self.study.risks.curve(function_id)
        levels = (
            [self.cells.lowest, self.cells.highest]
            if self.cells
            else [each.mean() for _, each in self._bands]
        )
        most_excess = max((np.median(excess.level) for excess in self.excesses), default=0.0)
        tmrel = self._tmrel.mean()
        ends = np.array([min(levels), max(levels) + most_excess])
        lowest, highest = np.sort([*counted_level(ends, tmrel, self._harmful), tmrel])[[0, -1]]
        records = self.cells.end_records if self.cells else ()
        if isinstance(function, Curve):
            first, last = function.levels[[0, -1]]
            is_past = (lowest < first - 1e-6 * abs(first), highest > last + 1e-6 * abs(last))
            if any(is_past):
                results.note(
                    self.curve_id,
                    f"some exposure, or the TMREL, is past the end of a curve from {first:g} to {last:g},"
                    " which is taken as flat there. Check the units, or extend the curve.",
                    [record for record, past in zip(records, is_past, strict=False) if past],
                )
            return
        slope = float(np.median(function.slope))
        if abs(slope) * (highest - lowest) > np.log(1e6):
            results.fault(
                self.curve_id,
                "a log-linear risk is above a million, or below a millionth, at this exposure. Check that the"
                " exposure, the TMREL and `per` are in the same unit.",
                [records[bool(highest - tmrel > tmrel - lowest)]] if records else [],
            )
            raise LackingError(_FITTING_EXPOSURE)
        if slope * {"high": 1, "low": -1, "both": 0}[self._harmful] < 0:
            message = (
                "a log-linear risk falls on the harmful side, so PAFs are negative. Check the sign of `per`."
            )
            results.note(self.curve_id, message)
