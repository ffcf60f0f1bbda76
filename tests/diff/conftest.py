"""A simulated study, built before and after a set of changes whose effects can be worked by hand."""

import json
import shutil
from unittest import mock

import pytest

import burdenhouse
from burdenhouse.warehouse import draft
from burdenhouse.warehouse.headlines import MARTS
from safety.shortcuts import slim_builds
from support import once, run_main, write_study

COPD = "Chronic obstructive pulmonary disease"
SETTINGS = """\
name: Simulated
draws: 0
seed: {seed}
built_in_relative_risks: false
sources: {{simulated: {{citation: Simulated for the tests, simulated: true}}}}
inputs: [{{table: burden, path: inputs/burden.csv, source: simulated}}]
"""
# Peru's deaths double, and Norway's grow from nearly none. Japan's stay, and Chile's too.
OLD_DEATHS = {"Peru": 1000, "Chile": 4000, "Japan": 90000, "Norway": 0.004, "Kenya": 600}
NEW_DEATHS = {"Peru": 2000, "Chile": 4000, "Japan": 90000, "Norway": 4, "Nepal": 800}
# Kenya has two rows, so that fewer are used once it has no deaths.
POPULATION = "Kenya,2020,Male,All ages,500000\nKenya,2020,Female,All ages,500000\n" + "".join(
    f"{place},2020,Both,All ages,1000000\n" for place in NEW_DEATHS
)


def write(folder, deaths, seed, without_exposure=None, more_burden=""):
    """Smoking's PAF is 0.25. Dust's is 0.2, as a quarter of people have twice the risk."""
    burden = "".join(f"{place},2020,Both,All ages,{COPD},Deaths,Number,{n}\n" for place, n in deaths.items())
    exposure = "".join(f"Dust,{place},exposed,0.25\n" for place in deaths if place != without_exposure)
    return write_study(
        folder,
        SETTINGS.format(seed=seed),
        burden="location,year,sex,age,cause,measure,metric,val\n" + burden + more_burden,
        exposure="risk,location,category,val\n" + exposure,
        population="location,year,sex,age,val\n" + POPULATION,
        pafs=f"risk,cause,val\nSmoking,{COPD},0.25",
        relative_risks=f"risk,cause,category,val\nDust,{COPD},exposed,2",
        risks="risk,parent\nDust,All risk factors",
    )


@pytest.fixture(scope="session")
def study(tmp_path_factory):
    """Builds 1 and 3 succeeded, and 2 was stopped. `first.duckdb` is the warehouse as build 1 left it."""

    def build(folder):
        burdenhouse.build(write(folder, OLD_DEATHS, 1, without_exposure="Chile"))
        shutil.copyfile(folder / "warehouse.duckdb", folder / "first.duckdb")
        with (
            mock.patch.object(draft, "idle_parts", side_effect=KeyboardInterrupt),
            pytest.raises(KeyboardInterrupt),
        ):
            burdenhouse.build(write(folder, {"Peru": 1}, 1))
        write(folder, NEW_DEATHS, 2, more_burden=f"Peru,2020,Both,All ages,{COPD},Deaths,Percent,0.1\n")
        (folder / "inputs" / "pafs").mkdir()
        (folder / "inputs" / "pafs.csv").rename(folder / "inputs" / "pafs" / "smoking.csv")
        burdenhouse.build(folder)
        return folder

    with slim_builds(" ".join(f"marts.{mart.name}" for mart in MARTS), checks_per_layer=None):
        return once(tmp_path_factory, "diff", build)


@pytest.fixture(scope="session")
def diff():
    def as_json(*arguments):
        ended = run_main("diff", *arguments, "--json")
        assert ended.returncode == 0, ended.stderr
        return json.loads(ended.stdout)

    return as_json
