"""PAFs of a risk whose excess over its TMREL shifts other risks, and so moves people along their curves."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial, reduce
from itertools import groupby
from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.risk_functions import Curve, counted_level
from burdenhouse.methods.shifts.mediator import MediatorRisks
from burdenhouse.methods.shifts.people import People, most_exposed
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.shifts.pathways import Pathways, Route
from burdenhouse.steps.mechanisms.shifts.reading import (
    Distribution,
    central_level,
    distribution_in,
    faulting,
    note_short_curves,
)
from burdenhouse.steps.mechanisms.study import Place, Study

_SUSPECT_SHIFT = 0.5


class _Cell(NamedTuple):
    """One place's people in a group, with the routes whose inputs it has."""

    place_id: int
    exposure: Distribution
    mediators: dict[int, Distribution]
    routes: list[int]


def mediator_shift(study: Study, pathways: Relation) -> None:
    """Every risk that has rows of its own in `shifts`."""
    for each in pathways_of(study, pathways):
        exposure_in = partial(_own_exposure, study, each.risk_id)
        attribute(study, each, exposure_in, partial(study.risks.tmrel, each.risk_id))


def pathways_of(study: Study, pathways: Relation) -> Iterator[Pathways]:
    """Those of the mechanism at work."""
    rows = pathways.order("risk_id, source_id, mediator_id, cause_id").to_arrow_table().to_pylist()
    own = (row for row in rows if row["mechanism"] == study.results.mechanism)
    return (Pathways(study, list(each)) for _, each in groupby(own, lambda row: row["source_id"]))


def attribute(
    study: Study,
    pathways: Pathways,
    exposure_in: Callable[[Place, Group], Distribution | str],
    tmrel_of: Callable[[Group], Floats | None],
) -> None:
    """Gather all the places first, since those in one group share the reading of its curves."""
    tmrels = cache(tmrel_of)
    cells = defaultdict(list)
    for place in study.places():
        for group in (each.in_any_place for each in place.groups):
            if routes := pathways.routes(group):
                has_tmrel = tmrels(group) is not None
                exposure = exposure_in(place, group) if has_tmrel else "a TMREL"
                if cell := _gather(study, pathways.risk_id, place, group, routes, exposure):
                    cells[group].append(cell)
    for group in sorted(cells):
        if (tmrel := tmrels(group)) is not None:
            with faulting(study, pathways.risk_id):
                _attribute_group(study, pathways, group, tmrel, cells.pop(group))


def _own_exposure(study: Study, risk_id: int, place: Place, group: Group) -> Distribution | str:
    return distribution_in(study, place, risk_id, group)


def _gather(
    study: Study, risk_id: int, place: Place, group: Group, routes: list[Route], exposure: Distribution | str
) -> _Cell | None:
    needed = {mediator_id for route in routes for mediator_id in route.function_ids}
    mediators = {mediator_id: distribution_in(study, place, mediator_id, group) for mediator_id in needed}
    complete = []
    for index, route in enumerate(routes):
        inputs = (route.lacks, exposure, *(mediators[mediator_id] for mediator_id in route.function_ids))
        if lacks := next((each for each in inputs if isinstance(each, str)), None):
            study.results.missing(place.id, risk_id, [group], route.cause_ids, route.paf_measure, lacks)
        else:
            complete.append(index)
    if isinstance(exposure, str) or not complete:
        return None
    known = {mediator_id: each for mediator_id, each in mediators.items() if not isinstance(each, str)}
    return _Cell(place.id, exposure, known, complete)


def _attribute_group(
    study: Study, pathways: Pathways, group: Group, tmrel: Floats, cells: list[_Cell]
) -> None:
    routes, harmful = pathways.routes(group), study.members[pathways.source_id]["harmful"]
    mediators = {
        mediator_id: _Mediator(study, pathways, mediator_id, group, cells)
        for mediator_id in sorted({mediator_id for cell in cells for mediator_id in cell.mediators})
    }
    populations = [cell.exposure.people(tmrel, harmful) for cell in cells]
    highest = np.full_like(populations[0].levels[:1], most_exposed(populations, harmful))
    pafs: dict[int, dict[int, Floats]] = defaultdict(dict)
    highest_risks = defaultdict(list)
    for cell, people in zip(cells, populations, strict=True):
        # The most exposed ride along as a last level.
        levels = counted_level(np.concatenate([people.levels, highest]), tmrel, harmful)
        risks = {
            key: mediators[key].risks(each, people, levels, tmrel) for key, each in cell.mediators.items()
        }
        for index in cell.routes:
            through = (risks[key][function_id] for key, function_id in routes[index].function_ids.items())
            risk = reduce(np.multiply, through)
            pafs[index][cell.place_id] = 1 - 1 / people.mean_of(risk[:-1])
            highest_risks[index].append(risk[-1].copy())
    for index, by_place in sorted(pafs.items()):
        route, highest_risk = routes[index], np.mean(highest_risks[index], axis=0)
        for place_id, paf in by_place.items():
            study.results.paf(
                place_id, pathways.risk_id, [group], route.cause_ids, route.paf_measure, paf, highest_risk
            )


class _Mediator:
    """One mediator in one group."""

    def __init__(
        self, study: Study, pathways: Pathways, mediator_id: int, group: Group, cells: Sequence[_Cell]
    ) -> None:
        shift, tmrel = (
            study.risks.shift(pathways.source_id, mediator_id, group),
            study.risks.tmrel(mediator_id, group),
        )
        if shift is None or tmrel is None:
            raise LookupError("A route without a shift or a TMREL lacks an input, and has no mediators.")
        self._shift, self._name = shift, study.risk_name(mediator_id)
        self._harmful = harmful = study.members[mediator_id]["harmful"]
        self._note = partial(study.results.note, pathways.risk_id)
        found = (route.function_ids.get(mediator_id) for route in pathways.routes(group))
        self._function_ids = function_ids = sorted({each for each in found if each is not None})
        curves = map(study.risks.curve, function_ids)
        self._risks = MediatorRisks(
            lambda levels: np.stack([study.risks.at(each, levels, tmrel, harmful) for each in function_ids]),
            has_jumps=any(isinstance(curve, Curve) and curve.steps for curve in curves),
        )
        means = np.array(
            [central_level(c.mediators[mediator_id]) for c in cells if mediator_id in c.mediators]
        )
        note_short_curves(
            study, mediator_id, function_ids, counted_level(means, tmrel.mean(), harmful).tolist()
        )

    def risks(
        self, mediator: Distribution, people: People, levels: Floats, tmrel: Floats
    ) -> dict[int, Floats]:
        """Each function's relative risk at `levels` of the shifting risk."""
        shifts = (self._shift.at(levels) - self._shift.at(tmrel)).astype(people.levels.dtype)
        mean = float(people.mean_of(shifts[:-1]).mean())
        if abs(mean) > _SUSPECT_SHIFT * abs(central_level(mediator)):
            self._note(f"it shifts {self._name} by more than half of its level. Check the units in `shifts`.")
        if {"high": mean < -1e-9, "low": mean > 1e-9}.get(self._harmful):
            self._note(
                f"it shifts {self._name} to the safe side. Check the signs of `val` and `per` in `shifts`."
            )
        return dict(zip(self._function_ids, self._risks.shifted(mediator, shifts), strict=True))
