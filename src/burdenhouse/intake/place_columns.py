"""Reading a file's places, by what else the file holds where a name alone does not settle it."""

from collections.abc import Callable
from functools import cache, cached_property

from burdenhouse.intake.batches import Findings
from burdenhouse.intake.id_columns import IdReader
from burdenhouse.intake.labels import NotNeededError, UnreadableError, fold
from burdenhouse.intake.names import Hierarchy
from burdenhouse.project import read_seed

OUTSIDE, GROUP = "location outside the hierarchy", "a group of countries"
_NAMIBIA = "NA"
# Places that are countries in GBD, but that other lists put under these countries' codes.
_LISTED_UNDER = {"USA": "ASM GUM MNP PRI VIR", "NZL": "COK NIU TKL", "DNK": "GRL", "GBR": "BMU", "CHN": "TWN"}


@cache
def _iso3_by_iso2() -> dict[str, str]:
    return {row["iso2"]: row["iso3"] for row in read_seed("intake/country_codes")}


@cache
def _other_places() -> dict[str, str]:
    """The reason to set aside each name and code that GBD has no place for."""
    rows = read_seed("intake/other_places")
    reasons = {"group": GROUP, "territory": OUTSIDE}
    return {fold(text): reasons[row["kind"]] for row in rows for text in (row["name"], row["code"]) if text}


class PlaceReader:
    def __init__(
        self,
        places: Hierarchy,
        ids: IdReader,
        findings: Findings,
        all_labels: Callable[[], set[str]],
        *,
        in_download: bool,
        is_foreign: bool,
        lists_countries: bool,
        is_required: bool,
    ) -> None:
        self._places, self._findings, self._all_labels = places, findings, all_labels
        self._ids = ids
        self._in_download, self._is_foreign = in_download, is_foreign
        self._lists_countries, self._is_required = lists_countries, is_required

    def read(self, label: str, gbd_id: str, code: str) -> str:
        if gbd_id or self._places.is_own(label):
            return self._ids.read(label, gbd_id, in_download=self._in_download)
        candidates, coded = self._places.candidates(label), self._places.by_code(code)
        if len(candidates) == 1 and (namesake := self._namesake(label, min(candidates), coded)):
            return namesake
        if coded and coded in candidates:
            return coded
        is_territory = code and _other_places().get(fold(code)) == OUTSIDE
        if candidates and (coded or is_territory):
            return self._under_code(label, code)
        # Beside the name of a district or a territory, a country's code says only where that lies.
        if coded and self._lists_countries and not candidates and fold(label) not in _other_places():
            rule = "these names are not known, so the places are read from their codes."
            mend = "If one is only a part of its country, add it to `locations`."
            self._findings.warn(rule, mend, f"{label!r} is {coded}")
            return coded
        if len(candidates) > 1 and (member := self._places.by_company(label, self._company)):
            return self._like_the_others(label, member)
        if not candidates and (member := self._by_two_letters(label)):
            return member
        try:
            member = self._ids.read(label, in_download=self._in_download or self._is_foreign)
        except NotNeededError:
            raise NotNeededError(GROUP if self._is_foreign else OUTSIDE) from None
        except UnreadableError:
            if not candidates:
                self._set_aside_unknown(label, code)
            raise
        if self._is_foreign and self._places.is_above_countries(member) and len(self._labels) > 1:
            raise NotNeededError(GROUP)
        return member

    def _namesake(self, label: str, usual: str, coded: str | None) -> str | None:
        """The other place of this name, if the file means it: `Mexico` among that country's states."""
        places = self._places
        for rival in sorted(places.namesakes(label) - {usual}):
            if coded and coded not in places.ancestors(rival):
                continue
            is_named_apart = any(rival in members for members in self._candidates)
            if is_named_apart or not places.neighbours(rival) & self._company:
                continue
            if places.by_company(label, self._company) == rival:
                return self._like_the_others(label, rival)
            rule = f"{label!r} is read as the place in {places.parents[usual]}, but could be {rival!r}."
            self._findings.warn(rule, "To choose, use a `names` table.")
        return None

    def _like_the_others(self, label: str, member: str) -> str:
        rule = f"{label!r} is read as the place in {self._places.parents[member]}, like the file's others."
        self._findings.warn(rule, "To choose, use a `names` table.")
        return member

    def _under_code(self, label: str, code: str) -> str:
        """A known name beside another place's code must lie in that place."""
        places = self._places
        coded, territories = places.by_code(code), _LISTED_UNDER.get(code.upper(), "").split()
        members = places.candidates(label) | places.namesakes(label)
        for member in sorted(members):
            if coded in places.ancestors(member) or member in map(places.by_code, territories):
                return member
        # States have codes of their own, such as COL for Colima.
        state = places.by_company(label, self._company)
        if state and not places.is_above_countries(places.parents[state]):
            return state
        known = " or ".join(
            f"{member} in {places.parents[member] or 'the world'}" for member in sorted(members)
        )
        other = coded or "a place that GBD lacks"
        rule = f"location {label!r} is {known}, but its code {code} is that of {other}."
        raise UnreadableError(rule, "Correct one of them, or say which place it is in a `names` table.")

    def _set_aside_unknown(self, label: str, code: str) -> None:
        reason = _other_places().get(fold(label)) or _other_places().get(fold(code))
        if self._is_foreign and not label:
            reason = GROUP
        if not (self._is_foreign or (reason and self._in_download)):
            return
        if reason != GROUP:
            mend = "If the study needs one, match it in a `names` table or add it to `locations`."
            self._findings.warn("these places are not among GBD's, and are set aside.", mend, label)
        raise NotNeededError(reason or OUTSIDE)

    def _by_two_letters(self, label: str) -> str | None:
        member = self._places.by_code(_iso3_by_iso2().get(label.upper(), ""))
        if not member:
            return None
        if label.upper() == _NAMIBIA:
            others = self._labels - {label, ""}
            if not (any(len(other) == 2 for other in others) if others else self._is_required):
                rule = f"location {label!r} may be Namibia or a missing value."
                raise UnreadableError(rule, "Write NAM for Namibia, and leave a missing value blank.")
        mend = "If they are states or provinces, write their names, or match them in a `names` table."
        self._findings.warn("two-letter codes are read as those of countries.", mend, f"{label} is {member}")
        return member

    @cached_property
    def _labels(self) -> set[str]:
        return self._all_labels()

    @cached_property
    def _candidates(self) -> list[set[str]]:
        return [members for members in map(self._places.candidates, self._labels) if members]

    @cached_property
    def _company(self) -> set[str]:
        return {next(iter(members)) for members in self._candidates if len(members) == 1}
