"""Simulated studies: a small one to learn from, one of every risk, a projection, and two to measure with."""

from collections.abc import Sequence
from pathlib import Path

NAMES: tuple[str, ...] = ("demo", "all-risks", "clean-stoves", "world", "full")


def write_example(
    name: str, folder: Path, *, years: Sequence[int] | None = None, places: int | None = None
) -> None:
    """Write the simulated study `name` into `folder`, replacing files of the same names.

    `years` replaces the example's years, and `places` keeps its first N countries.
    Neither changes the numbers of a country and year that is kept.
    """
    if name not in NAMES:
        raise ValueError(f"There is no example called {name!r}. Choose one of: {', '.join(NAMES)}.")
    # Imported here so that listing NAMES does not load pandas and SciPy.
    from burdenhouse.examples import all_risks, clean_stoves, plans, writer

    if name == "clean-stoves":
        clean_stoves.write_study(folder, years, places)
        return
    if name == "all-risks":
        all_risks.write_study(all_risks.plan().narrowed(years, places), folder)
        return
    plan = {"demo": plans.demo, "world": plans.world, "full": plans.full}[name]()
    writer.write_study(plan.narrowed(years, places), folder)
