"""Rules that hold for observations, whichever part reads them."""

import pytest

from support import refusal

OBSERVATIONS = """\
risk,location,year,category,level,outlier,val
Birthweight,PER,2010,,,yes,3.2
Birthweight,PER,2011,,,,3.1
Height-for-age z-score,PER,2010,,,yes,-130
Height-for-age z-score,PER,2011,,,,-120
Low physical activity,PER,2010,low,300,,0.2
Low physical activity,PER,2010,low,400,,0.2
"""
CROSSWALKS = """\
risk,definition,scale,val
Low physical activity,self-report,log,0.1
Low physical activity,self-report,logit,0.1
"""


@pytest.fixture(scope="module")
def problems(tmp_path_factory):
    folder = tmp_path_factory.mktemp("observed")
    return refusal(folder, exposure_observations=OBSERVATIONS, crosswalks=CROSSWALKS).problems


def places_of(problems, words):
    return sorted(problem.place for problem in problems if words in problem.rule)


def test_an_outlier_is_not_held_to_the_range_of_its_unit(problems):
    assert places_of(problems, "newborns could have") == ["inputs/exposure_observations.csv, row 3"]
    assert places_of(problems, "range that its unit allows") == ["inputs/exposure_observations.csv, row 5"]


def test_repeated_rows_that_differ_only_in_level_or_scale_disagree(problems):
    assert places_of(problems, "their values disagree") == [
        "inputs/crosswalks.csv, rows 2-3",
        "inputs/exposure_observations.csv, rows 6-7",
    ]
