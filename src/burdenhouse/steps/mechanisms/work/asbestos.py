"""Exposure read from the excess of a disease that marks it, as mesothelioma marks asbestos."""

from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.work import excess_share, impact_ratio
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.outcomes import report, wired_outcomes
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring
from burdenhouse.steps.mechanisms.work.deaths import refuse_rates, wired_deaths
from burdenhouse.steps.mechanisms.work.exposure import DerivedExposure, ages_apart

_PER = 100_000


class _Rates(NamedTuple):
    """Per 100,000 people of the ages in `band`."""

    band: tuple[float, float]
    observed: float
    background: Floats


def impact_of_marker(study: Study, spans: Relation, deaths: Relation) -> None:
    """Slots: the marker as `deaths` and `outcome`; `background` and `heavily_exposed` rates; `derived`."""
    ((first_age,),) = spans.select("first_age").fetchall()
    for wiring in study.wirings():
        marker, outcomes = _Marker(study, wiring, deaths), wired_outcomes(study, wiring, first_age)
        exposure = DerivedExposure(study, wiring, first_age)
        for place in study.places():
            shares: dict[Group, Floats | str] = {}
            for group in (group for group in place.groups if group.end > first_age):
                rates = marker.rates(place, group) if group.start >= first_age else ages_apart(first_age)
                if isinstance(rates, str):
                    shares[group] = rates
                    report(study, place, wiring.risk_id, group, outcomes(group), rates)
                else:
                    shares[group] = marker.share_exposed(place, group, rates)
                    report(
                        study,
                        place,
                        wiring.risk_id,
                        group,
                        outcomes(group),
                        excess_share(rates.observed, rates.background),
                    )
            exposure.write(place, [wiring["derived"].category], shares)
        exposure.finish()


class _Marker:
    def __init__(self, study: Study, wiring: Wiring, deaths: Relation) -> None:
        self.study, self.wiring, self._deaths = study, wiring, wired_deaths(deaths, wiring)
        for source in (wiring["background"], wiring["heavily_exposed"]):
            message = f"`{source.name}` is negative. Give deaths per 100,000 people"
            refuse_rates(study, wiring, source, "least(val, lower) < 0", message)

    def rates(self, place: Place, group: Group) -> _Rates | str:
        """The observed rate is taken over the same ages as the background rate that it is compared with."""
        source = self.wiring["background"]
        series = place.history(source).series()
        if (background := series.at(group, place.year)) is None:
            return f"`{source.name}`"
        _, _, start, end = series.timeline.rows[series.row_at(group, place.year)]
        parts = [
            (each.end - each.start, each.population, self._deaths[place.id, each.id])
            for each in place.groups
            if each.sex == group.sex and start <= each.start and each.end <= end
            if each.population is not None and (place.id, each.id) in self._deaths
        ]
        years, people, deaths = np.reshape(np.array(parts, float), (-1, 3)).sum(axis=0).tolist()
        if abs(years - (end - start)) > 1e-6 or not people:
            cause = self.study.cause_name(self.wiring["deaths"].cause_id or 0)
            return f"`population`, and Deaths from `{cause}`, at all of the ages in a row of `{source.name}`"
        return _Rates((start, end), _PER * deaths / people, background.mean)

    def share_exposed(self, place: Place, group: Group, rates: _Rates) -> Floats | str:
        source, background = self.wiring["heavily_exposed"], self.wiring["background"]
        series, results = place.history(source).series(), self.study.results
        row, heavy = series.row_at(group, place.year), series.at(group, place.year)
        if heavy is None or series.timeline.rows[row][2:] != rates.band:
            return f"`{source.name}`, in the same age bands as `{background.name}`"
        if heavy.mean.mean() <= rates.background.mean():
            message = f"`{source.name}` is not above `{background.name}`. Give both per 100,000 people"
            results.fault(self.wiring.risk_id, message, filter(None, [int(series.record_ids[row])]))
        elif heavy.mean.mean() < rates.observed:
            message = (
                f"the observed death rate is above `{source.name}`, so everyone counts as exposed."
                " Check that it is per 100,000 people"
            )
            results.note(self.wiring.risk_id, message, filter(None, [int(series.record_ids[row])]))
        return impact_ratio(rates.observed, rates.background, heavy.mean)[None]
