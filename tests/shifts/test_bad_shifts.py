"""Shifts and mediation effects that do not fit the study are refused with the file and the rows."""

import pytest

from shifts import faults
from shifts.shifted_study import SETTINGS
from support import assert_names_rows, refused


@pytest.fixture(scope="module")
def bad_shifts(tmp_path_factory):
    return refused(tmp_path_factory.mktemp("shifts"), SETTINGS, **faults.BAD_SHIFTS)


@pytest.mark.parametrize("name", faults.SHIFT_FAULTS)
def test_a_bad_shift_is_traced_to_its_rows(bad_shifts, name):
    assert_names_rows(bad_shifts[name], faults.SHIFT_FAULTS[name])


@pytest.mark.parametrize("words", ["treating it lowers Haemoglobin", "Give `per` in g/L", "overflows"])
def test_a_slip_of_sign_or_unit_stops_the_mechanism(bad_shifts, words):
    assert words in bad_shifts["mechanisms_can_run"]
