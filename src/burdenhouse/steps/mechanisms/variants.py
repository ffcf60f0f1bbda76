"""A scenario as a mechanism meets it: this year's exposure, changed as it is read."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from burdenhouse.methods.draws import Sampler, in_order_of, interval_draws
from burdenhouse.methods.scenarios import Exposure, Rule, changed, without_limits
from burdenhouse.steps.arrays import Relation, Row
from burdenhouse.steps.mechanisms.bands import EVERYONE, Group, covers, most_specific
from burdenhouse.steps.mechanisms.quantities import lists_everyone
from burdenhouse.steps.mechanisms.results import Results
from burdenhouse.steps.mechanisms.rows import rows_of
from burdenhouse.steps.mechanisms.series import Quantity


class Variant:
    def __init__(
        self,
        variant_id: int,
        read: Callable[[str], Relation],
        members: Mapping[int, Row],
        sampler: Sampler,
        results: Results,
    ) -> None:
        self.id, self._members, self._sampler, self._results = variant_id, members, sampler, results
        self._rows = _by_place_and_risk(read("int_variant_rows").filter(f"variant_id = {variant_id}"))
        rules = read("int_variant_rules").filter(f"variant_id = {variant_id} and action != 'remove'")
        self._rules = _by_place_and_risk(rules)

    def acts_on(self, place_id: int, risk_id: int) -> bool:
        return (place_id, risk_id) in self._rows or (place_id, risk_id) in self._rules

    def exposure(
        self, place_id: int, location: str, risk_id: int, group: Group, own: Mapping[str, Quantity]
    ) -> dict[str, Quantity]:
        rows = _winners(self._rows.get((place_id, risk_id), ()), group)
        rules = self.rules(place_id, risk_id, group) if own or rows else []
        if not rows and not rules:
            return dict(own)
        self._results.change(risk_id, (row["record_id"] for row in rows if row["record_id"]))
        start = {row["category_key"]: self._drawn(row, location, own) for row in rows} or own
        self._check_start(risk_id, own, start, rules)
        people = changed({key: Exposure(*each[:3]) for key, each in start.items()}, rules)
        result = {
            key: Quantity(*without_limits(each)[:3], start[key].category if key in start else key)
            for key, each in people.items()
        }
        self._check_result(risk_id, start, result)
        return result

    def rules(self, place_id: int, risk_id: int, group: Group) -> list[Rule]:
        rows = sorted(self._rules.get((place_id, risk_id), ()), key=lambda row: row["position"])
        return [Rule(*(row[name] for name in Rule._fields)) for row in rows if covers(row, group)]

    def rules_for_cells(self, place_id: int, risk_id: int) -> list[Rule]:
        """Grid cells hold everyone, and have no categories."""
        rules = self.rules(place_id, risk_id, EVERYONE)
        if (place_id, risk_id) in self._rows or any(rule.category for rule in rules):
            self._results.fault(risk_id, "its grid cells can be changed only by rules without a `category`.")
            return []
        self.check_holds_for_everyone(place_id, risk_id)
        if rules:
            self._results.change(risk_id, ())
        return rules

    def check_holds_for_everyone(self, place_id: int, risk_id: int) -> None:
        if not all(covers(row, EVERYONE) for row in self._rules.get((place_id, risk_id), ())):
            self._results.fault(risk_id, "it is the whole place's, so its rules can have no `sex` or `ages`.")

    def _drawn(self, row: Row, location: str, own: Mapping[str, Quantity]) -> Quantity:
        """With the random numbers of the exposure that it replaces, and that one's level if it has none."""
        key, member = row["category_key"], self._members[row["risk_id"]]
        scores = self._sampler.normal_scores([f"exposure|{member['risk']}|{location}|{key}"])
        if key in own:
            # Given or modelled draws have an order of their own.
            scores = in_order_of(own[key].mean[None], scores)
        val, lower, upper = (np.array([row[name]], float) for name in ("val", "lower", "upper"))
        floor = -np.inf if np.fmin(val, lower)[0] < 0 else 0.0
        mean = interval_draws(val, lower, upper, scores, floor, 1.0 if key or member["is_share"] else np.inf)[
            0
        ]
        sd, level = (None if row[name] is None else np.full_like(mean, row[name]) for name in ("sd", "level"))
        return Quantity(mean, sd, own[key].level if level is None and key in own else level, row["category"])

    def _check_start(
        self, risk_id: int, own: Mapping[str, Quantity], start: Mapping[str, Quantity], rules: Sequence[Rule]
    ) -> None:
        for key, each in own.items():
            if key in start and start[key].sd is None and each.sd is not None and each.sd.any():
                self._results.dropped(risk_id, "`sd`")
            elif key and key not in start and each.mean.any() and not lists_everyone(start):
                self._results.dropped(risk_id, f"category {each.category}")
        has_doses = any(not key or each.level is not None for key, each in start.items())
        if not has_doses and any(rule.category is None for rule in rules):
            self._results.fault(risk_id, "its categories have no levels. Name the `category` to change.")

    def _check_result(self, risk_id: int, start: Mapping[str, Quantity], end: Mapping[str, Quantity]) -> None:
        is_share = self._members[risk_id]["is_share"]
        if sum(each.mean.mean() for key, each in end.items() if key or is_share) > 1.005 and (
            sum(each.mean.mean() for each in start.values()) <= 1.005
        ):
            self._results.fault(risk_id, "its shares come to more than 1. Use `move`, or a `cap`.")
        for key, before in start.items():
            pairs = ((before.mean, end[key].mean), (before.level, end[key].level))
            if any(
                old is not None and new is not None and new.mean() < 0 <= old.mean() for old, new in pairs
            ):
                self._results.fault(
                    risk_id, "its exposure falls below 0. Use `scale`, or add a rule `floor: 0`."
                )


def _by_place_and_risk(relation: Relation) -> dict[tuple[int, int], list[Row]]:
    found = defaultdict(list)
    for row in rows_of(relation):
        found[row["place_year_id"], row["risk_id"]].append(row)
    return dict(found)


def _winners(rows: Sequence[Row], group: Group) -> list[Row]:
    """Each category's most specific row. The scenario's own set aside those of its basis."""
    covering = [row for row in rows if covers(row, group)]
    covering = [row for row in covering if not row["is_basis"]] or covering
    return [
        min(
            most_specific([row for row in covering if row["category_key"] == key], group),
            key=lambda row: (row["place_rank"], row["is_any_year"]),
        )
        for key in sorted({row["category_key"] for row in covering})
    ]
