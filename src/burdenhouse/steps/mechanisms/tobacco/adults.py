"""A place's adults, in disjoint bands, in the years for which it has a population."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache

import numpy as np

from burdenhouse.methods.arrays import Floats, Ints
from burdenhouse.methods.bands import BOTH, OLDEST
from burdenhouse.steps.mechanisms.bands import Group

ADULTS = Group(BOTH, 15, OLDEST)
Band = tuple[str, float, float]


class Adults:
    """`rows` are (year, sex, first age, end age, people, record id). A year counts if it has all adults."""

    def __init__(
        self, rows: Iterable[tuple[int, str, float, float, float, int | None]], used: set[int]
    ) -> None:
        self._used = used
        self._cells: dict[int, dict[Band, tuple[float, int | None]]] = defaultdict(dict)
        for year, sex, start, end, people, record_id in rows:
            self._cells[year][sex, start, end] = people, record_id
        tilings = {year: _finest(frozenset(cells)) for year, cells in sorted(self._cells.items())}
        self._bands = {year: bands for year, bands in tilings.items() if bands}

    def __bool__(self) -> bool:
        return bool(self._bands)

    def in_years(self, years: Ints) -> Iterator[tuple[Group, Ints, Floats]]:
        """Each band, the positions in `years` that use it, and its people then, from the nearest year."""
        known = np.array([*self._bands])
        nearest = known[np.abs(years[:, None] - known).argmin(axis=1)].tolist()
        positions = defaultdict(list)
        for position, year in enumerate(nearest):
            positions[self._bands[year]].append(position)
        for bands, alike in positions.items():
            for band in bands:
                people, record_ids = zip(*(self._cells[nearest[each]][band] for each in alike), strict=True)
                self._used.update(filter(None, record_ids))
                yield Group(*band), np.array(alike), np.array(people)[:, None]


@lru_cache(maxsize=64)
def _finest(bands: frozenset[Band]) -> tuple[Band, ...]:
    """The most bands that hold every adult once, by sex if they can. Empty if none do."""

    def of_sex(sex: str) -> tuple[Band, ...]:
        up_to: dict[float, tuple[Band, ...]] = {ADULTS.start: ()}
        for band in sorted(band for band in bands if band[0] == sex):
            _, start, end = band
            if start in up_to:
                up_to[end] = max(up_to.get(end, ()), (*up_to[start], band), key=len)
        return up_to.get(ADULTS.end, ())

    men, women = of_sex("Male"), of_sex("Female")
    return men + women if men and women else of_sex(BOTH)
