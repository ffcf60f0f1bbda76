"""Bad values are refused with their file and rows. These parts' lie in different tables, so share a build."""

import pytest

from cells import faults as cells
from cohorts import faults as cohorts
from reallocation import faults as reallocation
from shifts import faults as shifts
from support import assert_names_rows, refused
from tobacco import faults as tobacco
from work import faults as work

ROWS = {
    **cells.VALUE_FAULTS,
    **cohorts.ROWS,
    **reallocation.VALUE_FAULTS,
    **shifts.EFFECT_FAULTS,
    **tobacco.VALUE_FAULTS,
    **work.ROWS,
}


@pytest.fixture(scope="module")
def failed(tmp_path_factory):
    return refused(
        tmp_path_factory.mktemp("values"),
        **cells.BAD_VALUES,
        **cohorts.TABLES,
        **reallocation.BAD_VALUES,
        **shifts.BAD_EFFECTS,
        **tobacco.BAD_VALUES,
        **work.TABLES,
    )


@pytest.mark.parametrize("name", ROWS)
def test_a_bad_value_is_traced_to_its_rows(failed, name):
    assert_names_rows(failed[name], ROWS[name])
