"""Against bopforge 0.2.1's saved runs. With ``pytest -s`` this prints the manual's figures."""

import json

import numpy as np
import pytest

from burdenhouse.methods.evidence import fit_mixed, fit_spline, network_design
from burdenhouse.methods.evidence.ensemble import member_weights
from methods.evidence.peer_pairs import PEER_RESULTS, PeerRun, fit_like_peer, peer_runs

pytestmark = pytest.mark.skipif(not PEER_RESULTS.is_dir(), reason="the peer's saved results are absent")
RUNS = peer_runs()
SPLINE_RUNS = [run for run in RUNS if run.form == "spline"]
WATER = PeerRun("wash_water-diarrhea", "seed0")


@pytest.mark.parametrize("run", RUNS, ids=str)
def test_curve_and_score_with_the_saved_knots(run):
    fit = fit_like_peer(run)
    score_gap = abs(fit.score - run.corrected_score)
    print(f"\n{run}: ln RR gap {run.ln_rr_gap(fit):.4f}, score gap {score_gap:.4f}")
    # A tenth of the 0.02 that the project promises, so that a drift shows early.
    assert run.ln_rr_gap(fit) < 0.002
    assert score_gap < 0.002
    assert fit.stars == run.stars
    assert fit.rows.trimmed.tolist() == (run.table("points")["is_outlier"] == "1").tolist()
    assert fit.egger_p == pytest.approx(run.document("summary")["pub_bias_pval"], abs=0.005)


@pytest.mark.parametrize("run", SPLINE_RUNS, ids=str)
def test_score_with_our_own_knots(run):
    fit = fit_spline(run.studies, run.settings)
    print(f"\n{run}: own knots, score gap {abs(fit.score - run.corrected_score):.4f}")
    assert fit.score == pytest.approx(run.corrected_score, abs=0.05)
    assert fit.stars == run.stars


@pytest.mark.parametrize("run", RUNS, ids=str)
def test_selected_covariates(run):
    expected = run.document("cov_finder_result")["selected_covs"]
    if run.pair == "secondhand_smoke-lung_cancer":
        # The peer's inexact Lasso admits all three at once; alone, the first to enter has z = 1.83.
        expected = []
    assert list(fit_like_peer(run).selected_covariates) == expected


@pytest.mark.parametrize("run", SPLINE_RUNS, ids=str)
def test_member_weights_from_the_saved_objectives(run):
    saved = run.table("ensemble")
    weights = member_weights(saved["objective"].astype(float), saved["variation"].astype(float))
    np.testing.assert_allclose(weights, saved["weight"].astype(float), atol=1e-8)


def test_every_contrast_of_the_network():
    saved = WATER.table("pair_coefs")
    ours = {(pair.reference, pair.alternative): pair for pair in fit_like_peer(WATER).contrasts}
    assert len(ours) == len(saved["beta"]) == 15
    for row, key in enumerate(zip(saved["ref_risk_cat"], saved["alt_risk_cat"], strict=True)):
        expected = [float(saved[name][row]) for name in ("beta", "inner_beta_sd", "outer_beta_sd")]
        assert [ours[key].ln_rr, ours[key].inner_sd, ours[key].outer_sd] == pytest.approx(expected, abs=1e-4)
        assert ours[key].stars == int(saved["star_rating"][row])


def test_the_mixed_core_reproduces_the_crosswalk_package():
    saved, studies = (
        json.loads((PEER_RESULTS / WATER.pair / "crosswalk_network_fit.json").read_text()),
        WATER.studies,
    )
    compared = np.column_stack([studies.ref_risk_cat, studies.alt_risk_cat])
    names, design = network_design(compared, saved["reference"])
    fit = fit_mixed(studies.ln_rr, studies.ln_rr_se, studies.study_id, design, np.ones(len(design)))
    assert fit.beta == pytest.approx([saved["beta"][name] for name in names[1:]], abs=1e-4)
    assert fit.gamma[0] == pytest.approx(saved["gamma"], abs=1e-4)
