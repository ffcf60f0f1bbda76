"""Bad input names its rows and its mend; awkward input gets a fallback that is noted."""

from dataclasses import replace

import numpy as np
import pytest

from burdenhouse.methods.evidence import (
    FORMS,
    EvidenceError,
    FitSettings,
    Studies,
    fit_categorical,
    fit_dichotomous,
    fit_ier,
    fit_log_linear,
    fit_spline,
    ier,
    members,
    mixed,
)
from burdenhouse.methods.evidence.exposures import exposure_bounds
from methods.evidence.literatures import (
    QUICK,
    at_doses,
    for_every_form,
    noted,
    numbers_in,
    take,
    with_value,
)

GOOD = for_every_form()


def refusal(function, *arguments, match):
    with pytest.raises(EvidenceError, match=match) as raised:
        function(*arguments)
    assert raised.value.rule.endswith(".")
    assert raised.value.mend.endswith((".", "?"))
    return raised.value.rows


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("column", "value", "words"),
    [
        ("ln_rr_se", 0.0, "zero"),
        ("ln_rr_se", -0.1, "negative"),
        ("ln_rr_se", None, "blank"),
        ("ln_rr", np.inf, "infinite"),
        ("ln_rr", "n/a", "numbers"),
        ("ln_rr", 150.0, "log scale"),
        ("study_id", None, "study_id is blank"),
        ("study_id", np.nan, "study_id is blank"),
    ],
)
def test_bad_values_name_their_rows(form, column, value, words):
    assert refusal(FORMS[form], with_value(GOOD, column, [31, 4], value), match=words) == (4, 31)


@pytest.mark.parametrize("form", FORMS)
def test_one_study_and_no_study(form):
    assert refusal(FORMS[form], take(GOOD, slice(4)), match="one study") == (0, 1, 2, 3)
    assert refusal(FORMS[form], take(GOOD, slice(0)), match="no rows") == ()


def test_bad_exposures_covariates_and_lengths():
    assert refusal(fit_spline, with_value(GOOD, "alt_risk_upper", 7, 1.0), match="above its upper") == (7,)
    assert refusal(fit_spline, with_value(GOOD, "ref_risk_lower", 9, None), match="blank") == (9,)
    assert refusal(fit_spline, at_doses([1, 2], 0.1, 0.1, 5.0, [9.0, 5.0]), match="itself") == (1,)
    assert refusal(fit_spline, replace(GOOD, alt_risk_upper=None), match="needs alt_risk_upper") == ()
    assert refusal(fit_spline, replace(GOOD, ln_rr_se=[0.1]), match="40 rows") == ()
    gappy = replace(GOOD, covariates={"cov_x": np.where(np.arange(40) == 12, np.nan, 1)})
    assert refusal(fit_spline, gappy, match="cov_x") == (12,)
    nested = Studies(["b", "a"], [0.1, 0.1], [0.1, 0.1], [0, 0], [10, 2], [4, 2], [6, 4])
    assert refusal(fit_log_linear, nested, match="same midpoint") == (0,)
    assert len(refusal(fit_ier, GOOD, FitSettings(ier_threshold=500), match="threshold")) == 40


def test_bad_networks():
    island = with_value(with_value(GOOD, "ref_risk_cat", [30, 2], "x"), "alt_risk_cat", [30, 2], "y")
    assert refusal(fit_categorical, island, match="links x, y to the reference, none") == (2, 30)
    assert refusal(fit_categorical, with_value(GOOD, "alt_risk_cat", 5, "none"), match="itself") == (5,)
    assert refusal(fit_categorical, GOOD, FitSettings(reference_category="z"), match="a, b, c, d, none") == ()


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("ln_rr", [0.3, 0.0])
def test_identical_rows_pool_to_their_common_value(form, ln_rr):
    studies = replace(
        at_doses(np.arange(6) // 2, ln_rr, 0.1, 0.0, 50.0), ref_risk_cat=["no"] * 6, alt_risk_cat=["yes"] * 6
    )
    fit = FORMS[form](studies, QUICK)
    assert np.isfinite(numbers_in(fit)).all()
    assert fit.rows.prediction == pytest.approx(ln_rr, abs=1e-6)
    assert fit.gamma == pytest.approx(0, abs=1e-9)
    assert noted(fit, "Identical rows within a study were counted as separate evidence (3 repeats)")
    assert noted(fit, "priors decide") == (form in ("spline", "ier"))


@pytest.mark.parametrize("form", FORMS)
def test_two_studies_are_not_trimmed_to_one(form):
    studies = replace(
        at_doses([1, 2], [0.3, 0.5], [0.1, 0.4], 0.0, 50.0), ref_risk_cat=["no"] * 2, alt_risk_cat=["yes"] * 2
    )
    fit = FORMS[form](studies, QUICK)
    assert not fit.rows.trimmed.any()
    assert noted(fit, "Nothing was trimmed")


def test_a_constraint_that_contradicts_the_data_gives_no_effect_and_no_score():
    fit = fit_spline(GOOD, replace(QUICK, monotone="decreasing"))
    assert (fit.score, fit.stars, fit.beta) == (None, 0, 0)
    assert fit.beta_se > 0
    assert noted(fit, "is flat")
    assert noted(fit_log_linear(GOOD, FitSettings(monotone="decreasing")), "not decreasing")


def test_the_cap_on_rr_and_a_shape_left_open_are_noted():
    assert noted(fit_spline(GOOD, replace(QUICK, max_rr=1.2)), "max_rr")
    far_apart = at_doses(np.arange(6), [0.1] * 3 + [0.5] * 3, 0.1, 0.0, [100.0] * 3 + [20000.0] * 3)
    fit = fit_spline(far_apart, QUICK)
    assert noted(fit, "barely determine the shape")
    assert not fit_spline(GOOD, QUICK).notes


@pytest.mark.parametrize("unit", [1e-3, 1e4])
def test_extreme_units_still_converge(unit):
    names = ("ref_risk_lower", "ref_risk_upper", "alt_risk_lower", "alt_risk_upper")
    scaled = replace(GOOD, **{name: getattr(GOOD, name) * unit for name in names})
    assert not noted(fit_spline(scaled, replace(QUICK, degree=3, monotone="increasing")), "converge")
    # Priors scaled with the unit give the same fit.
    same = fit_spline(scaled, replace(QUICK, derivative_sd=0.01 / unit**2, tail_slope_sd=0.001 / unit))
    assert same.score == pytest.approx(fit_spline(GOOD, QUICK).score, abs=1e-6)


def test_optimisers_cut_short_are_reported(monkeypatch):
    monkeypatch.setattr(members, "_NEWTON_STEPS", 1)
    refusal(fit_spline, GOOD, replace(QUICK, inlier_share=1), match="spline did not converge")
    least_squares, minimize = ier.least_squares, mixed.minimize
    monkeypatch.setattr(ier, "least_squares", lambda *given, **_: least_squares(*given, max_nfev=1))
    refusal(fit_ier, GOOD, match="did not converge")
    monkeypatch.setattr(
        mixed, "minimize", lambda *given, **named: minimize(*given, **named | {"tol": 1e9, "options": {}})
    )
    refusal(fit_dichotomous, GOOD, match="did not converge")


def test_members_that_do_not_converge_are_left_out(monkeypatch):
    refit = members.Members.refit

    def first_fails(self, *arguments):
        residuals = refit(self, *arguments)
        self.converged[0] = False
        return residuals

    monkeypatch.setattr(members.Members, "refit", first_fails)
    fit = fit_spline(GOOD, FitSettings(knots=[[5, 6, 7], [20, 50, 70]]))
    assert noted(fit, "leaves out 1 knot set of 2")
    monkeypatch.undo()
    assert fit.score == pytest.approx(fit_spline(GOOD, FitSettings(knots=[[20, 50, 70]])).score)


def test_open_top_categories_follow_the_stated_rule():
    study = np.array(["a", "a", "b", "c"])
    studies = Studies(
        study, [], [], [0, 0, 5, 30], [10, 10, 5, None], [10, 25, 40, 10], [25, np.inf, None, 18]
    )
    notes = []
    bounds = exposure_bounds(studies, study, notes)
    assert bounds[:, 1, 1].tolist() == [25, 25 + 15, 40 * 1.5, 18]
    assert bounds[3, 0].tolist() == [30, 30 + 8]
    assert "in 3 rows" in notes[0]
    from_zero = Studies(["a", "b"], [0.1, 0.1], [0.1, 0.1], [0, 0], [0, 0], [5, 0], [9, None])
    assert refusal(fit_spline, from_zero, match="open-ended") == (1,)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("inlier_share", 90),
        ("inlier_share", "0.9"),
        ("degree", 4),
        ("degree", True),
        ("monotone", "up"),
        ("curvature", True),
        ("derivative_sd", 0),
        ("derivative_sd", [0.1, 0.1]),
        ("tail_slope_sd", float("nan")),
        ("members", 0),
        ("knot_bounds", [0.1, 0.3]),
        ("knots", [10, 20]),
        ("knots", []),
        ("knots", [[20, 10]]),
        ("levels", [1]),
        ("seed", -1),
        ("forced_covariates", "cov_x"),
        ("score_percentiles", [85, 15]),
    ],
)
def test_a_bad_setting_is_named(name, value):
    refusal(FitSettings.from_mapping, {name: value}, match=name)


def test_settings_from_yaml():
    settings = FitSettings.from_mapping({"knot_bounds": [[0.2, 0.4], [0.6, 0.8]]})
    assert {settings} == {FitSettings(knot_bounds=((0.2, 0.4), (0.6, 0.8)))}
    refusal(FitSettings.from_mapping, {"monotonic": "increasing"}, match="Did you mean monotone")
    refusal(FitSettings.from_mapping, {"knot_bounds": []}, match="no curved piece")
