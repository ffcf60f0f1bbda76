"""Each mechanism of `shares`, against values worked by hand or with scipy.stats."""

import numpy as np
import pytest
from scipy.stats import norm

from births.worked_study import DRAWS, build_once, paf
from distributions import lognormal
from shares.worked_shares import ADJUSTED, DIARRHOEA, GROWTH, HIV, HOMICIDE, MALNUTRITION, MEASLES, Z_SCORES

# The marts' label for 12-23 months.
SECOND_YEAR = "1"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return build_once(tmp_path_factory)


def categories(built, risk, age, place="PER"):
    rows = built.query(f"from marts.exposure where risk = '{risk}' and age = '{age}' and iso3 = '{place}'")
    return dict(zip(rows.category, rows.val, strict=True))


def test_water_has_ten_categories_that_hold_everyone(built):
    sources = {"unimproved": 0.4 * 0.25, "improved": 0.4 * 0.75, "basic piped": 0.6 * 0.25}
    treatments = {"": 0.7, ", boiled or filtered": 0.24, ", solar or chlorine": 0.06}
    expected = {
        name + how: share * part for name, share in sources.items() for how, part in treatments.items()
    }
    assert categories(built, "Unsafe water source", "2-4") == pytest.approx(
        expected | {"high-quality piped": 0.45}
    )
    mean_risk = 0.45 + (0.1 * 8 + 0.3 * 6 + 0.15 * 4) * (0.7 + 0.24 * 0.5 + 0.06 * 0.75)
    assert paf(built, "PER", "Unsafe water source", DIARRHOEA, "2-4") == pytest.approx(1 - 1 / mean_risk)


def test_a_places_own_categories_come_before_its_shares(built):
    assert paf(built, "PER", "Unsafe sanitation", DIARRHOEA, "2-4") == pytest.approx(
        1 - 1 / (0.5 + 0.6 + 0.6)
    )
    assert paf(built, "KEN", "Unsafe sanitation", DIARRHOEA, "2-4") == pytest.approx(1 - 1 / 2.5)


def test_breastfeeding_is_rescaled_to_its_envelope_and_keeps_to_its_ages(built):
    expected = {"none": 0.1, "exclusive": 0.45, "predominant": 0.18, "partial": 0.27}
    assert categories(built, "Non-exclusive breastfeeding", "1-5 months") == pytest.approx(expected)
    assert categories(built, "Non-exclusive breastfeeding", SECOND_YEAR) == {}
    assert categories(built, "Discontinued breastfeeding", "1-5 months") == {}
    found = paf(built, "PER", "Discontinued breastfeeding", DIARRHOEA, SECOND_YEAR)
    assert found == pytest.approx(0.05 / 1.05, rel=1e-5)


def test_an_absent_share_leaves_the_paf_missing_and_is_named(built):
    assert np.isnan(paf(built, "KEN", "Unsafe water source", DIARRHOEA, "2-4"))
    assert np.isnan(paf(built, "KEN", "Unsafe sex", HIV, "25-29"))
    said = built.query("select message from intermediate.int_shares_results where message != ''").message
    assert said.str.contains(
        "Contamination of piped water, Improved water among non-piped, No household"
    ).any()
    assert (said == "HIV from injecting drug use, HIV from other routes").any()


def test_hiv_routes_are_rescaled_among_those_of_each_age(built):
    assert paf(built, "PER", "Unsafe sex", HIV, "25-29") == pytest.approx(0.72 / 0.9)
    assert paf(built, "PER", "Drug use", HIV, "25-29") == pytest.approx(0.1 / 0.9)
    assert paf(built, "PER", "Unsafe sex", HIV, "10-14") == pytest.approx(0.72 / 0.8)
    derived = built.query("from intermediate.int_derived_pafs where mechanism = 'direct_shares'")
    pairs = derived[["risk_id", "group_id"]].drop_duplicates()
    # Sexual routes at two ages; injecting and homicide among women aged 25-29.
    assert len(pairs) == 4


def test_partner_homicide_is_not_rescaled_and_is_for_women(built):
    risk = "Intimate partner violence"
    assert paf(built, "PER", risk, HOMICIDE, "25-29") == pytest.approx(0.38)
    assert built.row(iso3="PER", risk=risk, cause=HOMICIDE).number == pytest.approx(3.8)


@pytest.mark.parametrize(("name", "scores"), [*zip(GROWTH, Z_SCORES.values(), strict=True)])
def test_growth_failure_recovers_the_normal_that_gave_its_prevalences(built, name, scores):
    shares = np.diff(norm.cdf([-np.inf, -3, -2, -1, np.inf], *scores))
    expected = dict(zip(("severe", "moderate", "mild", "none"), shares, strict=True))
    assert categories(built, f"Child {name}", "2-4") == pytest.approx(expected, rel=2e-3)
    found = paf(built, "PER", f"Child {name}", DIARRHOEA, "2-4")
    assert found == pytest.approx(1 - 1 / (shares @ [40, 10, 2, 1]), rel=1e-3)


@pytest.mark.parametrize(
    "risk", ["Child wasting", "Child underweight", "Child growth failure", "All risk factors"]
)
def test_malnutrition_is_wholly_attributed(built, risk):
    assert paf(built, "PER", risk, MALNUTRITION, "2-4") == pytest.approx(1, abs=1e-9)


def test_zinc_is_cut_between_two_and_three_milligrams_unless_the_study_says_where(built):
    intake = lognormal(4, 1.5)
    uncertain = intake.cdf(2 + (np.arange(DRAWS) + 0.5) / DRAWS).mean()
    assert categories(built, "Zinc deficiency", SECOND_YEAR)["deficient"] == pytest.approx(
        uncertain, rel=1e-3
    )
    assert categories(built, "Zinc deficiency", "2-4")["deficient"] == pytest.approx(intake.cdf(3), rel=1e-3)


@pytest.mark.parametrize(("name", "adjusted"), [*zip(GROWTH, ADJUSTED, strict=True)])
def test_unadjusted_risks_give_back_those_that_they_were_made_from(built, name, adjusted):
    expected = 1 - 1 / (0.9 + 0.1 * adjusted)
    assert paf(built, "KEN", f"Child {name}", MEASLES, "2-4") == pytest.approx(expected, rel=1e-4)
    # Peru has categories for which there is no unadjusted risk.
    assert np.isnan(paf(built, "PER", f"Child {name}", MEASLES, "2-4"))
    assert built.fates("growth_overlap") == {"used": 8}
