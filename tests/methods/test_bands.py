import random
from itertools import combinations, pairwise

import pytest

from burdenhouse.methods.bands import Band, Cell, finest_cells

EVERYONE = Band("Both", 0, 125)


def both(*edges):
    return [Band("Both", start, end) for start, end in edges]


def test_sexes_and_fine_ages_are_preferred_to_their_totals():
    fine = [Band(sex, *ages) for sex in ("Female", "Male") for ages in ((0, 50), (50, 125))]
    tiling = finest_cells([*fine, *both((0, 50), (50, 125), (0, 125)), Band("Male", 20, 70)], EVERYONE)
    assert [cell.band for cell in tiling.cells] == fine
    assert tiling.gaps == tiling.crossing == ()


def test_both_is_used_where_one_sex_is_absent_unless_that_sex_cannot_have_the_cause():
    bands = [EVERYONE, Band("Female", 0, 125)]
    assert finest_cells(bands, EVERYONE).cells[0].band.sex == "Both"
    assert finest_cells(bands, Band("Female", 15, 125)).cells[0].band.sex == "Female"


def test_the_rest_of_a_wide_band_is_had_by_subtraction():
    under_five, infants = both((0, 5), (0, 1))
    rest = Cell(Band("Both", 1, 5), under_five, (infants,))
    assert finest_cells([under_five, infants], Band("Both", 0, 5)).cells == (Cell(infants, infants), rest)


def test_ages_outside_a_causes_limits_are_no_gap():
    assert finest_cells(both((25, 125)), Band("Female", 15, 55)).gaps == (Band("Female", 15, 25),)
    assert finest_cells(both((15, 125)), Band("Both", 15, 125)).gaps == ()


def test_bands_that_share_their_ends_are_reported():
    assert finest_cells(both((25, 31), (30, 36), (35, 41)), EVERYONE).crossing == tuple(both((30, 36)))


@pytest.mark.parametrize("seed", range(40))
def test_whatever_the_bands_each_cell_has_its_true_count_and_nobody_is_in_two(seed):
    chance = random.Random(seed)
    edges = [0, 1, 5, 15, 25, 50, 70, 80, 125]
    deaths = {
        Band(sex, *ages): chance.randint(1, 10**6) for sex in ("Male", "Female") for ages in pairwise(edges)
    }
    every_band = [Band(sex, *ages) for sex in ("Male", "Female", "Both") for ages in combinations(edges, 2)]
    supplied = chance.sample(every_band, chance.randint(1, 60))

    def count(band):
        return sum(number for atom, number in deaths.items() if atom.overlaps(band))

    tiling = finest_cells(supplied, EVERYONE)
    for cell in tiling.cells:
        assert {cell.source, *cell.minus} <= set(supplied)
        assert count(cell.source) - sum(map(count, cell.minus)) == count(cell.band)
    assert sum(map(count, [*(cell.band for cell in tiling.cells), *tiling.gaps])) == count(EVERYONE)
    assert not any(one.band.overlaps(other.band) for one, other in combinations(tiling.cells, 2))
    assert finest_cells(supplied[::-1], EVERYONE) == tiling
