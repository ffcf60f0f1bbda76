"""The `victims` mechanism: the burden that is due to drunk drivers goes to those whom they harm."""

from collections import defaultdict
from typing import Any

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.reallocation import victim_pafs, victim_weights
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.reallocation.finished import Finding, FinishedPafs, write_finding
from burdenhouse.steps.mechanisms.reallocation.victim_matrix import VictimMatrix, read_drivers
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring

# The share of a cause's attributable burden that may go unplaced without a note.
_NEGLIGIBLE = 1e-3


def victims(study: Study, matrix: Relation) -> None:
    for wiring in study.wirings():
        _Victims(study, wiring, matrix).write()


class _Victims:
    def __init__(self, study: Study, wiring: Wiring, matrix: Relation) -> None:
        self._study, self._results, self._risk_id = study, study.results, wiring.risk_id
        self._finished = FinishedPafs(study, wiring)
        self._drivers = read_drivers(matrix, study.results, wiring.risk_id)
        self._matrices: dict[Any, VictimMatrix] = {}
        given = {cause_id for cause_id, _ in self._drivers}
        #: By cause: the causes with rows at or above it, the nearest first.
        self._given = {
            cause_id: sorted(ancestors & given, key=lambda each: -len(study.ancestors[each]))
            for cause_id, ancestors in study.ancestors.items()
            if ancestors & given
        }
        self._unused = given

    def write(self) -> None:
        for place in self._study.places() if self._drivers else ():
            groups = {group.id: group for group in place.groups}
            series = defaultdict(list)
            for group_id, cause_id, measure in place.burden:
                if cause_id in self._given:
                    series[cause_id, measure].append(groups[group_id])
            for (cause_id, measure), held in series.items():
                pafs = [self._finished.at(place, group, cause_id, measure) for group in held]
                if any(paf is not None for paf in pafs):
                    self._unused -= set(self._given[cause_id])
                    passed = self._passed(place, held, cause_id, measure, pafs)
                    for position, group in enumerate(held):
                        paf = passed if isinstance(passed, str) else passed[position]
                        write_finding(self._study, place, self._risk_id, group, [cause_id], measure, paf)
        for cause_id in self._unused:
            cause = self._study.cause_name(cause_id)
            message = f"the victims of {cause} are not used, as it has no burden with a relative risk."
            self._results.note(self._risk_id, message)

    def _passed(
        self, place: Place, groups: list[Group], cause_id: int, measure: str, found: list[Finding]
    ) -> Floats | str:
        """[groups, draws]. Victims may be in any group, so one missing PAF leaves them all missing."""
        burden = np.array([place.burden[group.id, cause_id, measure] for group in groups])
        pafs = np.zeros((len(groups), self._study.sampler.width))
        for position, paf in enumerate(found):
            if isinstance(paf, np.ndarray):
                pafs[position] = paf
            elif paf and burden[position] > 0:
                return paf
        matrix, attributable = self._matrix(place, groups, cause_id), pafs.mean(axis=1) * burden
        if matrix is None or not matrix.passed[attributable != 0].any(axis=1).all():
            return "`drink_driving_victims` for drivers of every sex and age with a PAF"
        for driver in np.flatnonzero(attributable):
            self._results.used.update(matrix.record_ids[driver])
        passed = victim_pafs(pafs, burden, matrix.passed @ victim_weights(matrix.holds, burden))
        due = attributable @ matrix.passed.sum(axis=1)
        if due - passed.mean(axis=1) @ burden > _NEGLIGIBLE * abs(due):
            cause = self._study.cause_name(cause_id)
            message = (
                f"some victims of {cause} are left out, as their sex and age has too little burden, or none."
            )
            self._results.note(self._risk_id, message)
        return passed

    def _matrix(self, place: Place, groups: list[Group], cause_id: int) -> VictimMatrix | None:
        """The nearest cause's rows: the place's own, or else those for all places."""
        keys = (
            (given, location) for given in self._given[cause_id] for location in (place.location_id, None)
        )
        if (key := next((each for each in keys if each in self._drivers), None)) is None:
            return None
        if (laid := (key, *(group.id for group in groups))) not in self._matrices:
            self._matrices[laid] = VictimMatrix(self._drivers[key], groups, self._results, self._risk_id)
        return self._matrices[laid]
