"""The mean relative risk of a population whose exposure follows an ensemble distribution.

Integrating by parts turns the mean into an area under the share of people beyond each level:

    mean RR = RR(a) + integral from a upwards of RR'(x) P(X > x) dx

where a is the lowest exposure that counts, and likewise downwards with P(X < x). The share is bounded where a
density is not, the kink at the TMREL becomes an end of the range, and all causes use the same shares.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.curve_means import curve_means
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.families import checked_moments
from burdenhouse.methods.log_linear_means import log_linear_means
from burdenhouse.methods.risk_functions import (
    Curve,
    Harmful,
    LogLinear,
    RiskFunction,
    as_floats,
    check_draws,
    check_finite,
    check_no_overflow,
    checked_tmrel,
)
from burdenhouse.methods.tails import Exposures


def mean_relative_risks(
    ensemble: Ensemble,
    mean: Floats,
    sd: Floats,
    functions: Sequence[RiskFunction],
    tmrel: Floats,
    harmful: Harmful,
    shift: Floats | None = None,
) -> Floats:
    """The mean of RR(X + shift) over each exposure distribution X, as [functions, rows, draws].

    ``mean`` is [rows, draws], ``sd`` [rows, 1] or [rows, draws], ``tmrel`` [draws] and ``shift`` [rows, 1].
    The result is float32 if ``mean`` is, and otherwise float64. The PAF is 1 - 1 / result.
    Raises ValueError for a mean or SD that is not positive, shapes that disagree, or a result that overflows.
    Safe to call from several threads.
    """
    mean = as_floats(mean)
    dtype = mean.dtype
    if mean.ndim != 2:
        raise ValueError(f"mean must have shape [rows, draws], not {list(mean.shape)}.")
    rows, draws = mean.shape
    mean, sd = checked_moments(mean, sd)
    shift = np.zeros((rows, 1)) if shift is None else np.asarray(shift, dtype=np.float64)
    if sd.shape not in ((rows, 1), (rows, draws)):
        raise ValueError(f"sd must have shape [{rows}, 1] or [{rows}, {draws}], not {list(sd.shape)}.")
    if shift.shape != (rows, 1):
        raise ValueError(f"shift must have shape [{rows}, 1], not {list(shift.shape)}.")
    check_finite("The shift", shift)
    tmrel = checked_tmrel(tmrel, harmful, draws) + np.zeros(draws)

    log_linear: dict[int, LogLinear] = {}
    curves_by_levels: dict[bytes, dict[int, Curve]] = defaultdict(dict)
    for index, function in enumerate(functions):
        check_draws("A risk function", function.draws, draws)
        if isinstance(function, LogLinear):
            log_linear[index] = function
        else:
            curves_by_levels[function.levels.tobytes()][index] = function

    result = np.empty((len(functions), rows, draws), dtype)
    if result.size == 0:
        return result
    # Overflow is reported once, from the result.
    with np.errstate(all="ignore"):
        exposures = Exposures.of(ensemble, mean, sd, shift)
        if log_linear:
            result[list(log_linear)] = log_linear_means(
                exposures, [*log_linear.values()], tmrel, harmful, dtype
            )
        for curves in curves_by_levels.values():
            result[list(curves)] = curve_means(exposures, [*curves.values()], tmrel, harmful, dtype)
    check_no_overflow(result)
    return result
