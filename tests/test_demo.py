"""The simulated example as a new user meets it, against its known truth and the plain baseline."""

import shutil

import numpy as np
import pandas as pd
import pytest

import burdenhouse
from benchmarks.baseline import attributable_burden
from burdenhouse.examples.literature import DEMO_LITERATURES
from burdenhouse.examples.surveys import PRESSURE, SMOKING
from shared_builds import TOTALS, UNSURVEYED, central_demo, copy_of, drawn_demo, keep_rows
from support import ESTIMATES, KEYS, Built, code_blocks, run_main, with_nothing_to_fit, write_study


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    return central_demo(tmp_path_factory)[0]


@pytest.fixture(scope="module")
def command(tmp_path_factory):
    return central_demo(tmp_path_factory)[1]


@pytest.fixture(scope="module")
def central(demo, command):
    built = Built(demo, TOTALS, draws=0)
    assert built.result.status == "unchanged", command.stderr
    return built


@pytest.fixture(scope="module")
def drawn(tmp_path_factory):
    return drawn_demo(tmp_path_factory)


def test_init_says_that_an_example_is_simulated(tmp_path):
    assert "simulated" in run_main("init", tmp_path, "--example", "clean-stoves").stdout


def test_init_never_writes_over_a_folder(demo):
    command = run_main("init", demo)
    assert command.returncode == 2
    assert "not an empty folder" in command.stderr


def test_central_values_are_the_truth_and_are_called_simulated(demo, command, central):
    assert "Computing PAFs and burden" in command.stderr
    assert "from SIMULATED data" in command.stdout
    assert "simulated" in run_main("sql", demo, "select 1").stderr
    assert central.warned() == {}
    truth = pd.read_csv(demo / "truth.csv").rename(columns={"location": "iso3", "number": "truth"})
    rows = truth.merge(central.rows(measure=None).dropna(subset="iso3"), "left", validate="1:1")
    assert len(rows) > 3000
    given = rows[~rows.risk.isin([SMOKING, PRESSURE])]
    np.testing.assert_allclose(given.number, given.truth, rtol=1e-4, atol=1e-6)
    surveyed = rows[rows.risk.isin([SMOKING, PRESSURE])]
    assert (surveyed.number / surveyed.truth - 1).abs().median() < 0.03
    assert central.query("select bool_and(is_simulated) from audit.sources").iloc[0, 0]


@pytest.mark.usefixtures("central")
def test_check_finds_it_sound_and_builds_nothing(demo, tmp_path):
    checked = run_main("check", copy_of(demo, tmp_path))
    assert (checked.returncode, checked.stdout.strip()) == (0, "The inputs are sound.")
    assert not list(tmp_path.rglob("*.duckdb"))


def test_the_fitted_curves_hold_their_simulated_truth(central):
    for literature in DEMO_LITERATURES:
        pair = f"risk = '{literature.risk}' and cause = '{literature.cause}'"
        curve = central.query(
            f"select coalesce(level, 100 * per) as x, per, val from marts.risk_curves where {pair}"
        )
        fitted = curve.val ** (100 * curve.per).fillna(1)
        np.testing.assert_allclose(fitted, literature.true_rr(curve.x), rtol=0.08)
        assert central.query(f"select * from marts.evidence_rows where {pair}").is_trimmed.iloc[-1]
        assert central.row(location="France", year=2019, risk=literature.risk, cause=literature.cause).paf > 0


def test_every_roll_up_and_interval_agrees_with_the_baseline(demo, tmp_path):
    shutil.copytree(demo / "inputs", tmp_path / "inputs")
    shutil.copy(demo / "true_exposure.csv", tmp_path)
    demo = with_nothing_to_fit(write_study(tmp_path))
    places = ["BGD", "IND", "NPL"]
    for table in ("burden", "population", "exposure"):
        keep_rows(demo, table, f"location in {places}")
    compared = "location in ('Bangladesh', 'India', 'Nepal', 'South Asia')"
    ours = Built(write_study(demo, "years: [2019]"), compared, draws=30, seed=3).mart
    theirs = attributable_burden(demo, draws=30, seed=3, places=places, years=[2019], grid_points=256)
    theirs = theirs[theirs.location.isin(ours.location)].sort_values(KEYS)
    assert ours[KEYS].values.tolist() == theirs[KEYS].values.tolist()
    for column in ESTIMATES:
        scale = np.maximum(
            theirs[column.removesuffix("_lower").removesuffix("_upper")].abs().to_numpy(), 1e-3
        )
        np.testing.assert_allclose(
            ours[column].to_numpy() / scale, theirs[column].to_numpy() / scale, atol=1e-3
        )


def test_a_study_without_burden_builds_its_exposure_and_curves(demo, tmp_path):
    tables = {name: pd.read_csv(demo / "inputs" / f"{name}.csv") for name in ("exposure", "relative_risks")}
    built = Built(write_study(tmp_path, **tables))
    assert built.mart.empty
    assert built.query("select sum(val) from marts.exposure").iloc[0, 0] == pytest.approx(
        tables["exposure"].val.sum()
    )
    assert len(built.query("from marts.risk_curves where citation is null")) == len(tables["relative_risks"])


def test_the_intervals_of_the_surveyed_risks_hold_their_simulated_truth(demo, drawn):
    modelled = drawn.query("from marts.exposure where is_modelled")
    truth = pd.read_csv(demo / "true_exposure.csv").rename(columns={"location": "iso3", "val": "truth"})
    keys = ["risk", "iso3", "year", "sex", "age", "category"]
    rows = truth[[*keys, "truth"]].merge(modelled, "left", validate="1:1")
    assert (rows.place_has_data == (rows.iso3 != UNSURVEYED)).all()
    covered = rows.truth.between(rows.lower, rows.upper).groupby([rows.risk, rows.place_has_data]).mean()
    assert (covered >= 0.88).all(), covered
    assert "Smoking in 1 place(s), such as Nepal" in drawn.warned()["estimates_are_near_their_data"]


def test_the_manuals_queries_run_on_it(drawn):
    queries = [query for page in ("marts", "exposure", "measures") for query in code_blocks(page, "sql")]
    assert len(queries) >= 3
    for query in queries:
        assert drawn.query(query).notna().all(axis=1).any(), query
    assert len(pd.read_sql("select * from marts.evidence_scores", burdenhouse.connect(drawn.folder))) == 2
