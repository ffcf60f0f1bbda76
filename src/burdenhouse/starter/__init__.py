"""Private. `burdenhouse init`: an empty study to fill in, or a simulated example."""

from pathlib import Path

from burdenhouse import examples
from burdenhouse.intake.tables import TABLES
from burdenhouse.outputs import refuse_filled_folder
from burdenhouse.problems import InputError, Problem

_STARTING_TABLES = ("burden", "population", "exposure", "relative_risks")
_SETTINGS = """\
# Every setting is optional. Files named inputs/TABLE.csv, or kept in inputs/TABLE/, are read as they are.
format: 1
# name: My study
# years: [2021]
draws: 500
seed: 1

# Say where files came from, and the audit tables will cite them.
# sources:
#   gbd:
#     citation: Global Burden of Disease Study 2021. Institute for Health Metrics and Evaluation.
#     url: https://vizhub.healthdata.org/gbd-results/
#     licence: IHME non-commercial user agreement
# inputs:
#   - {table: burden, path: inputs/burden.csv, source: gbd}
#   - {table: exposure, path: downloads/ldl.csv, columns: {val: Mean}, constants: {risk: LDL, unit: mg/dL}}
"""


def start_study(folder: Path, example: str | None) -> None:
    if example is not None and example not in examples.NAMES:
        raise InputError(
            [
                Problem(
                    "--example", f"unknown example {example!r}.", f"Use one of: {', '.join(examples.NAMES)}."
                )
            ]
        )
    refuse_filled_folder(folder)
    (folder / "inputs").mkdir(parents=True)
    if example:
        examples.write_example(example, folder)
        return
    (folder / "study.yml").write_text(_SETTINGS, encoding="utf-8")
    for table in _STARTING_TABLES:
        header = ",".join(column.name for column in TABLES[table])
        (folder / "inputs" / f"{table}.csv").write_text(header + "\n", encoding="utf-8")
