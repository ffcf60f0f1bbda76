"""The lineage as SQL, in pieces. A mart's query is made of those that can be reached from it."""

from collections import defaultdict
from graphlib import TopologicalSorter
from typing import NamedTuple

from burdenhouse.trace import endings, following
from burdenhouse.trace.graph import ROW, Link
from burdenhouse.trace.lineage import DOMAINS, LINKS, STEPS
from burdenhouse.trace.lineage.marts import MARTS
from burdenhouse.trace.relations import SEED, Relations, as_query, with_schemas
from burdenhouse.trace.seeds import Seed, seed

_BITS = {mart: 1 << position for position, mart in enumerate(MARTS.values())}
_EVERY_MART = sum(_BITS.values())


class Piece(NamedTuple):
    sql: str
    #: A bit for each mart whose query has it, in the order of MARTS.
    marts: int


class Queries:
    """Each goes on from `with chosen as (...)`: some rows of the mart, or some record ids."""

    def __init__(self, relations: Relations) -> None:
        self._relations, has_rows = relations, relations.can_have_rows
        live = [link for link in LINKS if all(map(has_rows, _relations_of(link)))]
        order = TopologicalSorter({name: [] for name in STEPS})
        for link in live:
            order.add(link.end, link.start)
        steps = [STEPS[name] for name in order.static_order()]
        self._valued = [step for step in steps if step.values and has_rows(step.values.relation)]

        #: By their start: those from which some row or value can be reached.
        self._links: dict[str, list[Link]] = defaultdict(list)
        for link in live:
            self._links[link.start].append(link)
        useful = {ROW, *(step.name for step in self._valued)}
        for step in reversed(steps):
            self._links[step.name] = [link for link in self._links[step.name] if link.end in useful]
            useful |= {step.name} if self._links[step.name] else set()

        #: The others are empty.
        self._marts = [mart for mart in _BITS if has_rows(f"from marts.{mart.name} as mart {mart.joins}")]
        #: By step, the marts that it can be reached from.
        self._reach: dict[str, int] = defaultdict(int, {ROW: _EVERY_MART})
        for mart in self._marts:
            self._reach[mart.step] |= _BITS[mart]
        for step in steps:
            for link in self._links[step.name]:
                self._reach[link.end] |= self._reach[step.name]
        self._steps = [step for step in steps if self._reach[step.name]]

    def seeds(self) -> list[Seed]:
        links = (link for step in self._steps for link in self._links[step.name])
        read = {name for link in links for name in self._relations.needed_by(as_query(link.through))}
        read.add(f"{SEED}default_relative_risks")
        return [seed(name.removeprefix(SEED)) for name in sorted(read) if name.startswith(SEED)]

    def forwards(self) -> list[Piece]:
        """The nodes that the chosen rows rest on. `sources` or `values` follow."""
        arriving = defaultdict(list)
        for mart in self._marts:
            arriving[mart.step].append(Piece(following.from_mart(mart), _BITS[mart]))
        pieces = []
        for step in self._steps:
            marts = self._reach[step.name]
            opening = Piece(following.opening(step, is_forwards=True), marts)
            pieces += [opening, *arriving[step.name], Piece(following.CLOSING, marts)]
            for link in self._links[step.name]:
                arriving[link.end].append(
                    Piece(following.forwards(link, STEPS, endings.LABEL_NUMBERS), marts)
                )
        return _tidied([*self._named_queries([*pieces, *self.values()]), *pieces])

    def sources(self) -> list[Piece]:
        return _tidied([Piece(endings.sources(self.seeds()), _EVERY_MART)])

    def values(self) -> list[Piece]:
        held = [Piece(endings.values_at(step), self._reach[step.name]) for step in self._valued]
        return _tidied(
            [Piece(endings.BEFORE_VALUES, _EVERY_MART), *held, Piece(endings.AFTER_VALUES, _EVERY_MART)]
        )

    def backwards(self) -> list[Piece]:
        """The rows of the mart that rest on the chosen records."""
        pieces = []
        for step in reversed(self._steps):
            parts = [following.backwards(link, STEPS, DOMAINS) for link in self._links[step.name]]
            if step.name == ROW:
                parts = [f"union all select record_id, {following.AT_A_ROW} from chosen"]
            text = " ".join([following.opening(step, is_forwards=False), *parts, following.CLOSING])
            pieces.append(Piece(text, self._reach[step.name]))
        for mart, bit in _BITS.items():
            pieces.append(
                Piece((endings.estimates if mart in self._marts else endings.no_estimates)(mart), bit)
            )
        return _tidied([*self._named_queries(pieces), *pieces])

    def _named_queries(self, pieces: list[Piece]) -> list[Piece]:
        marts: dict[str, int] = defaultdict(int)
        for piece in pieces:
            for name in self._relations.needed_by(piece.sql):
                marts[name] |= piece.marts
        return [Piece(f", {name} as ({self._relations.query(name)})", bits) for name, bits in marts.items()]


def _relations_of(link: Link) -> list[str]:
    """Without rows in each, it joins no nodes."""
    among = STEPS[link.start].among
    return [relation for relation in (link.through, among.relation if among else "") if relation]


def _tidied(pieces: list[Piece]) -> list[Piece]:
    return [Piece(with_schemas(" ".join(sql.split())), marts) for sql, marts in pieces if marts]
