"""A risk that is met at school, and whose effect wanes with the years since its onset."""

from functools import cache

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.cohorts import Lives, onsets
from burdenhouse.methods.draws import interval_draws
from burdenhouse.steps.arrays import Relation, numbers
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.cohorts.spans import Span, spans_by_risk
from burdenhouse.steps.mechanisms.lives import NARROW_BANDS, along, cohorts_of, is_one_cohort, note_if_held
from burdenhouse.steps.mechanisms.outcomes import report, wired_outcomes
from burdenhouse.steps.mechanisms.risks import Outcome, Shift
from burdenhouse.steps.mechanisms.rows import has_rows
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring

_YEARS = np.arange(126.0)[:, None]


def years_since_onset(study: Study, spans: Relation, persistence: Relation) -> None:
    """Slots: `prevalence` among pupils; `attendance`; `since`, with the curves; `ever`; each `outcome`."""
    for wiring in study.wirings():
        mechanism = _Onsets(study, wiring, spans_by_risk(spans)[wiring.risk], persistence)
        for place in study.places() if mechanism.has_usable_curves() else ():
            mechanism.run(place)


class _Onsets:
    def __init__(self, study: Study, wiring: Wiring, span: Span, persistence: Relation) -> None:
        self.study, self.wiring, self.span = study, wiring, span
        self._curves = study.read("int_risk_functions").filter(f"risk_id = {wiring['since'].risk_id}")
        self._has_curves = has_rows(self._curves)
        self._expected = wired_outcomes(study, wiring, span.first_age)
        self._persistence = self._read_persistence(persistence)
        self._curve = cache(self._read_curve)

    def has_usable_curves(self) -> bool:
        """A fitted or log-linear risk is 1 at its lowest level, which here is the most exposed."""
        wrong = self._curves.filter("form != 'curve' or ln_rrs is not null").select("record_ids").fetchall()
        if wrong:
            self.study.results.fault(
                self.wiring.risk_id,
                f"`{self.wiring['since'].name}` needs relative risks against people who were never exposed."
                " Give them in `relative_risks`, with the years in `level`",
                (record_id for (record_ids,) in wrong for record_id in record_ids if record_id),
            )
        return not wrong

    def run(self, place: Place) -> None:
        study, wiring = self.study, self.wiring
        for group in place.groups:
            if group.end <= self.span.first_age:
                report(study, place, wiring.risk_id, group, self._outcomes(group), np.zeros(1))
            elif not is_one_cohort(group):
                report(study, place, wiring.risk_id, group, self._outcomes(group), NARROW_BANDS)
        of_age = [group for group in place.groups if group.end > self.span.first_age]
        for sex, groups, whole in cohorts_of(of_age, place.year):
            lives = whole.where(self.span.holds(whole))
            shares, gaps = self._shares(place, sex, lives)
            for cohort, group in enumerate(groups):
                if cohort in gaps:
                    report(study, place, wiring.risk_id, group, self._outcomes(group), gaps[cohort])
                else:
                    own = lives.cohort == cohort
                    self._report(place, group, shares[own], lives.years_ago[own].tolist())

    def _outcomes(self, group: Group) -> list[Outcome]:
        if not self._has_curves:
            return self._expected(group)
        return self.study.risks.outcomes(self.wiring["since"].risk_id, group, self.wiring.risk_id)

    def _shares(self, place: Place, sex: str, lives: Lives) -> tuple[Floats, dict[int, str]]:
        """The share first exposed at each point, and what each cohort lacks, if anything."""
        span, sampler = self.span, self.study.sampler
        gaps: dict[int, str] = {}
        prevalence = np.zeros((span.last_age - span.first_age + 1, lives.count, sampler.width), sampler.dtype)
        points = lives.age - span.first_age, lives.cohort
        prevalence[points] = 1
        for source in (self.wiring["attendance"], self.wiring["prevalence"]):
            found = along(place.history(source).series(), sex, lives)
            note_if_held(self.study, self.wiring.risk_id, source, found.is_early | found.is_late)
            prevalence[points] *= found.values
            lacks = f"`{source.name}` at ages {span.first_age}-{span.last_age}"
            gaps |= dict.fromkeys(lives.cohort[found.is_unknown].tolist(), lacks)
        if self._persistence is None:
            return prevalence[points], dict.fromkeys(range(lives.count), "rows in `persistence`") | gaps
        return onsets(prevalence, self._persistence)[points], gaps

    def _report(self, place: Place, group: Group, shares: Floats, years_since: list[int]) -> None:
        study, wiring, ever = self.study, self.wiring, np.minimum(shares.sum(axis=0), 1)
        study.results.exposure(place.id, wiring["ever"].risk_id, [group], Quantity(ever))
        if ever.mean() > 0.999:
            study.results.note(
                wiring.risk_id,
                f"in some cohorts everyone has had an onset, so later ones are not counted. Check"
                f" `{wiring['prevalence'].name}` and `persistence`",
            )
        for outcome in self._outcomes(group):
            if not self._has_curves:
                report(
                    study,
                    place,
                    wiring.risk_id,
                    group,
                    [outcome],
                    f"relative risks for `{wiring['since'].name}`",
                )
                continue
            risks, ends_at = self._curve(outcome.function_ids[""])
            if max(years_since, default=0) > ends_at:
                study.results.note(
                    wiring.risk_id,
                    f"a curve of `{wiring['since'].name}` ends away from 1, and its last value is kept for"
                    " life. Extend it to the oldest age, or to where the risk is 1",
                )
            excess = (shares * (risks[years_since] - 1)).sum(axis=0)
            report(study, place, wiring.risk_id, group, [outcome], excess / (1 + excess), risks.max(axis=0))

    def _read_curve(self, function_id: int) -> tuple[Floats, float]:
        """[years, draws], and the level past which it is a guess."""
        levels, risks = self.study.risks.points(function_id)
        by_year = Shift(levels, None, risks).at(_YEARS).astype(risks.dtype)
        return by_year, np.inf if abs(np.median(risks[-1]) - 1) < 0.005 else levels[-1]

    def _read_persistence(self, persistence: Relation) -> Floats | None:
        study, risk_id = self.study, self.wiring.risk_id
        table = persistence.filter(f"risk_id = {risk_id}").order("years_later").to_arrow_table()
        if not table.num_rows:
            return None
        record_ids = table["record_id"].to_pylist()
        study.results.used.update(record_ids)
        years, val, lower, upper = numbers(table, "years_later", "val", "lower", "upper")
        longest = self.span.last_age - self.span.first_age
        if years[-1] < longest and val[-1] > 0:
            message = f"`persistence` ends before {longest} years, and keeps its last value. Add later rows"
            study.results.note(risk_id, message, record_ids[-1:])
        scores = study.sampler.normal_scores([f"persistence|{self.wiring.risk}"])
        draws = interval_draws(val, lower, upper, scores, ceiling=1.0)
        curve = Shift(np.r_[0, years], None, np.vstack([np.ones_like(draws[0]), draws]))
        return curve.at(_YEARS[: longest + 1]).astype(draws.dtype)
