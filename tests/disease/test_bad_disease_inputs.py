"""Bad disease observations and settings are refused with the file, the rows, the rule and the mend."""

import pytest

from disease import faults
from support import assert_names_rows, failed_checks, refusal


def checks_and_message(folder, settings, tables):
    error = refusal(folder, settings, **tables)
    return failed_checks(folder), "\n".join(map(str, error.problems))


@pytest.fixture(scope="module")
def bad_values(tmp_path_factory):
    return checks_and_message(tmp_path_factory.mktemp("values"), faults.BAD_SETTINGS, faults.BAD_VALUES)


@pytest.fixture(scope="module")
def unusable(tmp_path_factory):
    return checks_and_message(tmp_path_factory.mktemp("unusable"), faults.UNUSABLE_SETTINGS, faults.UNUSABLE)


@pytest.mark.parametrize("name", faults.VALUE_FAULTS)
def test_a_bad_value_is_traced_to_its_rows(bad_values, name):
    assert_names_rows(bad_values[0][name], f"inputs/disease_observations.csv, {faults.VALUE_FAULTS[name]}")


@pytest.mark.parametrize("words", faults.SETTING_FAULTS)
def test_a_bad_setting_is_named(bad_values, words):
    assert words in bad_values[1]


@pytest.mark.parametrize("name", faults.MATCHING_FAULTS)
def test_observations_that_cannot_be_modelled_are_traced_to_their_rows(unusable, name):
    assert_names_rows(unusable[0][name], faults.MATCHING_FAULTS[name])


def test_a_fit_says_what_it_lacks(unusable):
    assert "Gout: prevalence does not follow from incidence alone" in unusable[1]
    assert "Asthma: these rows need all-cause mortality" in unusable[1]
