"""The sexes, ages and places that a template asks about: those in which a build will hold the burden."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from itertools import pairwise

from burdenhouse.methods.bands import BOTH, OLDEST, SEXES, Band, finest_cells
from burdenhouse.project import read_seed
from burdenhouse.starter.downloads import Downloads, PlaceYear

_AGE_LIMITS = (("yll_age_start", "yld_age_start"), ("yll_age_end", "yld_age_end"))


def cells_by_cause(downloads: Downloads) -> dict[str, set[Band]]:
    """Each cause's finest cells."""
    cells: dict[str, set[Band]] = defaultdict(set)
    for cause, bands in downloads.patterns:
        possible = _who_can_have()[cause]
        finest = finest_cells(bands, possible).cells
        # What a wide band leaves, among people who cannot have the cause, is nothing.
        cells[cause] |= {cell.band for cell in finest if not cell.minus or cell.band.overlaps(possible)}
    return dict(cells)


def at_risk(cause: str, cells: set[Band]) -> set[Band]:
    """A download may have rows of 0 for people who cannot have the cause."""
    return set(filter(_who_can_have()[cause].overlaps, cells)) or cells


@cache
def _who_can_have() -> dict[str, Band]:
    bands = {}
    for row in read_seed("causes"):
        starts, ends = ([float(row[key]) for key in keys if row[key]] for keys in _AGE_LIMITS)
        bands[row["cause"]] = Band(row["sex"] or BOTH, min(starts, default=0), max(ends, default=OLDEST))
    return bands


def common_bands(cells: Iterable[Band]) -> list[Band]:
    """The finest bands that split none of the cells, since exposure may not be finer than burden."""
    every = sorted(set(cells), key=lambda cell: cell.start)
    ages: list[list[float]] = []
    for cell in every:
        if ages and cell.start < ages[-1][1]:
            ages[-1][1] = max(ages[-1][1], cell.end)
        else:
            ages.append([cell.start, cell.end])
    sexes = (BOTH,) if any(cell.sex == BOTH for cell in every) else SEXES
    bands = (Band(sex, start, end) for sex in sexes for start, end in ages)
    return [band for band in bands if any(map(band.overlaps, every))]


def everyone(cells: Iterable[Band]) -> list[Band]:
    """Those bands, and the ages between and beyond them: an all-age rate divides by all."""
    bands = common_bands(cells)
    edges = sorted({0.0, OLDEST, *(edge for band in bands for edge in (band.start, band.end))})
    sexes = (BOTH,) if bands[0].sex == BOTH else SEXES
    return [Band(sex, start, end) for sex in sexes for start, end in pairwise(edges)]


def computed_place_years(downloads: Downloads) -> list[PlaceYear]:
    """A place beside all its divisions is their sum, and needs no inputs of its own."""
    children = defaultdict(list)
    for row in read_seed("locations"):
        children[row["parent"]].append(row["location"])
    held = set(downloads.place_years)

    def is_summed(place: str, year: int) -> bool:
        return bool(children[place]) and all((child, year) in held for child in children[place])

    return [(place, year) for place, year in downloads.place_years if not is_summed(place, year)]
