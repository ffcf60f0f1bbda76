"""Matching users' names, codes and ids of places, causes and risks to the hierarchies."""

from collections import defaultdict
from collections.abc import Collection

from burdenhouse.intake.labels import NotNeededError, UnreadableError, fold
from burdenhouse.problems import suggest
from burdenhouse.project import read_seed

KINDS = ("location", "cause", "risk")
_FEWEST_NEIGHBOURS = 3


class Hierarchy:
    """The built-in members of one kind, with those that the study adds."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        rows = read_seed(f"{kind}s")
        # Indicators, and outcomes such as fractures, are named like members but lie under none.
        outside = {"risk": read_seed("indicators"), "cause": read_seed("outcomes")}.get(kind, [])
        self._outside = {row.get("indicator") or row[kind] for row in outside}
        rows += [{kind: name, "parent": "", "gbd_id": ""} for name in sorted(self._outside)]
        self.parents = {row[kind]: row["parent"] for row in rows}
        self._ids = {row[kind]: row["gbd_id"] for row in rows if row["gbd_id"]}
        self._by_id = {gbd_id: member for member, gbd_id in self._ids.items()}
        self._codes = {row["iso3"].lower(): row[kind] for row in rows if row.get("iso3")}
        self._printed = {row[kind]: row.get("name", row[kind]) for row in rows}
        self._named: dict[str, set[str]] = defaultdict(set)
        for member, name in self._printed.items():
            self._named[fold(member)].add(member)
            # A super-region that shares a region's name is the same place, not a rival.
            if self.parents.get(name) != member:
                self._named[fold(name)].add(member)
        for row in read_seed("name_crosswalks"):
            if row["kind"] == kind:
                self._named[fold(row["alias"])].add(row["name"])
        groups = [row for row in read_seed("overlapping_groups") if row["kind"] == kind]
        self._overlapping = {fold(row["name"]) for row in groups} | {row["gbd_id"] for row in groups} - {""}
        self._own: dict[str, str] = {}

    def built_in(self, label: str) -> set[str]:
        """The built-in members that go by this name."""
        return self._named.get(fold(label), set())

    def define(self, label: str, member: str) -> None:
        """From now on `label` means `member`, whatever it meant before."""
        self._own[fold(label)] = member

    def candidates(self, label: str) -> set[str]:
        key = fold(label)
        if key in self._own:
            return {self._own[key]}
        if key in self._named:
            # Mexico is the country. México may be the country or its state.
            as_spelt = {
                member for member in self._named[key] if self._printed[member].lower() == label.lower()
            }
            return as_spelt if as_spelt and as_spelt <= set(self._codes.values()) else self._named[key]
        member = self._codes.get(key) or self._by_id.get(label.removesuffix(".0"))
        return {member} if member else set()

    def read(self, label: str, gbd_id: str = "", *, in_download: bool = False) -> str:
        """The member that a name, an ISO3 code or an id stands for.

        A download's rows for members outside the hierarchy are not needed. Anywhere else they are faults.
        """
        if fold(label) in self._own:
            return self._own[fold(label)]
        gbd_id = gbd_id.removesuffix(".0")
        found = self.candidates(label) - (self._outside if in_download else set())
        if gbd_id in self._by_id:
            member = self._by_id[gbd_id]
            if found and member not in found and fold(label) != fold(self._printed[member]):
                rule = f"{self.kind} {label!r} has the id {gbd_id}, which in GBD is {member!r}."
                raise UnreadableError(rule, "Correct one of them, or remove the id column if it is your own.")
            return member
        if gbd_id and len(found) > 1:
            found = {member for member in found if member not in self._ids}
        elif gbd_id and found & self._ids.keys() and in_download and self.kind == "location":
            # A namesake: the known place of this name has another id.
            found = set()
        if len(found) == 1:
            return next(iter(found))
        if in_download and (gbd_id or (not found and fold(label) in self._overlapping)):
            raise NotNeededError(f"{self.kind} outside the hierarchy")
        if found:
            options = " or ".join(self._describe(member) for member in sorted(found))
            mend = "Write the one that you mean, or say which in a `names` table."
            raise UnreadableError(f"{self.kind} {label!r} is ambiguous: it could be {options}.", mend)
        rule = f"unknown {self.kind} {label or gbd_id!r}.{suggest(label, self.parents)}"
        mend = (
            f"Correct it, match it in a `names` table, or add it with its parent to a `{self.kind}s` table."
        )
        raise UnreadableError(rule, mend)

    def by_company(self, label: str, company: Collection[str]) -> str | None:
        """Which namesake a file means, if it lists most of the neighbours of one and none of the other's."""
        accompanied = []
        for member in self.candidates(label):
            neighbours = {other for other, parent in self.parents.items() if parent == self.parents[member]}
            present = len(neighbours.intersection(company))
            if present:
                accompanied.append((member, present >= max(_FEWEST_NEIGHBOURS, len(neighbours) / 2)))
        return accompanied[0][0] if len(accompanied) == 1 and accompanied[0][1] else None

    def _describe(self, member: str) -> str:
        code = next((code.upper() for code, other in self._codes.items() if other == member), None)
        return f"{code!r} (the country)" if code else repr(member)
