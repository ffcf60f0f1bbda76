"""The blood lead that each group's birth cohort has had, and the constants of lead's methods."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.shifts.cohort import Cohorts
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.rows import row_draws, rows_of
from burdenhouse.steps.mechanisms.series import Quantity, Series
from burdenhouse.steps.mechanisms.study import Place, Source, Study

# Table 4 takes those of 95 and over to be this old.
_OLDEST_START, _OLDEST_AGE = 95, 97.5
_WIDEST_COHORT, _YOUNGEST_OPEN_COHORT = 10, 80


class Constants:
    """The seed `lead_constants`."""

    def __init__(self, seed: Relation) -> None:
        self._rows = {row["name"]: row for row in rows_of(seed)}

    def __getitem__(self, name: str) -> float:
        return float(self._rows[name]["val"])

    def drawn(self, name: str, study: Study) -> Floats:
        return row_draws(self._rows[name], study.sampler, f"lead|{name}")


def cohort_age(group: Group) -> float:
    return _OLDEST_AGE if group.start == _OLDEST_START and group.end > 100 else group.middle


class BloodLead:
    def __init__(self, study: Study, source: Source, constants: Constants) -> None:
        self._study, self._source, self._constants = study, source, constants
        rise_years = constants["rise_start_year"], constants["rise_end_year"]
        self._cohorts = lru_cache(maxsize=8)(lambda timeline: Cohorts(timeline, rise_years))
        self.lacks = (
            f"means of {source.name} for the burden's sexes, at every age, from {rise_years[1]:.0f}"
            " or each cohort's birth up to the study's year"
        )

    def tmrel(self, group: Group) -> Floats:
        supplied = self._study.risks.tmrel(self._source.risk_id, group)
        return (
            self._constants.drawn("preindustrial_blood_lead", self._study) if supplied is None else supplied
        )

    def in_childhood(self, place: Place, group: Group) -> Quantity | None:
        """At the age when it sets IQ, or now in those who are younger."""
        age = min(cohort_age(group), self._constants["iq_exposure_age"])
        return self._along(place, group, Cohorts.at_age, age)

    def cumulative(self, place: Place, group: Group) -> Quantity | None:
        """Summed over the years of life. SDs add too, as they do if people keep their rank."""
        return self._along(place, group, Cohorts.up_to_age, cohort_age(group))

    def _along(
        self,
        place: Place,
        group: Group,
        weigh: Callable[[Cohorts, str, float, float], Floats | None],
        age: float,
    ) -> Quantity | None:
        rows = place.history(self._source).series()
        weights = weigh(self._cohorts(rows.timeline), group.sex, place.year - cohort_age(group), age)
        if weights is None:
            return None
        read = np.flatnonzero(weights[:-1])
        self._report(rows, read, group)
        mean = weights[read] @ rows.means(read) + weights[-1] * self._constants["preindustrial_blood_lead"]
        dtype = self._study.sampler.dtype
        return Quantity(mean.astype(dtype), np.full(len(mean), weights[read] @ rows.sds[read], dtype))

    def _report(self, rows: Series, read: np.ndarray, group: Group) -> None:
        results, risk_id = self._study.results, self._source.risk_id
        if undated := [row for row in read.tolist() if rows.timeline.rows[row].year is None]:
            message = (
                "rows without a year are taken to hold in the past too, when blood lead was often far higher."
            )
            results.note(risk_id, message, filter(None, rows.record_ids[undated].tolist()))
        if group.end - group.start > _WIDEST_COHORT and group.start < _YOUNGEST_OPEN_COHORT:
            message = "wide age bands are followed as one birth cohort. Give the burden in five-year bands."
            results.note(risk_id, message)
