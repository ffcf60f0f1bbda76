"""Which of a mediator's curves a shifting risk reads, for each cause in a group."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from burdenhouse.steps.arrays import Row
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.study import Study


class Route(NamedTuple):
    """Causes that share a PAF."""

    cause_ids: list[int]
    paf_measure: str
    #: The function that each mediator gives them.
    function_ids: dict[int, int]
    #: The input that they lack in every place, if any.
    lacks: str | None


class Pathways:
    """One risk's rows of `int_shift_pathways`."""

    def __init__(self, study: Study, rows: Sequence[Row]) -> None:
        self._study, self._rows = study, rows
        self.risk_id: int = rows[0]["risk_id"]
        #: The risk itself, or the indicator that its shifts are given under.
        self.source_id: int = rows[0]["source_id"]
        self.routes = cache(self._routes)

    def _routes(self, group: Group) -> list[Route]:
        by_cause = defaultdict(list)
        for row in self._rows:
            by_cause[row["cause_id"]].append(row)
        burdened = {(key[0], measure) for key, measure in self._study.paf_measures.get(group.id, {}).items()}
        functions = cache(lambda curves_id: self._study.risks.functions_by_pair(curves_id, group, curves_id))
        causes = defaultdict(list)
        for outcome in sorted(burdened):
            function_ids, lacks = {}, None
            for row in by_cause[outcome[0]]:
                mediator_id = row["mediator_id"]
                if row["curves_id"] is None:
                    # A cause without curves is taken to apply where the mediator's other causes do.
                    if functions(mediator_id) or not row["mediator_has_curves"]:
                        lacks = self._curve_to_supply(row)
                elif by_category := functions(row["curves_id"]).get(outcome):
                    if "" in by_category:
                        function_ids[mediator_id] = by_category[""]
                    lacks = self._lack_of(mediator_id, group, "" in by_category) or lacks
            if lacks or function_ids:
                causes[outcome[1], () if lacks else tuple(function_ids.items()), lacks].append(outcome[0])
        return [Route(ids, measure, dict(found), lacks) for (measure, found, lacks), ids in causes.items()]

    def _lack_of(self, mediator_id: int, group: Group, is_curve: bool) -> str | None:
        study, mediator = self._study, self._study.risk_name(mediator_id)
        if not is_curve:
            return f"relative risks of {mediator} by `level` or `per`, since categories cannot be shifted,"
        if study.risks.shift(self.source_id, mediator_id, group) is None:
            return f"a row in `shifts` towards {mediator} for some sexes or ages (0 if it has no effect)"
        return f"a TMREL of {mediator}" if study.risks.tmrel(mediator_id, group) is None else None

    def _curve_to_supply(self, row: Row) -> str:
        mediator, cause = (
            self._study.risk_name(row["mediator_id"]),
            self._study.cause_name(row["cause_id"]),
        )
        if not row["has_fixed_paf"]:
            return f"relative risks of {mediator} for some of its causes with burden"
        under = f"under {row['shift_curves']}" if row["shift_curves"] else "of its own"
        return (
            f"relative risks {under} for {cause}, which has a PAF of {mediator} but no curve to shift along,"
        )
