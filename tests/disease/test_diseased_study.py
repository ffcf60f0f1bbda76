"""Diseases, and exposures by the same cascade, through a build."""

import numpy as np
import pytest

from benchmarks import disease_heart
from disease import diseased_study as study
from disease import faults
from disease.closed_forms import mean_prevalence
from shared_builds import diseased
from support import (
    Built,
    assert_parts_are_as_declared,
    caught_in,
    corrupted,
    models_of,
    needs_real_data,
)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return diseased(tmp_path_factory)


def estimates(built, cause, measure, where="true"):
    return built.query(
        f"from marts.disease_estimates where cause = '{cause}' and measure = '{measure}' and {where}"
    )


def test_constant_rates_give_the_closed_form(built):
    rows = estimates(built, "Constant", "prevalence", "age_end - age_start = 5")
    assert list(rows.age) == ["0-4", "5-9", "50-54"]
    expected = [mean_prevalence(start, start + 5, *study.CONSTANT) for start in rows.age_start]
    assert list(rows.val) == pytest.approx(expected, rel=1e-3)


def test_a_download_gives_the_incidence_that_it_leaves_out(built):
    rows = estimates(built, study.DIABETES, "incidence", "year = 2019 and age_start between 20 and 75")
    expected = np.array(
        [study.DIABETIC[0] * (1 - study.diabetes(start, start + 5)) for start in rows.age_start]
    )
    assert len(rows) == 24
    assert list(rows.val) == pytest.approx(expected, rel=0.02)
    assert ((rows.lower < expected) & (expected < rows.upper)).all()


def test_a_mortality_ratio_is_set_beside_all_causes_deaths(built):
    (row,) = built.query("from marts.disease_observations where measure like 'standardized%'").itertuples()
    assert row.fitted == pytest.approx(row.reported, rel=0.005)


def test_a_duration_turns_prevalence_into_incidence(built):
    rows = estimates(built, study.OTITIS, "incidence", "iso3 = 'ECU' and age_start between 5 and 60")
    assert list(rows.val) == pytest.approx([73 * study.otitis("ECU")] * 12, rel=0.03)


def test_covariates_find_their_effects_and_predict_a_place_without_data(built):
    rows = built.query(f"from marts.disease_coefficients where cause = '{study.OTITIS}'").set_index(
        "covariate"
    )
    assert rows.beta["cov_self_report"] == pytest.approx(np.log(2), abs=0.01)
    assert rows.beta["log(income)"] == pytest.approx(-0.5, abs=0.05)
    (row,) = estimates(built, study.OTITIS, "prevalence", "iso3 = 'MEX' and age = '20-24'").itertuples()
    assert not row.place_has_data
    assert row.val == pytest.approx(study.otitis("MEX"), rel=0.05)


def test_an_outlier_is_shown_beside_the_estimate_made_without_it(built):
    (row,) = built.query("from marts.disease_observations where source = 'clinic'").itertuples()
    assert row.estimate == pytest.approx(study.otitis("COL"), rel=0.02)


def test_a_rate_among_both_sexes_is_half_that_of_the_one_that_can_have_it(built):
    rows = estimates(built, study.CERVIX, "prevalence", "age_start in (40, 45)")
    assert set(rows.sex) == {"Female"}
    assert rows.val.mean() == pytest.approx(0.002, rel=0.05)


def test_prevalence_is_handed_on_in_disjoint_bands_that_hold_everyone(built):
    rows = built.query(
        "select modelled.* from intermediate.int_modelled_prevalence as modelled"
        f" inner join staging.stg_causes using (cause_id) where cause = '{study.DIABETES}'"
    )
    widths = (rows.age_end - rows.age_start).groupby([rows.year, rows.sex]).sum()
    assert widths.to_dict() == {(year, sex): 125 for year in (2015, 2019) for sex in ("Male", "Female")}
    assert (rows[rows.age_end <= 15][["val", "lower", "upper"]] == 0).all(axis=None)


def test_draws_have_the_estimates_interval(built):
    rows = built.query(
        "from marts.disease_draws inner join marts.disease_estimates"
        " using (cause, location, year, sex, age, measure)"
        f" where cause = '{study.DIABETES}' and age_start >= 15"
    )
    assert {*zip(rows.measure, rows.year, strict=True)} == {("prevalence", 2019)}
    lower, upper = np.quantile(np.stack(rows.draws), [0.025, 0.975], axis=1)
    assert np.median((upper - lower) / (rows.upper - rows.lower)) == pytest.approx(1, abs=0.1)


def test_every_row_has_its_fate(built):
    assert built.fates("disease_observations") == {
        "used": 2 * 15 * 2 + 2 + 3 + 1 + 24 + 3,
        "duplicate": 3,
        "finer rows are used": 15 * 2,
        "marked an outlier": 1,
        "no observation is compared with it": 3 * 16 - 2,
        "only the deaths of all causes are read": 3 * 16 * 2 + 2,
        "other measure": 3 * 16 * 2 + 2,
        "outside the ages or the sex that can have the cause": 3 * 2,
        "the Rate of the same cell is used": 3 * 16 * 3 + 3,
    }
    assert built.fates("covariates") == {"used": 5}


@pytest.mark.parametrize("name", faults.WARNINGS)
def test_doubts_are_warned_of(built, name):
    assert faults.WARNINGS[name] in built.warned()[name]


def test_data_that_agree_are_not_called_inconsistent(built):
    message = built.warned()["disease_measures_are_consistent"]
    assert "disease_rates_do_not_zigzag" not in built.warned()
    assert not any(cause in message for cause in (study.DIABETES, study.OTITIS, study.CERVIX, "Constant"))


@pytest.mark.parametrize("name", faults.CORRUPTIONS)
def test_an_unsound_result_is_caught(built, tmp_path, name):
    layer, change = faults.CORRUPTIONS[name]
    assert caught_in(layer, built, tmp_path, change) == [name]


def test_a_models_years_are_added_to_a_study_that_lists_none(built, tmp_path):
    (grids,) = (model for model in models_of(built) if model.name == "int_disease_grids")
    with corrupted(built, tmp_path, "update staging.stg_settings set years = null") as connection:
        years = connection.sql(grids.compiled_code).filter(f"cause = '{study.DIABETES}'").select("years")
        assert years.fetchall() == [([2015, 2019],)]


def test_the_parts_are_as_declared(built):
    assert_parts_are_as_declared(built, "disease", "observations")


def test_wide_observations_of_exposure_are_integrated_over_and_not_split(built):
    rows = built.query("from marts.exposure_series where age_start between 25 and 70")
    smoking, pressure = (rows[rows.risk == risk] for risk in ("Smoking", study.PRESSURE))
    expected = [study.smokers(row.sex, row.age_start, row.age_end) for row in smoking.itertuples()]
    assert len(smoking) == len(pressure) == 20
    assert list(smoking.val) == pytest.approx(expected, abs=0.01)
    assert list(pressure.val) == pytest.approx(
        list(study.pressure(pressure.age_start, pressure.age_end)), abs=1
    )
    seen = built.query("from marts.exposure_observations")
    assert len(seen) == 28 and (seen.age == seen.reported_age).all()
    assert list(seen.estimate) == pytest.approx(list(seen.reported), rel=0.02)


def test_the_exposures_draws_go_on_into_the_paf(built):
    query = "from marts.exposure_draws where risk = 'Smoking' and sex = 'Male' and age = '50-54'"
    (shares,) = built.query(query).draws
    pafs = 1 - 1 / (1 + 2 * shares)
    row = built.row(location="Peru", risk="Smoking", cause=study.STROKE, sex="Male", age="50-54")
    assert row.paf_upper - row.paf_lower > 0.001
    assert (row.paf, row.paf_lower, row.paf_upper) == pytest.approx(
        (pafs.mean(), *np.quantile(pafs, [0.025, 0.975])), rel=1e-5
    )
    assert (
        built.row(location="Peru", risk=study.PRESSURE, cause=study.STROKE, sex="Male", age="50-54").paf > 0
    )


@needs_real_data
def test_held_out_ages_of_heart_disease_are_predicted(tmp_path):
    built = Built(disease_heart.write_study(tmp_path, ["every other band"], range(1995, 2020, 6)), draws=2)
    found = disease_heart.errors(built.query("from marts.disease_observations"))
    assert list(found.rows) == [70] * 3
    assert (found.median_error < found.baseline_median_error + 1).all(), found
    assert (found.coverage > 85).all(), found
    assert "incidence runs at" in built.warned()["disease_measures_are_consistent"]
    assert "disease_rates_do_not_zigzag" not in built.warned()


def test_a_place_with_only_modelled_prevalence_has_attributable_ylds(built):
    rows = built.rows(iso3="ECU", risk="Secondhand smoke", cause=study.OTITIS, measure="YLDs", age="20-24")
    assert list(rows.number) == pytest.approx([2000 * study.otitis("ECU") * 0.02 * 0.1], rel=0.03)
