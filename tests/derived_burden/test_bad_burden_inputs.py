"""Bad codes, life tables, prevalence and weights are refused with their file and rows."""

import pytest

from derived_burden import faults
from support import assert_names_rows, refused


@pytest.fixture(scope="module")
def failed(tmp_path_factory):
    return refused(tmp_path_factory.mktemp("bad_burden"), **faults.TABLES)


@pytest.mark.parametrize("name", faults.ROWS)
def test_a_bad_row_is_named(failed, name):
    assert_names_rows(failed[name], faults.ROWS[name])
