"""Every query in docs/cookbook.md, on simulated studies, against the inputs or another calculation."""

import hashlib
import re

import numpy as np
import pandas as pd
import pytest

from burdenhouse.project import ROOT
from shared_builds import clean_stoves, drawn_demo

PAGE = (ROOT / "docs" / "cookbook.md").read_text(encoding="utf-8")
QUERIES = dict(re.findall(r"^### (.*?)\n.*?```sql\n(.*?)```", PAGE, re.DOTALL | re.MULTILINE))
SBP = "High systolic blood pressure"
CHECKS = {}


def answers(question):
    return lambda check: CHECKS.setdefault(question, check)


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    return drawn_demo(tmp_path_factory)


def india(demo, **keys):
    return demo.rows(**{"iso3": "IND", "year": 2019, "cause": "All causes"} | keys).set_index("risk")


def supplied(demo, table, condition="year == 2019"):
    return pd.read_csv(demo.folder / "inputs" / f"{table}.csv").query(f"location == 'IND' and {condition}")


def standardized(demo, condition):
    return demo.query(
        "from marts.attributable_burden where age = 'Age-standardized' and cause = 'All causes'"
        f" and iso3 is not null and {condition}"
    )


@answers("Which risks cause the most DALYs?")
def _(rows, demo):
    assert rows.risk.is_unique and {"Smoking", SBP} < set(rows.risk) and "Tobacco" not in set(rows.risk)
    dalys = supplied(demo, "burden").query("cause == 'All causes' and measure in ('YLLs', 'YLDs')").val.sum()
    assert list(rows.percent_of_all) == pytest.approx(list(100 * rows.number / dalys), rel=1e-4)


@answers("Through which diseases does a risk kill?")
def _(rows, demo):
    assert dict(zip(rows.cause, rows.paf.round(4) == 1, strict=True)) == {
        "Ischemic heart disease": False,
        "Hypertensive heart disease": True,
    }
    assert list(rows.share_of_the_risk) == pytest.approx(
        list(rows.number / india(demo).number[SBP]), rel=1e-5
    )


@answers("How do countries compare, allowing for age?")
def _(rows, demo):
    rate, lower, upper = rows.deaths_per_100k.str.extract(r"(.*) \((.*) to (.*)\)").astype(float).T.values
    assert list(rows["rank"]) == [1, 2, 3, 4, 5, 6] and (np.diff(rate) <= 0).all()
    assert ((lower > 0) & (lower < rate) & (rate < upper)).all()


@answers("How many of the deaths are at ages 30 to 69?")
def _(rows, demo):
    ages = f"year == 2019 and age in {[f'{start}-{start + 4}' for start in range(30, 70, 5)]}"
    deaths = supplied(demo, "burden", ages).query("cause == 'All causes' and measure == 'Deaths'").val.sum()
    ((number, paf, rate),) = rows.values
    assert 0 < number < india(demo).number[SBP] and paf == pytest.approx(number / deaths, rel=1e-4)
    assert rate == pytest.approx(1e5 * number / supplied(demo, "population", ages).val.sum())


@answers("How much do the risks overlap?")
def _(rows, demo):
    groups = india(demo).number[["Environmental/occupational risks", "Behavioral risks", "Metabolic risks"]]
    assert groups.max() < rows.together[0] < rows.sum_of_groups[0] == pytest.approx(groups.sum())


@answers("How much life expectancy does each risk cost?")
def _(rows, demo):
    assert rows.risk[0] == "All risk factors" and len(rows) == 4
    assert rows.life_expectancy.between(50, 90).all() and rows.gain.between(0.01, 10).all()
    assert rows.gain.between(rows.gain_lower, rows.gain_upper).all()


@answers("What is the total of a group of countries?")
def _(rows, demo):
    # They are the study's only countries in that region.
    region = demo.row(location="Western Europe", year=2019, risk="Smoking", cause="All causes")
    assert list(rows.values[0]) == pytest.approx(
        list(region[["number", "number_lower", "number_upper"]]), rel=1e-5
    )


@answers("How much higher is the rate in men than in women?")
def _(rows, demo):
    rates = standardized(demo, "year = 2019 and risk = 'Smoking' and measure = 'Deaths'")
    rates = rates.pivot(index="location", columns="sex", values="rate_per_100k")
    ratios = rows.set_index("location").join((rates.Male / rates.Female).rename("of_means"))
    assert len(ratios) == 6 and ratios.of_means.between(ratios.lower, ratios.upper).all()


@answers("How sure is a risk's rank?")
def _(rows, demo):
    assert rows.chance_of_first.sum() == pytest.approx(1)
    by_mean = india(demo).number[rows.risk].rank(ascending=False)
    assert all(low <= rank <= high for rank, (low, high) in zip(by_mean, rows.rank_interval, strict=True))


@answers("Has the rate fallen?")
def _(rows, demo):
    rates = standardized(demo, "iso3 = 'IND' and sex = 'Both' and measure = 'DALYs' and risk_level = 1")
    rates = rates.pivot(index="risk", columns="year", values="rate_per_100k").loc[rows.risk]
    assert list(rows.percent_change) == pytest.approx(list(100 * (rates[2019] / rates[2000] - 1)))
    assert (
        len(rows) == 3
        and rows.percent_change.between(rows.percent_change_lower, rows.percent_change_upper).all()
    )


@answers("Why did the number change?")
def _(rows, demo):
    before, after = (india(demo, year=year).number["Smoking"] for year in (2000, 2019))
    ((change, *parts),) = rows.values
    assert [change, sum(parts)] == pytest.approx([after - before] * 2, rel=1e-4)
    people = supplied(demo, "population", "year > 0").groupby(["year", "sex"]).val.sum()
    by_sex = demo.query(
        "from marts.attributable_burden where iso3 = 'IND' and year = 2000 and sex != 'Both'"
        " and age = 'All ages' and risk = 'Smoking' and cause_level = 0 and measure = 'Deaths'"
    ).set_index("sex")
    assert parts[0] == pytest.approx((by_sex.number * (people[2019] / people[2000] - 1)).sum(), rel=1e-4)


@answers("How many deaths would a policy avert by 2030?")
def _(rows, stoves):
    years = stoves.query(
        "from marts.projected_burden where sex = 'Both' and cause_level = 0 and year <= 2030"
    )
    sums = years.query("measure == 'Deaths'").groupby("scenario").averted.sum()
    assert rows.cumulative_averted[0] > rows.averted[0] > 0
    assert list(rows.cumulative_averted) == pytest.approx(list(sums[rows.scenario]), rel=1e-4)


@answers("Which totals are incomplete?")
def _(rows, demo):
    assert "places" in rows.set_index("location").lacks[["Global"]].str.cat()
    assert rows.totals.sum() == demo.rows(year=2019, cause="All causes").lacks.notna().sum()


@answers("Which files does a number rest on?")
def _(rows, demo):
    files = rows.set_index("path").sha256
    for path in ("inputs/burden.csv", "inputs/exposure.csv", "inputs/relative_risks.csv"):
        assert files[path] == hashlib.sha256((demo.folder / path).read_bytes()).hexdigest()
    assert "inputs/survey_microdata.csv" not in files


@answers("What became of each input row?")
def _(rows, demo):
    files = {f"inputs/{path.name}": len(pd.read_csv(path)) for path in (demo.folder / "inputs").iterdir()}
    assert rows.groupby("path").row_count.sum().to_dict() == files and "set aside" in set(rows.fate)


@pytest.mark.parametrize("question", sorted(QUERIES.keys() | CHECKS.keys()))
def test_a_query_answers_its_question(question, demo, tmp_path_factory):
    study = clean_stoves(tmp_path_factory) if "projected" in QUERIES[question] else demo
    rows = study.query(QUERIES[question])
    assert len(rows)
    CHECKS[question](rows, study)


def test_pandas_reads_the_warehouse(demo):
    (code,) = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)
    names = {}
    exec(code.replace('"demo"', repr(str(demo.folder))), names)
    found, expected = names["smoking"], demo.rows(risk="Smoking", cause="All causes")
    assert sorted(found.number) == pytest.approx(sorted(expected.number)) and len(found) > 6
