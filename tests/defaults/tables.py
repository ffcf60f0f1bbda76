"""Small simulated files in IHME's layouts, and a look at what the intake makes of a study."""

from dataclasses import dataclass

import duckdb
import openpyxl
import pandas as pd

from burdenhouse.intake.loader import load_inputs
from burdenhouse.intake.raw_tables import ROWS_PER_SOURCE
from burdenhouse.study import open_study
from burdenhouse.warehouse.fingerprint import hash_files

#: The sheet's row number of the first row below the headers.
FIRST_ROW = 4


def write_sheets(path, **sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    path.parent.mkdir(parents=True, exist_ok=True)
    workbook.save(path)
    return workbook


def write_workbook(path, rows, ages=("All-age", "25-29 years", "95+ years")):
    headers = ["Risk - Outcome", "Category / Units", "Morbidity / Mortality", "Sex", "Ages"]
    workbook = write_sheets(
        path, Sheet1=[["Simulated relative risks"], headers, [None] * 4 + list(ages), *rows]
    )
    workbook.active.merge_cells("A2:A3")
    workbook.save(path)


def cell(val):
    return f"{val}\n({val * 0.9:.4g} to {val * 1.1:.4g})"


def write_curve(folder, label, points=((0, 1), (50, 1.5)), name=None):
    lines = [f'"{label}",{level},{val},{val - level / 500},{val + level / 500}' for level, val in points]
    path = folder / (name or f"IHME_GBD_2019_PM_RISK_SUMM_{label.upper()}_Y2021M01D06.CSV")
    folder.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(['"label","exposure_spline","mean","lower","upper"', *lines]), encoding="utf-8")
    return path


@dataclass
class Loaded:
    relative_risks: pd.DataFrame
    shifts: pd.DataFrame
    exposure: pd.DataFrame
    set_aside_rows: pd.DataFrame
    sources: pd.DataFrame
    problems: list[str]
    warnings: list[str]

    @property
    def reasons(self):
        return dict(zip(self.set_aside_rows.row, self.set_aside_rows.reason, strict=True))


def load(folder):
    study = open_study(folder)
    with duckdb.connect() as connection:
        intake = load_inputs(study, hash_files(study), connection)
        tables = [
            connection.sql(f"select *, record_id % {ROWS_PER_SOURCE} as row from raw.{table}").df()
            for table in ("relative_risks", "shifts", "exposure", "set_aside_rows")
        ]
        sources = connection.sql("from raw.sources").df()
    return Loaded(*tables, sources, list(map(str, intake.problems)), list(map(str, intake.warnings)))


def values(table, *columns):
    return list(table[list(columns)].itertuples(index=False, name=None))
