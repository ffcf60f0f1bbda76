"""The share of injuries that happen at work, from fatal injury rates."""

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.work import injury_ratio
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.outcomes import report, wired_outcomes
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring
from burdenhouse.steps.mechanisms.work.deaths import refuse_rates, wired_deaths
from burdenhouse.steps.mechanisms.work.exposure import ages_apart, whole_workforce

# One worker in fifty each year. A rate above it was written per 100,000, or per 1,000.
_HIGHEST_RATE = 0.02


def injuries_at_work(study: Study, spans: Relation, deaths: Relation) -> None:
    """Slots: `employment`; `industries`; `death_rate`; `deaths`, the denominator; each `outcome`."""
    ((first_age,),) = spans.select("first_age").fetchall()
    for wiring in study.wirings():
        mechanism, outcomes = _Injuries(study, wiring, deaths), wired_outcomes(study, wiring, first_age)
        for place in study.places():
            for group in filter(outcomes, place.groups):
                found = mechanism.paf(place, group) if group.start >= first_age else ages_apart(first_age)
                report(study, place, wiring.risk_id, group, outcomes(group), found)


class _Injuries:
    def __init__(self, study: Study, wiring: Wiring, deaths: Relation) -> None:
        self.study, self.wiring, self._deaths = study, wiring, wired_deaths(deaths, wiring)
        rate = wiring["death_rate"]
        message = (
            f"`{rate.name}` is not between 0 and {_HIGHEST_RATE}. It is per worker: write 4 per 100,000"
            " as 0.00004"
        )
        refuse_rates(study, wiring, rate, f"val > {_HIGHEST_RATE} or val < 0", message)

    def paf(self, place: Place, group: Group) -> Floats | str:
        employment, cause = (
            self.wiring["employment"],
            self.study.cause_name(self.wiring["deaths"].cause_id or 0),
        )
        employed = place.history(employment).at(group, place.year)
        if employed is None:
            return f"`{employment.name}` at each working age (0 for none)"
        if not employed.mean.any():
            return employed.mean
        rate = self._death_rate(place, group)
        if isinstance(rate, str):
            return rate
        if group.population is None:
            return "`population` for each of the burden's groups"
        if not (deaths := self._deaths.get((place.id, group.id))):
            return f"Deaths above 0 in `burden` for `{cause}`, or for every cause under it"
        ratio = injury_ratio(rate, employed.mean, group.population, deaths)
        if ratio.mean() > 1:
            self.study.results.note(
                self.wiring.risk_id,
                f"in some groups deaths at work outnumber those from `{cause}`, so the PAF is held at 1."
                f" Check `{self.wiring['death_rate'].name}`",
            )
        return np.minimum(ratio, 1)

    def _death_rate(self, place: Place, group: Group) -> Floats | str:
        """Among all workers: as given, or else from the industries'."""
        source, industries = self.wiring["death_rate"], self.wiring["industries"]
        rates = place.history(source)
        if overall := rates.at(group, place.year):
            return overall.mean
        lacks = f"`{source.name}`: for all workers, or for each category of `{industries.name}`, summing to 1"
        if (shares := whole_workforce(place.history(industries), group, place.year)) is None:
            return lacks
        total = np.zeros(self.study.sampler.width)
        for key, share in shares.items():
            if share.any():
                if (rate := rates.at(group, place.year, key)) is None:
                    return lacks
                total += share * rate.mean
        return total
