"""The PAF kernel on simulated exposures, against closed forms and fine quadrature of scipy.stats."""

from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache

import numpy as np
import pytest
from scipy import optimize, stats

from benchmarks.ensemble_reference import Population, paf_error, risk_of_draw, support
from burdenhouse.methods import tails
from burdenhouse.methods.continuous import mean_relative_risks
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.families import FAMILIES
from burdenhouse.methods.risk_functions import Curve, LogLinear

WEIGHTS = dict(zip(FAMILIES, np.random.default_rng(1).uniform(0.1, 1, 12), strict=True))
ENSEMBLE = Ensemble(WEIGHTS)
LOGNORMAL = Ensemble({"lognormal": 1})
DTYPES = (np.float32, np.float64)
DRAWS = 8


@lru_cache(maxsize=4)
def population_of(ensemble, mean, sd):
    return Population(ensemble.weights, mean, sd)


def worst_error(ensemble, mean, sd, functions, tmrel, harmful, shift=0.0):
    """In either precision: the relative error in the PAF, or absolute error x 1000 for a PAF under 0.001."""
    population = population_of(ensemble, mean, sd)
    expected = [
        [population.mean_relative_risk(risk_of_draw(f, d), t, harmful, shift) for d, t in enumerate(tmrel)]
        for f in functions
    ]
    errors = []
    for dtype in DTYPES:
        means = np.full((1, len(tmrel)), mean, dtype)
        found = mean_relative_risks(ensemble, means, [[sd]], functions, tmrel, harmful, [[shift]])
        assert found.dtype == dtype
        errors.append(paf_error(found[:, 0], expected).max())
    return max(errors)


def across_support(mean, sd):
    """TMRELs from below the support to above it."""
    lower, upper = support(mean, sd)
    return lower * (upper / lower) ** np.linspace(-0.05, 1.05, DRAWS)


def simulated_risks(random, lower, upper, sign, draws=DRAWS):
    """Gentle, steep and protective log-linear risks, then curves: the last two share their levels."""
    rises = sign * random.uniform(0.5, 1, draws)
    functions = [LogLinear(rises * scale / (upper - lower)) for scale in (0.1, 3, 12, -3)]
    for points, powers in ((2, [1]), (400, [1]), (12, [0.5, 2])):
        along = np.sort(random.uniform(0, 1, points))
        levels = lower + (upper - lower) * (1.2 * along - 0.1)
        functions += [Curve(levels, 2 * np.exp(2 * rises * along[:, None] ** power)) for power in powers]
    return functions


@pytest.mark.parametrize(("harmful", "sign"), [("high", 1), ("low", -1)])
@pytest.mark.parametrize("cv", [0.001, 0.02, 0.12, 0.5, 1.2, 3, 7.2, 7.4, 50, 1000])
def test_all_families_against_quadrature(cv, harmful, sign):
    functions = simulated_risks(np.random.default_rng(2), *support(40, 40 * cv), sign)
    error = worst_error(ENSEMBLE, 40, 40 * cv, functions, across_support(40, 40 * cv), harmful)
    assert error < (1e-3 if 0.02 <= cv <= 3 else 3e-3)


@pytest.mark.parametrize("cv", [0.1, 3])
@pytest.mark.parametrize("family", FAMILIES)
def test_each_family_alone_against_quadrature(family, cv):
    # At a CV of 3 the beta density is infinite at the bottom of the support, and gamma and Weibull's at zero.
    ensemble, tmrel = Ensemble({family: 1}), across_support(2, 2 * cv)
    for harmful, sign in (("high", 1), ("low", -1)):
        functions = simulated_risks(np.random.default_rng(3), *support(2, 2 * cv), sign)
        assert worst_error(ensemble, 2, 2 * cv, functions, tmrel, harmful) < 1e-3


def test_the_jump_where_beta_drops_out_is_not_smoothed_over():
    def variance_to_spare(cv):
        lower, upper = support(1, cv)
        return (1 - lower) * (upper - 1) - cv**2

    jump = optimize.brentq(variance_to_spare, 3, 20)
    ensemble, functions = Ensemble({"beta": 9, "gamma": 1}), [LogLinear([0.05]), Curve([0, 80], [[1], [9]])]
    for cv in (jump - 1e-4, jump + 1e-4):
        assert worst_error(ensemble, 1, cv, functions, [2.0], "high") < 1e-3
    assert worst_error(Ensemble({"beta": 1}), 1, jump - 1e-4, functions, [2.0], "high") < 1e-3


@pytest.mark.parametrize("cv", [0.05, 0.25, 1])
def test_both_sides_harmful(cv):
    lower, upper = support(24, 24 * cv)
    levels = np.linspace(lower, upper, 30)
    u_shape = Curve(levels, np.tile(1 + ((levels[:, None] - 23) / (24 * cv)) ** 2, DRAWS))
    assert worst_error(ENSEMBLE, 24, 24 * cv, [u_shape], np.linspace(22.5, 23.5, DRAWS), "both") < 1e-3
    line = LogLinear(np.array([1, -1, 1, -1]) * 0.2 / (24 * cv))
    assert worst_error(ENSEMBLE, 24, 24 * cv, [line], [lower / 2, lower / 2, upper, upper], "both") < 1e-3


@pytest.mark.parametrize(("harmful", "sign"), [("high", 1), ("low", -1)])
@pytest.mark.parametrize("shift", [-45.0, -5.0, 30.0])
def test_shift_moves_everyone(shift, harmful, sign):
    lower, upper = support(40, 12)
    functions = simulated_risks(np.random.default_rng(4), lower + shift, upper + shift, sign)
    assert worst_error(ENSEMBLE, 40, 12, functions, across_support(40, 12) + shift, harmful, shift) < 1e-3


@pytest.mark.parametrize("log_rise", [30, 70, -30, -300])
@pytest.mark.parametrize("cv", [0.1, 2])
def test_very_steep_risks(cv, log_rise):
    lower, upper = support(10, 10 * cv)
    function = LogLinear(np.full(DRAWS, log_rise / (upper - lower)))
    assert worst_error(ENSEMBLE, 10, 10 * cv, [function], across_support(10, 10 * cv), "high") < 1e-3


@pytest.mark.parametrize(
    ("family", "cv", "log_rise"),
    [
        pytest.param("inverse weibull", 0.1, -40, id="risk falls to almost nothing"),
        pytest.param("lognormal", 3, 80, id="risk soars at the top of the support"),
        pytest.param("mirrored gumbel", 20, 7, id="support spans many powers of ten"),
    ],
)
def test_cases_too_hard_for_the_quick_rule(family, cv, log_rise):
    lower, upper = support(10, 10 * cv)
    function = LogLinear([log_rise / (upper - lower)])
    expected = Population({family: 1}, 10, 10 * cv).mean_relative_risk(
        risk_of_draw(function, 0), lower, "high"
    )
    mean = np.array([[10]], np.float32)
    found = mean_relative_risks(Ensemble({family: 1}), mean, [[10 * cv]], [function], [lower], "high")
    assert found.item() / expected == pytest.approx(1, rel=3e-4)


@pytest.mark.parametrize("dtype", DTYPES)
@pytest.mark.parametrize("width", [1e-7, 1e-3, 0.05])
@pytest.mark.parametrize("threshold", [50, 120, 140, 175, 300])
def test_a_step_counts_the_share_beyond_it(threshold, width, dtype):
    lognormal = stats.lognorm(np.sqrt(np.log(1 + 0.1**2)), scale=130 / np.sqrt(1 + 0.1**2))
    above = np.clip((lognormal.sf(threshold) - 0.001) / 0.998, 0, 1)
    levels = [0, threshold - width, threshold + width, 400]
    for harmful, tmrel, risks, share in (
        ("high", 10, [1, 1, 3, 3], above),
        ("low", 390, [3, 3, 1, 1], 1 - above),
    ):
        curve = Curve(levels, np.array(risks, dtype)[:, None])
        found = mean_relative_risks(LOGNORMAL, np.array([[130]], dtype), [[13]], [curve], [tmrel], harmful)
        assert paf_error(found, 1 + 2 * share) < 3e-4


@pytest.mark.parametrize("dtype", DTYPES)
def test_a_step_at_zero_applies_to_everyone(dtype):
    curve = Curve([0, 1e-9, 500], [[1], [2], [2]])
    found = mean_relative_risks(ENSEMBLE, np.array([[130]], dtype), [[13]], [curve], [0], "high")
    assert found.item() == pytest.approx(2, rel=1e-6)


@pytest.mark.parametrize("dtype", DTYPES)
def test_normal_and_log_linear_in_closed_form(dtype):
    mean, sd, slope, tmrel = 130, 15, 0.05, 115
    lower, upper = support(mean, sd)
    normal, tilted = stats.norm(mean, sd), stats.norm(mean + slope * sd**2, sd)
    harmed = np.exp(slope * (mean - tmrel) + (slope * sd) ** 2 / 2) * (tilted.cdf(upper) - tilted.cdf(tmrel))
    expected = (normal.cdf(tmrel) - normal.cdf(lower) + harmed) / (normal.cdf(upper) - normal.cdf(lower))
    found = mean_relative_risks(
        Ensemble({"normal": 1}), np.array([[mean]], dtype), [[sd]], [LogLinear([slope])], [tmrel], "high"
    )
    assert found.item() == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("dtype", DTYPES)
def test_a_straight_line_gives_the_risk_at_the_mean(dtype):
    # Beta alone loses nothing to the cut, so its mean is the one given.
    mean = np.array([[25, 30, 35]], dtype)
    line = Curve([0, 1000], [[1], [101]])
    found = mean_relative_risks(Ensemble({"beta": 1}), mean, [[6]], [line], [20], "both")
    np.testing.assert_allclose(found[0], (1 + mean / 10) / 3, rtol=2e-6)


@pytest.mark.parametrize("dtype", DTYPES)
def test_no_excess_risk_gives_exactly_one(dtype):
    mean, flat = np.array([[20, 21]], dtype), [LogLinear([0.0]), Curve([0, 50], [[2], [2]])]
    rising = [LogLinear([0.3]), Curve([0, 15, 90], [[1], [2], [7]])]
    for functions, tmrel, harmful in ((flat, 18, "both"), (rising, 60, "high"), (rising, 3, "low")):
        assert (mean_relative_risks(ENSEMBLE, mean, [[2]], functions, [tmrel], harmful) == 1).all()


@pytest.mark.parametrize("dtype", DTYPES)
def test_extreme_spreads_tend_to_a_single_level(dtype):
    functions = [LogLinear([-0.01]), Curve([0, 100], [[3], [1]])]
    vanishing_means = np.array([[1e-6, 1e-12, 1e-30, 1e-44]], dtype)
    found = mean_relative_risks(ENSEMBLE, vanishing_means, [[30]], functions, [100], "low")
    np.testing.assert_allclose(found[:, 0], [[np.e] * 4, [3] * 4], rtol=1e-5)
    vanishing_sds = [[1e-3, 1e-6, 1e-12, 1e-200]]
    found = mean_relative_risks(ENSEMBLE, np.full((1, 4), 50, dtype), vanishing_sds, functions, [100], "low")
    np.testing.assert_allclose(found[:, 0], [[np.exp(0.5)] * 4, [2] * 4], rtol=1e-5)


def simulated_call(rows, draws, dtype):
    random = np.random.default_rng(5)
    mean = (random.uniform(20, 60, (rows, 1)) * random.lognormal(0, 0.1, (rows, draws))).astype(dtype)
    sd, shift = random.uniform(8, 12, (rows, 1)), random.uniform(-5, 5, (rows, 1))
    functions = simulated_risks(random, 5, 120, 1, draws)
    functions.append(Curve([0, 44.999, 45], np.tile([[1], [1], [2]], draws)))
    return mean, sd, functions, random.uniform(20, 25, draws), shift


@pytest.mark.parametrize("harmful", ["high", "low", "both"])
@pytest.mark.parametrize("dtype", DTYPES)
def test_a_value_does_not_depend_on_the_rest_of_the_call(dtype, harmful):
    mean, sd, functions, tmrel, shift = simulated_call(50, 100, dtype)
    together = mean_relative_risks(ENSEMBLE, mean, sd, functions, tmrel, harmful, shift)
    for rows in (slice(0, 1), slice(17, 20), slice(45, 50)):
        for index, function in enumerate(functions):
            sd_by_draw = np.tile(sd[rows], 100)
            alone = mean_relative_risks(
                ENSEMBLE, mean[rows], sd_by_draw, [function], tmrel, harmful, shift[rows]
            )
            np.testing.assert_allclose(alone[0], together[index, rows], rtol=4 * np.finfo(dtype).eps)


def test_each_row_and_draw_has_its_own_distribution():
    mean, sd, functions, tmrel, shift = simulated_call(3, 3, np.float32)
    found = mean_relative_risks(ENSEMBLE, mean, sd, functions, tmrel, "high", shift)
    for row, draw in np.ndindex(3, 3):
        population = Population(WEIGHTS, float(mean[row, draw]), sd[row, 0])
        expected = [
            population.mean_relative_risk(risk_of_draw(function, draw), tmrel[draw], "high", shift[row, 0])
            for function in functions[:-1]
        ]
        assert paf_error(found[:-1, row, draw], expected).max() < 1e-3


def test_threads_filling_one_table_agree_with_a_single_thread(monkeypatch):
    mean, sd, functions, tmrel, _ = simulated_call(16, 50, np.float32)
    ensemble = Ensemble({"gamma": 1, "weibull": 2})

    def one_row(row):
        return mean_relative_risks(ensemble, mean[[row]], sd[[row]], functions, tmrel, "high")

    monkeypatch.setattr(tails, "_tables", {})
    with ThreadPoolExecutor(4) as pool:
        threaded = list(pool.map(one_row, range(16)))
    # Or the single thread would read whatever the threads had written.
    monkeypatch.setattr(tails, "_tables", {})
    np.testing.assert_array_equal(threaded, [one_row(row) for row in range(16)])


def test_nothing_to_do_gives_an_empty_result():
    no_rows = np.ones((0, 3))
    assert mean_relative_risks(ENSEMBLE, no_rows, no_rows, [LogLinear([1])], [0], "high").shape == (1, 0, 3)
    assert mean_relative_risks(ENSEMBLE, [[1]], [[1]], [], [0], "high").shape == (0, 1, 1)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"mean": [[130, 0]]}, "mean must be positive and finite, not 0"),
        ({"mean": [[130, np.nan]]}, "mean must be positive and finite, not nan"),
        ({"mean": [130, 130]}, "mean must have shape"),
        ({"sd": [[-1]]}, "sd must be positive and finite, not -1"),
        ({"sd": [15]}, "sd must have shape"),
        ({"shift": [[1, 2]]}, "shift must have shape"),
        ({"shift": [[np.nan]]}, "shift must be finite"),
        ({"tmrel": [1, 2, 3]}, "TMREL has 3 draws"),
        ({"harmful": "neither"}, "harmful must be"),
        ({"functions": [LogLinear([1, 2, 3])]}, "risk function has 3 draws"),
        ({"functions": [LogLinear([50])]}, "overflows float64"),
        ({"functions": [LogLinear([-50])], "tmrel": [0]}, "overflows float64"),
        ({"functions": [LogLinear([3])], "mean": np.full((1, 2), 130, np.float32)}, "overflows float32"),
        ({"ensemble": Ensemble({"beta": 1}), "sd": [[1300]]}, "No family of the ensemble"),
    ],
)
def test_bad_arguments_are_refused(change, message):
    good = {"mean": [[130, 131]], "sd": [[15]], "functions": [LogLinear([0.02])], "tmrel": [110, 115]}
    with pytest.raises(ValueError, match=message):
        mean_relative_risks(**{"ensemble": ENSEMBLE, "harmful": "high", **good, **change})
