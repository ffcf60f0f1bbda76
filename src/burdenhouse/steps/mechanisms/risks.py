"""The relative risks, TMRELs, spreads and shifts that mechanisms read, drawn as for generic PAFs."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.bands import BOTH
from burdenhouse.methods.continuous import mean_relative_risks
from burdenhouse.methods.draws import Sampler, interval_draws
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.risk_functions import Harmful, ImplausibleRiskError, RiskFunction, relative_risk_at
from burdenhouse.steps.arrays import Relation, Row
from burdenhouse.steps.ensembles import ensemble_of, fittable_mean
from burdenhouse.steps.mechanisms.bands import Group, undisputed
from burdenhouse.steps.mechanisms.quantities import lists_everyone
from burdenhouse.steps.mechanisms.rows import rows_of
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.risk_functions import RiskFunctions

# Each place asks for the same functions again, but all of a study's at once could fill the memory.
_KEPT_POINTS = 512
_MOST_PLAUSIBLE = 1e6


class Outcome(NamedTuple):
    """Causes with burden in a group that share a PAF, because they share their risk functions."""

    cause_ids: tuple[int, ...]
    paf_measure: str
    #: By the key of their category. A curve's, or a log-linear risk's, is empty.
    function_ids: Mapping[str, int]


class Shift(NamedTuple):
    """A mediator's change: `values` for every `per` units of exposure, or else at each of `levels`."""

    levels: Floats
    per: float | None
    #: [levels, draws]
    values: Floats

    def at(self, exposure: Floats) -> Floats:
        """At [..., draws] of exposure: straight between levels, and flat past them."""
        if self.per is not None:
            return self.values[0] * exposure / self.per
        position = np.interp(exposure, self.levels, np.arange(len(self.levels)))
        before, draws = position.astype(np.intp), np.arange(self.values.shape[1])
        low, high = (self.values[np.minimum(before + step, len(self.levels) - 1), draws] for step in (0, 1))
        return low + (position - before) * (high - low)


class Risks:
    def __init__(
        self, read: Callable[[str], Relation], members: Mapping[int, Row], sampler: Sampler, used: set[int]
    ) -> None:
        def rows_by(relation: Relation, *keys: str) -> dict[Any, list[Row]]:
            found = defaultdict(list)
            for row in rows_of(relation):
                found[tuple(row[key] for key in keys)].append(row)
            return found

        self._members, self._sampler, self._used = members, sampler, used
        functions = read("int_risk_functions")
        self._functions = RiskFunctions(functions.to_arrow_table(), sampler)
        described = functions.select(
            "function_id, risk_id, cause_id, sex, age_start, age_end, measure, category_key"
        )
        self._described = cache(lambda risk_id: rows_by(described.filter(f"risk_id = {risk_id}"), "cause_id"))
        self._records = dict(functions.select("function_id, record_ids").fetchall())
        winners = read("int_function_matches").filter("wins")
        winners = winners.select("risk_id, group_id, cause_id, paf_measure, category_key, function_id")
        self._winners = cache(lambda risk_id: rows_by(winners.filter(f"risk_id = {risk_id}"), "group_id"))
        self._pairs = rows_by(
            read("int_pairs").select("risk_id, cause_id, kind, record_id"), "risk_id", "cause_id"
        )
        self._tmrels = rows_by(read("stg_tmrel"), "risk_id")
        self._scopes = rows_by(read("int_measure_scopes"), "measure")
        self._minimums = rows_by(read("int_minimum_tmrels"), "risk_id", "group_id")
        self._weights = rows_by(read("int_ensemble_weights"), "risk_id", "sex")
        self._shifts = rows_by(read("stg_shifts"), "risk_id", "mediator_id")

        self._curves: dict[int, RiskFunction] = {}
        self._outcomes, self._points = cache(self._find_outcomes), lru_cache(_KEPT_POINTS)(self._draw_points)

    def outcomes(self, curves_of: int, group: Group, risk_id: int) -> list[Outcome]:
        """What the relative risks of `curves_of` apply to, less the pairs given for `risk_id` itself."""
        return list(self._outcomes(curves_of, group.id, risk_id))

    def functions_by_pair(
        self, curves_of: int, group: Group, risk_id: int
    ) -> dict[tuple[int, str], Mapping[str, int]]:
        """The functions of those outcomes, by the id of each cause and the measure of its PAF."""
        return {
            (cause_id, outcome.paf_measure): outcome.function_ids
            for outcome in self.outcomes(curves_of, group, risk_id)
            for cause_id in outcome.cause_ids
        }

    def _find_outcomes(self, curves_of: int, group_id: int, risk_id: int) -> list[Outcome]:
        function_ids: dict[tuple[int, str], dict[str, int]] = defaultdict(dict)
        for row in self._winners(curves_of).get((group_id,), ()):
            if curves_of == risk_id or not self.is_given(risk_id, row["cause_id"]):
                function_ids[row["cause_id"], row["paf_measure"]][row["category_key"]] = row["function_id"]
        causes = defaultdict(list)
        for (cause_id, measure), ids in function_ids.items():
            causes[measure, tuple(ids.items())].append(cause_id)
        return [Outcome(tuple(ids), measure, dict(found)) for (measure, found), ids in causes.items()]

    def is_given(self, risk_id: int, cause_id: int) -> bool:
        """Whether the pair has the study's own relative risks or PAFs, or a PAF of 1."""
        return any(
            row["record_id"] or row["kind"] == "supplied" for row in self._pairs.get((risk_id, cause_id), ())
        )

    def given_for(self, risk_id: int, cause_id: int, group: Group, measure: str) -> dict[str, int]:
        """The functions that are given for that very cause, whether or not it has burden."""
        rows = self._described(risk_id).get((cause_id,), ())
        found: dict[str, int] = {}
        least_specific_first = sorted(self._scopes[measure,], key=lambda row: -row["measure_rank"])
        for scope in (row["scope"] for row in least_specific_first):
            for key in {row["category_key"] for row in rows}:
                own = (row for row in rows if (row["measure"], row["category_key"]) == (scope, key))
                for row in undisputed(own, group, "relative risks"):
                    found[key] = row["function_id"]
        return found

    def points(self, function_id: int) -> tuple[Floats, Floats]:
        """The levels, and the relative risks as given, [levels, draws]. A category's has one row."""
        return self._points(function_id)

    def _draw_points(self, function_id: int) -> tuple[Floats, Floats]:
        self._used.update(filter(None, self._records[function_id]))
        levels, risks = self._functions.points(function_id)
        risks.flags.writeable = False
        return levels, risks

    def at(self, function_id: int, levels: Floats, tmrel: Floats, harmful: Harmful) -> Floats:
        """The relative risk at [rows, draws] of exposure, measured from the TMREL."""
        found = relative_risk_at(self.curve(function_id), levels, tmrel, harmful)
        return self._functions.at_age(function_id, found)

    def means(
        self,
        function_ids: Sequence[int],
        mean: Floats,
        sd: Floats,
        shape: Ensemble,
        tmrel: Floats,
        harmful: Harmful,
        shift: Floats | None = None,
    ) -> Floats:
        """[functions, rows, draws]: the mean relative risk, where `mean` and `sd` are [rows, draws].

        `shift`, [rows, 1], is added to everyone's exposure.
        """
        curves = [self.curve(function_id) for function_id in function_ids]
        found = mean_relative_risks(shape, fittable_mean(mean, sd), sd, curves, tmrel, harmful, shift)
        if found.size and found.min(axis=-1).max() > _MOST_PLAUSIBLE:
            raise ImplausibleRiskError(
                "A mean relative risk is above a million. Check that the exposure, its `sd`, the TMREL and"
                " `per` are in the same unit."
            )
        return np.stack([self._functions.at_age(*each) for each in zip(function_ids, found, strict=True)])

    def curve(self, function_id: int) -> RiskFunction:
        """Before any attenuation of its excess risk with age, which `at` and `means` apply."""
        if function_id not in self._curves:
            self._used.update(filter(None, self._records[function_id]))
            self._curves[function_id] = self._functions.dose_response(function_id)
        return self._curves[function_id]

    def generic_mean(
        self, risk_id: int, group: Group, exposure: Mapping[str, Quantity], function_ids: Mapping[str, int]
    ) -> Floats | None:
        """The mean relative risk, as a generic PAF takes it. None if exposure or TMREL is lacking."""
        total, harmful = np.ones(self._sampler.width, self._sampler.dtype), self._members[risk_id]["harmful"]
        for key, quantity in exposure.items():
            level = quantity.level if key else quantity.mean
            if key and key in function_ids:
                risk = self.points(function_ids[key])[1][0]
            elif level is None or "" not in function_ids or (tmrel := self.tmrel(risk_id, group)) is None:
                if not self._is_reference(key, exposure, function_ids):
                    return None
                continue
            elif quantity.sd is not None and quantity.sd.all():
                shape = self.ensemble(risk_id, group.sex)
                risk = self.means([function_ids[""]], level[None], quantity.sd[None], shape, tmrel, harmful)[
                    0, 0
                ]
            else:
                risk = self.at(function_ids[""], level[None], tmrel, harmful)[0]
            total = total + (quantity.mean if key else 1) * (risk - 1)
        return total if exposure else None

    def tmrel(self, risk_id: int, group: Group) -> Floats | None:
        if minimum := self._minimums.get((risk_id, group.id)):
            return np.array(minimum[0]["draws"], dtype=self._sampler.dtype)
        if not (rows := undisputed(self._tmrels.get((risk_id,), ()), group, "TMRELs")):
            return None
        self._used.update(filter(None, [rows[0]["record_id"]]))
        quantiles = self._sampler.quantiles([f"tmrel|{self._members[risk_id]['risk']}"])[0]
        return rows[0]["lower"] + (rows[0]["upper"] - rows[0]["lower"]) * quantiles

    def ensemble(self, risk_id: int, sex: str, otherwise: str = "lognormal") -> Ensemble:
        rows = self._weights.get((risk_id, sex)) or self._weights.get((risk_id, BOTH), [])
        self._used.update(row["record_id"] for row in rows if row["record_id"])
        weights = tuple((row["family"], row["val"]) for row in rows) or ((otherwise, 1.0),)
        return ensemble_of(weights)

    def shift(self, risk_id: int, mediator_id: int, group: Group) -> Shift | None:
        rows = undisputed(self._shifts.get((risk_id, mediator_id), ()), group, "shifts")
        if not rows:
            return None
        rows.sort(key=lambda row: row["level"] or 0)
        self._used.update(row["record_id"] for row in rows if row["record_id"])
        levels, *interval = (
            np.array([row[key] for row in rows], float) for key in ("level", "val", "lower", "upper")
        )
        name = f"shift|{self._members[risk_id]['risk']}|{self._members[mediator_id]['risk']}"
        scores = self._sampler.normal_scores([name] * len(rows))
        return Shift(
            levels, rows[0]["per"], interval_draws(interval[0], interval[1], interval[2], scores, -np.inf)
        )

    def mediators_of(self, risk_id: int) -> list[int]:
        return [mediator_id for shifter, mediator_id in self._shifts if shifter == risk_id]

    @staticmethod
    def _is_reference(key: str, exposure: Mapping[str, Quantity], function_ids: Mapping[str, int]) -> bool:
        return bool(key) and exposure.keys() - function_ids.keys() == {key} and lists_everyone(exposure)
