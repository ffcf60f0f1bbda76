"""Inputs that a projection cannot use are refused, by their rows."""

import pandas as pd
import pytest

import burdenhouse
from projection import stationary_study as study
from projection.stationary_study import ALL, HOUSEHOLD, PNEUMONIA, STROKE
from support import refusal, refused, write_study

BAD_VALUES = {
    "mortality_forecasts": f"cause,year,metric,val\n{ALL},2019,Number,1\n{ALL},2030,,-1\n",
    "mortality_drivers": f"cause,covariate,form,val\n{ALL},schooling,log,-0.1\n{ALL},year,cubic,1\n",
    "covariates": "covariate,location,val\nschooling,India,0\nincome,India,7.5\nurban_percent,India,0.3\n",
    "fertility": "age,val\n15-49,65\n20-24,0.1\n",
    "migration": "location,age,val\nIndia,0-6 days,5\n",
    "lags": f"cause,years\n{STROKE},2\n{STROKE},3\n",
    "microenvironments": f"""\
risk,category,sex,age,microenvironment,share_of_day,concentration,excess
{HOUSEHOLD},wood,,,indoors,1,200,
{HOUSEHOLD},coal,,,indoors,16,,200
{HOUSEHOLD},dung,Male,,indoors,1,,200
{HOUSEHOLD},dung,,0-4,indoors,1,,200
""",
}


@pytest.fixture(scope="module")
def bad_values(tmp_path_factory):
    settings = "projection: {last_year: 2030, stove_forecast: true}"
    return str(refusal(tmp_path_factory.mktemp("bad_projection_values"), settings, **BAD_VALUES))


@pytest.mark.parametrize(
    ("place", "detail"),
    [
        ("mortality_forecasts.csv, rows 2-3", "not a Rate"),
        ("mortality_forecasts.csv, rows 2-3", "a death rate is below 0"),
        ("mortality_drivers.csv, row 3", "`form` is not"),
        ("covariates.csv, rows 2-4", "the logarithm"),
        ("covariates.csv, rows 2-4", "income is not in dollars"),
        ("covariates.csv, rows 2-4", "urban_percent is not in percent"),
        ("fertility.csv, row 2", "births per woman"),
        ("fertility.csv, rows 2-3", "counted twice"),
        ("migration.csv, row 2", "whole years"),
        ("lags.csv, rows 2-3", "disagree"),
        ("microenvironments.csv, rows 2-5", "takes `excess`"),
        ("microenvironments.csv, rows 2-5", "sums to 16"),
        ("microenvironments.csv, rows 2-5", "neither is the more specific"),
    ],
)
def test_an_impossible_row_is_named(bad_values, place, detail):
    assert any(each.startswith(f"inputs/{place}: ") and detail in each for each in bad_values.split("\n\n"))


def test_a_projections_table_needs_a_projection(tmp_path):
    failed = refused(tmp_path, "", lags=f"cause,years\n{STROKE},2\n")
    assert failed["projection_is_asked_for"].startswith("inputs/lags.csv, row 2: ")


@pytest.fixture(scope="module")
def misfits(tmp_path_factory):
    deaths = study.BURDEN.query("measure == 'Deaths' and location == 'India'")
    burden = pd.concat(
        [
            deaths,
            deaths[deaths.cause != ALL].assign(location="Nepal"),
            deaths[deaths.age != "30-39"].assign(location="Bhutan"),
            deaths[deaths.age == "70+"].assign(location="Peru", age="All ages"),
            deaths.assign(location="Kenya"),
        ]
    )
    places = ("India", "Nepal", "Bhutan", "Peru", "Kenya")
    tables = {
        "burden": burden,
        "population": study.POPULATION,
        "exposure": "risk,location,category,val\n"
        + "".join(f"{HOUSEHOLD},{place},wood,0.5\n" for place in places),
        "relative_risks": f"risk,cause,category,val\n{HOUSEHOLD},{ALL},wood,1.1\n",
        "scenarios": "scenario,risk,year,sex,category,val\n"
        + "".join(f"a,{HOUSEHOLD},{row},wood,0.1\n" for row in ("2020,Male", "2020,Female", "2021,Both")),
        "mortality_forecasts": f"""\
cause,location,age,year,val
{ALL},India,,2019,1
{ALL},India,,2022,0.5
{STROKE},India,,2019,1
{STROKE},India,,2022,2
{STROKE},Nepal,,2020,1
{STROKE},Kenya,70-74,2019,1
""",
        "fertility": "age,val\n15-24,0.1\n30-49,0.05\n",
        "mortality_drivers": f"cause,location,covariate,form,val\n{PNEUMONIA},Kenya,year,linear,-3\n"
        f"{PNEUMONIA},Nepal,schooling,log,-0.1\n",
    }
    settings = f"""
        draws: 0
        projection: {{last_year: 2022, stove_forecast: true, baseline: a, distal: b}}
        scenarios: [{{name: b, rules: [{{risk: {HOUSEHOLD}, move: {{from: wood}}}}]}}]
    """
    return refused(tmp_path_factory.mktemp("misfit_projection"), settings, **tables)


@pytest.mark.parametrize(
    ("check", "detail"),
    [
        ("projection_has_life_tables", "Nepal lacks deaths from All causes\n"),
        ("projection_has_life_tables", "Bhutan lacks deaths from All causes for both sexes at every age"),
        ("projection_has_life_tables", "Peru lacks deaths in bands of 10 years or less"),
        ("life_tables_can_be_made", "Kenya in 2019 lacks a population above 0 for Male, 0-27 days"),
        ("exposure_forecasts_are_rows", "a has household exposure of its own"),
        ("exposure_forecasts_are_rows", "b has rules"),
        ("projection_inputs_span_its_years", "inputs/mortality_forecasts.csv, row 6"),
        ("projection_inputs_span_its_years", "Bhutan lacks the covariate income, for the stove forecast"),
        ("mortality_trends_fit_the_burden", "inputs/mortality_forecasts.csv, row 7"),
        ("mortality_trends_are_possible", f"{ALL} has fewer deaths than the causes under it"),
        ("mortality_trends_are_possible", f"{PNEUMONIA} changes more than a thousandfold"),
        ("projection_inputs_span_its_years", "inputs/mortality_drivers.csv, row 3"),
        ("projection_has_its_inputs", f"{ALL}: no row in `lags`, so a change has its whole effect"),
        ("projection_has_its_inputs", "Bhutan and 4 more: no `fertility` at some ages from 15 to 44"),
        ("projected_rows_are_used", "inputs/scenarios.csv, row 4"),
    ],
)
def test_an_input_that_does_not_fit_the_study_is_named(misfits, check, detail):
    assert detail in misfits[check]


def test_the_distal_forecast_is_not_the_baseline(tmp_path):
    with pytest.raises(burdenhouse.InputError, match="Leave out `distal`"):
        burdenhouse.build(write_study(tmp_path, "projection: {last_year: 2030, baseline: a, distal: a}"))
