"""Expected values come from numpy.quantile."""

import numpy as np

from burdenhouse.methods.totals import total_intervals


def test_total_intervals_are_quantiles_of_sums_and_ratios():
    random = np.random.default_rng(0)
    parts, weights = random.random((4, 3, 50)), random.random((2, 3))
    parts[2] = parts[1]
    parts[3, :, 0] = parts[1, :, 0]  # Alike in its first draw only.
    risks, totals = np.array([1, 2, 3, 3]), np.array([0, 1, 0, 1])
    sums = np.einsum("tg,rgd->rtd", weights, parts)
    numbers, pafs = sums[risks, totals], sums[risks, totals] / sums[0, totals]
    expected = np.vstack([np.quantile(values, [0.025, 0.975], axis=1) for values in (numbers, pafs)]).T
    np.testing.assert_allclose(total_intervals(parts, weights, risks, totals), expected, rtol=1e-12)
