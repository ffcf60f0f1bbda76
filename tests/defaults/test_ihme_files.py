"""IHME's own workbook and PM2.5 curves, read in place."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
import yaml

from burdenhouse.project import read_seed
from defaults.tables import load, values
from support import SHARED, Built, copy_real_study, needs_real_data, write_study

pytestmark = needs_real_data
WORKBOOK = SHARED / "data" / "risk_curves" / "IHME_GBD_2019_RELATIVE_RISKS_Y2020M10D15.XLSX"
CURVES = SHARED / "data" / "risk_curves" / "gbd2019_pm_summary"
ENTRIES = [{"table": "relative_risks", "path": str(path)} for path in (WORKBOOK, CURVES)]


@pytest.fixture(scope="module")
def everything(tmp_path_factory):
    """The workbook beside exposure to every risk, in both forms."""
    means = {row["risk"]: row["highest"] for row in read_seed("intake/plausible_ranges")}
    risks = [row["risk"] for row in read_seed("risks")]
    rows = [f'"{risk}",PER,{form}' for risk in risks for form in (f",{means.get(risk, 0.1)}", "any,0.1")]
    exposure = "\n".join(["risk,location,category,val", *rows])
    return load(
        write_study(tmp_path_factory.mktemp("all"), yaml.dump({"inputs": ENTRIES[:1]}), exposure=exposure)
    )


def test_every_row_gives_all_its_cells_or_has_a_reason(everything):
    workbook = openpyxl.load_workbook(WORKBOOK, read_only=True)
    sheet = {
        number: [float(cell.split()[0]) for cell in row[4:] if cell]
        for number, row in enumerate(workbook.active.iter_rows(min_row=4, values_only=True), start=4)
        if any(row)
    }
    workbook.close()
    read = everything.relative_risks.sort_values(["row", "age_start"]).groupby("row").val.agg(list).to_dict()
    assert everything.problems == []
    assert read == {number: cells for number, cells in sheet.items() if number not in everything.reasons}
    # Lead, noise, and secondhand smoke by PM2.5; then two PAFs of 1, and bone density.
    unused = [*range(31, 43), *range(44, 61), *range(207, 243), *range(1733, 1813), 2203, 2212, 2284, 2285]
    assert sorted(number for number in everything.reasons if sheet[number]) == unused


def test_every_dose_is_harmful_on_its_risks_harmful_side(everything):
    rows = everything.relative_risks
    assert dict(values(rows[rows.per.notna()], "risk", "per")) == {
        "Ambient ozone pollution": 10,
        "Residential radon": 100,
        "Iron deficiency": -10,
        "High fasting plasma glucose": 1,
        "High LDL cholesterol": 1,
        "High systolic blood pressure": 10,
        "High body-mass index": 5,
    }
    curves = rows[rows.level.notna()].sort_values("level").groupby(["risk", "cause", "age_start"]).val
    rise = curves.last() - curves.first()
    assert rise.index.get_level_values("risk").nunique() == 16
    assert [key for key, change in rise.items() if (change < 0) != ("low" in key[0].lower())] == []


def test_categories_have_the_names_of_the_built_in_ones(everything):
    built_in = pd.DataFrame(read_seed("default_relative_risks")).query("category != ''")
    theirs = everything.relative_risks.dropna(subset="category")
    shared = set(built_in.risk) & set(theirs.risk)
    ours, theirs = (
        set(values(rows[rows.risk.isin(shared)], "risk", "category")) for rows in (built_in, theirs)
    )
    assert len(shared) == 13
    # GBD 2019 divides high-quality piped water by treatment, and GBD 2021 does not.
    assert {category.split(",")[0] for _, category in ours ^ theirs} == {"high-quality piped"}


def test_the_saudi_study_gives_its_reference_results_from_ihmes_files_as_they_are(tmp_path):
    study = copy_real_study("saudi_2015", tmp_path)
    (study / "inputs" / "relative_risks").chmod(0o755)
    for name in ("metabolic", "particulates"):
        (study / "inputs" / "relative_risks" / f"{name}.csv").unlink()
    settings = yaml.safe_load((study / "study.yml").read_text())
    (study / "study.yml").write_text(yaml.dump(settings | {"inputs": settings["inputs"] + ENTRIES}))
    # The study's own tables begin at 25, like its blood pressure, but IHME's body-mass index begins at 20.
    built = Built(study, draws=0)
    adults = built.rows(location="Saudi Arabia", age=None, measure=None)
    adults = adults[adults.age.str.match(r"(25|[3-9]\d)[-+]")]
    found = adults.groupby(["risk", "cause", "measure"], as_index=False).number.sum()
    rows = pd.read_csv(study / "expected" / "reference.csv").merge(
        found, "left", ["risk", "cause", "measure"]
    )
    print(f"{len(rows)} rows, largest gap {(rows.number_y / rows.number_x - 1).abs().max():.1e}")
    np.testing.assert_allclose(rows.number_y, rows.number_x, rtol=1e-5, atol=1e-4)
    assert adults.merge(rows, on=["risk", "cause", "measure"]).is_complete.all()
    assert set(built.query("select distinct risk from marts.risk_curves").risk) == {
        *("High systolic blood pressure", "High body-mass index", "Particulate matter pollution", "Smoking")
    }
    fates = built.query("select path, count(*) as rows from audit.records where is_current group by all")
    counts = built.query("select path, row_count from audit.sources where is_current")
    assert dict(fates.values) == dict(counts.values)
