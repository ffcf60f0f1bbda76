"""Who drinks in a place, and how much: the surveys' pattern, scaled to the supply."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from burdenhouse.methods.alcohol import litres_drunk, supply_factor
from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.bands import BOTH, OLDEST, SEXES
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.bands import EVERYONE, Group, overlap
from burdenhouse.steps.mechanisms.results import LackingError
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring

# Over twice what any country is known to drink.
_MOST_LITRES_PER_PERSON = 50
_IN_LITRES = ("supply", "abroad", "visitors")


class Drinking(NamedTuple):
    """Each is [draws]."""

    share: Floats
    grams: Floats


def with_gaps(cells: Sequence[Group]) -> Iterator[Group]:
    """Disjoint cells, and then the ages of each sex that they leave out, which have no population."""
    yield from cells
    for sex in SEXES:
        reached = 0.0
        spans = sorted((cell.start, cell.end) for cell in cells if cell.sex in (sex, BOTH))
        for start, end in [*spans, (OLDEST, OLDEST)]:
            if start > reached + 1e-6:
                yield Group(sex, reached, start)
            reached = end


class Consumption:
    def __init__(
        self, study: Study, wiring: Wiring, constants: Mapping[str, Any], population: Relation
    ) -> None:
        self._results, self._wiring, self._constants = study.results, wiring, constants
        self._variant = study.variant
        self._zero: Floats = np.zeros(study.sampler.width)
        self._cells: dict[int, list[Group]] = defaultdict(list)
        for place_id, sex, start, end, people in population.order("all").fetchall():
            self._cells[place_id].append(Group(sex, start, end, population=people))
        self._bands: dict[str, dict[tuple[int, int | None], list[Group]]] = {}
        for slot in wiring.slots:
            rows = study.read("int_quantities").filter(f"risk_id = {wiring[slot].risk_id}")
            self._bands[slot] = defaultdict(list)
            for location_id, year, *band in rows.select(
                "location_id, year, sex, age_start, age_end"
            ).fetchall():
                self._bands[slot][location_id, year].append(Group(*band))
            self._check(slot, rows)

    def of(self, place: Place) -> dict[int, Drinking | str]:
        """By group: its drinking, or what it lacks."""
        factor: Floats | str
        try:
            factor = self._factor(place) if self._bands["supply"] else self._zero + 1
        except LackingError as lacks:
            factor = str(lacks)
        found: dict[int, Drinking | str] = {}
        for group in place.groups:
            try:
                found[group.id] = self._scaled(place, group, factor)
            except LackingError as lacks:
                found[group.id] = str(lacks)
        return found

    def _scaled(self, place: Place, group: Group, factor: Floats | str) -> Drinking:
        share, grams = self._surveyed(place, group)
        if not share.any():
            return Drinking(share, grams)
        if isinstance(factor, str):
            raise LackingError(factor)
        if self._bands["supply"]:
            self._needed(place, "supply", group)
        else:
            self._note(f"without `{self._name('supply')}`, `{self._name('dose')}` is taken as it is given.")
        return Drinking(share, grams * factor)

    def _surveyed(self, place: Place, group: Group) -> Drinking:
        if group.end <= self._constants["youngest_age"] and not self._touches(place, "drinkers", group):
            return Drinking(self._zero, self._zero)
        share = self._needed(place, "drinkers", group)
        return Drinking(share, self._needed(place, "dose", group) if share.any() else self._zero)

    def _factor(self, place: Place) -> Floats:
        cells, recorded = self._litres(place, "supply")
        if not cells:
            raise LackingError(f"`{self._name('supply')}`")
        unrecorded = self._zero
        if self._is_given(place, "unrecorded"):
            unrecorded = self._needed(place, "unrecorded", cells[0])
            if not all(np.allclose(self._needed(place, "unrecorded", cell), unrecorded) for cell in cells):
                raise LackingError(f"one `{self._name('unrecorded')}` for all ages and both sexes")
            if unrecorded.max() >= 1:
                self._refuse(
                    f"`{self._name('unrecorded')}` reaches 1 in {place.location}. Narrow its interval."
                )
        abroad, by_visitors = (
            self._litres(place, slot)[1] if self._is_given(place, slot) else self._zero
            for slot in ("abroad", "visitors")
        )
        litres = litres_drunk(recorded, unrecorded, abroad, by_visitors)
        if litres.mean() < 0:
            self._refuse(
                f"`{self._name('visitors')}` exceeds the supply in {place.location}. Give it per resident."
            )
        shares, grams = map(np.stack, zip(*(self._surveyed(place, cell) for cell in cells), strict=True))
        drinkers = shares * np.array([[cell.population] for cell in cells])
        if litres.any() and not (drinkers * grams).any():
            self._refuse(f"{place.location} has a supply, but nobody who drinks. Correct one or the other.")
        return supply_factor(np.maximum(litres, 0), drinkers, grams, self._constants["grams_per_litre"])

    def _litres(self, place: Place, slot: str) -> tuple[list[Group], Floats]:
        """The people whom a quantity is per head of, and their total."""
        cells = [cell for cell in with_gaps(self._cells[place.id]) if self._touches(place, slot, cell)]
        total = self._zero
        for cell in cells:
            per_person = self._at(place, slot, cell)
            if per_person is None or cell.population is None:
                raise LackingError(
                    f"`population` in groups that fill the ages and sexes of `{self._name(slot)}`"
                )
            total = total + per_person * cell.population
        return cells, total

    def _is_given(self, place: Place, slot: str) -> bool:
        is_here = self._touches(place, slot, EVERYONE)
        if self._bands[slot] and not is_here:
            self._note(f"some places or years have no `{self._name(slot)}`, and are not adjusted for it.")
        return is_here

    def _touches(self, place: Place, slot: str, group: Group) -> bool:
        bands = (self._bands[slot].get((place.location_id, year), ()) for year in (place.year, None))
        return any(overlap(band, group) for each in bands for band in each)

    def _at(self, place: Place, slot: str, group: Group) -> Floats | None:
        risk_id = self._wiring[slot].risk_id
        if self._variant and slot in _IN_LITRES:
            self._variant.check_holds_for_everyone(place.id, risk_id)
        # A scenario's dose is what people drink in the end, and has no part in the scaling to supply.
        quantity = (place.factual if slot == "dose" else place).given(risk_id).at(group, place.year)
        return None if quantity is None else quantity.mean

    def _needed(self, place: Place, slot: str, group: Group) -> Floats:
        if (found := self._at(place, slot, group)) is None:
            raise LackingError(f"`{self._name(slot)}` for some ages or sexes")
        return found

    def _check(self, slot: str, rows: Relation) -> None:
        name, fault, note = self._name(slot), self._results.fault, self._results.note
        rules = [
            (fault, "category_key != ''", f"`{name}` has a `category`. Leave it blank."),
            (fault, "least(val, lower) < 0", f"`{name}` is negative. Correct it."),
        ]
        if slot == "dose":
            rules.append((note, "sd > 0", f"the `sd` of `{name}` is not used: it follows from the mean."))
        elif slot in _IN_LITRES:
            mend = "Give litres of pure alcohol per person."
            rules.append((fault, f"val > {_MOST_LITRES_PER_PERSON}", f"`{name}` is too high. {mend}"))
        for report, condition, message in rules:
            if found := rows.filter(condition).select("record_id").fetchall():
                report(self._wiring.risk_id, message, [record_id for (record_id,) in found if record_id])

    def _name(self, slot: str) -> str:
        return self._wiring[slot].name

    def _note(self, message: str) -> None:
        self._results.note(self._wiring.risk_id, message)

    def _refuse(self, message: str) -> None:
        self._results.fault(self._wiring.risk_id, message)
        raise LackingError("a usable supply")
