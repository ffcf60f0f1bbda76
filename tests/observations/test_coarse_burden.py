"""Observations beside burden that is coarser than they are, and on a shared curve."""

import numpy as np
import pandas as pd
import pytest

from support import Built, write_study

COPD = "Chronic obstructive pulmonary disease"
AMBIENT, HOUSEHOLD = "Ambient particulate matter pollution", "Household air pollution from solid fuels"
PM = "Particulate matter pollution"
# Men are three in four, and the young three in four of each sex.
PEOPLE = {("Male", "50-59"): 900, ("Male", "60-69"): 300, ("Female", "50-59"): 300, ("Female", "60-69"): 100}
SMOKERS = {("Male", "50-59"): 0.5, ("Male", "60-69"): 0.3, ("Female", "50-59"): 0.2, ("Female", "60-69"): 0.1}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    smoking = [
        {"risk": "Smoking", "sex": sex, "age": age, "category": "current", "val": val, "se": 0.002}
        for (sex, age), val in SMOKERS.items()
    ]
    air = [
        {"risk": AMBIENT, "val": 20, "se": 2},
        {"risk": HOUSEHOLD, "category": "wood", "level": 80, "val": 0.4, "se": 0.05},
    ]
    observations = pd.concat(
        pd.DataFrame(smoking + air).assign(location="PER", year=year) for year in (2018, 2019)
    )
    population = pd.DataFrame([(*key, val) for key, val in PEOPLE.items()], columns=["sex", "age", "val"])
    return Built(
        write_study(
            tmp_path_factory.mktemp("coarse"),
            "draws: 100",
            exposure_observations=observations,
            population=population.assign(location="PER", year=2019),
            burden=f"location,year,sex,age,cause,measure,metric,val\nPER,2019,Both,50-69,{COPD},Deaths,Number,10",
            relative_risks=f"risk,cause,category,per,val\nSmoking,{COPD},current,,2\n{PM},{COPD},,100,2",
            tmrel=f"risk,lower,upper\n{PM},0,0",
        )
    )


def test_finer_observations_are_modelled_as_their_population_weighted_mean(built):
    (row,) = built.query("from marts.exposure where risk = 'Smoking'").itertuples()
    assert (row.sex, row.age) == ("Both", "50-69")
    assert row.val == pytest.approx(
        np.average(list(SMOKERS.values()), weights=list(PEOPLE.values())), abs=0.01
    )


def test_people_without_a_modelled_excess_are_whoever_it_leaves_in_each_draw(built):
    ambient, share = (
        built.query(f"select draws from marts.exposure_draws where risk = '{risk}'").draws[0]
        for risk in (AMBIENT, HOUSEHOLD)
    )
    pafs = 1 - 1 / ((1 - share) * 2 ** (ambient / 100) + share * 2 ** ((ambient + 80) / 100))
    row = built.row(location="Peru", risk=PM, cause=COPD)
    expected = (pafs.mean(), *np.quantile(pafs, [0.025, 0.975]))
    assert (row.paf, row.paf_lower, row.paf_upper) == pytest.approx(expected, rel=1e-5)
