"""A study as a mechanism sees it: its wiring, and its places one at a time."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import pyarrow as pa

from burdenhouse.methods.ensemble import UnfittedError
from burdenhouse.methods.risk_functions import ImplausibleRiskError
from burdenhouse.steps.arrays import Relation, Row, sampler_of
from burdenhouse.steps.mechanisms.bands import Group, RivalRowsError
from burdenhouse.steps.mechanisms.quantities import ChangedQuantities, Given, Quantities, lists_everyone
from burdenhouse.steps.mechanisms.results import Results
from burdenhouse.steps.mechanisms.risks import Outcome, Risks
from burdenhouse.steps.mechanisms.rows import rows_of
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.variants import Variant


class Source(NamedTuple):
    """What a slot is wired to: a risk or an indicator, perhaps one category of it, or a cause."""

    risk_id: int
    name: str
    category: str = ""
    cause_id: int | None = None


@dataclass(frozen=True)
class Wiring:
    """One risk's use of one mechanism."""

    risk_id: int
    risk: str
    slots: dict[str, list[Source]]

    def __getitem__(self, slot: str) -> Source:
        (source,) = self.slots[slot]
        return source


class Study:
    """`earlier` are the results of other models, whose derived exposure and PAFs this one may read.

    `variant_of` is a variant's id, with the study as it is (`factual`), which these mechanisms have run on.
    """

    def __init__(
        self,
        session: Any,
        inputs: Relation,
        earlier: Sequence[Relation] = (),
        variant_of: tuple[int, "Study"] | None = None,
    ) -> None:
        relations = dict(inputs.fetchall())
        self.read: Callable[[str], Relation] = lambda name: session.sql(f"from {relations[name]}")
        self.sampler = sampler_of(self.read("stg_draw_settings"))
        #: The rows of `stg_risks`, which holds the indicators too, and of `stg_causes`.
        self.members = {row["risk_id"]: row for row in self._rows("stg_risks")}
        self.causes = {row["cause_id"]: row for row in self._rows("stg_causes")}
        self._wiring = self._rows("wiring")
        variant_id, self.factual = variant_of or (0, self)
        self.results = Results(self.sampler, variant_id)
        self.variant = None
        if variant_id:
            self.variant = Variant(variant_id, self.read, self.members, self.sampler, self.results)
        self.risks = Risks(self.read, self.members, self.sampler, self.results.used)
        self.given = Given(self.read("int_quantities"), self.members, self.sampler, self.results.used)
        for relation in earlier:
            self.results.recall(relation)

    def run(self, **mechanisms: Callable[["Study"], None]) -> pa.Table:
        """Run each, in order. The table is a dbt model's result."""
        for self.results.mechanism, mechanism in mechanisms.items():
            try:
                mechanism(self)
            except (ImplausibleRiskError, RivalRowsError, UnfittedError) as error:
                # A mechanism with no wiring serves the study's own risks, which all lie under the root.
                risk_ids = [wiring.risk_id for wiring in self.wirings()] or [min(self.members)]
                for risk_id in risk_ids:
                    self.results.fault(risk_id, str(error), getattr(error, "record_ids", ()))
            self.given.release()
        return self.results.table()

    def wirings(self, mechanism: str | None = None) -> list[Wiring]:
        """Those that the study calls for, of the mechanism at work unless another is named."""
        risk_ids = {row["risk"]: risk_id for risk_id, row in self.members.items()}
        cause_ids = {row["cause"]: cause_id for cause_id, row in self.causes.items()}
        slots: dict[str, dict[str, list[Source]]] = defaultdict(lambda: defaultdict(list))
        for row in self._wiring:
            if row["mechanism"] == (mechanism or self.results.mechanism):
                name = row["source"] or row["risk"]
                source = Source(risk_ids[name], name, row["category"] or "", cause_ids.get(row["cause"]))
                slots[row["risk"]][row["slot"]].append(source)
        return [Wiring(risk_ids[risk], risk, dict(each)) for risk, each in slots.items()]

    def places(self) -> Iterator["Place"]:
        """Each computed place and year. A place's years come together, and share what is read for it."""
        for place in self._places:
            yield Place(self, **place)

    def risk_name(self, risk_id: int) -> str:
        return str(self.members[risk_id]["risk"])

    def cause_name(self, cause_id: int) -> str:
        return str(self.causes[cause_id]["cause"])

    def outcomes_under(self, cause_id: int, group: Group, risk_id: int) -> list[Outcome]:
        """The causes with burden at or under one, less the pairs that are given in another way."""
        causes = defaultdict(set)
        for found in self._descendants[cause_id]:
            for paf_measure in self._measures_by_cause.get((group.id, found), ()):
                if not self.risks.is_given(risk_id, found):
                    causes[paf_measure].add(found)
        return [Outcome(tuple(sorted(ids)), paf_measure, {}) for paf_measure, ids in causes.items()]

    @cached_property
    def paf_measures(self) -> dict[int, dict[tuple[int, str], str]]:
        """By group, and by each cause and measure with burden: that measure, or 'all' if one PAF serves."""
        found: dict[int, dict[tuple[int, str], str]] = defaultdict(dict)
        rows = self.read("int_outcome_groups").select("group_id, cause_id, measure, paf_measure")
        for group_id, cause_id, measure, paf_measure in rows.order("all").fetchall():
            found[group_id][cause_id, measure] = paf_measure
        return found

    @cached_property
    def ancestors(self) -> dict[int, set[int]]:
        """Each cause's, with itself."""
        found = defaultdict(set)
        for row in self._rows("int_cause_ancestry"):
            found[row["cause_id"]].add(row["ancestor_id"])
        return found

    @cached_property
    def _measures_by_cause(self) -> dict[tuple[int, int], list[str]]:
        found = defaultdict(list)
        for group_id, measures in self.paf_measures.items():
            for (cause_id, _), paf_measure in measures.items():
                found[group_id, cause_id].append(paf_measure)
        return found

    @cached_property
    def _descendants(self) -> dict[int, list[int]]:
        found = defaultdict(list)
        for cause_id, ancestors in sorted(self.ancestors.items()):
            for ancestor_id in ancestors:
                found[ancestor_id].append(cause_id)
        return found

    @cached_property
    def _places(self) -> list[Row]:
        rows: list[Row] = (
            self.read("int_mechanism_places").order("place_year_id").to_arrow_table().to_pylist()
        )
        for row in rows:
            row |= {"id": row.pop("place_year_id"), "groups": [Group(**group) for group in row["groups"]]}
        return rows

    def _rows(self, name: str) -> list[Row]:
        return rows_of(self.read(name))


@dataclass(frozen=True, eq=False)
class Place:
    _study: Study
    #: Of the place and year.
    id: int
    location_id: int
    location: str
    year: int
    region_id: int
    #: The ids of the place and those above it, from itself up.
    lineage: list[int]
    groups: list[Group]

    def quantity(self, source: Source, group: Group) -> Quantity | None:
        """This year's. What a mechanism derived comes before what was supplied or modelled."""
        if derived := self._derived(source.risk_id, group):
            return derived.get(source.category.lower())
        return self.given(source.risk_id).at(group, self.year, source.category)

    def exposure(self, risk_id: int, group: Group) -> dict[str, Quantity]:
        """All of this year's, by the key of its category. A mean's is empty."""
        return self._derived(risk_id, group) or self.given(risk_id).all_at(group, self.year)

    def absent_categories(self, risk_id: int, exposure: Mapping[str, Quantity]) -> list[str]:
        """Those that the place has elsewhere. As for a generic PAF, they are 0 only if everyone is listed."""
        absent = [key for key in self.given(risk_id).category_keys if key and key not in exposure]
        return absent if absent and not lists_everyone(exposure) else []

    def given(self, risk_id: int) -> Quantities:
        """As it was supplied or modelled."""
        return self._given(risk_id, is_signed=True)

    def history(self, source: Source) -> Quantities:
        """The same, of a share, rate or amount: no draw is below 0.

        Its wiring must have `is_history`, or other years' rows are set aside.
        """
        return self._given(source.risk_id, is_signed=False)

    @cached_property
    def factual(self) -> "Place":
        """The same place, with no scenario."""
        return replace(self, _study=self._study.factual) if self._study.variant else self

    def is_changed(self, source: Source) -> bool:
        """Whether the scenario at work, if any, acts on it here."""
        return bool(self._study.variant and self._study.variant.acts_on(self.id, source.risk_id))

    def _derived(self, risk_id: int, group: Group) -> dict[str, Quantity]:
        results, variant = self._study.results, self._study.variant
        derived = results.derived(self.id, risk_id, group)
        if not variant or not derived or results.is_settled(self.id, risk_id, group):
            return derived
        return variant.exposure(self.id, self.location, risk_id, group, derived)

    def _given(self, risk_id: int, is_signed: bool) -> Quantities:
        given = self._study.given.of(risk_id, self.location_id, self.location, is_signed)
        if not (variant := self._study.variant) or not variant.acts_on(self.id, risk_id):
            return given

        def change(group: Group, own: dict[str, Quantity]) -> dict[str, Quantity]:
            # A scenario acts once, on an exposure's last form.
            if self._study.factual.results.derives(self.id, risk_id, group):
                return own
            return variant.exposure(self.id, self.location, risk_id, group, own)

        return ChangedQuantities(given, self.year, change)

    @cached_property
    def burden(self) -> dict[tuple[int, int, str], float]:
        """Central counts, by the ids of group and cause, and measure. The causes are disjoint."""
        cells = self._study.read("int_burden_cells").filter(f"place_year_id = {self.id}")
        return {
            tuple(key): val
            for *key, val in cells.select("group_id, cause_id, measure, val").order("all").fetchall()
        }
