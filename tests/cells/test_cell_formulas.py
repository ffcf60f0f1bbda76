"""The array code, the built-in constants and the example, without a build."""

import numpy as np
import pandas as pd
import pytest

from burdenhouse.examples import cells as example
from burdenhouse.examples.grid import all_countries
from burdenhouse.methods.cells.household import possible_shares, womens_excess
from burdenhouse.methods.cells.pafs import Excess, mean_paf, merged_by_draw, split_paf
from burdenhouse.methods.cells.temperature import day_paf, heat_and_cold
from burdenhouse.methods.risk_functions import Curve
from burdenhouse.project import ROOT
from support import SHARED, needs_real_data

TERMS = pd.read_csv(ROOT / "seeds/cells/household_terms.csv", index_col="term").val
RATIOS = pd.read_csv(ROOT / "seeds/cells/household_ratios.csv", index_col="people").val


def test_the_childrens_ratio_follows_from_the_printed_measurements():
    """Table 6's three studies with both a woman's and a child's reading. The appendix prints 0.85."""
    child, woman, outdoor = np.array([[262, 219, 199], [352, 275, 209], [94, 147, 50]])
    sizes = [591 + 56, 13 + 13, 944 + 944]
    ratio = np.exp(np.average(np.log((child - outdoor) / (woman - outdoor)), weights=sizes))
    assert RATIOS["children"] == pytest.approx(ratio, abs=0.005)


@pytest.mark.parametrize(
    ("fuel", "printed"), {"crop": 23.34, "coal": 5.26, "dung": 10.49, "wood": 7.32}.items()
)
def test_the_mapping_matches_the_exponentiated_column_of_table_5(fuel, printed):
    assert womens_excess(TERMS, fuel, income=0) == pytest.approx(208.51 * printed * 0.69 * 0.51, rel=0.01)


def test_income_never_raises_the_excess():
    terms = {**TERMS, "income": np.array([-1e-4, 1e-4])}
    ratio = womens_excess(terms, "wood", 10_000) / womens_excess(terms, "wood", 0)
    assert ratio == pytest.approx([np.exp(-1), 1])


@needs_real_data
def test_the_mapping_gives_the_levels_of_the_world_study():
    """That study's levels were worked separately, for wood and at the mean of men and women."""
    exposure = pd.read_csv(SHARED / "studies/pm25_world_2019/inputs/exposure.csv").dropna(subset="level")
    levels = exposure.set_index("location").level
    incomes = pd.read_csv(next((SHARED / "data/covariates").glob("*LDI_PC*"))).query("year_id == 2019")
    for iso3, name in {"AFG": "Afghanistan", "IND": "India", "SOM": "Somalia", "LVA": "Latvia"}.items():
        income = incomes.val[incomes.location_name == name].item()
        found = womens_excess(TERMS, "wood", income) * (1 + RATIOS["men"]) / 2
        assert found == pytest.approx(levels[iso3], rel=1e-3)


def test_drawn_shares_never_pass_everyone():
    assert possible_shares(np.array([[0.2, 0.9], [0.1, 0.3]])) == pytest.approx(
        np.array([[0.2, 0.75], [0.1, 0.25]])
    )
    assert possible_shares(np.array([[0.6, 0.9], [0.2, 0.3]])) == pytest.approx(
        np.array([[0.75] * 2, [0.25] * 2])
    )


def test_blocks_of_cells_add_up_to_the_plain_formula():
    random = np.random.default_rng(0)
    shares, levels = random.dirichlet(np.ones(700)), random.uniform(1, 50, (700, 60))
    excess = Excess(random.uniform(0, 1, 60), random.uniform(0, 200, 60))
    risk = (1 - excess.share) * np.sqrt(levels) + excess.share * np.sqrt(levels + excess.level)
    assert mean_paf(shares[:, None], levels, np.sqrt, [excess]) == pytest.approx(shares @ ((risk - 1) / risk))


@pytest.mark.parametrize(("typical", "spread"), [(4, 0.3), (20, 0.02), (30, 0.5), (10, 1.2), (20, 0)])
def test_merging_within_draws_keeps_the_paf(typical, spread):
    random = np.random.default_rng(1)
    shares, tmrel = random.dirichlet(np.ones(1000)), random.uniform(2.4, 5.9, 20)
    levels = typical * random.lognormal(0, spread, (1000, 1)) * random.uniform(0.8, 1.2, 20)

    def pafs(level):
        curve = [0, 5, 20, 50, 600], [1, 1.1, 1.4, 1.7, 2.8]
        return 1 - np.interp(tmrel, *curve) / np.interp(np.maximum(level, tmrel), *curve)

    people, merged = merged_by_draw(shares, levels, tmrel)
    assert len(merged) < 140
    assert (people * pafs(merged)).sum(axis=0) == pytest.approx(shares @ pafs(levels), rel=3e-4)


def test_no_exposure_splits_into_zeros():
    assert split_paf(np.zeros(1), np.zeros(1), []) == (0, 0)


def test_a_protective_day_has_the_reversed_formula():
    assert day_paf(np.array([2, 1, 0.5])).tolist() == [0.5, 0, -0.5]


def test_each_draw_divides_heat_from_cold_at_its_own_tmrel():
    curve = Curve(np.array([0, 10, 20]), np.array([[2, 2], [1, 2], [2, 1.0]]))
    found = heat_and_cold(
        np.array([0.25, 0.75]), np.array([[0, 0], [15, 15.0]]), [curve], np.array([10, 20.0])
    )
    assert found[0] == pytest.approx(np.array([[0.75 / 3, 0], [0.25 / 2, 0.25 / 2 + 0.75 / 3]]))


def test_the_example_has_a_year_of_days_and_stays_on_its_curves():
    tables = example.tables(all_countries()[::20], [1990, 2019])
    days, surfaces = tables["daily_temperatures"], tables["temperature_risks"]
    assert set(days.groupby(["location", "year", "zone"]).days.sum()) == {365}
    assert days.val.between(surfaces.level.min(), surfaces.level.max()).all()
    assert tables["exposure"].groupby(["location", "year"]).val.sum().max() < 1
