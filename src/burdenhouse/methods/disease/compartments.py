"""Prevalence over age, from incidence i, remission r and excess mortality x.

With S people free of the disease, C who have it, and mortality m from other causes:

    S' = -(i + m) S + r C        C' = i S - (r + m + x) C

So p = C / (S + C) obeys p' = i (1 - p) - r p - x p (1 - p), whatever m is. At constant rates this has an
equilibrium e, and the distance q = p - e obeys q' = -d q + x q^2, where d^2 = (i + r + x)^2 - 4 i x. Then

    q(t) = q(0) exp(-d t) / (1 - z),   its integral is -ln(1 - z) / x,   z = x q(0) (1 - exp(-d t)) / d.

Each step of age is solved in that way, so an illness of five days needs no finer steps than a lifelong one.
"""

import numpy as np

from burdenhouse.methods.arrays import Array

# Without any remission, d is 0 where i = x.
_LEAST_REMISSION = 1e-12
_ALMOST_ONE = 1 - 1e-12


class Course:
    """Rates are per person-year, and [step, ...]. ``mean`` is the mean prevalence within each step."""

    def __init__(
        self, edges: Array, incidence: Array, remission: Array, excess: Array, at_birth: Array
    ) -> None:
        years = np.diff(edges).reshape(-1, *[1] * (incidence.ndim - 1))
        remission = remission + _LEAST_REMISSION
        speed = np.sqrt((incidence - excess) ** 2 + remission * (remission + 2 * (incidence + excess)))
        equilibrium = 2 * incidence / (incidence + remission + excess + speed)
        decay, span = np.exp(-speed * years), -np.expm1(-speed * years) / speed

        gap, prevalence = np.empty_like(speed), at_birth
        for step, pull in enumerate(excess * span):
            gap[step] = prevalence - equilibrium[step]
            left = gap[step] * decay[step] / (1 - np.minimum(pull * gap[step], _ALMOST_ONE))
            prevalence = equilibrium[step] + left
        bend = np.minimum(excess * span * gap, _ALMOST_ONE)
        area = gap * span * np.divide(-np.log1p(-bend), bend, out=np.ones_like(bend), where=bend != 0)
        self.mean = np.clip(equilibrium + area / years, 0, 1)

        self._years, self._rates = years, (incidence, remission, excess)
        self._solution = speed, equilibrium, decay, span, gap, bend, area

    def gradients(self, weights: Array, cell: np.ndarray) -> tuple[Array, Array]:
        """The derivatives of sum(weights x mean) for each row, by one pass backwards over age.

        ``weights`` are [step, row, ...], and ``cell`` is each row's position on the rates' second axis.
        Returns those by each rate as [rate, step, row, ...], and that by prevalence at birth.
        """
        of_mean, of_end = (each[:, :, cell] for each in self._partials())
        later = np.zeros_like(weights)
        carried = np.zeros_like(weights[0])
        for step in reversed(range(len(weights))):
            later[step] = carried
            carried = weights[step] * of_mean[3, step] + carried * of_end[3, step]
        return weights * of_mean[:3] + later * of_end[:3], carried

    def _partials(self) -> tuple[Array, Array]:
        """Of a step's mean and of its last prevalence: by each of its rates, and by its first prevalence."""
        (incidence, remission, excess), years = self._rates, self._years
        speed, equilibrium, decay, span, gap, bend, area = self._solution
        stretch = 1 / (1 - bend)
        span_by_speed = (years * decay - span) / speed
        mean_by_gap, end_by_gap = span * stretch / years, decay * stretch**2
        mean_by_speed = gap * stretch * span_by_speed / years
        end_by_speed = gap * decay * stretch * (excess * gap * stretch * span_by_speed - years)

        total = incidence + remission + excess
        equilibrium_by = np.stack([1 - equilibrium, -equilibrium, equilibrium * (equilibrium - 1)]) / speed
        speed_by = np.stack([total - 2 * excess, total, total - 2 * incidence]) / speed
        of_mean = (1 - mean_by_gap) * equilibrium_by + mean_by_speed * speed_by
        of_end = (1 - end_by_gap) * equilibrium_by + end_by_speed * speed_by
        # Excess mortality also appears outside e and d. The series is the limit as z goes to 0.
        series = (gap * span) ** 2 * (1 / 2 + 2 * bend / 3)
        of_mean[2] += (
            np.divide(gap * span * stretch - area, excess, out=series, where=abs(bend) > 1e-5) / years
        )
        of_end[2] += gap**2 * span * end_by_gap
        return np.concatenate([of_mean, [mean_by_gap]]), np.concatenate([of_end, [end_by_gap]])
