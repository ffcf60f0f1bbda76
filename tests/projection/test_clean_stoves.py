"""The clean-stove example, cut to one country and twelve years, against a separate calculation."""

import numpy as np
import pytest

from projection.stoves_by_hand import Country
from shared_builds import STOVE_YEARS as YEARS
from shared_builds import clean_stoves

REACHED = {
    "Business as usual": lambda step: 0,
    "Clean stoves at once": lambda step: 1,
    "Clean stoves in ten years": lambda step: min(step / 10, 1),
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return clean_stoves(tmp_path_factory)


@pytest.fixture(scope="module")
def by_hand(built):
    india = Country(built.folder / "inputs", "IND")
    return {scenario: india.future(YEARS, reached) for scenario, reached in REACHED.items()}


@pytest.mark.parametrize("scenario", REACHED)
def test_every_year_cause_and_measure_is_as_worked_apart(built, by_hand, scenario):
    expected = by_hand[scenario]
    rows = built.query(f"from marts.projected_burden where scenario = '{scenario}'")
    rows = rows.set_index(expected.index.names).loc[expected.index]
    assert len(rows) == (YEARS + 1) * 4 * 6 * 3
    np.testing.assert_allclose(rows.number, expected, rtol=1e-9)
    np.testing.assert_allclose(rows.averted, by_hand["Business as usual"] - expected, rtol=1e-6, atol=1e-8)
    assert rows.averted_lower.isna().all()


def test_the_example_has_all_that_it_needs_and_says_what_is_simulated(built):
    assert built.warned() == {}
    sources = built.query("select input_table, is_simulated from audit.sources")
    assert sources.input_table[~sources.is_simulated].tolist() == ["relative_risks"]
    assert built.query("from marts.projected_burden").is_simulated.all()
    # The forecast's years end between two of the covariates' four.
    assert built.fates("covariates")["used"] == 3 * 3
