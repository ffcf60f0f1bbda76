"""The share of a cohort's past infections that a risk caused: from a relative risk, or an absolute one."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np

from burdenhouse.methods.arrays import Flags, Floats
from burdenhouse.methods.cohorts import Lives, cumulative_paf, paf_from_absolute_risk, possible_incidence
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.cohorts.spans import Span, spans_by_risk
from burdenhouse.steps.mechanisms.lives import NARROW_BANDS, along, cohorts_of, is_one_cohort, note_if_held
from burdenhouse.steps.mechanisms.outcomes import report, wired_outcomes
from burdenhouse.steps.mechanisms.risks import Outcome
from burdenhouse.steps.mechanisms.rows import row_draws, rows_of
from burdenhouse.steps.mechanisms.series import Trace
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring

#: What a cohort may lack, and [cohorts] flags of those that do. The first that a cohort lacks is named.
Gaps = dict[str, Flags]


def by_relative_risk(study: Study, spans: Relation) -> None:
    """Slots: `exposure`, in categories with relative risks of infection; `incidence`; `outcome`."""
    for wiring in study.wirings():
        mechanism = _ByRelativeRisk(study, wiring, spans_by_risk(spans)[wiring.risk])
        for place in study.places():
            mechanism.run(place)


def by_absolute_risk(study: Study, spans: Relation, built_in: Relation) -> None:
    """Slots: `prevalence`; `among_exposed` and `incidence`, the two rates of infection; each `outcome`."""
    rates = {row["indicator"]: row for row in rows_of(built_in)}
    for wiring in study.wirings():
        span = spans_by_risk(spans)[wiring.risk]
        mechanism = _ByAbsoluteRisk(study, wiring, span, rates.get(wiring["among_exposed"].name))
        for place in study.places():
            mechanism.run(place)


class _Infections:
    outcomes: Callable[[Group], list[Outcome]]

    def __init__(self, study: Study, wiring: Wiring, span: Span) -> None:
        self.study, self.wiring, self.span = study, wiring, span

    def groups(self, place: Place) -> list[Group]:
        """Those that the pair applies to. Any that is too wide for a cohort is reported as missing."""
        groups = [group for group in place.groups if self.outcomes(group)]
        for group in groups:
            if not is_one_cohort(group):
                report(self.study, place, self.wiring.risk_id, group, self.outcomes(group), NARROW_BANDS)
        return groups

    def trace(self, place: Place, slot: str, sex: str, lives: Lives, category: str = "") -> Trace:
        found = along(place.history(self.wiring[slot]).series(category), sex, lives)
        note_if_held(self.study, self.wiring.risk_id, self.wiring[slot], found.is_early | found.is_late)
        return found

    def incidence(self, place: Place, sex: str, lives: Lives) -> tuple[Floats, Gaps]:
        source, since = self.wiring["incidence"], self.span.incidence_from
        found = along(place.history(source).series(), sex, lives)
        is_absent = lives.any(found.is_unknown | (found.is_early & (lives.years >= since)))
        is_held = (found.is_early | found.is_late) & ~is_absent[lives.cohort]
        note_if_held(self.study, self.wiring.risk_id, source, is_held)
        return possible_incidence(found.values), {
            f"`{source.name}` at each cohort's past ages, back to {since}": is_absent,
            f"`{source.name}` above 0 in some year of each cohort's life": ~lives.any(
                found.values.max(axis=1) != 0
            ),
        }

    @staticmethod
    def first_gap(gaps: Gaps, cohort: int) -> str | None:
        return next((lacks for lacks, flags in gaps.items() if flags[cohort]), None)


class _ByRelativeRisk(_Infections):
    def __init__(self, study: Study, wiring: Wiring, span: Span) -> None:
        super().__init__(study, wiring, span)
        pairs = study.read("int_pairs").filter(f"risk_id = {wiring.risk_id}")
        self._given_cause = dict(pairs.select("cause_id, given_cause_id").fetchall())
        self._has_incidence = study.given.has(wiring["incidence"].risk_id)
        self.outcomes, self._risks_at = cache(self._outcomes), cache(self._risks_at_age)

    def run(self, place: Place) -> None:
        for sex, groups, whole in cohorts_of(self.groups(place), place.year):
            lives = whole.where(self.span.holds(whole))
            incidence, gaps = self.incidence(place, sex, lives)
            is_needed = ~np.any(list(gaps.values()), axis=0)[lives.cohort]
            by_pair: dict[tuple[int, str], tuple[Floats, Gaps]] = {}
            for cohort, group in enumerate(groups):
                for outcome in self.outcomes(group):
                    pair = self._given_cause[outcome.cause_ids[0]], outcome.paf_measure
                    if pair not in by_pair:
                        yearly, unknown = self._yearly_pafs(place, sex, lives, is_needed, pair)
                        by_pair[pair] = cumulative_paf(lives, yearly, incidence), gaps | unknown
                    self._report(place, group, outcome, by_pair[pair][0][cohort], by_pair[pair][1], cohort)

    def _report(
        self, place: Place, group: Group, outcome: Outcome, paf: Floats, gaps: Gaps, cohort: int
    ) -> None:
        study, wiring = self.study, self.wiring
        if group.middle < self.span.first_age:
            report(study, place, wiring.risk_id, group, [outcome], np.zeros(1))
        elif lacks := self.first_gap(gaps, cohort) or self._lacks_this_year(place, group, outcome):
            report(study, place, wiring.risk_id, group, [outcome], lacks)
        else:
            highest = np.max(
                [study.risks.points(each)[1][0] for each in outcome.function_ids.values()], axis=0
            )
            report(study, place, wiring.risk_id, group, [outcome], paf, highest)

    def _outcomes(self, group: Group) -> list[Outcome]:
        """With no incidence in the study, a pair with the study's own relative risks stays generic."""
        study, risk_id = self.study, self.wiring.risk_id
        found = []
        for outcome in study.risks.outcomes(risk_id, group, risk_id):
            cause_ids = tuple(
                cause_id
                for cause_id in outcome.cause_ids
                if self.wiring["outcome"].cause_id in study.ancestors[cause_id]
                and (self._has_incidence or not study.risks.is_given(risk_id, cause_id))
            )
            found += [outcome._replace(cause_ids=cause_ids)] if cause_ids else []
        return found

    def _risks_at_age(self, pair: tuple[int, str], sex: str, age: int) -> dict[str, Floats]:
        """The excess relative risk of each category that has any."""
        risks, (cause_id, measure) = self.study.risks, pair
        functions = risks.given_for(self.wiring.risk_id, cause_id, Group(sex, age, age + 1), measure)
        excess = {key: risks.points(function_id)[1][0] - 1 for key, function_id in functions.items() if key}
        return {key: each for key, each in excess.items() if each.any()}

    def _yearly_pafs(
        self, place: Place, sex: str, lives: Lives, is_needed: Flags, pair: tuple[int, str]
    ) -> tuple[Floats, Gaps]:
        sampler = self.study.sampler
        by_age = [self._risks_at(pair, sex, age) for age in range(lives.age.max(initial=0) + 1)]
        excess, none = np.zeros((len(lives.age), sampler.width), sampler.dtype), np.zeros(sampler.width)
        for key in sorted({key for each in by_age for key in each}):
            risks = np.array([each.get(key, none) for each in by_age], sampler.dtype)
            matters = (np.abs(risks).max(axis=1) > 0)[lives.age] & is_needed
            shares = self.trace(place, "exposure", sex, lives.where(matters), key)
            excess[matters] += shares.values * risks[lives.age[matters]]
        return excess / (1 + excess), {
            "exposure at each cohort's past ages": lives.any(np.isnan(excess[:, 0]))
        }

    def _lacks_this_year(self, place: Place, group: Group, outcome: Outcome) -> str | None:
        found = place.factual.history(self.wiring["exposure"]).all_at(group, place.year)
        functions, risks = outcome.function_ids, self.study.risks
        if (
            "" in {*functions, *found}
            or risks.generic_mean(self.wiring.risk_id, group, found, functions) is None
        ):
            return "the study year's exposure, in categories that each have a relative risk of infection"
        return None


class _ByAbsoluteRisk(_Infections):
    def __init__(self, study: Study, wiring: Wiring, span: Span, built_in: dict[str, Any] | None) -> None:
        super().__init__(study, wiring, span)
        self.outcomes, self._built_in = wired_outcomes(study, wiring, span.first_age), None
        if built_in:
            self._built_in = row_draws(built_in, study.sampler, f"built in|{built_in['indicator']}", 1.0)

    def run(self, place: Place) -> None:
        for sex, groups, lives in cohorts_of(self.groups(place), place.year):
            incidence, gaps = self.incidence(place, sex, lives)
            is_exposed = self.span.holds(lives)
            exposed = lives.where(is_exposed)
            rates = {
                slot: self._values(place, slot, sex, exposed) for slot in ("prevalence", "among_exposed")
            }
            for slot, values in rates.items():
                lacks = f"`{self.wiring[slot].name}` at ages {self.span.first_age}-{self.span.last_age}"
                gaps[lacks] = exposed.any(np.isnan(values[:, 0]))
            found = paf_from_absolute_risk(rates["prevalence"], rates["among_exposed"], incidence[is_exposed])
            self._note_if_capped(exposed, found, list(gaps.values()))
            yearly = np.zeros_like(incidence)
            yearly[is_exposed] = np.minimum(found, 1)
            for cohort, paf in enumerate(cumulative_paf(lives, yearly, incidence)):
                group, gap = groups[cohort], self.first_gap(gaps, cohort)
                report(self.study, place, self.wiring.risk_id, group, self.outcomes(group), gap or paf)

    def _values(self, place: Place, slot: str, sex: str, lives: Lives) -> Floats:
        is_given = self.study.given.has(self.wiring[slot].risk_id, place.location_id)
        if slot == "among_exposed" and self._built_in is not None and not is_given:
            return np.broadcast_to(self._built_in, (len(lives.age), self.study.sampler.width))
        return self.trace(place, slot, sex, lives).values

    def _note_if_capped(self, lives: Lives, yearly: Floats, gaps: Sequence[Flags]) -> None:
        if (lives.any(yearly.mean(axis=1) > 1) & ~np.any(gaps, axis=0)).any():
            prevalence, among_exposed, incidence = (
                self.wiring[slot].name for slot in ("prevalence", "among_exposed", "incidence")
            )
            self.study.results.note(
                self.wiring.risk_id,
                f"at some ages `{prevalence}` x `{among_exposed}` is above `{incidence}`, so all of those"
                " years' infections are attributed. Check all three, which are per person",
            )
