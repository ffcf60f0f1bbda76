"""Writing an age band so that `read_age` gives it back."""

from burdenhouse.intake.labels import UnreadableError, read_age
from burdenhouse.methods.bands import OLDEST


def age_name(start: float, end: float) -> str:
    if (start, end) in ((0, OLDEST), (0, 1)):
        return "All ages" if end == OLDEST else "<1"
    units = (("", 1), (" months", 12), (" days", 365))
    firsts = [(round(start * per_year), unit) for unit, per_year in units]
    lasts = [(round(end * per_year) - 1, unit) for unit, per_year in units]
    names = [f"{first}+{unit}" for first, unit in firsts if end == OLDEST]
    names += [f"{first}-{last}{unit}" for (first, unit), (last, _) in zip(firsts, lasts, strict=True)]
    names += [
        f"{first}{unit}-{last}{other or ' years'}" for first, unit in firsts[1:] for last, other in lasts
    ]
    # In GBD's own labels, the neonatal period and the rest of the first year are in days.
    names.sort(key=lambda name: start < 0.08 and end in (0.076712, 1) and "months" in name)
    return next(name for name in names if _reads_as(name) == (start, end))


def _reads_as(name: str) -> tuple[float, float] | None:
    try:
        return read_age(name)
    except UnreadableError:
        return None
