"""The tables that the analyst is to fill in."""

import csv
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path

from burdenhouse.intake.age_names import age_name
from burdenhouse.methods.bands import BOTH, Band
from burdenhouse.starter.downloads import PlaceYear
from burdenhouse.starter.people import common_bands
from burdenhouse.starter.risks import FILL_IN, Need

_VALUES = dict.fromkeys(("val", "lower", "upper"), FILL_IN)
_POINTS_OF_A_CURVE = 3


@dataclass(frozen=True)
class Template:
    #: From the study's folder.
    path: str
    #: A row for each choice of one from every part. The parts' columns are the file's.
    parts: Sequence[Sequence[dict[str, object]]]

    @property
    def row_count(self) -> int:
        return math.prod(map(len, self.parts))

    def write(self, folder: Path) -> None:
        (folder / self.path).parent.mkdir(parents=True, exist_ok=True)
        # The mark tells Excel that it is UTF-8.
        with (folder / self.path).open("w", encoding="utf-8-sig", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(name for part in self.parts for name in part[0])
            writer.writerows([cell for part in row for cell in part.values()] for row in product(*self.parts))


def population_template(place_years: Sequence[PlaceYear], bands: Iterable[Band]) -> Template:
    return Template("inputs/population.csv", [_places(place_years), _people(bands), [{"val": FILL_IN}]])


def exposure_template(need: Need, place_years: Sequence[PlaceYear]) -> Template:
    values: list[dict[str, object]]
    if need.categories:
        level = {"level": FILL_IN} if need.role == "excess" else {}
        values = [{"category": category, **level, **_VALUES} for category in need.categories]
    else:
        # Ambient PM2.5 shares its curves only as one level for everyone.
        values = [{**_VALUES, **({} if need.role else {"sd": FILL_IN}), "unit": need.unit}]
    parts = [[{"risk": need.risk}], _places(place_years), _people(common_bands(need.cells)), values]
    return Template(f"inputs/exposure/{file_name(need.risk)}", parts)  # type: ignore[arg-type]


def relative_risk_templates(needs: Iterable[Need]) -> list[Template]:
    """One for each risk that lacks some, or for the risk whose curves it shares."""
    causes: dict[str, dict[str, set[Band]]] = defaultdict(dict)
    forms: dict[str, list[dict[str, object]]] = {}
    for need in needs:
        for cause, cells in need.open_causes.items():
            causes[need.curve_risk or need.risk][cause] = cells
        forms[need.curve_risk or need.risk] = _forms(need)
    return [
        Template(
            f"inputs/relative_risks/{file_name(risk)}",
            [
                [{"risk": risk, "cause": cause, **_span(cells)} for cause, cells in sorted(of_risk.items())],
                forms[risk],
            ],
        )
        for risk, of_risk in causes.items()
    ]


def file_name(risk: str) -> str:
    return "your_risk.csv" if risk == FILL_IN else f"{re.sub('[^a-z0-9]+', '_', risk.lower())}.csv"


def _forms(need: Need) -> list[dict[str, object]]:
    if need.curve_risk:
        return [{"level": FILL_IN, **_VALUES, "unit": need.unit}] * _POINTS_OF_A_CURVE
    if need.categories:
        return [{"category": category, **_VALUES} for category in need.categories]
    return [{"per": FILL_IN, "level": "", **_VALUES, "unit": need.unit}]


def _span(cells: set[Band]) -> dict[str, object]:
    sexes = {cell.sex for cell in cells}
    start, end = min(cell.start for cell in cells), max(cell.end for cell in cells)
    return _people([Band(sexes.pop() if len(sexes) == 1 else BOTH, start, end)])[0]


def _places(place_years: Iterable[PlaceYear]) -> list[dict[str, object]]:
    return [{"location": place, "year": year} for place, year in place_years]


def _people(bands: Iterable[Band]) -> list[dict[str, object]]:
    return [{"sex": band.sex, "age": _undated(age_name(band.start, band.end))} for band in bands]


def _undated(age: str) -> str:
    """A spreadsheet would make a date of 5-9."""
    return f"{age} years" if age[-1].isdigit() and "-" in age else age
