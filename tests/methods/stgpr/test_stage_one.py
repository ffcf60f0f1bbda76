"""The mixed model against statsmodels and lme4, and the ensemble against a known truth."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy.special import ndtri

from burdenhouse.methods.stgpr import Settings, fit, tune
from burdenhouse.methods.stgpr.mixed import NestedModel
from burdenhouse.methods.stgpr.problem import prepare
from methods.stgpr.small_worlds import data_of, fitted, grid_of

# Super-regions 1-4, regions 5-16, countries 17-64.
PARENT = np.concatenate([[-1], np.zeros(4, int), 1 + np.arange(12) // 3, 5 + np.arange(48) // 4])
KIND = np.repeat([-1, 0, 1, 2], [1, 4, 12, 48])


def simulated_table():
    """Unbalanced. The numbers come from a bit generator's stream, which NumPy keeps fixed."""
    uniform = iter((np.random.PCG64(7).random_raw((6, 400)) + 0.5) / 2.0**64)
    country, x = 17 + (48 * next(uniform)).astype(int), ndtri(next(uniform))
    effect, weight = ndtri(next(uniform))[:65] * np.array([0.7, 0.5, 0.4, 0])[KIND], 0.2 + next(uniform)
    region, year = PARENT[country], (20 * next(uniform)).astype(int)
    y = 2 + 0.3 * x - 0.02 * year + effect[country] + effect[region] + effect[PARENT[region]]
    columns = {"country": country, "region": region, "super": PARENT[region], "weight": weight}
    return pd.DataFrame({"y": y + 0.3 * ndtri(next(uniform)), "x": x, "year": year, **columns})


def plain_reml(table, weight):
    design = np.column_stack([np.ones(len(table)), table.x, table.year])
    model = NestedModel.of(design, table.y.to_numpy(), weight, table.country.to_numpy(), PARENT, KIND, 3)
    return model.reml(0.3)


def statsmodels_fit(table, **options):
    nested = {"country": "0 + C(country)", "region": "0 + C(region)"}
    return smf.mixedlm("y ~ x + year", table, groups="super", re_formula="1", vc_formula=nested).fit(
        **options
    )


def test_reml_agrees_with_statsmodels():
    table = simulated_table()
    peer = statsmodels_fit(table, gtol=1e-7)
    ours = plain_reml(table, np.ones(len(table)))
    np.testing.assert_allclose(ours.coefficients, peer.fe_params, rtol=1e-5)
    np.testing.assert_allclose(
        ours.variances, [peer.cov_re.iloc[0, 0], *peer.vcomp[::-1], peer.scale], rtol=1e-3
    )


# lme4 1.1-31, on simulated_table() written to CSV:
#   m <- lmer(y ~ x + year + (1 | super) + (1 | region) + (1 | country), d, weights = weight,
#             control = lmerControl(optimizer = "bobyqa"))
#   fixef(m); sqrt(diag(vcov(m))); as.data.frame(VarCorr(m))$vcov
# The unweighted fit leaves out `weights`. Variances are of super-region, region, country and residual.
LME4 = {
    "unweighted": (
        [2.386482, 0.30970185, -0.023886965],
        [0.32170354, 0.017770117, 0.0029087751],
        [0.28616067, 0.33126744, 0.1584454, 0.09614884],
    ),
    "weighted": (
        [2.385381, 0.30750893, -0.023923018],
        [0.32108901, 0.01798571, 0.0029302041],
        [0.28746624, 0.3229751, 0.15594101, 0.067034863],
    ),
}


@pytest.mark.parametrize("weights", LME4)
def test_reml_agrees_with_lme4(weights):
    table = simulated_table()
    ours = plain_reml(table, table.weight.to_numpy() if weights == "weighted" else np.ones(len(table)))
    coefficients, errors, variances = LME4[weights]
    np.testing.assert_allclose(ours.coefficients, coefficients, rtol=1e-5)
    np.testing.assert_allclose(np.sqrt(np.diag(ours.covariance)), errors, rtol=1e-3)
    np.testing.assert_allclose(ours.variances, variances, rtol=1e-3)


def as_study(table):
    """Each row takes its own year's covariate, so rows that share a cell are dropped."""
    table = table.drop_duplicates(["country", "year"])
    names = ["Global", *(f"place {number}" for number in range(1, 65))]
    grid = grid_of({names[n]: names[PARENT[n]] for n in range(1, 65)}, countries=names[17:], years=20)
    x = np.zeros(grid.shape)
    x[table.country, 0, 0, table.year] = table.x
    return table, grid, data_of(table.y, place=table.country, year=table.year), x


def test_the_weak_priors_leave_stage_one_near_statsmodels():
    table, grid, data, x = as_study(simulated_table())
    peer = statsmodels_fit(table)
    model = fitted(grid, data, {"x": x}, scale="plain", folds=2)
    for name in ("x", "year"):
        assert model.coefficients["Both"][name] == pytest.approx(peer.params[name], abs=0.2 * peer.bse[name])
        assert model.standard_errors["Both"][name] == pytest.approx(peer.bse[name], rel=0.02)
    np.testing.assert_allclose(model.stage_one[data.cells], peer.predict(table), atol=0.01)
    found = model.variance_components["Both"]
    assert found["country"] == pytest.approx(peer.vcomp[0], rel=0.05)
    assert found["survey"] + found["residual"] == pytest.approx(peer.scale, rel=0.02)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_ensemble_keeps_a_true_covariate_only_with_the_expected_sign(sign):
    _, grid, data, x = as_study(simulated_table())
    inputs = (
        grid,
        data,
        {"x": 3 * x, "noise": np.random.default_rng(0).normal(size=grid.shape)},
        Settings("plain", "ensemble", {"x": sign}, folds=3),
    )
    tuning = tune(*inputs)
    weight = sum(member.weight for member in tuning.members if "x" in member.covariates)
    slope = fit(*inputs, tuning).coefficients["Both"]["x"]
    assert sum(member.weight for member in tuning.members) == pytest.approx(1)
    assert (weight > 0.8 and slope == pytest.approx(0.1, abs=0.02)) if sign == 1 else weight == slope == 0


def test_a_part_weighs_its_share_of_the_country():
    grid = grid_of({"A": "Global", "North": "A", "South": "A", "Town": "North", "Farms": "North"})
    data = data_of(1.0, place=[1, 2, 3, 4])
    people = np.array([np.nan, 100, 80, 20, 20, 60])[:, None, None, None]
    for population, shares in ((people, [1, 0.8, 0.2, 0.2]), (None, [1, 0.5, 0.5, 0.25])):
        problem = prepare(grid, data, {}, Settings(), population)
        np.testing.assert_allclose(problem.in_callers_order(problem.weight), shares)
