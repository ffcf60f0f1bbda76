"""The finest disjoint cells among overlapping age bands and sexes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

OLDEST = 125.0
SEXES = ("Male", "Female")
BOTH = "Both"


class Band(NamedTuple):
    """People of one sex, or both, aged from ``start`` up to but not including ``end``."""

    sex: str
    start: float
    end: float

    def overlaps(self, other: "Band") -> bool:
        same_people = self.sex == other.sex or BOTH in (self.sex, other.sex)
        return same_people and self.start < other.end and other.start < self.end


class Cell(NamedTuple):
    """``band`` is the supplied band ``source``, less the supplied bands in ``minus``."""

    band: Band
    source: Band
    minus: tuple[Band, ...] = ()


@dataclass(frozen=True)
class Tiling:
    cells: tuple[Cell, ...]
    #: Who, among the people that the series can hold, is in no cell.
    gaps: tuple[Band, ...]
    #: Supplied bands that hold people in a gap but cannot be used beside the cells.
    crossing: tuple[Band, ...]


def finest_cells(bands: Iterable[Band], possible: Band) -> Tiling:
    """Choose disjoint cells from one series' bands, as fine as they allow.

    ``possible`` is who the series can hold: a cause's age and sex limits. A wide band gives way to
    the bands inside it. If those leave one stretch of it uncovered, that stretch becomes a cell by
    subtraction. Male and Female rows are preferred to Both, unless Both has more detail or one of
    the sexes is absent.
    """
    supplied = sorted(set(bands))
    by_sex = {sex: _tile([band for band in supplied if band.sex == sex]) for sex in (*SEXES, BOTH)}
    sexes = SEXES if possible.sex == BOTH else (possible.sex,)
    first, second = by_sex["Male"] + by_sex["Female"], by_sex[BOTH]
    if not all(by_sex[sex] for sex in sexes) or len(second) > len(first):
        first, second = second, first
    cells = first + [cell for cell in second if not any(cell.band.overlaps(kept.band) for kept in first)]

    gaps = [
        gap
        for sex in sexes
        for gap in _uncovered(
            possible._replace(sex=sex), [cell.band for cell in cells if cell.band.sex in (sex, BOTH)]
        )
    ]
    crossing = [
        band
        for band in supplied
        if any(band.overlaps(gap) for gap in gaps)
        and any(band.overlaps(cell.band) and not _spans(band, cell.band) for cell in cells)
    ]
    # Where only one sex can have it, a row for Both is that sex's, and takes that sex's exposure.
    cells = [
        cell._replace(band=cell.band._replace(sex=possible.sex)) if cell.band.sex == BOTH else cell
        for cell in cells
    ]
    return Tiling(tuple(sorted(cells)), tuple(gaps), tuple(crossing))


def _tile(bands: Sequence[Band]) -> list[Cell]:
    return [cell for band in _widest_cover(bands) for cell in _refine(band, bands)]


def _refine(wide: Band, bands: Sequence[Band]) -> list[Cell]:
    inside = [band for band in bands if band != wide and _spans(wide, band)]
    if not inside:
        return [Cell(wide, wide)]
    parts = _widest_cover(inside)
    gaps = _uncovered(wide, parts)
    rest = [Cell(gaps[0], wide, tuple(parts))] if len(gaps) == 1 else []
    return [cell for part in parts for cell in _refine(part, inside)] + rest


def _widest_cover(bands: Sequence[Band]) -> list[Band]:
    """The disjoint bands that cover the most years, and among those the greatest number of them."""
    edges = sorted({edge for band in bands for edge in (band.start, band.end)})
    if not edges:
        return []
    best: dict[float, list[Band]] = {edges[0]: []}
    for previous, edge in pairwise(edges):
        options = [best[previous]] + [[*best[band.start], band] for band in bands if band.end == edge]
        best[edge] = max(
            options, key=lambda cover: (round(sum(b.end - b.start for b in cover), 6), len(cover))
        )
    return best[edges[-1]]


def _uncovered(wide: Band, parts: Iterable[Band]) -> list[Band]:
    gaps, reached = [], wide.start
    for part in sorted(parts, key=lambda band: band.start):
        if reached < min(part.start, wide.end):
            gaps.append(Band(wide.sex, reached, min(part.start, wide.end)))
        reached = max(reached, part.end)
    return [*gaps, Band(wide.sex, reached, wide.end)] if reached < wide.end else gaps


def _spans(outer: Band, inner: Band) -> bool:
    return outer.start <= inner.start and inner.end <= outer.end
