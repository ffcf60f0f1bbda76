"""Finding the years of a table that has a column for each."""

import re
from collections import defaultdict
from collections.abc import Mapping

from burdenhouse.intake.labels import UnreadableError, fold

# The World Bank's DataBank writes `1990 [YR1990]`, and R writes `X1990`.
_YEAR = re.compile(r"(?<!\d)(?:^x|^y|yr)?((?:19|20)\d\d)(?:_0$)?(?!\d)")
_BOUND = re.compile(
    r"(?<![a-z])(lower|upper)(_?95)?(_(bound|limit|ci|ui|(uncertainty|confidence)_interval))?(?![a-z])"
)


def bound_in(header: str) -> str | None:
    """`lower` or `upper`, if the header names an end of an interval."""
    match = _BOUND.search(header)
    return match[1] if match else None


def find_years(headers: Mapping[int, str], chosen: str | None) -> dict[int, dict[str, int]]:
    """The positions of each year's `val`, `lower` and `upper`. `chosen` is what their headers say besides."""
    series: dict[str, dict[int, dict[str, int]]] = defaultdict(lambda: defaultdict(dict))
    for position, header in headers.items():
        if len(years := set(_YEAR.findall(header))) != 1:
            continue
        stem, year = _YEAR.sub("", header), int(years.pop())
        # `Lower respiratory infections 1990` is no bound.
        is_bound = fold(stem) != fold(chosen or "") and bool(bound_in(stem))
        columns = series[fold(_BOUND.sub("", stem) if is_bound else stem)][year]
        if columns.setdefault((is_bound and bound_in(stem)) or "val", position) != position:
            raise UnreadableError(f"two columns are for the same thing in {year}.", "Remove or rename one.")
    found = {
        stem: dict(sorted(years.items()))
        for stem, years in series.items()
        if (len(years) > 1 or not stem) and all("val" in columns for columns in years.values())
    }
    if chosen is not None:
        return found.get(fold(chosen), {})
    if len(found) > 1:
        examples = ", ".join(headers[next(iter(years.values()))["val"]] for years in found.values())
        mend = "Say which in the file's entry in study.yml: `columns: {val: ITS HEADER WITHOUT THE YEAR}`."
        raise UnreadableError(f"several things have a column for each year: {examples}.", mend)
    return next(iter(found.values()), {})
