"""The baseline against the demo's truth.csv, and against a small simulated study worked on paper."""

import numpy as np
import pandas as pd
import pytest

from benchmarks.baseline import attributable_burden
from burdenhouse.examples import write_example
from support import with_nothing_to_fit

SBP, BMI = "High systolic blood pressure", "High body-mass index"
IHD, HYPERTENSIVE = "Ischemic heart disease", "Hypertensive heart disease"
KEYS = ["location", "sex", "age", "risk", "cause", "measure"]


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    write_example("demo", folder, years=[2019], places=1)
    return with_nothing_to_fit(folder)


def test_central_values_match_the_demo_truth(demo):
    truth = pd.read_csv(demo / "truth.csv").set_index(["risk", "cause", "measure"])["number"]
    rows = attributable_burden(demo, draws=0, seed=1)
    totals = rows.query("sex == 'Both' and age == 'All ages'").set_index(["risk", "cause", "measure"])
    np.testing.assert_allclose(totals["number"][truth.index], truth, rtol=1e-4)
    risks, causes = (totals.index.isin(truth.index.unique(name), level=name) for name in ("risk", "cause"))
    assert set(totals.index[risks & causes]) == set(truth.index)
    assert rows.filter(regex="_lower|_upper").isna().all(axis=None)


def test_the_coarse_grid_used_with_draws_has_converged(demo):
    coarse, fine = (
        attributable_burden(demo, draws=50, seed=1, grid_points=points).query("age == 'All ages'")["paf"]
        for points in (None, 128)
    )
    np.testing.assert_allclose(coarse, fine, rtol=1e-3)


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """Each sex has 3,000 people under 50 and 1,000 older in France, and twice as many in Italy.

    Everyone is 10 mmHg above the TMREL, which doubles ischemic heart disease from age 50: PAF 1/2.
    Half have a body-mass index that triples it at those ages: PAF 1/2. Diabetes has supplied PAFs.
    """
    counts = {"All causes": 100, IHD: 40, HYPERTENSIVE: 10, "Diabetes mellitus type 2": 20}
    strata = [
        (place, sex, age, scale * people)
        for place, scale in (("FRA", 1), ("ITA", 2))
        for sex in ("Male", "Female")
        for age, people in (("0-49", 3000), ("50+", 1000))
    ]
    tables = {
        "population": ["location,year,sex,age,val", *("{},2019,{},{},{}".format(*row) for row in strata)],
        "burden": [
            "location,year,sex,age,cause,measure,metric,val,lower,upper",
            *(
                f"{place},2019,{sex},{age},{cause},{measure},Number,{count * scale},,"
                for place, sex, age, _ in strata
                for cause, count in counts.items()
                for measure, scale in (("Deaths", 1), ("YLLs", 20), ("YLDs", 3))
            ),
        ],
        "exposure": [
            "risk,location,year,sex,age,category,level,sd,val,lower,upper",
            *(f"{SBP},{place},,,,,,,120,," for place in ("FRA", "ITA")),
            *(f"{BMI},{place},,,,Obese,,,0.5,," for place in ("FRA", "ITA")),
        ],
        "relative_risks": [
            "risk,cause,sex,age,measure,category,level,per,val,lower,upper",
            f"{SBP},{IHD},,50+,,,,10,2,1.6,2.5",
            f"{BMI},{IHD},,50+,mortality,obese,,,3,,",
        ],
        "pafs": [
            "risk,cause,location,year,sex,age,val,lower,upper",
            "Smoking,Diabetes mellitus,,,,,0.2,,",
            "Smoking,Diabetes mellitus,ITA,,,,0.4,,",
        ],
        "tmrel": ["risk,lower,upper", f"{SBP},110,110"],
    }
    folder = tmp_path_factory.mktemp("small")
    (folder / "inputs").mkdir()
    for name, lines in tables.items():
        (folder / "inputs" / f"{name}.csv").write_text("\n".join(lines), encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def central(small):
    return attributable_burden(small, draws=0, seed=1).set_index(KEYS)


# Table S6 of the GBD 2021 appendix: the share of body-mass index's excess risk that blood pressure carries.
KEPT = 1 - 0.312
# The WHO standard's weights sum to 100.035, and to 21.875 from age 50.
OLDER = 21.875 / 100.035


@pytest.mark.parametrize(
    ("key", "column", "expected"),
    [
        (("France", "Male", "50+", SBP, IHD, "Deaths"), "number", 20),
        (("France", "Male", "50+", SBP, IHD, "DALYs"), "number", 20 * 23),
        (("France", "Male", "50+", BMI, IHD, "DALYs"), "paf", 0.5 * 20 / 23),
        (("France", "Male", "50+", "Metabolic risks", IHD, "Deaths"), "paf", 1 - 0.5 / (1 + KEPT)),
        (("France", "Male", "50+", "Metabolic risks", IHD, "YLDs"), "paf", 0.5),
        (("France", "Male", "0-49", "All risk factors", HYPERTENSIVE, "Deaths"), "paf", 1),
        (("France", "Both", "All ages", SBP, IHD, "Deaths"), "rate_per_100k", 1e5 * 40 / 8000),
        (("France", "Both", "All ages", SBP, "All causes", "Deaths"), "paf", (40 + 40) / 400),
        (("France", "Both", "Age-standardized", SBP, IHD, "Deaths"), "rate_per_100k", OLDER * 2000),
        (("Italy", "Male", "50+", "Tobacco", "Diabetes mellitus type 2", "Deaths"), "paf", 0.4),
        (("Western Europe", "Male", "50+", "Smoking", "Diabetes mellitus", "Deaths"), "paf", 0.3),
        (("Global", "Both", "50+", SBP, IHD, "Deaths"), "rate_per_100k", 1e5 * 80 / 6000),
    ],
)
def test_roll_ups_match_values_worked_on_paper(central, key, column, expected):
    assert central[column].to_dict()[key] == pytest.approx(expected)


def test_rows_exist_only_where_a_pair_applies(central, small):
    assert central.index.is_unique
    assert ("France", "Male", "0-49", SBP, IHD, "Deaths") not in set(central.index)
    assert ("France", "Male", "50+", BMI, IHD, "YLDs") not in set(central.index)
    assert set(attributable_burden(small, draws=0, seed=1, places=["ITA"])["location"]) == {"Italy"}


def test_a_shared_relative_risk_keeps_its_interval_in_totals(small):
    rows = attributable_burden(small, draws=1000, seed=1).query("risk == @SBP and cause == @IHD")
    row = rows.query("location == 'Global' and sex == 'Both' and age == '50+' and measure == 'Deaths'")
    bounds = np.array([1 - 1 / 1.6, 1 - 1 / 2.5])
    np.testing.assert_allclose(row[["paf_lower", "paf_upper"]].iloc[0], bounds, rtol=2e-3)
    np.testing.assert_allclose(row[["number_lower", "number_upper"]].iloc[0], 160 * bounds, rtol=2e-3)


@pytest.mark.parametrize(
    ("settings", "message"),
    [({"places": ["SWE"]}, "places: SWE"), ({"years": [1990]}, "years: 1990"), ({"places": []}, "empty")],
)
def test_a_slice_outside_the_study_is_refused(small, settings, message):
    with pytest.raises(ValueError, match=message):
        attributable_burden(small, draws=0, seed=1, **settings)
