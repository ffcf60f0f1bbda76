"""Draws that a file brings are the draws, in their order."""

import numpy as np
import pandas as pd
import pytest

from burdenhouse.methods.draws import Sampler
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.results import Results
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.variants import Variant
from burdenhouse.warehouse.reading import open_warehouse
from support import Built, refusal, refused, write_study

COPD, IHD = "Chronic obstructive pulmonary disease", "Ischemic heart disease"
SMOKING, BMI, LEAD = "Smoking", "High body-mass index", "Lead exposure"
OZONE = "Ambient ozone pollution"
RANDOM = np.random.default_rng(8)
RATES, SHARES, MEANS, PAFS, RISKS, TOPS = (
    RANDOM.uniform(*span, 12) for span in ((50, 150), (0.1, 0.4), (26, 30), (0.02, 0.1), (3, 9), (2, 3))
)
LUNGS, LUNG_RATES = "Chronic respiratory diseases", RATES + RANDOM.uniform(10, 200, 12)


def rows(*each, **common):
    return pd.DataFrame(
        common | row | {f"draw_{draw}": value for draw, value in enumerate(draws)} for row, draws in each
    )


def tables(shares=SHARES):
    everyone = {"location": "Peru", "year": 2020, "sex": "Both", "age": "All ages"}
    deaths = ({"cause": COPD}, RATES), ({"cause": IHD, "val": 200}, []), ({"cause": LUNGS}, LUNG_RATES)
    return {
        "population": pd.DataFrame([everyone | {"val": 2e5}]),
        "burden": rows(*deaths, **everyone, measure="Deaths", metric="Rate"),
        "exposure": rows(
            ({"risk": SMOKING, "category": "current"}, shares),
            ({"risk": SMOKING, "category": "former", "val": 0.1}, []),
            ({"risk": BMI}, MEANS),
            location="Peru",
        ),
        "relative_risks": rows(
            ({"risk": SMOKING, "cause": COPD, "category": "current"}, RISKS),
            ({"risk": SMOKING, "cause": COPD, "category": "former", "val": 2}, []),
            ({"risk": BMI, "cause": IHD, "level": 20, "val": 1}, []),
            ({"risk": BMI, "cause": IHD, "level": 40}, TOPS),
        ),
        "pafs": rows(({"risk": LEAD, "cause": IHD}, PAFS), ({"risk": OZONE, "cause": LUNGS, "val": 0.5}, [])),
        "tmrel": f"risk,lower,upper\n{BMI},20,20",
    }


def summary(draws):
    return dict(
        zip(("val", "lower", "upper"), (draws.mean(), *np.quantile(draws, [0.025, 0.975])), strict=True)
    )


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    scenarios = pd.DataFrame(
        [
            {"scenario": "same", "risk": SMOKING, "category": "current", **summary(SHARES)},
            {"scenario": "same", "risk": SMOKING, "category": "former", "val": 0.1},
            {"scenario": "same", "risk": BMI, **summary(MEANS)},
            {"scenario": "slimmer", "risk": BMI, **summary(MEANS - 1)},
        ]
    )
    settings = "draws: 10\nkeep_draws: all"
    return Built(write_study(tmp_path_factory.mktemp("given"), settings, scenarios=scenarios, **tables()))


@pytest.fixture(scope="module")
def found(built):
    kept = built.query("from marts.attributable_draws where cause = 'All causes'")
    return dict(zip(kept.risk, kept.draws, strict=True))


def test_burden_shares_and_categories_risks(found):
    deaths = 2 * RATES[:10] * RATES.mean() / RATES[:10].mean()
    mean_risk = 1 + SHARES * (RISKS - 1) + 0.1
    np.testing.assert_allclose(found[SMOKING], deaths * (1 - 1 / mean_risk[:10]), rtol=1e-5)


def test_means_and_curves(found):
    risk = 1 + (TOPS - 1) * (MEANS - 20) / 20
    np.testing.assert_allclose(found[BMI], 400 * (1 - 1 / risk[:10]), rtol=1e-5)


def test_pafs(found):
    np.testing.assert_allclose(found[LEAD], 400 * PAFS[:10], rtol=1e-5)


def test_a_parent_cause_keeps_its_own_draws_beside_those_of_its_child(found):
    deaths = 2 * LUNG_RATES[:10] * LUNG_RATES.mean() / LUNG_RATES[:10].mean()
    np.testing.assert_allclose(found[OZONE], deaths / 2, rtol=1e-5)


def test_a_scenario_that_restates_the_exposure_is_zero_in_every_draw(built):
    rows = built.query("from marts.avoidable_draws where scenario = 'same'")
    assert {SMOKING, BMI} <= set(rows.risk)
    assert not np.stack(rows.draws).any()


def test_a_scenarios_row_is_high_in_the_draws_in_which_the_exposure_is(built):
    (averted,) = built.query(
        f"from marts.avoidable_draws where scenario = 'slimmer' and risk = '{BMI}' and cause = '{IHD}'"
    ).draws
    slopes = (TOPS[:10] - 1) / 20
    risks = (1 - averted / 400) * (1 + slopes * (MEANS[:10] - 20))
    means = 20 + (risks - 1) / slopes
    assert means.mean() == pytest.approx(MEANS.mean() - 1, rel=1e-5)
    assert np.argsort(means).tolist() == np.argsort(MEANS[:10]).tolist()


def test_so_is_a_row_that_a_mechanism_reads(built):
    with open_warehouse(built.folder) as connection:
        variant_id, place_id, risk_id = connection.sql(
            "select variant_id, place_year_id, risk_id from intermediate.int_variant_rows order by all desc"
        ).fetchone()
        sampler, members = Sampler(10, 1), {risk_id: {"risk": BMI, "is_share": False}}
        variant = Variant(
            variant_id,
            lambda name: connection.sql(f"from intermediate.{name}"),
            members,
            sampler,
            Results(sampler, variant_id),
        )
    means = variant.exposure(place_id, "Peru", risk_id, Group("Both", 0, 125), {"": Quantity(MEANS[:10])})[
        ""
    ].mean
    assert means.mean() == pytest.approx(MEANS.mean() - 1, rel=1e-5)
    assert np.argsort(means).tolist() == np.argsort(MEANS[:10]).tolist()


def test_a_spread_that_fits_no_family_in_one_draw_is_refused_by_its_rows(tmp_path):
    """Beta fits no SD above 7.3 times the mean."""
    exposure = rows(({"risk": BMI, "sd": 5}, np.append(0.5, MEANS[1:])), location="Peru")
    changed = {"exposure": exposure, "ensemble_weights": f"risk,family,val\n{BMI},beta,1"}
    (problem,) = refusal(tmp_path, "draws: 10", **tables() | changed).problems
    assert sorted(problem.place.split("; ")) == [f"inputs/{table}.csv, row 2" for table in sorted(changed)]
    assert f"{BMI} in Peru, 2020, Both, All ages" in problem.details


def test_too_few_draws_or_an_impossible_one_is_refused(tmp_path):
    failed = refused(tmp_path, "draws: 13", **tables(np.append(-0.001, SHARES[1:])))
    assert "they have 12, and it takes 13" in failed["rows_have_enough_draws"]
    assert failed["given_draws_are_possible"].startswith("inputs/exposure.csv, row 2: ")
