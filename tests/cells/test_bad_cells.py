"""Bad cells and temperatures are refused with the file, the rows, the rule and the mend."""

import pytest

from cells import faults
from mechanisms import refusals
from support import assert_names_rows


@pytest.fixture(scope="module")
def failed(tmp_path_factory):
    return refusals.bad_values(tmp_path_factory)


@pytest.mark.parametrize("name", faults.VALUE_FAULTS)
def test_a_bad_value_is_traced_to_its_rows(failed, name):
    assert_names_rows(failed[name], faults.VALUE_FAULTS[name])
