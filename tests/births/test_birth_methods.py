"""The grid, the copula and the PAFs as array code."""

from itertools import pairwise, product

import numpy as np
import pytest
from python_calamine import CalamineWorkbook
from scipy.stats import norm

from burdenhouse.methods.births.distributions import BinnedBabies, JoinedMargins, Margin, SurvivalBB8
from burdenhouse.methods.births.grid import GESTATION, Bin, Grid, GridError, read_bin
from burdenhouse.methods.births.pafs import from_tmrel, marginal_paf, preterm_paf, shifted_paf
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.project import read_seed
from support import SHARED, needs_real_data

TMREL = Bin((38, 42), (3500, 4500))
CONSTANTS = {row["constant"]: float(row["val"]) for row in read_seed("births/birth_constants")}
COPULA = SurvivalBB8(CONSTANTS["copula_theta"], CONSTANTS["copula_delta"])
WEEKS, GRAMS = (0, 24, 26, 28, 30, 32, 34, 36, 37, 38, 40, 42), range(0, 5000, 500)
FULL = [Bin(*each) for each in product(pairwise(WEEKS), pairwise(GRAMS))]


def births(family="normal"):
    shape = Ensemble({family: 1})
    return JoinedMargins(
        [Margin(shape, *np.array(each)[:, None]) for each in ((38.7, 2), (3200, 550))], COPULA
    )


def test_the_copula_implies_a_spearman_correlation_of_042():
    points = (np.arange(400) + 0.5) / 400
    assert 12 * COPULA.cdf(points[:, None], points).mean() - 3 == pytest.approx(0.42, abs=0.005)


def test_the_copula_binds_the_small_to_the_early():
    rare = np.array(1e-5)
    assert COPULA.cdf(rare, rare) / rare == pytest.approx(2 - 2 ** (1 / 1.75), abs=1e-3)


@pytest.mark.parametrize("delta", [1, 0.6])
def test_the_copula_has_uniform_margins(delta):
    points, copula = np.linspace(0, 1, 11), SurvivalBB8(1.75, delta)
    assert copula.cdf(points, np.ones(1)) == pytest.approx(points, abs=1e-8)
    assert copula.cdf(np.zeros(1), points) == pytest.approx(0 * points, abs=1e-8)


@pytest.mark.parametrize(
    "label",
    ["Birth prevalence - [36, 37) wks, [500, 1000) g", "36-37 wk, 500-1000 g", "36 to 37 Weeks,500-1000g"],
)
def test_labels_are_read(label):
    assert read_bin(label) == ((36, 37), (500, 1000))


@pytest.mark.parametrize("label", ["low", "36-37 wk", "36-37 wk, 0.5-1 kg", ""])
def test_other_categories_are_no_bins(label):
    assert read_bin(label) is None


@pytest.mark.parametrize(
    ("bins", "words"),
    [
        ([*FULL, Bin((36, 38), (0, 500))], "overlap or leave a gap"),
        ([each for each in FULL if each.weeks != (30, 32)], "overlap or leave a gap"),
        ([each for each in FULL if each != ((30, 32), (1000, 1500))], "30-32 wk, 1000-1500 g is absent"),
        ([each for each in FULL if each != ((38, 40), (4000, 4500))], "TMREL block"),
        ([Bin((37, 37), (0, 500))], "is empty"),
    ],
)
def test_bins_that_make_no_grid_are_refused(bins, words):
    with pytest.raises(GridError, match=words):
        Grid(bins, TMREL)


def test_cells_outside_the_bins_keep_their_gestation():
    grid = Grid([each for each in FULL if each.grams[0] <= 2000 or each.weeks[0] >= 34], TMREL)
    expected = np.diff(norm.cdf([-np.inf, *WEEKS[1:-1], np.inf], 38.7, 2))
    assert grid.totals(births().shares(grid), GESTATION)[:, 0] == pytest.approx(expected, abs=1e-5)


def test_a_child_is_measured_from_the_worst_of_the_tmrel_block_and_floored_at_one():
    grid = Grid([Bin(weeks, (3500, 4000)) for weeks in ((36, 38), (38, 40), (40, 42))], TMREL)
    risks = from_tmrel(grid, np.array([[12.0], [2], [3]]))
    assert risks[:, 0] == pytest.approx([6, 1, 1.5])
    assert marginal_paf(grid, np.array([[0.2], [0.5], [0.3]]), risks, GESTATION) == pytest.approx(1 - 1 / 1.6)
    # With nobody at 40-42 weeks, the block's only span is the reference.
    assert marginal_paf(grid, np.array([[0.2], [0.8], [0]]), risks, GESTATION) == pytest.approx(1 - 1 / 2)


def test_shifted_bins_lose_nobody_whichever_way_each_draw_moves():
    grid, random = Grid(FULL, TMREL), np.random.default_rng(1)
    given = random.dirichlet(np.full(len(FULL), 0.1), 30).T
    moved = BinnedBabies(grid, given).shares(grid, (random.normal(0, 2, 30), random.normal(0, 600, 30)))
    assert moved.min() >= 0
    assert moved.sum(axis=0) == pytest.approx(np.ones(30))


def test_shifting_bins_comes_near_to_shifting_the_normal_that_filled_them():
    grid = Grid(FULL, TMREL)
    binned = BinnedBabies(grid, births().shares(grid))
    found = preterm_paf(binned.born_before(np.array([37.0])), binned.born_before(np.array([36.7])))
    assert found == pytest.approx(1 - norm.cdf(36.7, 38.7, 2) / norm.cdf(37, 38.7, 2), rel=0.02)


@needs_real_data
@pytest.mark.parametrize("family", ["normal", "mirrored gumbel"])
def test_ihmes_bins_make_a_grid_on_which_both_ways_of_shifting_agree(family):
    book = CalamineWorkbook.from_path(
        SHARED / "data/risk_curves/IHME_GBD_2019_RELATIVE_RISKS_Y2020M10D15.XLSX"
    )
    rows = [
        row for row in book.get_sheet_by_index(0).to_python() if "wks" in str(row[1]) and row[3] == "Males"
    ]
    early = {read_bin(row[1]): float(row[5].split()[0]) for row in rows}
    grid = Grid(early, TMREL)
    risks = np.array([[early[each]] for each in grid.bins])
    assert len(grid.bins) == 58
    assert risks[grid.is_safe, 0].tolist() == [1, 1, 1, 1]
    shares, gains = births(family).shares(grid), (np.array([0.3]), np.array([80.0]))
    exact, binned = (
        shifted_paf(shares, each.shares(grid, gains), risks)
        for each in (births(family), BinnedBabies(grid, shares))
    )
    assert binned == pytest.approx(exact, rel=0.12)
