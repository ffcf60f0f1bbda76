"""The real studies against a separate calculation and GBD's published results, and raw GBD downloads."""

import hashlib
from functools import partial

import numpy as np
import pandas as pd
import pytest

from shared_builds import CANADA, REAL_DRAWS, air_quality_targets, canada, real_study
from support import SHARED, Built, needs_real_data, write_study

pytestmark = needs_real_data
AMBIENT = "Ambient particulate matter pollution"
BURDEN = SHARED / "data" / "burden"


@pytest.fixture(scope="module")
def builds(tmp_path_factory):
    return partial(real_study, tmp_path_factory)


def reference(name):
    return pd.read_csv(SHARED / "studies" / name / "expected" / "reference.csv").rename(
        columns={"location": "iso3"}
    )


def beside(expected, built):
    mart = built.rows(measure=None)
    keys = ["iso3", "risk", "cause", "measure"]
    return expected.merge(mart[mart.iso3.notna()], "left", keys, suffixes=("_expected", ""), validate="1:1")


@pytest.mark.parametrize("name", ["saudi_2015", "pm25_world_2019"])
def test_central_values_match_the_reference(builds, tmp_path_factory, name):
    built = builds(name, 0) if name == "saudi_2015" else air_quality_targets(tmp_path_factory)
    rows = beside(reference(name), built)
    gap = (rows.number / rows.number_expected - 1).abs()[rows.number_expected.abs() > 1].max()
    print(f"{name}: {len(rows)} rows, largest gap {gap:.1e}")
    np.testing.assert_allclose(rows.number, rows.number_expected, rtol=1e-5, atol=1e-4)
    assert rows.is_complete.all()


@pytest.mark.parametrize("name", ["saudi_2015", "pm25_world_2019"])
def test_all_cause_totals_with_draws_are_near_the_reference_and_hold_it(builds, name):
    totals = reference(name).groupby(["iso3", "risk", "measure"], as_index=False).number.sum()
    rows = beside(totals.assign(cause="All causes"), builds(name, REAL_DRAWS))
    print(
        f"{name}: {len(rows)} totals, largest gap {(rows.number / rows.number_expected - 1).abs().max():.1%}"
    )
    assert ((rows.number - rows.number_expected).abs() <= 0.05 * rows.number_expected).all()
    assert rows.number_expected.between(rows.number_lower, rows.number_upper).all()


def test_ambient_deaths_are_near_gbds_where_little_solid_fuel_is_burnt(builds):
    study = SHARED / "studies" / "pm25_world_2019"
    published = pd.read_csv(study / "expected" / "gbd_published.csv")
    published = (published.deaths * published.ambient_paf).groupby(published.location).sum()
    ours = (
        builds("pm25_world_2019", REAL_DRAWS).rows(risk=AMBIENT, cause="All causes").set_index("iso3").number
    )
    exposure = pd.read_csv(study / "inputs" / "exposure.csv")
    clean = exposure[exposure.category.notna() & (exposure.val <= 0.01)].location
    ratios = [ours[places].sum() / published[places].sum() for places in (clean, published.index)]
    print(f"ratio to GBD in {len(clean)} clean-fuel countries: {ratios[0]:.3f}; in all: {ratios[1]:.3f}")
    assert ratios[0] == pytest.approx(1, abs=0.05)


def test_rows_of_a_download_that_are_not_needed_are_counted(builds):
    download = pd.read_csv(BURDEN / "IHME-GBD_2019_DATA-444f248b-1.csv")
    of_burden = download[download.measure.str.match("Deaths|DALYs")]
    wanted = of_burden[of_burden.year == 2015]
    assert builds("saudi_2015", 0).fates("burden") == {
        "other year": len(of_burden) - len(wanted),
        "other measure": len(download) - len(of_burden),
        "the Number of the same cell is used": (wanted.metric == "Rate").sum(),
        "used": (wanted.metric == "Number").sum(),
    }


@pytest.fixture(scope="module")
def downloads(tmp_path_factory):
    """Four downloads in one study, with a PAF of a half, so that results are half the published burden."""
    files = {
        "burden": [
            "burden/IHME-GBD_2019_DATA_canada.csv",
            "burden/IHME-GBD_2019_DATA-444f248b-1.csv",
            "burden/IHME-GBD_2019_DATA-b3b87b2a-1.csv",
            "burden/IHME-GBD_2019_DATA-7dbf4d34-1.zip",
            "burden/IHME-GBD_2019_DATA-25efb80c-1.csv",
        ],
        "population": [
            "population/IHME_GBD_2019_POP_2019_Y2020M10D15.zip",
            "population/GBD_population_korea.csv",
        ],
    }
    entries = [
        f"{{table: {table}, path: '{SHARED / 'data' / path}'}}" for table in files for path in files[table]
    ]
    settings = f"years: [2019]\ndraws: 200\ninputs: [{', '.join(entries)}]"
    return Built(
        write_study(
            tmp_path_factory.mktemp("downloads"), settings, pafs="risk,cause,val\nSmoking,All causes,0.5"
        )
    )


@pytest.fixture(scope="module")
def canadas(tmp_path_factory):
    """Every row of the mart for Canada."""
    return canada(tmp_path_factory).rows(location="Canada", risk="Smoking", sex=None, age=None, measure=None)


def test_54_overlapping_ages_three_metrics_and_parent_causes_are_counted_once(canadas):
    download = pd.read_csv(CANADA)
    download = download[(download.age == "All ages") & (download.cause != "Total cancers")]
    published = download.assign(measure=download.measure.str.split().str[0])
    published = published[published.measure.isin(["Deaths", "YLLs", "DALYs"])]
    for metric, column in (("Number", "number"), ("Rate", "rate_per_100k")):
        rows = published[published.metric == metric].merge(
            canadas[canadas.age == "All ages"], "left", ["sex", "cause", "measure"]
        )
        assert len(rows) == 45
        np.testing.assert_allclose(rows[column], rows.val, rtol=1e-5)
        assert rows.is_complete.all()
    assert set(canadas.age) >= {"<1", "1-4", "80-84", "95+"}
    assert not set(canadas.age) & {"0-4", "80+", "15-49"}


def test_a_supplied_interval_comes_back_in_its_own_cell(canadas):
    download = pd.read_csv(CANADA).set_index(["measure", "sex", "age", "cause", "metric"])
    published = download.sort_index().loc["Deaths", "Male", "70-74 years", "Ischemic heart disease", "Number"]
    row = canadas.set_index(["measure", "sex", "age", "cause"]).loc[
        "Deaths", "Male", "70-74", "Ischemic heart disease"
    ]
    assert [row.number_lower, row.number_upper] == pytest.approx(
        [published.lower, published.upper], rel=0.002
    )


def test_rates_with_ids_in_a_zip_become_counts_and_the_zip_is_cited(downloads):
    # GBD 2019 published 56.5 million deaths, 9.14 million of them from ischaemic heart disease.
    assert downloads.row(location="Global", risk="Smoking", cause="All causes").total_burden == pytest.approx(
        56.5e6, abs=5e4
    )
    heart = downloads.row(location="Global", risk="Smoking", cause="Ischemic heart disease")
    assert heart.number == pytest.approx(9.14e6 / 2, abs=5e3)
    source = downloads.query("select * from audit.sources where path like '%7dbf4d34%'").iloc[0]
    assert source.citation.startswith(
        "Global Burden of Disease Collaborative Network. Global Burden of Disease Study 2019"
    )
    assert (
        source.sha256
        == hashlib.sha256((BURDEN / "IHME-GBD_2019_DATA-7dbf4d34-1.zip").read_bytes()).hexdigest()
    )


def test_dalys_are_derived_for_some_causes_and_supplied_for_their_parent(downloads):
    download = pd.read_csv(BURDEN / "IHME-GBD_2019_DATA-444f248b-1.csv").query(
        "year == 2019 and metric == 'Number'"
    )
    published = download[download.measure.str.startswith("DALYs")].groupby("cause").val.sum()
    ours = downloads.rows(location="Saudi Arabia", risk="Smoking", measure="DALYs").set_index("cause").number
    np.testing.assert_allclose(2 * ours[published.index], published, rtol=1e-5)
    assert downloads.fates("burden")["DALYs are derived from YLLs and YLDs"] > 0
