"""Works through a study a place and a year at a time."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.baseline.burden import draw_burden
from benchmarks.baseline.densities import CENTRAL_GRID_POINTS, GRID_POINTS
from benchmarks.baseline.inputs import Study, lineages, location_labels, read_study
from benchmarks.baseline.joint import RiskCombiner
from benchmarks.baseline.pafs import Masked, PafCalculator
from benchmarks.baseline.summary import COLUMNS, Counts, summarise
from burdenhouse.methods.draws import Sampler


def attributable_burden(
    folder: Path,
    *,
    draws: int,
    seed: int,
    places: Sequence[str] | None = None,
    years: Sequence[int] | None = None,
    grid_points: int | None = None,
) -> pd.DataFrame:
    """Attributable burden with every roll-up, for the example study in `folder`.

    `places` (ISO3 codes) and `years` pick a slice. With `draws=0` inputs take their central values and
    bounds are null. Raise `grid_points` to integrate continuous exposures more closely.
    """
    if grid_points is None:
        grid_points = GRID_POINTS if draws else CENTRAL_GRID_POINTS
    if draws < 0 or grid_points < 2:
        raise ValueError(f"Need draws >= 0 and grid_points >= 2, not {draws} and {grid_points}.")
    study = read_study(folder)
    sampler = Sampler(draws, seed)
    labels = location_labels()
    studied = set(study.burden["location"].unique())
    codes = _chosen("places", places, [code for code, label in labels.items() if label in studied])
    chosen_years = _chosen("years", years, sorted(study.burden["year"].unique().tolist()))

    calculator, combiner = PafCalculator(study, sampler, grid_points), RiskCombiner(sampler)
    frames = []
    for year in chosen_years:
        countries = _countries(study, [labels[code] for code in codes], year, calculator, combiner)
        for location, counts in _with_parents(countries, [labels[code] for code in codes]):
            rows = summarise(counts, study.strata, combiner.cause_lineage, has_bounds=draws > 0)
            frames.append(rows.assign(location=location, year=year)[COLUMNS])
    return pd.concat(frames, ignore_index=True)


def _chosen(name: str, wanted: Sequence | None, available: list) -> list:
    if wanted is None:
        return available
    if not len(wanted):
        raise ValueError(f"`{name}` is empty. Pass None for all of them.")
    if unknown := [str(item) for item in wanted if item not in available]:
        raise ValueError(f"The study has no burden for these {name}: {', '.join(unknown)}.")
    return [item for item in available if item in wanted]


def _countries(
    study: Study, locations: list[str], year: int, calculator: PafCalculator, combiner: RiskCombiner
) -> Iterator[tuple[str, Counts]]:
    tables = [
        table[table["year"].isna() | (table["year"] == year)]
        for table in (study.population, study.burden, study.exposure, study.pafs)
    ]
    for location in locations:
        people, burden_rows, exposure, supplied = (
            table[table["location"].isin([location, ""])] for table in tables
        )
        population = np.full(study.strata.shape, np.nan)
        population[study.strata.positions(people)] = people["val"]
        if np.isnan(population).any():
            raise ValueError(f"{location} lacks population for some ages or sexes in {year}.")
        burden = draw_burden(burden_rows, study.strata, calculator.sampler, combiner.cause_lineage)
        pafs = calculator.pafs(exposure, supplied)
        attributable: dict[str, dict[str, Masked]] = defaultdict(dict)
        for cause, whole in burden.items():
            for risk, paf in combiner.pafs_for(cause, pafs).items():
                if (applies := paf.applies & whole.applies).any():
                    attributable[risk][cause] = Masked(paf.draws * whole.draws, applies)
        yield location, Counts(population, burden, attributable)


def _with_parents(
    countries: Iterator[tuple[str, Counts]], locations: list[str]
) -> Iterator[tuple[str, Counts]]:
    """Each country, and each parent of two or more as soon as it is complete, to free its draws."""
    lineage = lineages("locations", "location")
    held = Counter(parent for location in locations for parent in lineage[location][1:])
    waiting = {parent: count for parent, count in held.items() if count > 1}
    totals: dict[str, Counts] = {}
    for location, counts in countries:
        yield location, counts
        for parent in lineage[location][1:]:
            if parent in waiting:
                totals.setdefault(parent, Counts(np.zeros_like(counts.population), {}, {})).add(counts)
                waiting[parent] -= 1
                if not waiting[parent]:
                    yield parent, totals.pop(parent)
