"""Bad inputs to the cohort and occupational mechanisms are refused with their file and rows."""

from support import refused
from work import faults


def test_inputs_that_a_mechanism_cannot_use_are_named(tmp_path):
    message = refused(tmp_path, "draws: 0", **faults.UNUSABLE)["mechanisms_can_run"]
    for rows in ("exposure.csv, rows 2, 4-5", "relative_risks.csv, row 2", "workplace_exposure.csv, row 2"):
        assert f"inputs/{rows}" in message
