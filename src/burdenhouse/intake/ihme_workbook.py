"""Reading GBD 2019's workbook of relative risks: a heading for each risk, and ages across the columns."""

import re
from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from typing import Any

from burdenhouse.intake.excel_files import Worksheet
from burdenhouse.intake.labels import (
    Band,
    NotNeededError,
    UnreadableError,
    fold,
    read_age,
    read_measure_scope,
    read_sex,
)
from burdenhouse.intake.names import Hierarchy
from burdenhouse.intake.published import PublishedRow, PublishedTable, ihme_labels
from burdenhouse.problems import InputError, Problem, name_rows
from burdenhouse.project import read_seed

_HEADERS = [fold(text) for text in ("Risk - Outcome", "Category / Units", "Morbidity / Mortality", "Sex")]
_FIRST_AGE = len(_HEADERS)
_MOST_TITLE_ROWS = 5
_NUMBER = r"(\d+(?:\.\d+)?)"
_ESTIMATE = re.compile(rf"{_NUMBER}\s*\(\s*{_NUMBER}\s*(?:to|-)\s*{_NUMBER}\s*\)")
_DOSE = re.compile(rf"{_NUMBER} ?([^\d\s.].*)")
_YEARS_SINCE = re.compile(r"(?:in current year|(over )?(\d+) years? prior)$")
#: What one of a printed unit is in ours, where they are spelt or sized differently.
_CONVERSIONS = {
    ("g/dL", "g/L of haemoglobin"): 10,
    ("%Energy/day", "% of energy"): 1,
    ("METs", "MET-min/week"): 1,
}


def read_workbook(sheet: Worksheet, hierarchies: Mapping[str, Hierarchy]) -> PublishedTable | None:
    """None if the sheet has other headers than IHME's."""
    tops = [[fold(cell) for cell in row[:_FIRST_AGE]] for row in sheet.rows[:-1][: _MOST_TITLE_ROWS + 1]]
    if _HEADERS not in tops:
        return None
    ages_row = tops.index(_HEADERS) + 2
    bands = _bands(sheet, ages_row)
    rows = []
    doses: dict[tuple[Any, ...], list[tuple[PublishedRow, str]]] = defaultdict(list)
    risk: str | None = None
    reason: str | None = "under no risk's heading"
    for number, untidy in enumerate(sheet.rows[ages_row:], start=ages_row + 1):
        cells = [" ".join(cell.split()) for cell in untidy]
        if not any(cells):
            continue
        rows.append(row := PublishedRow(number))
        if not any(cells[1:]):
            risk, reason = _heading(cells[0], hierarchies["risk"])
            row.set_aside("a heading or a note", is_loss=False)
            continue
        row.risk = risk
        causes = hierarchies["cause"].candidates(cells[0])
        if risk is None or reason or len(causes) != 1:
            row.set_aside(reason or f"{cells[0]!r} is not a known cause", is_loss=True)
            continue
        row.columns["cause"] = next(iter(causes))
        try:
            _read_estimates(row, cells, bands)
        except UnreadableError as error:
            row.fault = error
        if _DOSE.fullmatch(cells[1]) or _dose(cells[1], risk) is not None:
            key = (risk, *(row.columns.get(name) for name in ("cause", "sex", "measure")))
            doses[key].append((row, cells[1]))
        else:
            row.columns["category"] = _category(cells[1], risk)
    for (dosed_risk, *_), labelled in doses.items():
        _read_doses(dosed_risk, labelled)
    indicators = {known["risk"]: known["name"] for known in ihme_labels("heading") if known["name"]}
    for row in rows:
        if row.risk and row.risk in indicators:
            row.for_mechanism = indicators[row.risk], _with_years_as_level(row.columns)
    return PublishedTable(sheet.name, "relative_risks", rows)


def _with_years_as_level(columns: dict[str, Any]) -> dict[str, Any]:
    """Categories of years since onset are points on a curve. `over 26 years` begins at 27."""
    if not (match := _YEARS_SINCE.search(columns.get("category", ""))):
        return columns
    others = {name: value for name, value in columns.items() if name != "category"}
    return others | {"level": int(match[2] or 0) + bool(match[1])}


def _bands(sheet: Worksheet, number: int) -> list[Band | None]:
    labels = [label.strip() for label in sheet.rows[number - 1][_FIRST_AGE:]]
    try:
        return [read_age("All ages" if fold(age) == "allage" else age) if age else None for age in labels]
    except (UnreadableError, NotNeededError) as error:
        mend = "Head each column of relative risks with an age band, such as 25-29 years."
        rule = f"{str(error).rstrip('.')}."
        raise InputError([Problem(name_rows(sheet.name, [number]), rule, mend)]) from None


def _heading(text: str, risks: Hierarchy) -> tuple[str | None, str | None]:
    """The risk of the rows below, and any reason for which they cannot be used."""
    for known in ihme_labels("heading"):
        if fold(known["printed"]) == fold(text):
            return known["risk"], known["reason"] or None
    found = risks.candidates(text)
    return (next(iter(found)), None) if len(found) == 1 else (None, f"{text!r} is not a known risk")


def _read_estimates(row: PublishedRow, cells: list[str], bands: list[Band | None]) -> None:
    if not cells[1]:
        raise UnreadableError("`Category / Units` is blank.", "Fill it in, or remove the row.")
    row.columns |= {"measure": read_measure_scope(cells[2]), "sex": read_sex(cells[3])}
    for cell, band in zip(cells[_FIRST_AGE:], bands, strict=True):
        if not cell:
            continue
        if band is None:
            raise UnreadableError("a value lies in a column with no age.", "Head the column, or clear it.")
        if not (match := _ESTIMATE.fullmatch(cell)):
            raise UnreadableError(f"{cell!r} is not a relative risk.", "Write it as 1.5 (1.2 to 1.9).")
        numbers = (*band, *map(float, match.groups()))
        row.values.append(dict(zip(("age_start", "age_end", "val", "lower", "upper"), numbers, strict=True)))
    if not row.values:
        raise UnreadableError("the row has no relative risk at any age.", "Fill it in, or remove the row.")


def _category(label: str, risk: str) -> str:
    for known in ihme_labels("category"):
        if known["printed"].lower() == label.lower() and known["risk"] in ("", risk):
            return known["name"]
    return label.lower()


def _read_doses(risk: str, labelled: list[tuple[PublishedRow, str]]) -> None:
    """A pair's several doses are points on a curve. A lone one is a step towards the harmful side."""
    rows = [row for row, _ in labelled]
    doses = [_dose(label, risk) for _, label in labelled]
    is_protective = _built_in_risks().get(risk, {}).get("harmful") == "low"
    reason = None
    if None in doses:
        reason = f"{labelled[doses.index(None)][1]!r} is not in the risk's built-in unit"
    elif len(set(doses)) > 1:
        for row, dose in zip(rows, doses, strict=True):
            row.columns["level"] = dose
    elif is_protective and any(value["val"] < 1 for row in rows for value in row.values):
        reason = "a risk per unit is below 1, so it is not clear whether it is for more or for less"
    else:
        for row, dose in zip(rows, doses, strict=True):
            row.columns["per"] = -dose if dose and is_protective else dose
    # The whole pair goes: a curve that lacked a point would be read straight across the gap.
    for row in rows if reason else ():
        row.set_aside(str(reason), is_loss=True)


def _dose(label: str, risk: str) -> float | None:
    """In the risk's built-in unit. A unit alone stands for one of it."""
    amount, printed = match.groups() if (match := _DOSE.fullmatch(label)) else ("1", label)
    unit = _built_in_risks().get(risk, {}).get("unit", "")
    factor = 1 if unit and fold(printed) == fold(unit) else _CONVERSIONS.get((printed, unit))
    return None if factor is None else float(Decimal(amount) * factor)


@cache
def _built_in_risks() -> dict[str, dict[str, str]]:
    return {row["risk"]: row for row in read_seed("risks")}
