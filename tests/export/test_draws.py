"""Exported draws, of simulated studies, against the marts."""

import numpy as np
import pandas as pd
import pytest

import random_study
from burdenhouse.export import recomputing
from burdenhouse.warehouse import dbt_runner
from export.exported import assert_same_rows, export, refusal
from replay import Replay
from report.reader import altered
from shared_builds import clean_stoves
from support import KEYS

NONE_KEPT = "delete from intermediate.int_kept_draws"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """It keeps every draw."""
    return random_study.built_by_dbt(tmp_path_factory)


def assert_give_the_mart(draws, mart):
    values = draws.filter(regex=r"^draw_\d+$")
    assert list(values) == [f"draw_{number}" for number in range(40)]
    lower, upper = np.quantile(values, [0.025, 0.975], axis=1)
    found = draws.assign(mean=values.mean(axis=1), lower=lower, upper=upper)
    ends = {"mean": "", "lower": "_lower", "upper": "_upper"}
    expected = mart.assign(
        **{key: mart[f"number{end}"].fillna(mart[f"rate_per_100k{end}"]) for key, end in ends.items()}
    )
    assert_same_rows(found, expected, KEYS, list(ends), rtol=1e-5)
    assert ((draws.metric == "Rate") == (draws.age == "Age-standardized")).all()


def test_the_headline_draws_give_the_marts_means_and_intervals(built, tmp_path, monkeypatch):
    monkeypatch.delattr(recomputing, "recomputed")
    export(built.folder, tmp_path, "draws", "measure=DALYs")
    headlines = "age in ('All ages', 'Age-standardized') and cause == 'All causes' and measure == 'DALYs'"
    assert_give_the_mart(pd.read_csv(tmp_path / "draws.csv"), built.mart.query(headlines))


def test_draws_that_were_not_kept_are_the_builds_own(built, tmp_path, monkeypatch):
    monkeypatch.setattr(dbt_runner, "Dbt", Replay)
    batches, run_job = [], recomputing.run_job
    monkeypatch.setattr(recomputing, "run_job", lambda job: (batches.extend(job.batches), run_job(job)))
    asked = ["draws", "location=FRA", "location=Western Europe", "year=2019", "age=any", "cause=any"]
    asked += ["measure=DALYs"]
    export(altered(built, tmp_path / "study", NONE_KEPT), tmp_path / "out", *asked, "--format", "parquet")
    found = pd.read_parquet(tmp_path / "out" / "draws.parquet")
    places = built.mart.query("location in ('France', 'Western Europe') and year == 2019")
    assert_give_the_mart(found, places[places.measure == "DALYs"])
    # France, Italy, Sweden and their region, each by itself.
    assert list(map(len, batches)) == [1] * 4
    kept = built.query("from marts.attributable_draws where year = 2019").merge(found, on=KEYS)
    assert len(kept) == (found.metric == "Number").sum()
    np.testing.assert_allclose(kept.filter(regex=r"^draw_\d+$"), np.stack(kept.draws), rtol=1e-5)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (
            "update intermediate.int_attributable_totals set number_upper = number_upper * 1.001",
            "do not give",
        ),
        (
            f'{NONE_KEPT}; update history.runs set versions = \'{{"code": "other", "burdenhouse": "0"}}\'',
            "only the version",
        ),
    ],
)
def test_draws_that_may_not_be_the_builds_are_refused(built, tmp_path, change, fault):
    assert fault in refusal(altered(built, tmp_path / "study", change), tmp_path / "out", "draws", "iso3=FRA")


def test_a_build_of_central_values_has_none(tmp_path_factory, tmp_path):
    assert "--draws 500" in refusal(clean_stoves(tmp_path_factory).folder, tmp_path / "out", "draws")
