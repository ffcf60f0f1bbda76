"""The one reader of an exposure's history, against values worked by hand."""

import numpy as np
import pyarrow as pa
import pytest

from burdenhouse.methods.draws import Sampler
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.series import Drawing, Series

COLUMNS = ("record_id", "year", "sex", "age_start", "age_end", "val", "sd")
ROWS = [
    (1, 1990, "Both", 15, 60, 10, 2),
    (2, 2010, "Both", 15, 60, 20, 6),
    (3, 2010, "Male", 15, 60, 30, None),
    (4, 2000, "Both", 40, 50, 50, 5),
    (5, None, "Both", 60, 125, 7, 1),
    (6, 2000, "Both", 60, 125, 9, 3),
    (7, 2020, "Male", 0, 5, 99, 1),
]
#: Sex, age and year; then the mean, the SD, and whether it is before or after the years given.
WORKED = [
    ("Female", 20, 1995, 12.5, 3, ""),
    ("Female", 20, 1992.5, 11.25, 2.5, ""),
    ("Female", 15, 1980, 10, 2, "early"),
    ("Female", 20, 2015, 20, 6, "late"),
    # One sex comes before both, and the narrower band before the wider.
    ("Male", 20, 2005, 25, 0.5, ""),
    ("Female", 45, 1995, 30, 3.5, ""),
    ("Female", 50, 1995, 12.5, 3, ""),
    # A row for all years fills the years that have none.
    ("Female", 60, 2000, 9, 3, ""),
    ("Female", 70, 2001, 7, 1, ""),
    ("Female", 70, 1900, 7, 1, ""),
    ("Female", 2, 2020, np.nan, 0, ""),
]


def series(rows, draws=0, used=None, is_signed=False):
    blank = dict.fromkeys((*COLUMNS, "lower", "upper", "level", "category", "draws", "sd_draws"))
    table = pa.Table.from_pylist([blank | row for row in rows])
    used = set() if used is None else used
    return Series(table, Drawing(Sampler(draws, 1), "a name", np.inf, is_signed, used))


@pytest.mark.parametrize("order", [1, -1])
def test_a_history_is_straight_between_years_and_flat_past_them(order):
    used = set()
    read = series([dict(zip(COLUMNS, row, strict=True)) for row in ROWS[::order]], used=used)
    for sex in ("Female", "Male"):
        _, ages, years, means, sds, sides = zip(*(row for row in WORKED if row[0] == sex), strict=True)
        found = read.read(read.timeline.locate(sex, ages, years))
        np.testing.assert_allclose(found.values[:, 0], means)
        np.testing.assert_allclose(found.sds[:, 0], sds)
        assert found.is_early.tolist() == [side == "early" for side in sides]
        assert found.is_late.tolist() == [side == "late" for side in sides]
    assert used == {1, 2, 3, 4, 5, 6}
    # A row holds for a band only if it covers all of it.
    assert read.read(read.timeline.locate("Female", [40, 45], 2000, width=10)).values.tolist() == [[50], [15]]
    assert read.at(Group("Female", 20, 25), 1995) is None


def test_a_modelled_series_keeps_its_draws_and_their_ranks_in_other_years():
    everyone = {"sex": "Both", "age_start": 0, "age_end": 125}
    kept = [4.0, 1.0, 3.0, 2.0]
    read = series(
        [
            everyone | {"year": 2000, "val": 10, "lower": 10 - 1.959964, "upper": 10 + 1.959964},
            everyone | {"year": 2020, "val": 2.5, "lower": 1, "upper": 4, "draws": kept},
        ],
        draws=4,
    )
    # The normal scores of 7/8, 1/8, 5/8 and 3/8, with an SD of 1.
    past = 10 + np.array([1.150349, -1.150349, 0.318639, -0.318639])
    found = read.read(read.timeline.locate("Male", 30, [2000, 2010, 2020]))
    np.testing.assert_allclose(found.values, [past, (past + kept) / 2, kept], rtol=1e-5)


@pytest.mark.parametrize("is_signed", [True, False])
def test_only_a_signed_quantity_is_drawn_below_zero(is_signed):
    row = {"sex": "Both", "age_start": 0, "age_end": 125, "val": 1, "lower": -2, "upper": 4}
    draws = series([row], draws=100, is_signed=is_signed).at(Group("Male", 20, 25), 2020).mean
    assert (draws.min() < 0) == is_signed
    assert draws.mean() == pytest.approx(1, rel=1e-5)
