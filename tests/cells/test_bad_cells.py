"""Bad cells and temperatures are refused with the file, the rows, the rule and the mend."""

import pytest

from cells import faults
from support import assert_names_rows, refused


@pytest.fixture(scope="module")
def failed(tmp_path_factory):
    return refused(tmp_path_factory.mktemp("bad_cells"), **faults.BAD_VALUES)


@pytest.mark.parametrize("name", faults.VALUE_FAULTS)
def test_a_bad_value_is_traced_to_its_rows(failed, name):
    assert_names_rows(failed[name], faults.VALUE_FAULTS[name])
