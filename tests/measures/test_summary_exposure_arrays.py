"""The arithmetic of summary exposure values, and the seeds that steer the measures."""

import csv

import numpy as np
import pyarrow as pa
import pytest
from scipy import stats

from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.summary_exposure import (
    People,
    extreme_level,
    share_above,
    steadied,
    summary_exposure,
)
from burdenhouse.project import ROOT, read_seed
from burdenhouse.steps.arrays import draw_table
from burdenhouse.steps.highest_risks import find_highest_levels
from burdenhouse.steps.summary_exposure import draw_summary_exposure


@pytest.mark.parametrize(
    ("paf", "highest", "sev"),
    [(0.5, 5, 0.25), (-0.2, 5, 0), (0, 1, 0), (0.9, 2, 1), (0.001, 1, 0), (0.001, 0.9, 0), (-0.2, 0.5, 0)],
)
def test_the_formula_and_its_limits(paf, highest, sev):
    assert summary_exposure(np.array([paf]), np.array([highest])) == pytest.approx([sev])


def at_levels(levels, sizes=1):
    levels = np.array(levels, float)
    return [People(np.broadcast_to(sizes, levels.shape), levels, 0 * levels)]


def test_percentiles_are_of_people_and_on_the_harmful_side():
    assert extreme_level(at_levels(range(1, 101)), 0, True) == pytest.approx(95)
    assert extreme_level(at_levels(range(1, 101)), 200, False) == pytest.approx(6)
    assert extreme_level(at_levels([10, 50], [97, 3]), 5, True) == pytest.approx(10)
    assert extreme_level(at_levels([10, 50], [97, 3]), 20, True) == pytest.approx(50)
    assert extreme_level(at_levels([10, 50]), 5, True) == pytest.approx(50)
    assert extreme_level(at_levels([10, 50]), 60, False) == pytest.approx(10)
    assert extreme_level(at_levels([10, 50]), 60, True) == 60


def test_spreads_agree_with_scipy():
    shape, mean, sd = (
        Ensemble({"lognormal": 1}),
        np.exp(2 + 0.3**2 / 2),
        stats.lognorm(0.3, scale=np.e**2).std(),
    )
    theirs = stats.lognorm(0.3, scale=np.e**2)
    everyone = [People(np.ones(1), np.array([mean]), np.array([sd]), shape)]
    assert extreme_level(everyone, 5, True) == pytest.approx(theirs.ppf(0.001 + 0.998 * 0.95))
    assert extreme_level(everyone, 9, False) == pytest.approx(theirs.ppf(0.001 + 0.998 * 0.05))
    for threshold in (1, 5, 7, 12, 100):
        found = share_above(shape, np.array([[mean]], "f"), np.array([[sd]]), threshold)
        assert found.item() == pytest.approx(np.clip((theirs.sf(threshold) - 0.001) / 0.998, 0, 1), abs=2e-4)


def test_a_level_is_rounded_by_its_distance_from_the_tmrel():
    assert [steadied(level, 110) for level in (162.6, 163.4, 112.34)] == [163, 163, 112.3]
    assert steadied(42.5 + 1e-8, 0) == steadied(42.5 - 1e-8, 0)


def test_a_change_in_one_country_seldom_moves_the_highest_level():
    random = np.random.default_rng(1)
    means, people = random.normal(130, 6, 204), random.lognormal(15, 1.5, 204)

    def highest(means):
        doses = {
            "level": means,
            "population": people,
            "risk_id": 1,
            "category_key": "",
            "sd": 15.0,
            "share": 1,
        }
        doses |= {"ensemble": "", "harmful": "high", "tmrel": 110.0}
        table = pa.table({name: np.broadcast_to(value, 204).tolist() for name, value in doses.items()})
        return find_highest_levels(table)["level"][0].as_py()

    before = highest(means)
    moved = [highest(means + 2 * (np.arange(204) == country)) != before for country in range(0, 204, 5)]
    assert np.mean(moved) < 0.1
    assert highest(means + 2) > before


@pytest.mark.parametrize("draws", [0, 2])
def test_a_mechanisms_value_counts_once_for_each_of_its_causes(draws):
    """A generic cause has 0.25, and a mechanism gives 0.7 for two more. 10 people have (0.25 + 1.4) / 3."""
    width, cell = max(draws, 1), {"place_year_id": 1, "risk_id": 1, "group_id": 1}
    terms = [
        {"cause_id": 1, "paf_id": 4, "highest_id": 1},
        {"cause_id": 2, "result_id": 9},
        {"cause_id": 3, "result_id": 9},
    ]
    ids = dict.fromkeys([*cell, "cause_id", "paf_id", "highest_id", "exposure_id", "result_id"], pa.int64())
    given = {"place_year_id": [2, 1], "result_id": [9, 9], "val": [0.1, 0.7]}
    found = draw_summary_exposure(
        cells=pa.Table.from_pylist([cell | {"weight": 10.0}]),
        terms=pa.Table.from_pylist(
            [cell | term | {"is_known": True} for term in terms], pa.schema(ids | {"is_known": pa.bool_()})
        ),
        pafs=[draw_table([4], np.full((1, width), 0.5))],
        highest_risks=draw_table([1], np.full((1, width), 5.0)),
        threshold_shares=draw_table([], np.empty((0, width))),
        given=pa.table(given | {"draws": [[0.1, 0.1], [0.7, 0.7]] if draws else [None, None]}),
        rollups=pa.table({"part_id": [1], "distance": [0]}),
        settings=pa.table({"draws": [draws], "seed": [1]}),
    )
    assert found["draws"][0].as_py() == pytest.approx([5.5] * width)


def test_the_seeds_name_real_risks_and_causes_and_every_paf_of_one_has_a_rule():
    rules, thresholds = (
        list(csv.DictReader((ROOT / "seeds" / "development" / f"{name}.csv").read_text().splitlines()))
        for name in ("decomposition_rules", "sev_thresholds")
    )
    parent_of = {row["cause"]: row["parent"] for row in read_seed("causes")}
    assert {row["risk"] for row in rules + thresholds} <= {row["risk"] for row in read_seed("risks")}
    assert {row["cause"] for row in rules} <= parent_of.keys()
    ruled = {(row["risk"], row["cause"]) for row in rules}
    for pair in read_seed("pafs_of_one"):
        assert len(ruled & {(pair["risk"], pair["cause"]), (pair["risk"], parent_of[pair["cause"]])}) == 1, (
            pair
        )
