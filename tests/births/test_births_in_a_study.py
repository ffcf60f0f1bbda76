"""The birth grid and its shift by PM2.5, against values worked by hand or with scipy."""

from functools import partial

import numpy as np
import pytest
from scipy.interpolate import pchip_interpolate
from scipy.stats import norm

from births import worked_study as worked
from births.worked_study import AMBIENT, EARLY, HOUSEHOLD, LATE, LUNGS, PARENT, PM, PRETERM, SEPSIS, paf
from burdenhouse.steps.mechanisms.births.attribution import birth_grid
from burdenhouse.steps.mechanisms.births.inputs import Tables
from burdenhouse.steps.mechanisms.study import Study
from burdenhouse.warehouse.reading import open_warehouse
from distributions import lognormal
from support import assert_parts_are_as_declared

# The cell without a bin counts in its row's nearest.
RISKS = np.array([[100, 30, 30], *worked.RISKS[1:]])
SHARES = np.array(worked.SHARES)
WEEKS_SD = 2 / norm.isf(0.12)
# 60% of mothers are at 30 µg/m³ and 40% at 230. The TMREL is 5.
GAINED_WEEKS, GAINED_GRAMS = 0.002 * (110 - 5), 0.6 * 30 + 0.4 * 113 - 5
close = partial(pytest.approx, rel=3e-4)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return worked.build_once(tmp_path_factory)


def births_in_peru(gained_weeks=0, gained_grams=0):
    """With a delta of 1, BB8 is Joe's copula. Its survival form gives the share above both levels."""
    weeks = norm.cdf([-np.inf, 34, 37, 38, np.inf], 39 + gained_weeks, WEEKS_SD)[:, None] ** 1.75
    grams = norm.cdf([-np.inf, 2500, 3500, np.inf], 3200 + gained_grams, 550) ** 1.75
    return np.diff(np.diff(1 - (weeks + grams - weeks * grams) ** (1 / 1.75), axis=0), axis=1)


def lived(births, age, observed=None):
    """Shares of the time that is lived at an age. Death rates are those of the `observed` births."""
    observed = births if observed is None else observed
    for band, days in ((EARLY, 7), (LATE, 21)):
        rates = worked.DEATH_RATES[band] / 1e5 * RISKS / np.average(RISKS, weights=observed)
        survival = np.exp(-rates * days / 365)
        if band == age:
            time = births * (1 - survival) / rates
            return time / time.sum()
        births, observed = births * survival, observed * survival


def shifted_in_peru(age):
    now = births_in_peru()
    clean = lived(births_in_peru(GAINED_WEEKS, GAINED_GRAMS), age, observed=now)
    return 1 - (clean * RISKS).sum() / (lived(now, age) * RISKS).sum()


@pytest.mark.parametrize("age", [EARLY, LATE])
def test_the_joint_paf_from_each_form_of_exposure(built, age):
    forms = {"KEN": SHARES, "IND": lived(SHARES, age), "PER": lived(births_in_peru(), age)}
    for place, shares in forms.items():
        assert paf(built, place, PARENT, SEPSIS, age) == close(1 - 1 / (shares * RISKS).sum())


def test_each_child_has_its_margins_paf_and_the_parent_stands_for_them(built):
    # Sums of share x RR, by weeks: 2.3, 0.89, 0.31 and 1.21, of which the last is for 79% of babies.
    gestation = 1 - 1 / ((2.3 + 0.89 + 0.31) / (1.21 / 0.79) + 0.79)
    # By grams: 3.04, 1.29 and 0.38, of which the last is for 33%.
    weight = 1 - 1 / ((3.04 + 1.29) / (0.38 / 0.33) + 0.33)
    assert paf(built, "KEN", "Short gestation", SEPSIS, EARLY) == close(gestation)
    assert paf(built, "KEN", "Low birth weight", SEPSIS, EARLY) == close(weight)
    assert paf(built, "KEN", "Child and maternal malnutrition", SEPSIS, EARLY) == close(1 - 1 / 4.71)


@pytest.mark.parametrize("risk", [PARENT, "Short gestation", "Low birth weight", "All risk factors"])
def test_preterm_birth_is_wholly_attributed(built, risk):
    for age, measure in ((EARLY, "Deaths"), ("1-5 months", "YLDs")):
        assert paf(built, "PER", risk, PRETERM, age, measure=measure) == pytest.approx(1)


def test_a_place_without_births_is_missing_and_told_why(built):
    for risk in (PARENT, "Short gestation", PM, HOUSEHOLD):
        assert np.isnan(paf(built, "NPL", risk, SEPSIS, EARLY))
    said = built.query("select distinct message from intermediate.int_births_results where kind = 'missing'")
    assert list(said.message) == ["the mean of Gestational age, or shares by bin"]


@pytest.mark.parametrize("age", [EARLY, LATE])
def test_the_shift_is_read_at_mothers_exposure_and_divided_by_it(built, age):
    for risk, part in ((PM, 1), (AMBIENT, 30 / 110), (HOUSEHOLD, 80 / 110)):
        assert paf(built, "PER", risk, SEPSIS, age) == close(part * shifted_in_peru(age))


@pytest.mark.parametrize("measure", ["Deaths", "YLDs"])
def test_pm_takes_the_preterm_births_that_clean_air_would_prevent(built, measure):
    from_margin = 1 - norm.cdf(37, 39 + GAINED_WEEKS, WEEKS_SD) / 0.12
    probits = norm.ppf([0.03, 0.11, 0.21])
    # The line through 34 and 37 weeks goes on below them. Only these points bear on the cubic between them.
    probits = [2 * probits[0] - probits[1], *probits]
    from_bins = 1 - norm.cdf(pchip_interpolate([31, 34, 37, 38], probits, 37 - GAINED_WEEKS)) / 0.11
    assert paf(built, "PER", PM, PRETERM, LATE, measure=measure) == close(from_margin)
    assert paf(built, "KEN", PM, PRETERM, LATE, measure=measure) == close(from_bins)


def test_lung_infection_takes_the_larger_of_its_two_pafs(built):
    # Babies' mean exposure is 30 + 0.4 x 170 = 98.
    direct = {age: 1 - (1 + 5 * slope) / (1 + 98 * slope) for age, slope in worked.DIRECT_SLOPES.items()}
    assert direct[EARLY] < shifted_in_peru(EARLY) and direct[LATE] > shifted_in_peru(LATE)
    assert paf(built, "PER", AMBIENT, LUNGS, EARLY) == close(shifted_in_peru(EARLY) * 30 / 110)
    assert paf(built, "PER", AMBIENT, LUNGS, LATE) == close(direct[LATE] * 30 / 98)
    assert paf(built, "PER", PM, LUNGS, EARLY, measure="YLDs") == close(direct[EARLY])


def test_a_spread_of_ambient_exposure_is_integrated(built):
    ambient = lognormal(30, 12)
    mean = ambient.expect(lb=ambient.ppf(0.001), ub=ambient.ppf(0.999), conditional=True)
    assert paf(built, "IND", PM, LUNGS, LATE) == close(1 - 1.05 / (1 + 0.01 * (mean + 68)))


def test_a_finished_paf_of_an_earlier_part_is_the_direct_one(built):
    with open_warehouse(built.folder) as connection:
        inputs = connection.sql("from intermediate.int_mechanism_inputs")
        earlier = Study(connection, inputs)
        risk_ids = {row["risk"]: risk_id for risk_id, row in earlier.members.items()}
        (lungs,) = (cause_id for cause_id, row in earlier.causes.items() if row["cause"] == LUNGS)
        peru = next(place for place in earlier.places() if place.location == "Peru")
        finished = {PM: 0.9, AMBIENT: 0.7, HOUSEHOLD: 0.2}
        for risk, val in finished.items():
            earlier.results.paf(peru.id, risk_ids[risk], peru.groups, [lungs], "Deaths", np.array([val]))
        names = "reference.birth_margins reference.birth_constants intermediate.int_infant_death_rates"
        names += " staging.stg_shared_curves staging.stg_exposed_risks"
        tables = Tables(*(connection.sql(f"from {name}") for name in names.split()))
        study = Study(connection, inputs, earlier=[connection.from_arrow(earlier.results.table())])
        rows = study.run(birth_grid=partial(birth_grid, tables=tables)).to_pylist()
    rows = [row for row in rows if row["place_year_id"] == peru.id and lungs in (row["cause_ids"] or ())]
    for risk, val in finished.items():
        assert [row["val"] for row in rows if row["risk_id"] == risk_ids[risk]] == close([val, val])


def test_both_parts_are_as_declared(built):
    assert_parts_are_as_declared(built, "births", "shares")
    assert built.fates("shifts") == {"used": 4}
