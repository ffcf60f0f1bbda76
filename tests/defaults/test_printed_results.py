"""Results that the GBD 2021 risk appendix prints beside their inputs, recomputed by our methods."""

import numpy as np
import pytest

from burdenhouse.methods.draws import Z_95
from burdenhouse.methods.evidence import FitSettings, Studies, fit_categorical
from burdenhouse.methods.evidence.pooling import Pooled
from burdenhouse.methods.evidence.scoring import egger_p, risk_outcome_score, star_rating
from burdenhouse.methods.risk_functions import LogLinear, relative_risk_at

# Egger's mean and SD, and the p-value.
EGGER = {
    "nitrogen dioxide": (-0.244, 0.111, 0.014),
    "PM2.5, birthweight": (-0.322, 0.158, 0.0208),
    "PM2.5, gestational age": (-0.130, 0.192, 0.249),
    "PM2.5, ischaemic heart disease": (0.322, 0.151, 0.0164),
    "PM2.5, stroke": (0.186, 0.127, 0.0717),
    "PM2.5, lower respiratory infections": (0.102, 0.110, 0.178),
    "PM2.5, lung cancer": (0.108, 0.123, 0.191),
    "PM2.5, COPD": (0.0359, 0.186, 0.423),
    "PM2.5, type 2 diabetes": (0.408, 0.236, 0.0419),
    "handwashing, diarrhoea": (-0.302, 0.156, 0.0265),
    "handwashing, lower respiratory infections": (-0.0570, 0.186, 0.379),
    "sanitation": (-0.102, 0.243, 0.337),
    "water": (-0.101, 0.118, 0.195),
}


@pytest.mark.parametrize("pair", EGGER)
def test_egger_p(pair):
    mean, sd, printed = EGGER[pair]
    # The SD of a mean of n standardised residuals is 1 / sqrt(n), which gives the unprinted n.
    count = round(sd**-2)
    assert count**-0.5 == pytest.approx(sd, abs=0.0005)
    assert egger_p(mean + np.linspace(-1, 1, count)) == pytest.approx(printed, abs=0.002)


@pytest.mark.parametrize(
    ("per", "interval", "beta", "beta_interval", "printed", "stars"),
    [
        pytest.param(10, (1.014, 1.137), 7.133e-3, (4.488e-3, 9.925e-3), 0.011, 2, id="ozone"),
        pytest.param(100, (0.962, 1.266), 9.907e-4, (5.189e-4, 1.484e-3), -0.009, 1, id="radon"),
    ],
)
def test_score_of_a_log_linear_risk(per, interval, beta, beta_interval, printed, stars):
    """Each is scored from 0 to `per`. The relative risk's interval has heterogeneity; beta's has none."""
    inner_sd = np.ptp(beta_interval) / (2 * Z_95)
    outer_sd = np.ptp(np.log(interval)) / (2 * Z_95) / per
    score = risk_outcome_score(beta, inner_sd, outer_sd, size=per / 2)
    assert score == pytest.approx(printed, abs=0.001)
    assert star_rating(score) == stars


@pytest.mark.parametrize(
    ("score", "stars"), [(-0.51, 1), (0.126, 2), (0.167, 3), (0.188, 3), (0.259, 3), (0.342, 3), (0.441, 4)]
)
def test_stars_of_nitrogen_dioxide_and_pm25(score, stars):
    assert star_rating(score) == stars


def test_nitrogen_dioxide_at_5_ppb():
    """Table 5's beta and gamma give the text's 1.082 (1.010-1.160), which comes from 1000 draws."""
    variance = ((0.0224 - 0.0085) / (2 * Z_95)) ** 2
    pooled = Pooled(np.array([0.0155]), np.array([[variance]]), 3.536e-5, 0.0, 0.014, (), None)
    beta, _, outer_sd = pooled.effect(np.ones(1))
    slopes = beta + np.array([0, -Z_95, Z_95]) * outer_sd
    found = relative_risk_at(LogLinear(slopes), np.full((1, 3), 5.0), np.zeros(3), "high")
    assert found[0] == pytest.approx([1.082, 1.010, 1.160], abs=0.005)


def test_sanitation_against_sewers_from_its_network_against_unimproved():
    """Table 5 from table 4. Three alike studies of each comparison stand for the unprinted ones."""
    table_4 = {"improved": (0.795, 0.739, 0.856), "sewer": (0.310, 0.274, 0.352)}
    val, lower, upper = np.log(list(table_4.values()) * 3).T
    studies = Studies(
        list("abcdef"),
        val,
        np.sqrt(3) * (upper - lower) / (2 * Z_95),
        ref_risk_cat=["unimproved"] * 6,
        alt_risk_cat=list(table_4) * 3,
    )
    curve = fit_categorical(studies, FitSettings(inlier_share=1, normalize_to_minimum=True)).curve
    found = dict(zip(curve.categories, np.exp(curve.ln_rr), strict=True))
    assert found == pytest.approx({"unimproved": 3.22, "improved": 2.57, "sewer": 1}, abs=0.01)
