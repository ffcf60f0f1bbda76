"""What can be observed of a disease, and what that determines."""

from collections.abc import Callable, Collection
from typing import Any, NamedTuple

import numpy as np

PREVALENCE, INCIDENCE, REMISSION = "prevalence", "incidence", "remission"
EXCESS, DEATHS, AT_BIRTH = "excess mortality", "cause-specific mortality", "birth prevalence"
SUSCEPTIBLE_INCIDENCE = "susceptible incidence"
#: The one measure of an exposure's model.
EXPOSURE = "exposure"
RATES = (INCIDENCE, REMISSION, EXCESS)
REPORTED = (PREVALENCE, *RATES, DEATHS)
#: These set the deaths of cases beside those of other people.
COMPARISONS = ("with-condition mortality", "relative risk", "standardized mortality ratio")
# A trial fit may give the disease more deaths than there are.
_LEAST_OTHER_DEATHS = 0.01


class State(NamedTuple):
    """Arrays over people. ``incidence`` is among those free of the disease."""

    incidence: Any
    remission: Any
    excess: Any
    prevalence: Any
    all_causes: Any

    @property
    def other_causes(self) -> Any:
        left, least = self.all_causes - self.excess * self.prevalence, _LEAST_OTHER_DEATHS * self.all_causes
        return np.where(left.real > least, left, least)

    @property
    def deaths_of_cases(self) -> Any:
        return self.prevalence * (self.other_causes + self.excess)


#: Each measure's numerator and denominator for a head of population. Both are summed over a row's people.
RATIOS: dict[str, Callable[[State], tuple[Any, Any]]] = {
    PREVALENCE: lambda at: (at.prevalence, 1),
    INCIDENCE: lambda at: (at.incidence * (1 - at.prevalence), 1),
    SUSCEPTIBLE_INCIDENCE: lambda at: (at.incidence * (1 - at.prevalence), 1 - at.prevalence),
    REMISSION: lambda at: (at.remission * at.prevalence, at.prevalence),
    EXCESS: lambda at: (at.excess * at.prevalence, at.prevalence),
    DEATHS: lambda at: (at.excess * at.prevalence, 1),
    "with-condition mortality": lambda at: (at.deaths_of_cases, at.prevalence),
    "relative risk": lambda at: (at.deaths_of_cases, at.prevalence * at.other_causes),
    "standardized mortality ratio": lambda at: (at.deaths_of_cases, at.prevalence * at.all_causes),
}


def determined(known: Collection[str]) -> set[str]:
    """The reported measures that follow from those that are observed or set.

    Two equations tie the five together: the compartments', and deaths = prevalence x excess mortality.
    """
    same = {SUSCEPTIBLE_INCIDENCE: INCIDENCE} | dict.fromkeys(COMPARISONS, EXCESS)
    found = {same.get(measure, measure) for measure in known} & set(REPORTED)
    if len(found & {PREVALENCE, EXCESS, DEATHS}) >= 2:
        found |= {PREVALENCE, EXCESS, DEATHS}
    is_solved = len(found - {DEATHS}) >= 3 or found >= {INCIDENCE, REMISSION, DEATHS}
    return set(REPORTED) if is_solved else found
