"""Lead's seeds give the appendix's printed tables, and cohorts are followed as its chapter says."""

import numpy as np
import pytest

from burdenhouse.methods.shifts.cohort import Cohorts
from burdenhouse.methods.timeline import Band, Timeline
from burdenhouse.project import read_seed
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.shifts.blood_lead import cohort_age

CONSTANTS = {row["name"]: row for row in read_seed("shifts/lead_constants")}
# Table 4, in thousandths of a µg/g, from 25-29 to 95+.
TABLE_4 = {
    "val": [22, 26, 30, 34, 38, 42, 46, 50, 54, 58, 62, 66, 70, 74, 78],
    "lower": [20, 24, 27, 31, 35, 38, 42, 45, 49, 53, 56, 60, 64, 67, 71],
    "upper": [24, 28, 33, 37, 41, 46, 50, 54, 59, 63, 67, 72, 76, 80, 85],
}


def cohorts(*years, start=0, end=125):
    return Cohorts(Timeline([Band(year, "Both", start, end) for year in years]), (1920, 1970))


@pytest.mark.parametrize("column", TABLE_4)
def test_a_life_at_the_tmrel_of_blood_lead_gives_the_printed_tmrels_of_bone_lead(column):
    ages = [
        cohort_age(Group("Male", start, 125 if start == 95 else start + 5)) for start in range(25, 100, 5)
    ]
    years = np.array([cohorts(1970, 2021).up_to_age("Male", 2021 - age, age).sum() for age in ages])
    index = years * float(CONSTANTS["preindustrial_blood_lead"]["val"])
    bone = index * float(CONSTANTS["bone_lead_per_blood_lead_year"][column])
    assert np.round(1000 * bone).tolist() == TABLE_4[column]


@pytest.mark.parametrize(("column", "slope"), [("val", 1.977), ("lower", 0.740), ("upper", 3.233)])
def test_the_iq_table_is_a_line_in_the_log_of_blood_lead(column, slope):
    rows = [row for row in read_seed("default_shifts") if row["mediator"] == "IQ loss"]
    levels, losses = (np.array([float(row[name]) for row in rows]) for name in ("level", column))
    assert levels.tolist() == [0.016, 2, 4, 6, 8, 10, 12, 15, 20, 25, 30, 35, 40]
    np.testing.assert_allclose(losses, [0, *slope * np.log1p(levels[1:])], atol=0.001)


def test_the_index_is_the_area_under_the_rise_and_the_years_since():
    # 1940-1970 rises from 0.4 to all of the way to 20; 1970-2020 falls from 20 to 4.
    area = 30 * (0.7 * 20 + 0.3 * 0.016) + 50 * 12
    assert cohorts(1970, 2020).up_to_age("Male", 1940, 80) @ [20, 4, 0.016] == pytest.approx(area)


def test_nobody_has_more_than_the_preindustrial_level_before_the_rise():
    assert cohorts(1970, 1990).at_age("Male", 1900, 2).tolist() == [0, 0, 1]


def test_the_rise_is_to_the_cohorts_own_level_and_not_to_that_of_its_age():
    bands = [Band(1970, "Both", 0, 5), Band(1970, "Both", 5, 125), Band(1970, "Male", 5, 125)]
    assert Cohorts(Timeline(bands), (1920, 1970)).at_age("Male", 1943, 2).tolist() == [0, 0, 0.5, 0.5]


def test_rows_before_the_end_of_the_rise_are_used():
    assert cohorts(1960, 1970).at_age("Male", 1963, 2).tolist() == [0.5, 0.5, 0]


@pytest.mark.parametrize(
    "known", [cohorts(1990, 2020), cohorts(1970, 2010), cohorts(1970, 2020, start=15), cohorts()]
)
def test_years_and_ages_without_rows_are_not_made_up(known):
    assert known.up_to_age("Male", 1980, 40) is None
