"""Drinking, from supply to PAFs, against the appendix's formulas worked apart."""

import numpy as np
import pytest

from alcohol import drinking_study as study
from alcohol.drinking_study import ADULTS, ALCOHOL, DOSE, IHD, found
from support import assert_parts_are_as_declared


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return study.build(tmp_path_factory)


def derived(built, indicator, place):
    rows = built.query(
        f"from marts.exposure where risk = '{indicator}' and iso3 = '{place}' and mechanism = 'drinking'"
    )
    return rows.set_index(["sex", "age"])


@pytest.mark.parametrize("place", ["PER", "ECU"])
def test_surveyed_doses_are_scaled_to_the_litres_that_residents_drink(built, place):
    doses = derived(built, DOSE, place).loc[ADULTS]
    expected = np.array([study.grams(place, *group) for group in ADULTS])
    assert doses.val.tolist() == pytest.approx(expected, rel=1e-5)
    assert doses.sd.tolist() == pytest.approx(expected * np.repeat([1.171, 1.258], 3), rel=1e-5)


def test_a_region_shares_the_tmrel_of_its_pooled_dalys_unless_one_is_supplied(built):
    expected = [study.tmrel("PER", *group) for group in ADULTS]
    assert len(set(expected)) > 2
    assert expected != [study.tmrel("PER", *group, places=["PER"]) for group in ADULTS]
    for place in ("PER", "ECU"):
        assert derived(built, "Alcohol TMREL", place).val[ADULTS].tolist() == pytest.approx(expected)
    assert derived(built, "Alcohol TMREL", "CAN").val["Male", "60+"] == 15


def test_the_tmrel_is_found_in_each_draw(built):
    by_draw = np.array([[study.tmrel("JPN", *group, score) for score in study.SCORES] for group in ADULTS])
    assert by_draw.std(axis=1).max() > 1
    assert derived(built, "Alcohol TMREL", "JPN").val[ADULTS].tolist() == pytest.approx(by_draw.mean(axis=1))


@pytest.mark.parametrize("cause", [IHD, "Pancreatitis"])
def test_pafs_are_the_integral_of_the_curve_over_the_gamma(built, cause):
    pafs = [found(built, "PER", *group, ALCOHOL, cause).paf for group in ADULTS]
    assert pafs == pytest.approx([study.drinking_paf("PER", *group, cause) for group in ADULTS], abs=5e-6)


@pytest.mark.parametrize(("place", "lacks"), [("CHL", "`Alcohol supply` in"), ("CAN", "DALYs")])
def test_a_lacking_input_is_named_and_gives_no_number(built, place, lacks):
    assert np.isnan(found(built, place, "Male", "20-59", ALCOHOL, IHD).paf)
    assert f"{ALCOHOL} lacks {lacks}" in "\n".join(
        built.query(
            "select distinct concat(risk, ' lacks ', message, ' in') as line"
            " from intermediate.int_mechanism_results"
            " inner join staging.stg_risks using (risk_id) inner join intermediate.int_place_years"
            f" using (place_year_id) where kind = 'missing' and location = '{study.PLACES[place]}'"
        ).line
    )


def test_a_supplied_tmrel_needs_no_dalys(built):
    grams = study.grams("JPN", "Male", "60+")  # Canada has Japan's supply and people.
    expected = study.gamma_paf(study.curve(IHD), 0.5, grams, 1.171, 15)
    assert found(built, "CAN", "Male", "60+", ALCOHOL, IHD).paf == pytest.approx(expected, abs=5e-6)


def test_places_without_an_adjustment_are_pointed_out(built):
    assert "have no `Unrecorded alcohol`" in built.warned()["mechanisms_need_no_fallback"]


def test_every_curve_and_tmrel_is_recorded_as_used(built):
    assert set(built.fates("relative_risks")) == set(built.fates("tmrel")) == {"used"}


def test_the_parts_have_their_declared_columns(built):
    assert_parts_are_as_declared(built, "alcohol", "reallocation")
