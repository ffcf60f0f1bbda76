"""A place's babies over the grid: at birth, and in each neonatal age."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.births.distributions import (
    NO_GAINS,
    BinnedBabies,
    JoinedMargins,
    Margin,
    SurvivalBB8,
    hazards,
    live_through,
)
from burdenhouse.methods.births.grid import Bin, Grid, read_bin
from burdenhouse.methods.draws import SHARE_ROUNDING
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.births.inputs import AXES, Tables
from burdenhouse.steps.mechanisms.births.surfaces import LABELS, Surfaces
from burdenhouse.steps.mechanisms.fits import fitted_sd
from burdenhouse.steps.mechanisms.results import LackingError
from burdenhouse.steps.mechanisms.rows import rows_of
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Place, Source, Study, Wiring

Babies = JoinedMargins | BinnedBabies
_RATE_UNIT = 100_000
# Ages are rounded to six decimals of a year.
_AGE_ROUNDING = 1e-5


class Cohort(NamedTuple):
    """Babies, and the hazards of the age bands that they live through up to and including a group's."""

    grid: Grid
    babies: Babies
    hazards: Sequence[Floats] = ()

    def shares(self, gains: Sequence[Floats] = NO_GAINS) -> Floats:
        """In a counterfactual, each bin keeps its death rate."""
        living = entering = self.babies.shares(self.grid, gains)
        for hazard in self.hazards:
            living, entering = live_through(entering, hazard)
        return living


class Births:
    """What holds for every place."""

    def __init__(self, study: Study, wiring: Wiring, tables: Tables) -> None:
        self.study, self.wiring = study, wiring
        self.constants = {row["constant"]: row["val"] for row in rows_of(tables.constants)}
        by_indicator = {row["indicator"]: row for row in rows_of(tables.margins)}
        self.margins = [by_indicator[wiring[axis].name] for axis in AXES]
        self.last_age = self.constants["neonatal_days"] / 365 + _AGE_ROUNDING
        tmrel = Bin(*((row["tmrel_lower"], row["tmrel_upper"]) for row in self.margins))
        self.surfaces = Surfaces(study, wiring.risk_id, tmrel, self.last_age)
        self.copula = SurvivalBB8(self.constants["copula_theta"], self.constants["copula_delta"])
        self.weighted = {
            risk_id for (risk_id,) in study.read("int_ensemble_weights").select("risk_id").fetchall()
        }
        self.death_rates = {
            (row["place_year_id"], row["group_id"]): row["deaths_per_100k"]
            for row in rows_of(tables.death_rates)
        }
        self._preterm: dict[int, dict[str, set[int]]] = {}

    def preterm(self, group: Group) -> dict[str, set[int]]:
        """The causes with burden that are preterm birth, by the measure of their PAF."""
        if group.id not in self._preterm:
            found = self._preterm[group.id] = {}
            for (cause_id, _), measure in self.study.paf_measures.get(group.id, {}).items():
                if self.wiring["preterm"].cause_id in self.study.ancestors[cause_id]:
                    found.setdefault(measure, set()).add(cause_id)
        return self._preterm[group.id]

    @property
    def has_exposure(self) -> bool:
        """Whether the study has any that this mechanism reads."""
        slots = ("births", *AXES, *(f"{axis}_prevalence" for axis in AXES))
        has_bins = self.surfaces.grid is not None and self.study.given.has(self.wiring.risk_id)
        return has_bins or any(self.study.given.has(self.wiring[slot].risk_id) for slot in slots)


@dataclass
class Newborns:
    """Every method raises `LackingError` where the place lacks an input."""

    births: Births
    place: Place

    def __post_init__(self) -> None:
        self._at_birth: dict[str, Babies] = {}
        self._hazards: dict[int, list[Floats]] = {}
        self.groups = [group for group in self.place.groups if group.end <= self.births.last_age]

    def cohort(self, group: Group) -> Cohort:
        """Bins that are given for the age itself come before those carried on from birth."""
        grid = self._grid()
        if own := self._binned(self.births.wiring["grid"], group):
            return Cohort(grid, own)
        return Cohort(grid, self.at_birth(group.sex), self._hazards_to(group))

    def nearest_to_birth(self, sex: str) -> Babies:
        try:
            return self.at_birth(sex)
        except LackingError:
            youngest = min((group for group in self.groups if group.sex == sex), key=lambda group: group[1:3])
            if own := self._binned(self.births.wiring["grid"], youngest):
                return own
            raise

    def at_birth(self, sex: str) -> Babies:
        if sex not in self._at_birth:
            newborn = Group(sex, 0, _AGE_ROUNDING)
            self._at_birth[sex] = self._binned(self.births.wiring["births"], newborn) or JoinedMargins(
                [self._margin(axis, newborn) for axis in range(len(AXES))], self.births.copula
            )
        return self._at_birth[sex]

    def _grid(self) -> Grid:
        if self.births.surfaces.grid is None:
            raise LackingError(f"relative risks of {self.births.wiring.risk} by bin")
        return self.births.surfaces.grid

    def _binned(self, source: Source, group: Group) -> BinnedBabies | None:
        found = self.place.given(source.risk_id).all_at(group, self.place.year)
        if not found:
            return None
        grid, study, seen = self._grid(), self.births.study, set()
        shares = np.zeros((len(grid.bins), study.sampler.width))
        for key, quantity in found.items():
            own = read_bin(key)
            if own is None or own not in grid.bins or own in seen:
                problem = "is given twice" if own in seen else "is not a bin that has relative risks"
                message = f"the category '{key}' of {source.name} {problem}. {LABELS}, once."
                study.results.fault(self.births.wiring.risk_id, message)
                raise LackingError("usable bins")
            seen.add(own)
            shares[grid.bins.index(own)] = quantity.mean
        total = shares.sum(axis=0)
        if abs(total.mean() - 1) > SHARE_ROUNDING:
            raise LackingError(f"shares of {source.name} that sum to 1, with the bins of the TMREL")
        return BinnedBabies(grid, shares / total)

    def _margin(self, axis: int, newborn: Group) -> Margin:
        births, settings = self.births, self.births.margins[axis]
        source, tail = births.wiring[AXES[axis]], births.wiring[f"{AXES[axis]}_prevalence"]
        given, prevalence = self._quantity(source, newborn), self._quantity(tail, newborn)
        if given is None:
            raise LackingError(f"the mean of {source.name}, or shares by bin")
        shape = births.study.risks.ensemble(source.risk_id, newborn.sex, settings["family"])
        if source.risk_id not in births.weighted:
            births.study.results.note(
                births.wiring.risk_id,
                f"{source.name} has no `ensemble_weights`, so it is taken as {settings['family']}. "
                "One family tends to give too few very early or very small births, and so low PAFs.",
            )
        mean = np.maximum(given.mean, settings["least_mean"], dtype=np.float64)
        if prevalence is not None:
            # A scenario that moves the mean, and not the prevalence, keeps the spread.
            read = self.place if self.place.is_changed(tail) else self.place.factual
            anchor = (read.quantity(source, newborn) or given).mean
            anchor = np.maximum(anchor, settings["least_mean"], dtype=np.float64)
            fit = (shape, np.array([settings["threshold"]]), prevalence.mean[None, None], anchor[None])
            return Margin(
                shape, mean, fitted_sd(births.study, self.place, births.wiring.risk_id, settings, *fit)[0]
            )
        if given.sd is None or not given.sd.all():
            raise LackingError(f"{tail.name}, or the `sd` of {source.name}")
        return Margin(shape, mean, given.sd)

    def _quantity(self, source: Source, group: Group) -> Quantity | None:
        return self.place.quantity(source, group) if self.births.study.given.has(source.risk_id) else None

    def _hazards_to(self, group: Group) -> list[Floats]:
        if group.id not in self._hazards:
            earlier = self._hazards_to(self._band_before(group)) if group.start > 0 else []
            entering = self.at_birth(group.sex).shares(self._grid())
            for hazard in earlier:
                entering = live_through(entering, hazard)[1]
            all_cause = self._death_rate(group) / _RATE_UNIT * (group.end - group.start)
            self._hazards[group.id] = [*earlier, hazards(entering, self._mortality(group), all_cause)]
        return self._hazards[group.id]

    def _band_before(self, group: Group) -> Group:
        for other in self.groups:
            if other.sex == group.sex and abs(other.end - group.start) < _AGE_ROUNDING:
                return other
        raise LackingError("burden in the first days of life, to follow births from")

    def _death_rate(self, group: Group) -> Floats:
        source = self.births.wiring["death_rate"]
        if given := self._quantity(source, group):
            return given.mean
        if (rate := self.births.death_rates.get((self.place.id, group.id))) is not None:
            return np.array([rate])
        raise LackingError(f"{source.name}, or neonatal deaths from All causes with population")

    def _mortality(self, group: Group) -> Floats:
        """The published surfaces are all-cause, and so the same for every cause. Others are averaged."""
        found = [each.risks for each in self.births.surfaces.of(group) if each.causes.keys() - {"YLDs"}]
        if not found:
            raise LackingError("relative risks and burden of mortality in each neonatal age")
        return np.mean(found, axis=0)
