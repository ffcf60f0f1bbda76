"""Reading a file's places, by what else the file holds where a name alone does not settle it."""

from collections.abc import Callable
from functools import cache, cached_property

from burdenhouse.intake.batches import Findings
from burdenhouse.intake.labels import NotNeededError, UnreadableError, fold
from burdenhouse.intake.names import Hierarchy
from burdenhouse.project import read_seed

OUTSIDE, GROUP = "location outside the hierarchy", "a group of countries"
_NAMIBIA = "NA"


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
        findings: Findings,
        all_labels: Callable[[], set[str]],
        *,
        in_download: bool,
        is_foreign: bool,
        lists_countries: bool,
        is_required: bool,
    ) -> None:
        self._places, self._findings, self._all_labels = places, findings, all_labels
        self._in_download, self._is_foreign = in_download, is_foreign
        self._lists_countries, self._is_required = lists_countries, is_required

    def read(self, label: str, gbd_id: str, code: str) -> str:
        if gbd_id or self._places.is_own(label):
            return self._places.read(label, gbd_id, in_download=self._in_download)
        candidates, coded = self._places.candidates(label), self._places.by_code(code)
        if coded and coded in candidates:
            return coded
        # Beside the name of a district or a territory, a country's code says only where that lies.
        if coded and self._lists_countries and not candidates and fold(label) not in _other_places():
            rule = "these names are not known, so the places are read from their codes."
            mend = "If one is only a part of its country, add it to `locations`."
            self._findings.warn(rule, mend, f"{label!r} is {coded}")
            return coded
        if len(candidates) > 1 and (member := self._places.by_company(label, self._company)):
            rule = (
                f"{label!r} is read as the place in {self._places.parents[member]}, like the file's others."
            )
            self._findings.warn(rule, "To choose, use a `names` table.")
            return member
        if not candidates and (member := self._by_two_letters(label)):
            return member
        try:
            member = self._places.read(label, in_download=self._in_download or self._is_foreign)
        except NotNeededError:
            raise NotNeededError(GROUP if self._is_foreign else OUTSIDE) from None
        except UnreadableError:
            if not candidates:
                self._set_aside_unknown(label, code)
            raise
        if self._is_foreign and self._places.is_above_countries(member) and len(self._labels) > 1:
            raise NotNeededError(GROUP)
        return member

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
    def _company(self) -> set[str]:
        found = map(self._places.candidates, self._labels)
        return {next(iter(members)) for members in found if len(members) == 1}
