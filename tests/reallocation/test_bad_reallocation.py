"""Bad inputs to drinking and to reallocation are refused with the file, the rows, the rule and the mend."""

import pytest

from alcohol import faults as drinking
from burdenhouse.warehouse import expectations
from reallocation import faults
from support import assert_names_rows, refused


@pytest.fixture(scope="module")
def mismatched(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(expectations, "_MOST_DETAILS", 50)
        return refused(tmp_path_factory.mktemp("mismatched"), "draws: 0", **faults.MISMATCHED)


@pytest.mark.parametrize("name", faults.MATCHING_FAULTS)
def test_tables_that_do_not_fit_the_burden_are_traced_to_their_rows(mismatched, name):
    assert_names_rows(mismatched[name], faults.MATCHING_FAULTS[name])


@pytest.mark.parametrize("message", [*drinking.FAULTS, *faults.FAULTS])
def test_a_mechanism_says_what_it_cannot_use(mismatched, message):
    assert message in mismatched["mechanisms_can_run"]


def test_the_mechanisms_name_the_rows_at_fault(mismatched):
    places = mismatched["mechanisms_can_run"].partition(": ")[0]
    for rows in ("exposure.csv, rows 2-4", "tmrel.csv, row 2", "drink_driving_victims.csv, rows 2-6"):
        assert rows in places


def test_a_supply_for_all_ages_needs_the_population_of_all_ages(mismatched):
    assert "lacks `population` in groups that fill" in mismatched["mechanisms_have_their_inputs"]
