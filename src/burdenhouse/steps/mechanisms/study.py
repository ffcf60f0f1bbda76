"""A study as a mechanism sees it: its wiring, and its places one at a time."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import pyarrow as pa
from numpy.typing import ArrayLike

from burdenhouse.methods.draws import Floats
from burdenhouse.steps.arrays import Relation, sampler_of
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.quantities import Quantities, Quantity
from burdenhouse.steps.mechanisms.results import Results
from burdenhouse.steps.mechanisms.risks import Outcome, Risks

Row = dict[str, Any]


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
    """`earlier` are the results of other models, whose derived exposure and PAFs this one may read."""

    def __init__(self, session: Any, inputs: Relation, earlier: Sequence[Relation] = ()) -> None:
        relations = dict(inputs.fetchall())
        self.read: Callable[[str], Relation] = lambda name: session.sql(f"from {relations[name]}")
        self.sampler = sampler_of(self.read("stg_draw_settings"))
        #: The rows of `stg_risks`, which holds the indicators too, and of `stg_causes`.
        self.members = {row["risk_id"]: row for row in self._rows("stg_risks")}
        self.causes = {row["cause_id"]: row for row in self._rows("stg_causes")}
        self.results = Results(self.sampler)
        self.risks = Risks(self.read, self.members, self.sampler, self.results.used)
        for relation in earlier:
            self.results.recall(relation.filter("kind in ('exposure', 'paf')").to_arrow_table())

    def run(self, **mechanisms: Callable[["Study"], None]) -> pa.Table:
        """Run each, in order. The table is a dbt model's result."""
        for self.results.mechanism, mechanism in mechanisms.items():
            mechanism(self)
        return self.results.table()

    def wirings(self) -> list[Wiring]:
        """Those of the mechanism at work that the study calls for."""
        risk_ids = {row["risk"]: risk_id for risk_id, row in self.members.items()}
        cause_ids = {row["cause"]: cause_id for cause_id, row in self.causes.items()}
        slots: dict[str, dict[str, list[Source]]] = defaultdict(lambda: defaultdict(list))
        for row in self._rows("wiring"):
            if row["mechanism"] == self.results.mechanism:
                name = row["source"] or row["risk"]
                source = Source(risk_ids[name], name, row["category"] or "", cause_ids.get(row["cause"]))
                slots[row["risk"]][row["slot"]].append(source)
        return [Wiring(risk_ids[risk], risk, dict(each)) for risk, each in slots.items()]

    def places(self) -> Iterator["Place"]:
        """Each computed place and year. A place's years come together, and share what is read for it."""
        read: dict[tuple[int, int], Quantities] = {}
        for row in self.read("int_mechanism_places").order("place_year_id").to_arrow_table().to_pylist():
            read = {key: quantities for key, quantities in read.items() if key[0] == row["location_id"]}
            groups = [Group(**group) for group in row.pop("groups")]
            yield Place(self, read, row.pop("place_year_id"), **row, groups=groups)

    def outcomes_under(self, cause_id: int, group: Group, risk_id: int) -> list[Outcome]:
        """The causes with burden at or under one, less the pairs that are given in another way."""
        causes = defaultdict(set)
        for (found, _), paf_measure in self.paf_measures.get(group.id, {}).items():
            if cause_id in self.ancestors[found] and not self.risks.is_given(risk_id, found):
                causes[paf_measure].add(found)
        return [Outcome(tuple(sorted(ids)), paf_measure, {}) for paf_measure, ids in causes.items()]

    @cached_property
    def paf_measures(self) -> dict[int, dict[tuple[int, str], str]]:
        """By group, and by each cause and measure with burden: that measure, or 'all' if one PAF serves."""
        found: dict[int, dict[tuple[int, str], str]] = defaultdict(dict)
        for row in self._rows("int_outcome_groups"):
            found[row["group_id"]][row["cause_id"], row["measure"]] = row["paf_measure"]
        return found

    @cached_property
    def ancestors(self) -> dict[int, set[int]]:
        """Each cause's, with itself."""
        found = defaultdict(set)
        for row in self._rows("int_cause_ancestry"):
            found[row["cause_id"]].add(row["ancestor_id"])
        return found

    def _rows(self, name: str) -> list[Row]:
        return list(self.read(name).order("all").to_arrow_table().to_pylist())


@dataclass(frozen=True, eq=False)
class Place:
    _study: Study
    _read: dict[tuple[int, int], Quantities]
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
        if derived := self._study.results.derived(self.id, source.risk_id, group):
            return derived.get(source.category.lower())
        return self.given(source.risk_id).at(group, self.year, source.category)

    def exposure(self, risk_id: int, group: Group) -> dict[str, Quantity]:
        """All of this year's, by the key of its category. A mean's is empty."""
        given = self.given(risk_id)
        found = ((key, given.at(group, self.year, key)) for key in given.category_keys)
        return self._study.results.derived(self.id, risk_id, group) or {
            key: each for key, each in found if each
        }

    def history(self, source: Source, sex: str, ages: ArrayLike, years: ArrayLike) -> Floats:
        """See `Quantities.history`. Its wiring must have `is_history`, or other years' rows are set aside."""
        return self.given(source.risk_id).history(sex, ages, years, source.category)

    def given(self, risk_id: int) -> Quantities:
        """As it was supplied or modelled, in all years."""
        study, key = self._study, (self.location_id, risk_id)
        if key not in self._read:
            rows = study.read("int_quantities").filter(f"location_id = {key[0]} and risk_id = {risk_id}")
            member = study.members[risk_id]
            self._read[key] = Quantities(
                rows.order("category_key, year, sex, age_start, age_end").to_arrow_table(),
                f"exposure|{member['risk']}|{self.location}",
                member["is_share"],
                study.sampler,
                study.results.used,
            )
        return self._read[key]

    @cached_property
    def burden(self) -> dict[tuple[int, int, str], float]:
        """Central counts, by the ids of group and cause, and measure. The causes are disjoint."""
        cells = self._study.read("int_burden_cells").filter(f"place_year_id = {self.id}")
        return {
            tuple(key): val
            for *key, val in cells.select("group_id, cause_id, measure, val").order("all").fetchall()
        }
