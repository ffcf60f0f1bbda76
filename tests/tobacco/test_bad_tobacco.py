"""Bad tobacco inputs are refused with the file, the rows, the rule and the mend."""

import pytest

from support import assert_names_rows, refused
from tobacco import faults


@pytest.fixture(scope="module")
def mismatched(tmp_path_factory):
    return refused(tmp_path_factory.mktemp("mismatched"), faults.MISMATCHED_SETTINGS, **faults.MISMATCHED)


@pytest.mark.parametrize("name", faults.MATCHING_FAULTS)
def test_a_fault_between_rows_is_traced_to_them(mismatched, name):
    assert_names_rows(mismatched[name], faults.MATCHING_FAULTS[name])


@pytest.mark.parametrize("words", faults.MECHANISM_FAULTS)
def test_curves_and_categories_that_would_mislead_are_refused(mismatched, words):
    message = mismatched["mechanisms_can_run"]
    assert_names_rows(message, "inputs/exposure.csv, row 3; inputs/relative_risks.csv, rows 2-10")
    assert words in message
