"""From published results to curves, scores and PAFs, through real builds."""

import math
import shutil

import numpy as np
import pandas as pd
import pytest
import yaml

from shared_builds import copy_of
from support import SHARED, Built, assert_same_mart, once, write_study
from tests.methods.evidence.peer_pairs import peer_runs

IHD, STROKE = "Ischemic heart disease", "Ischemic stroke"
SETTINGS = f"""
sources: {{trials: {{citation: Simulated trials, simulated: true}}}}
inputs: [{{table: relative_risk_studies, path: inputs/relative_risk_studies.csv, source: trials}}]
evidence:
  - {{inlier_share: 1, ages: 25+}}
  - {{risk: Sleep, derivative_sd: null, tail_slope_sd: null, right_linear: false, inlier_share: 0.9}}
  - {{risk: Residential radon, form: log_linear, measure: mortality}}
  - {{risk: Diet low in fruits, form: log_linear}}
  - {{risk: Smoking, category: Smoker}}
  - {{risk: Smoking, cause: {STROKE}, reference_age: 60}}
  - {{risk: Unsafe water source, reference_category: Piped}}
tmrel_from_minimum: [{{risk: Sleep}}]
"""
# Every study of a pair has the same precision and none disagrees, so the pooled ln RR is their mean.
SMOKING_LN_RR = [0.66, 0.68, 0.70, 0.72, 0.74]


def sleep_risk(hours):
    return 1 + 0.05 * (hours - 7) ** 2


def literature():
    """Simulated results. Sleep has a J-shaped risk, lowest at 7 hours, and one planted outlier."""
    random, rows = np.random.default_rng(5), []
    for study in range(12):
        reference = random.uniform(3, 11)
        for hours in np.linspace(3, 11, 4) if study == 0 else random.uniform(3, 11, 4):
            ln_rr = math.log(sleep_risk(hours) / sleep_risk(reference)) + random.normal(0, 0.01)
            bounds = dict.fromkeys(["ref_risk_lower", "ref_risk_upper"], reference)
            bounds |= dict.fromkeys(["alt_risk_lower", "alt_risk_upper"], hours)
            rows.append({"risk": "Sleep", "cause": "Gout", "study_id": study, "ln_rr": ln_rr, **bounds})
    rows[7] |= {"ln_rr": rows[7]["ln_rr"] + 1, "study_id": "planted"}
    rows = [row | {"ln_rr_se": 0.01} for row in rows]
    for study, ln_rr in enumerate(SMOKING_LN_RR):
        ratios = {
            "rr": math.exp(ln_rr),
            "rr_lower": math.exp(ln_rr - 0.196),
            "rr_upper": math.exp(ln_rr + 0.196),
        }
        rows += [
            {"risk": "Smoking", "cause": cause, "study_id": study, **ratios}
            for cause in (IHD, STROKE, "Asthma")
        ]
        # The open top category takes the width of the one below: 200-300, whose middle is 200 above 50.
        radon = {"risk": "Residential radon", "cause": "Leukemia", "study_id": study, "ln_rr_se": 0.05}
        radon |= {"ref_risk_lower": 0, "ref_risk_upper": 100}
        rows.append(radon | {"alt_risk_lower": 100, "alt_risk_upper": 200, "ln_rr": 0.1})
        rows.append(radon | {"alt_risk_lower": 200, "alt_risk_upper": "inf" if study else None, "ln_rr": 0.2})
        fruit = {"risk": "Diet low in fruits", "cause": IHD, "study_id": study, "ln_rr_se": 0.05}
        fruit |= {"ref_risk_lower": 0, "ref_risk_upper": 0, "alt_risk_lower": 100, "alt_risk_upper": 100}
        rows.append(fruit | {"ln_rr": math.log(0.8)})
        water = {
            "risk": "Unsafe water source",
            "cause": "Diarrheal diseases",
            "study_id": study,
            "ln_rr_se": 0.1,
        }
        rows.append(water | {"ref_risk_cat": "Piped", "alt_risk_cat": "Well", "ln_rr": math.log(2)})
        rows.append(water | {"ref_risk_cat": "river", "alt_risk_cat": "well", "ln_rr": math.log(2 / 5)})
    return pd.DataFrame(rows)


def tables():
    causes = [IHD, STROKE, "Asthma", "Gout", "Leukemia", "Diarrheal diseases"]
    cell = {
        "location": "PER",
        "year": 2020,
        "sex": "Both",
        "measure": "Deaths",
        "metric": "Number",
        "val": 1000,
    }
    # Excess risk falls in a straight line, from 2 at age 40 to 0 at 90.
    by_age = [
        {"risk": "Smoking", "cause": STROKE, "study_id": study, "mean_age": age, "ln_rr_se": 0.05}
        | {"ln_rr": math.log(1 + (90 - age) / 25)}
        for study in "abc"
        for age in (40, 50, 60, 70, 85)
    ]
    return {
        "relative_risk_studies": literature(),
        "age_pattern_studies": pd.DataFrame(by_age),
        "age_attenuation": "risk,cause,age,val\nSmoking,Cardiovascular diseases,25-79,1\n"
        "Smoking,Cardiovascular diseases,80+,0.25\nDiet low in fruits,All causes,25+,3",
        "risks": "risk,parent,harmful\nSleep,Behavioral risks,both",
        "burden": pd.DataFrame(
            cell | {"cause": c, "age": age} for c in causes for age in ("0-24", "60-64", "80+")
        ),
        "exposure": "risk,location,category,val\nSmoking,PER,smoker,0.5\nSleep,PER,,5\n"
        "Residential radon,PER,,500\n"
        "Unsafe water source,PER,well,0.5\nUnsafe water source,PER,river,0.25\n"
        "Diet low in fruits,PER,,45",
    }


def every_form(tmp_path_factory):
    """The report's tests read it too."""

    def build(folder):
        return Built(write_study(folder, SETTINGS, **tables()), draws=0)

    return once(tmp_path_factory, "every_form", build)


@pytest.fixture(scope="module")
def central(tmp_path_factory):
    return every_form(tmp_path_factory)


@pytest.fixture(scope="module")
def drawn(central, tmp_path_factory):
    return Built(copy_of(central.folder, tmp_path_factory.mktemp("drawn")), draws=1000)


def mean_risk(built, risk, cause, age="60-64", column="paf"):
    return 1 / (1 - built.row(risk=risk, cause=cause, age=age)[column])


def test_results_given_as_rr_with_an_interval_are_pooled_and_scored(central):
    score = central.query("select * from marts.evidence_scores where cause = 'Asthma'").iloc[0]
    beta_se, gamma_sd = 0.1 / math.sqrt(5), 0.1**2 * math.sqrt(2 / 5)
    assert [score.beta, score.beta_se, score.gamma, score.gamma_sd] == pytest.approx(
        [0.7, beta_se, 0, gamma_sd], rel=1e-4
    )
    assert score.score == pytest.approx((0.7 - 1.644854 * math.sqrt(beta_se**2 + 2 * gamma_sd)) / 2, rel=1e-4)
    assert (score.form, score.stars, score.study_count) == ("dichotomous", 3, 5)
    assert mean_risk(central, "Smoking", "Asthma") == pytest.approx(0.5 + 0.5 * math.exp(0.7))
    assert central.rows(risk="Smoking", age="0-24").empty


def test_a_fitted_risk_feeds_the_paf_with_its_draws(drawn):
    sd = math.sqrt(0.1**2 / 5 + 2 * 0.1**2 * math.sqrt(2 / 5))
    expected = np.exp(0.7 + np.array([-1.96, 1.96]) * sd)
    curve = drawn.query("select lower, upper from marts.risk_curves where cause = 'Asthma'").iloc[0]
    np.testing.assert_allclose(curve, expected, rtol=1e-4)
    bounds = [mean_risk(drawn, "Smoking", "Asthma", column=column) for column in ("paf_lower", "paf_upper")]
    np.testing.assert_allclose(bounds, 0.5 + 0.5 * expected, rtol=2e-3)


def test_a_log_linear_risk_holds_past_the_studies_and_closes_open_categories(central):
    assert mean_risk(central, "Residential radon", "Leukemia") == pytest.approx(math.exp(0.001 * 500))
    assert "open-ended category in 5 rows" in central.warned()["fits_need_no_fallback"]


def test_a_network_joins_categories_that_no_study_compared(central):
    assert mean_risk(central, "Unsafe water source", "Diarrheal diseases") == pytest.approx(
        0.25 + 0.5 * 2 + 0.25 * 5
    )


def test_supplied_age_factors_reach_the_causes_under_theirs(central):
    excess = math.exp(0.7) - 1
    assert mean_risk(central, "Smoking", IHD) == pytest.approx(1 + 0.5 * excess)
    assert mean_risk(central, "Smoking", IHD, "80+") == pytest.approx(1 + 0.5 * excess * 0.25)


def test_excess_risk_is_attenuated_from_the_tmrel_even_when_the_risk_is_protective(central):
    # 0.8 for every 100 g, and 45 g is 300 g short of the TMREL.
    excess = 0.8**-3 - 1
    assert mean_risk(central, "Diet low in fruits", IHD) == pytest.approx(1 + 3 * excess)


def test_a_fitted_age_pattern_is_read_at_the_burdens_own_ages(central):
    for age, middle in (("60-64", 62.5), ("80+", 82.5)):
        factor = (90 - middle) / (90 - 60)
        assert mean_risk(central, "Smoking", STROKE, age) == pytest.approx(
            1 + 0.5 * (math.exp(0.7) - 1) * factor
        )


def test_a_j_shaped_curve_is_measured_from_its_minimum(central, drawn):
    tmrel = drawn.query("select * from marts.tmrel where risk = 'Sleep'").iloc[0]
    assert tmrel.origin == "minimum"
    assert 6.3 < tmrel.lower < 7 < tmrel.upper < 7.7
    assert mean_risk(central, "Sleep", "Gout") == pytest.approx(sleep_risk(5), abs=0.02)
    low, high = (mean_risk(drawn, "Sleep", "Gout", column=column) for column in ("paf_lower", "paf_upper"))
    assert 1.1 < low < sleep_risk(5) < high < 1.3


def test_every_study_row_has_its_residual_and_source_and_the_outlier_is_trimmed(central):
    rows, given = central.query("select * from marts.evidence_rows"), literature()
    assert rows.row_number.tolist() == list(range(2, len(given) + 2))
    assert rows.study_id.tolist() == given.study_id.astype(str).tolist()
    assert set(zip(rows.path, rows.citation, rows.is_simulated, strict=True)) == {
        ("inputs/relative_risk_studies.csv", "Simulated trials", True)
    }
    planted = rows[rows.study_id == "planted"].iloc[0]
    assert planted.is_trimmed
    assert planted.residual == pytest.approx(1, abs=0.05)
    np.testing.assert_allclose(
        rows[rows.cause == "Asthma"].residual, np.array(SMOKING_LN_RR) - 0.7, atol=1e-9
    )
    assert central.fates("relative_risk_studies") == {"used": len(given)}


def test_only_a_changed_pair_is_fitted_again_here_on_dask(central, tmp_path):
    folder = shutil.copytree(central.folder, tmp_path / "study")
    studies = literature().iloc[::-1]
    studies.loc[studies.cause == "Leukemia", "ln_rr"] *= 2
    again = Built(write_study(folder, SETTINGS, relative_risk_studies=studies), draws=0, workers=1)
    # Smoking's three pairs have the same rows, and so one fit between them.
    assert (again.result.fits, again.result.fits_reused) == (5, 4)
    assert mean_risk(again, "Residential radon", "Leukemia") == pytest.approx(math.exp(0.002 * 500))
    others = "cause in (@IHD, @STROKE, 'Asthma', 'Gout', 'Diarrheal diseases')"
    assert_same_mart(again.mart.query(others), central.mart.query(others), rtol=1e-12)


@pytest.mark.skipif(not (SHARED / "peer_results").is_dir(), reason="the peer's saved results are absent")
def test_bopforges_files_load_as_they_are_and_give_its_scores(tmp_path):
    """Each saved run is a pair of its own, and those with knots are fitted with them and with ours."""
    cases = [(run, False) for run in peer_runs()] + [
        (run, True) for run in peer_runs() if run.form == "spline"
    ]
    names = [f"{run} {'saved' if saved else 'own'}" for run, saved in cases]
    settings = {"inputs": [], "evidence": []}
    for name, (run, saved) in zip(names, cases, strict=True):
        path = str(SHARED / "peer_results" / run.pair / "input.csv")
        constants = {"risk": name, "cause": "All causes"}
        settings["inputs"].append({"table": "relative_risk_studies", "path": path, "constants": constants})
        keys = ("monotone", "reference_category", "normalize_to_minimum", "seed")
        fit = {key: getattr(run.settings, key) for key in keys} | (
            {"knots": run.saved_knots} if saved else {}
        )
        settings["evidence"].append({"risk": name, **fit})
    risks = pd.DataFrame({"risk": names, "parent": "All risk factors"})
    built = Built(write_study(tmp_path, yaml.safe_dump(settings), risks=risks))
    scores = built.query("select * from marts.evidence_scores").set_index("risk")
    curves = built.query("select * from marts.risk_curves")
    assert "file_is_readable" not in built.warned()
    for name, (run, saved) in zip(names, cases, strict=True):
        assert scores.score[name] == pytest.approx(run.corrected_score, abs=0.02 if saved else 0.05), name
        assert scores.stars[name] == run.stars, name
        if saved:
            curve, theirs = curves[curves.risk == name], pd.DataFrame(run.table("summary_estimates"))
            theirs = theirs[["risk", "log_point_estimate"]].astype(float)
            theirs = theirs[theirs.risk.between(scores.scored_from[name], scores.scored_to[name])]
            ours = np.interp(theirs.risk, curve.level, np.log(curve.val))
            np.testing.assert_allclose(ours, theirs.log_point_estimate, atol=0.02)
