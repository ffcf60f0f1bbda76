"""Bad inputs to the cohort and occupational mechanisms are refused with their file and rows."""

import pytest

from cohorts import faults as cohort_faults
from mechanisms import refusals
from support import assert_names_rows, refused
from work import faults

ROWS = faults.ROWS | cohort_faults.ROWS


@pytest.fixture(scope="module")
def failed(tmp_path_factory):
    return refusals.bad_values(tmp_path_factory)


@pytest.mark.parametrize("name", ROWS)
def test_a_bad_row_is_named(failed, name):
    assert_names_rows(failed[name], ROWS[name])


def test_inputs_that_a_mechanism_cannot_use_are_named(tmp_path):
    message = refused(tmp_path, "draws: 0", **faults.UNUSABLE)["mechanisms_can_run"]
    for rows in ("exposure.csv, rows 2, 4-5", "relative_risks.csv, row 2", "workplace_exposure.csv, row 2"):
        assert f"inputs/{rows}" in message
