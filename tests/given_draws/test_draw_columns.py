"""Draws that a file brings are the draws, in their order."""

import numpy as np
import pandas as pd
import pytest

import burdenhouse
from support import Built, failed_checks, write_study

COPD, IHD = "Chronic obstructive pulmonary disease", "Ischemic heart disease"
SMOKING, BMI, LEAD = "Smoking", "High body-mass index", "Lead exposure"
RANDOM = np.random.default_rng(8)
RATES, SHARES, MEANS, PAFS, RISKS, TOPS = (
    RANDOM.uniform(*span, 12) for span in ((50, 150), (0.1, 0.4), (26, 30), (0.02, 0.1), (3, 9), (2, 3))
)


def rows(*each, **common):
    return pd.DataFrame(
        common | row | {f"draw_{draw}": value for draw, value in enumerate(draws)} for row, draws in each
    )


def tables(shares=SHARES):
    everyone = {"location": "Peru", "year": 2020, "sex": "Both", "age": "All ages"}
    deaths = ({"cause": COPD}, RATES), ({"cause": IHD, "val": 200}, [])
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
        "pafs": rows(({"risk": LEAD, "cause": IHD}, PAFS)),
        "tmrel": f"risk,lower,upper\n{BMI},20,20",
    }


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    folder = write_study(tmp_path_factory.mktemp("given"), "draws: 10\nkeep_draws: all", **tables())
    kept = Built(folder).query("from marts.attributable_draws where cause = 'All causes'")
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


def test_too_few_draws_or_an_impossible_one_is_refused(tmp_path):
    with pytest.raises(burdenhouse.InputError):
        burdenhouse.build(write_study(tmp_path, "draws: 13", **tables(np.append(-0.001, SHARES[1:]))))
    failed = failed_checks(tmp_path)
    assert "they have 12, and it takes 13" in failed["rows_have_enough_draws"]
    assert failed["given_draws_are_possible"].startswith("inputs/exposure.csv, row 2: ")
