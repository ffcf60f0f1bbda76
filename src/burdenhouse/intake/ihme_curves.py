"""Reading the summary files of GBD 2019's PM2.5 curves, each of which is one outcome at one age."""

import math
import re
from dataclasses import replace

from burdenhouse.intake.files import Sheet, open_table
from burdenhouse.intake.labels import UnreadableError, read_age
from burdenhouse.intake.published import PublishedRow, PublishedTable, ihme_labels
from burdenhouse.problems import InputError, Problem, name_rows

_COLUMNS = {"exposure_spline": "level", "mean": "val", "lower": "lower", "upper": "upper"}
_LABEL_IN_NAME = re.compile(r"_PM_RISK_SUMM_(\w+?)_Y\d{4}M\d\dD\d\d", re.IGNORECASE)
_LABEL = re.compile(r"^(.*?)(?:_(\d+))?$", re.DOTALL)
_BAND_YEARS, _LAST_BAND = 5, 95


def read_curve_file(sheet: Sheet) -> PublishedTable | None:
    """None if the sheet has other headers than IHME's."""
    text = open_table(sheet)
    header = [name.strip().lower() for name in text.header]
    if sorted(header) not in (sorted(_COLUMNS), sorted([*_COLUMNS, "label"])):
        return None
    lines = {
        int(number): dict(zip(header, (cell.strip() for cell in cells), strict=True))
        for numbers, columns in text.batches(range(len(header)))
        for number, *cells in zip(numbers, *(column.to_pylist() for column in columns), strict=True)
        if "".join(cells).strip()
    }
    if text.ragged_rows:
        rule = f"the number of values differs from the {len(header)} in the header."
        raise InputError([Problem(name_rows(sheet.name, text.ragged_rows), rule, "Download it again.")])
    in_name = "".join(_LABEL_IN_NAME.findall(sheet.name)[-1:])
    labels = {(line.get("label") or in_name).lower() for line in lines.values()}
    if len(labels) != 1 or "" in labels:
        rule = "this is laid out like one of IHME's PM2.5 curves, but does not name exactly one outcome."
        mend = "Keep IHME's files apart, with their own names and their `label` column."
        raise InputError([Problem(sheet.name, rule, mend)])

    outcome = _outcome(labels.pop())
    rows = [replace(outcome, number=number) for number in lines]
    for row in rows:
        try:
            row.values = [{ours: _number(lines[row.number], theirs) for theirs, ours in _COLUMNS.items()}]
        except UnreadableError as error:
            row.fault = error
    return PublishedTable(sheet.name, "shifts" if "mediator" in outcome.columns else "relative_risks", rows)


def _outcome(label: str) -> PublishedRow:
    """What all the file's rows share."""
    stem, first_age = _LABEL.findall(label)[0]
    for known in (row for row in ihme_labels("curve", "shift") if row["printed"] == stem):
        if known["reason"]:
            return PublishedRow(0, reason=known["reason"])
        if known["kind"] == "shift" and not first_age:
            return PublishedRow(0, known["risk"], {"mediator": known["name"]})
        if known["kind"] == "curve" and (age := _age(first_age) if first_age else known["age"]):
            start, end = read_age(age)
            return PublishedRow(
                0, known["risk"], {"cause": known["name"], "age_start": start, "age_end": end}
            )
    return PublishedRow(0, reason=f"unknown outcome or age {label!r}", is_loss=True)


def _age(first_age: str) -> str | None:
    start = int(first_age)
    if start % _BAND_YEARS or start > _LAST_BAND:
        return None
    return f"{start}+" if start == _LAST_BAND else f"{start}-{start + _BAND_YEARS - 1}"


def _number(line: dict[str, str], header: str) -> float:
    try:
        value = float(line[header])
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise UnreadableError(f"`{header}` is not a plain number.", "Correct it, or download the file again.")
    return value
