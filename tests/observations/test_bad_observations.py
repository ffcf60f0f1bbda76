"""Bad observations are refused with the file, the rows, the rule and the mend."""

import pytest

from observations import faults
from support import assert_names_rows, failed_checks, refusal, refused


@pytest.fixture(scope="module")
def bad_values(tmp_path_factory):
    folder = tmp_path_factory.mktemp("values")
    return str(refusal(folder, faults.BAD_SETTINGS, **faults.BAD_VALUES)), failed_checks(folder)


@pytest.fixture(scope="module")
def mismatched(tmp_path_factory):
    return refused(tmp_path_factory.mktemp("mismatched"), faults.MISMATCHED_SETTINGS, **faults.MISMATCHED)


@pytest.mark.parametrize("name", faults.VALUE_FAULTS)
def test_a_bad_value_is_traced_to_its_rows(bad_values, name):
    assert_names_rows(bad_values[1][name], faults.VALUE_FAULTS[name])


def test_settings_that_name_what_is_not_there_are_refused(bad_values):
    message, _ = bad_values
    assert "`covariates` has no rows for 'incom'. Nearest known: 'income'." in message
    assert "Bullying victimization has no rows in `exposure_observations`" in message


@pytest.mark.parametrize("name", faults.MATCHING_FAULTS)
def test_observations_that_cannot_be_modelled_are_traced_to_their_rows(mismatched, name):
    assert_names_rows(mismatched[name], faults.MATCHING_FAULTS[name])
