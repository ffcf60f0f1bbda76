"""Exposure from employment, the industries that people work in, and the share exposed in each."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Flags, Floats
from burdenhouse.steps.arrays import Relation, Row
from burdenhouse.steps.mechanisms.bands import Group, most_specific
from burdenhouse.steps.mechanisms.lives import NARROW_BANDS, Cohorts, along, cohorts_of, note_if_held
from burdenhouse.steps.mechanisms.rows import row_draws, rows_of
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring
from burdenhouse.steps.mechanisms.work.exposure import DerivedExposure


class Window(NamedTuple):
    """The years before the study's that exposure is averaged over. Both ends count."""

    latest: int
    earliest: int


class Rates(NamedTuple):
    categories: list[str]
    industry_keys: list[str]
    #: [categories, industries, draws]
    values: Floats


def by_industry(study: Study, spans: Relation, rates: Relation, turnover: Relation) -> None:
    """Slots: `employment`; `industries`; and `turnover` if the share ever exposed is wanted, not a mean."""
    ((first_age, years_averaged),) = spans.select("first_age, years_averaged").fetchall()
    if not (wirings := study.wirings()):
        return
    risks = [
        _Risk(DerivedExposure(study, wiring, first_age), rates, turnover, years_averaged)
        for wiring in wirings
    ]
    for place in study.places():
        adults = [group for group in place.groups if group.start >= first_age]
        workforces: dict[tuple[int, int], list[_Workforce]] = {}
        for risk in risks:
            wiring = risk.exposure.wiring
            key = wiring["employment"].risk_id, wiring["industries"].risk_id
            if key not in workforces:
                reach = max(each.reach for each in risks)
                workforces[key] = [
                    _Workforce(study, wiring, place, cohorts, first_age, reach)
                    for cohorts in cohorts_of(adults, place.year)
                ]
            risk.run(place, adults, workforces[key])
    for risk in risks:
        risk.exposure.finish()


class _Workforce:
    """The share of one sex's cohorts that worked in each industry, in each past year. Risks share it."""

    def __init__(
        self, study: Study, wiring: Wiring, place: Place, cohorts: Cohorts, first_age: int, reach: int
    ) -> None:
        self.groups, self._sex, self._study, self._wiring = cohorts.groups, cohorts.sex, study, wiring
        self._lives = cohorts.lives.where(
            (cohorts.lives.age >= first_age) & (cohorts.lives.years_ago <= reach)
        )
        self._employment = along(place.history(wiring["employment"]).series(), self._sex, self._lives)
        self._industries = place.history(wiring["industries"])
        self._workers: dict[str, tuple[Floats, Flags]] = {}
        self._means: dict[tuple[str, Window], Floats] = {}

    def mean(self, risk_id: int, industry_key: str, window: Window) -> Floats:
        """[cohorts, draws], over the window's years of working age."""
        lives, employment = self._lives, self._employment
        if industry_key not in self._workers:
            shares = along(self._industries.series(industry_key), self._sex, lives)
            workers: Floats = employment.values * shares.values
            # Where nobody works, the industries need not be known.
            workers[shares.is_unknown & ~employment.values.any(axis=1)] = 0
            self._workers[industry_key] = workers, shares.is_early | shares.is_late
        workers, is_held = self._workers[industry_key]
        counted = (window.latest <= lives.years_ago) & (lives.years_ago <= window.earliest)
        for slot, flags in (
            ("employment", employment.is_early | employment.is_late),
            ("industries", is_held),
        ):
            note_if_held(self._study, risk_id, self._wiring[slot], flags & counted)
        if (industry_key, window) not in self._means:
            self._means[industry_key, window] = lives.mean(workers, counted)
        return self._means[industry_key, window]


class _Risk:
    def __init__(self, exposure: DerivedExposure, rates: Relation, turnover: Relation, years: int) -> None:
        self.exposure, self._study, self._wiring = exposure, exposure.study, exposure.wiring
        self._rates, self._turnover = (
            rows_of(each.filter(f"risk_id = {self._wiring.risk_id}")) for each in (rates, turnover)
        )
        self._rates_in: dict[int, list[Row]] = defaultdict(list)
        for row in self._rates:
            self._rates_in[row["location_id"] or 0].append(row)
        self._drawn: dict[int, Floats] = {}
        self._lifetime = None if "turnover" in self._wiring.slots else Window(0, years - 1)
        self.reach = max([years - 1, *(row["longest_latency"] for row in self._turnover)])
        self._check_industries()

    def run(self, place: Place, adults: Sequence[Group], workforces: Sequence[_Workforce]) -> None:
        rates = self._rates_for(place)
        if rates is None:
            self.exposure.write(
                place, [], dict.fromkeys(adults, "rows in `workplace_exposure` for the place")
            )
            return
        found: dict[Group, Floats | str] = dict.fromkeys(adults, NARROW_BANDS)
        for workforce in workforces:
            shares: dict[Window, Floats] = {}
            for cohort, group in enumerate(workforce.groups):
                if (duration := self._duration(group)) is None:
                    found[group] = "a row in `turnover_factors` for each sex and age"
                    continue
                window, factor = duration
                if window not in shares:
                    workers = [
                        workforce.mean(self._wiring.risk_id, key, window) for key in rates.industry_keys
                    ]
                    shares[window] = np.einsum("igd,kid->gkd", np.array(workers), rates.values)
                own = shares[window][cohort]
                found[group] = self._lacks_workers if np.isnan(own[0, 0]) else own * factor
        self.exposure.write(place, rates.categories, found)

    @property
    def _lacks_workers(self) -> str:
        return (
            f"`{self._wiring['employment'].name}` at each age from {self.exposure.first_age}, or"
            f" `{self._wiring['industries'].name}` for each industry that has a rate (0 for none)"
        )

    def _duration(self, group: Group) -> tuple[Window, Floats | float] | None:
        if self._lifetime:
            return self._lifetime, 1.0
        if not (rows := most_specific(self._turnover, group)):
            return None
        window = Window(int(rows[0]["shortest_latency"]), int(rows[0]["longest_latency"]))
        return window, self._draws(rows[0], "turnover", np.inf)

    def _rates_for(self, place: Place) -> Rates | None:
        """The row of the nearest place above holds, for each category and industry."""
        rows = {
            (row["category_key"], row["industry_key"]): row
            for location_id in (0, *reversed(place.lineage))
            for row in self._rates_in.get(location_id, ())
        }
        if not rows:
            return None
        labels = {key: row["category"] for (key, _), row in sorted(rows.items(), key=lambda each: each[0])}
        industry_keys, sampler = sorted({key for _, key in rows}), self._study.sampler
        values = np.zeros((len(labels), len(industry_keys), sampler.width), sampler.dtype)
        for (category_key, industry_key), row in rows.items():
            cell = list(labels).index(category_key), industry_keys.index(industry_key)
            values[cell] = self._draws(row, "workplace exposure", 1.0)
        return Rates(list(labels.values()), industry_keys, values)

    def _draws(self, row: Row, kind: str, ceiling: float) -> Floats:
        """All of a risk's rows of one kind move together, in every place."""
        if row["record_id"] not in self._drawn:
            name = f"{kind}|{self._wiring.risk}"
            self._drawn[row["record_id"]] = row_draws(row, self._study.sampler, name, ceiling)
            self._study.results.used.add(row["record_id"])
        return self._drawn[row["record_id"]]

    def _check_industries(self) -> None:
        source = self._wiring["industries"]
        shares = self._study.read("int_quantities").filter(f"risk_id = {source.risk_id}")
        known = {key for (key,) in shares.select("category_key").distinct().fetchall()}
        if known and (
            strays := [row["record_id"] for row in self._rates if row["industry_key"] not in known]
        ):
            self._study.results.fault(
                self._wiring.risk_id,
                f"these industries are no category of `{source.name}`. Spell them alike, or add their shares",
                strays,
            )
