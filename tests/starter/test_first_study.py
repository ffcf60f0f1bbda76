"""docs/first-study.md, followed word for word on a simulated download."""

import re
import shlex
from pathlib import Path

import pandas as pd
import pytest

from burdenhouse.project import ROOT
from starter.simulated_download import CITATION, DEATHS, IHD, PEOPLE, download, write_zip
from support import run_main

PAGE = (ROOT / "docs" / "first-study.md").read_text(encoding="utf-8")


def follow_the_page():
    """In the working directory. What each command printed."""
    printed, settings = {}, Path("heart/study.yml")
    for before, kind, block in re.findall(r"(.*?)```(\w+)\n(.*?)```", PAGE, re.DOTALL):
        if kind == "csv":
            path = Path(re.findall(r"`(heart/inputs/\S+)`", before)[-1])
            assert "FILL IN" in path.read_text("utf-8")
            path.write_text(block, "utf-8")
        elif kind == "yaml":
            text = settings.read_text("utf-8")
            is_at_the_end = "at the end" in before
            settings.write_text(
                text + block if is_at_the_end else text.replace("sources:\n", f"sources:\n{block}"), "utf-8"
            )
        else:
            for command in re.split(r"^burdenhouse ", block, flags=re.MULTILINE)[1:]:
                ran = run_main(*shlex.split(command))
                assert ran.returncode == 0, ran.stderr
                printed[command.split()[0]] = ran.stdout + ran.stderr
    return printed


def test_the_first_study_gives_what_its_page_says(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    measures = ["Deaths", "DALYs (Disability-Adjusted Life Years)"]
    write_zip(tmp_path / "download.zip", download([IHD, "All causes"], measures=measures))
    printed = follow_the_page()
    assert "these 4 templates" in printed["init"] and "SIMULATED" in printed["build"]
    assert "Made up for practice" in printed["trace"] and CITATION in printed["trace"]
    assert (tmp_path / "heart" / "report.html").is_file()
    exported = tmp_path / "heart" / "exports" / "1"
    assert {path.name for path in exported.iterdir()} == {
        "results.xlsx",
        "bibliography.md",
        "bibliography.bib",
        "gather.md",
    }
    mart = pd.read_excel(exported / "results.xlsx", "attributable_burden", engine="calamine")
    men = mart.query("sex == 'Male' and cause == @IHD and measure == 'Deaths'").set_index(["risk", "age"])
    paf = 1 - 1 / (0.5 + 0.2 * 2.0 + 0.3 * 1.2)
    assert f"{paf:.1%}" in PAGE and men.paf["Smoking", "50-54"] == pytest.approx(paf, abs=0.002)
    # 15 bands from the age of 25, among 20.
    assert men.rate_per_100k["Smoking", "All ages"] == pytest.approx(
        1e5 * paf * 15 * DEATHS / (20 * PEOPLE), rel=0.01
    )
    totals = men.number.xs("All ages", level="age")
    assert totals["All risk factors"] < totals["Smoking"] + totals["High systolic blood pressure"]
