"""Matching users' names, codes and ids of places, causes and risks to the hierarchies."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection
from functools import cached_property

from burdenhouse.intake.labels import NotNeededError, UnreadableError, fold
from burdenhouse.problems import suggest
from burdenhouse.project import read_seed

KINDS = ("location", "cause", "risk")
_FEWEST_NEIGHBOURS = 3
_LEAST_LIKENESS = 80
_AMERICAN = {"[ao]e": "e", "our": "or", "is(?=ed|ation)": "iz", "fibre": "fiber", "sulph": "sulf"}
# Letters that Unicode does not take apart into a letter and an accent.
_PLAIN_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ł": "l", "đ": "d", "ð": "d", "\u0131": "i"})
_PLACE_WORDS = {"the": "", "of": "", "st": "saint", "rep": "republic", "dem": "democratic"}


class UnknownNameError(UnreadableError):
    """Finds the nearest names only when it is shown, since a wrong column can give a million of these."""

    def __init__(self, hierarchy: "Hierarchy", label: str, gbd_id: str) -> None:
        kind, self._label, self._known = hierarchy.kind, label, hierarchy.parents
        mend = f"Correct it, match it in a `names` table, or add it with its parent to a `{kind}s` table."
        super().__init__(f"unknown {kind} {label or gbd_id!r}.", mend)

    @cached_property
    def rule(self) -> str:
        return f"{self}{suggest(self._label, self._known)}"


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
        self._aliases = {
            row["alias"]: row["name"] for row in read_seed("name_crosswalks") if row["kind"] == kind
        }
        for alias, member in self._aliases.items():
            self._named[fold(alias)].add(member)
        groups = [row for row in read_seed("overlapping_groups") if row["kind"] == kind]
        self._overlapping = {fold(row["name"]) for row in groups} | {row["gbd_id"] for row in groups} - {""}
        self._own: dict[str, str] = {}

    def built_in(self, label: str) -> set[str]:
        """The built-in members that go by this name."""
        return self._named.get(fold(label), set())

    def define(self, label: str, member: str) -> None:
        """From now on `label` means `member`, whatever it meant before."""
        self._own[fold(label)] = member

    def identify(self, gbd_id: str, member: str, printed: str) -> None:
        """From now on `member` has this id, and downloads may call it `printed`."""
        self._by_id[gbd_id] = member
        self._ids.setdefault(member, gbd_id)
        self._printed.setdefault(member, printed)

    def by_id(self, gbd_id: str) -> str | None:
        return self._by_id.get(gbd_id)

    def by_code(self, iso3: str) -> str | None:
        return self._codes.get(iso3.lower())

    def is_own(self, label: str) -> bool:
        return fold(label) in self._own

    def is_like(self, label: str, member: str) -> bool:
        """Whether this is one of the member's names, or nearly: `Brasil` is like Brazil."""
        from rapidfuzz.fuzz import ratio

        return (
            member in self.candidates(label)
            or member in self._loosely_named.get(self._loose(label), ())
            or ratio(fold(label), fold(self._printed[member])) >= _LEAST_LIKENESS
        )

    def namesakes(self, label: str) -> set[str]:
        """The members of this name, with those that add their parent's to it, as `Niger (Nigeria)` does."""
        key = fold(label)
        qualified = (
            member for member in self.parents if member.endswith(")") and not self.is_above_countries(member)
        )
        return self.built_in(label) | {
            member for member in qualified if fold(member.rpartition("(")[0]) == key
        }

    def neighbours(self, member: str) -> set[str]:
        return {other for other, parent in self.parents.items() if parent == self.parents[member]} - {member}

    def is_overlapping(self, label: str, gbd_id: str) -> bool:
        return bool({fold(label), gbd_id} & self._overlapping)

    def is_spelt(self, text: str) -> bool:
        """Whether this is a name, with none of its characters dropped as a sign that no name has."""
        signs = (sign for sign in text if not sign.isascii() and not sign.isalpha())
        is_name = fold(text) in self._named or fold(text) in self._own
        return is_name and all(unicodedata.category(sign) in ("Pd", "Pf", "Zs", "Mn") for sign in signs)

    def ancestors(self, member: str) -> list[str]:
        """Of a built-in member, the nearest first."""
        parent = self.parents.get(member)
        return [parent, *self.ancestors(parent)] if parent else []

    def is_above_countries(self, member: str) -> bool:
        return member in self._above_countries

    @cached_property
    def _above_countries(self) -> set[str]:
        return {region for country in self._codes.values() for region in self.ancestors(country)}

    @cached_property
    def _loosely_named(self) -> dict[str, set[str]]:
        named = defaultdict(set)
        for name, member in (
            *((name, member) for member, name in self._printed.items()),
            *self._aliases.items(),
        ):
            named[self._loose(name)].add(member)
        return {key: members for key, members in named.items() if len(members) == 1}

    def _loose(self, label: str) -> str:
        """A place's words in any order, as in `Korea, Republic of`. Any other name as America spells it."""
        if self.kind == "location":
            words = map(fold, re.split(r"[\s,()]+", label.lower().translate(_PLAIN_LETTERS)))
            return "".join(sorted(_PLACE_WORDS.get(word, word) for word in words))
        key = fold(label)
        for british, american in _AMERICAN.items():
            key = re.sub(british, american, key)
        return key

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
        found = self.candidates(label)
        if not found and fold(label) not in self._overlapping:
            found = self._loosely_named.get(self._loose(label), set())
        found = found - (self._outside if in_download else set())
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
        raise UnknownNameError(self, label, gbd_id)

    def by_company(self, label: str, company: Collection[str]) -> str | None:
        """Which namesake a file means, if it lists most of the neighbours of one and none of the other's."""
        accompanied = []
        for member in self.namesakes(label) or self.candidates(label):
            neighbours = self.neighbours(member)
            present = len(neighbours.intersection(company))
            if present:
                accompanied.append((member, present >= max(_FEWEST_NEIGHBOURS, len(neighbours) / 2)))
        return accompanied[0][0] if len(accompanied) == 1 and accompanied[0][1] else None

    def _describe(self, member: str) -> str:
        code = next((code.upper() for code, other in self._codes.items() if other == member), None)
        return f"{code!r} (the country)" if code else repr(member)
