"""Bad observations are refused with the file, the rows, the rule and the mend."""

import pytest

from observations import faults
from support import assert_names_rows, failed_checks, refused


@pytest.fixture(scope="module")
def bad_values(tmp_path_factory):
    folder = tmp_path_factory.mktemp("values")
    refused(folder, faults.BAD_SETTINGS, **faults.BAD_VALUES)
    return folder


@pytest.fixture(scope="module")
def mismatched(tmp_path_factory):
    return refused(tmp_path_factory.mktemp("mismatched"), faults.MISMATCHED_SETTINGS, **faults.MISMATCHED)


@pytest.mark.parametrize("name", faults.VALUE_FAULTS)
def test_a_bad_value_is_traced_to_its_rows(bad_values, name):
    assert_names_rows(failed_checks(bad_values)[name], faults.VALUE_FAULTS[name])


def test_settings_that_name_what_is_not_there_are_refused(bad_values):
    (run,) = (path.read_text() for path in (bad_values / ".burdenhouse" / "failed_runs").iterdir())
    assert "`covariates` has no rows for 'incom'. Nearest known: 'income'." in run
    assert "Bullying victimization has no rows in `exposure_observations`" in run


@pytest.mark.parametrize("name", faults.MATCHING_FAULTS)
def test_observations_that_cannot_be_modelled_are_traced_to_their_rows(mismatched, name):
    assert_names_rows(mismatched[name], faults.MATCHING_FAULTS[name])
