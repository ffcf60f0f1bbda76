"""The shapes of the three families that have none in closed form, each from ln(1 + CV^2)."""

from collections.abc import Callable

import numpy as np
from scipy import special

from burdenhouse.methods.arrays import Array

#: They are solved for between these coefficients of variation.
SOLVABLE_CV = (1e-9, 1e12)


def weibull_shape(log_moment_ratio: Array) -> Array:
    return np.exp(-_log_of_one_over_weibull_shape(np.log(log_moment_ratio)))


def inverse_weibull_shape(log_moment_ratio: Array) -> Array:
    return 2 / special.expit(_logit_of_two_over_inverse_weibull_shape(np.log(log_moment_ratio)))


def log_logistic_shape(log_moment_ratio: Array) -> Array:
    return 2 / special.expit(_logit_of_two_over_log_logistic_shape(np.log(log_moment_ratio)))


class _Inverse:
    """Solves f(w) = target for a smooth, rising f, by reading a table of f backwards."""

    def __init__(self, function: Callable[[Array], Array], first: float, last: float) -> None:
        self._function = function
        self._arguments = np.linspace(first, last, 2000)
        self._values = function(self._arguments)

    def __call__(self, target: Array) -> Array:
        root = first_guess = np.interp(target, self._values, self._arguments)
        # Each pass takes off the table's own error at the latest guess, and gains over two digits.
        for _ in range(3):
            root = root + first_guess - np.interp(self._function(root), self._values, self._arguments)
        return root


def _weibull_log_moment_ratio(power: Array, one_plus_twice_power: Array) -> Array:
    """ln(1 + CV^2) of an exponential variable raised to a power: 1/shape, or -1/shape for the inverse."""
    exact = special.gammaln(one_plus_twice_power) - 2 * special.gammaln(1 + power)
    # Near zero the two terms cancel, so use their Taylor series.
    series = power**2 * np.polyval(_WEIBULL_SERIES, -power)
    return np.where(np.abs(power) < 1e-3, series, exact)


def _log_logistic_log_moment_ratio(angle: Array, right_angle_less_angle: Array) -> Array:
    """ln(1 + CV^2) = ln(tan(angle) / angle), where angle = pi / shape."""
    exact = np.log(np.sin(angle) / np.sin(right_angle_less_angle) / angle)
    return np.where(angle < 3e-3, angle**2 / 3 + 7 * angle**4 / 90, exact)


_WEIBULL_SERIES = [special.zeta(n) * (2**n - 2) / n for n in (5, 4, 3, 2)]

# Each maps ln ln(1 + CV^2) to an unbounded form of the shape. The last two need a shape above 2.
_log_of_one_over_weibull_shape = _Inverse(
    lambda w: np.log(_weibull_log_moment_ratio(np.exp(w), 1 + 2 * np.exp(w))), -23, 4
)
_logit_of_two_over_inverse_weibull_shape = _Inverse(
    lambda w: np.log(_weibull_log_moment_ratio(-special.expit(w) / 2, special.expit(-w))), -23, 60
)
_logit_of_two_over_log_logistic_shape = _Inverse(
    lambda w: np.log(
        _log_logistic_log_moment_ratio(np.pi / 2 * special.expit(w), np.pi / 2 * special.expit(-w))
    ),
    -23,
    60,
)
