"""Handing derived categories to the generic PAF."""

from collections.abc import Mapping, Sequence

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.draws import SHARE_ROUNDING
from burdenhouse.methods.work import within_everyone
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.quantities import Quantities
from burdenhouse.steps.mechanisms.rows import has_rows
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring


def ages_apart(first_age: int) -> str:
    return f"burden in age bands that divide at {first_age}"


def whole_workforce(history: Quantities, group: Group, year: int) -> dict[str, Floats] | None:
    """The workers' shares by the key of their category, if those sum to 1."""
    found = {key: each.mean for key, each in history.all_at(group, year).items() if key}
    return found if sum(each.mean() for each in found.values()) >= 1 - SHARE_ROUNDING - 1e-6 else None


class DerivedExposure:
    """One risk's. A place with exposure rows for the risk itself is left as it is."""

    def __init__(self, study: Study, wiring: Wiring, first_age: int) -> None:
        self.study, self.wiring, self.first_age = study, wiring, first_age
        functions = study.read("int_risk_functions").filter(f"risk_id = {wiring.risk_id}")
        self._has_risks = has_rows(functions)
        raised = functions.filter("category_key != '' and vals[1] != 1").select("category_key").distinct()
        self._keys_with_risk = {key for (key,) in raised.fetchall()}
        self._keys: set[str] = set()

    def write(self, place: Place, categories: Sequence[str], found: Mapping[Group, Floats | str]) -> None:
        """`found` has each adult group's shares, [categories, draws], or else the input that it lacks."""
        results, risk_id = self.study.results, self.wiring.risk_id
        if self.study.given.has(risk_id, place.location_id):
            return
        unexposed = []
        for group in place.groups:
            is_child = group.end <= self.first_age
            shares = np.zeros((1, 1)) if is_child else found.get(group, ages_apart(self.first_age))
            if isinstance(shares, str):
                # A note, since the generic PAF already reports exposure that is absent as missing.
                if self.study.risks.outcomes(risk_id, group, risk_id):
                    results.note(risk_id, f"some exposure is missing, for lack of {shares}")
            elif not shares.any():
                unexposed.append(group)
            else:
                if shares.sum(axis=0).mean() > 1 + SHARE_ROUNDING:
                    results.note(
                        risk_id, "some shares sum to more than 1, and are scaled down. Check the inputs"
                    )
                for category, share in zip(categories, within_everyone(shares), strict=True):
                    results.exposure(place.id, risk_id, [group], Quantity(share, category=category))
                self._keys.update(category.lower() for category in categories)
        for category in categories if unexposed else ():
            results.exposure(place.id, risk_id, unexposed, Quantity(np.zeros(1), category=category))

    def finish(self) -> None:
        results, risk_id = self.study.results, self.wiring.risk_id
        if self._keys and not self._has_risks:
            results.note(
                risk_id,
                "it has exposure but no relative risks, and none is built in. Add rows to `relative_risks`"
                f" for the categories {', '.join(sorted(self._keys))}",
            )
        elif self._keys and (empty := self._keys_with_risk - self._keys):
            results.note(
                risk_id,
                f"nobody is in these categories, which have relative risks: {', '.join(sorted(empty))}",
            )
