"""`burdenhouse init --from`: a study that holds the downloads, with templates for what they lack."""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from burdenhouse.methods.bands import BOTH, OLDEST, Band
from burdenhouse.outputs import new_folder, refuse_filled_folder
from burdenhouse.problems import InputError, Problem
from burdenhouse.starter import templates
from burdenhouse.starter.downloads import Download, Downloads, read_downloads
from burdenhouse.starter.instructions import instructions
from burdenhouse.starter.people import cells_by_cause, common_bands, computed_place_years, everyone
from burdenhouse.starter.risks import EXPOSED, FILL_IN, Need, needs_of, unpaired_causes
from burdenhouse.starter.templates import Template

_MOST_TEMPLATE_ROWS = 1_000_000
_OWN_SOURCES = """\
# Cite the files that you fill in: name a source under `sources` above, and add a line here for each file.
# - {table: exposure, path: inputs/exposure/smoking.csv, source: survey}
"""


@dataclass(frozen=True)
class Started:
    summary: str
    templates: list[Template]
    #: What the analyst should know before filling anything in.
    notes: list[str]
    warnings: list[Problem]


def start_from_downloads(folder: Path, paths: Sequence[Path], risks: Sequence[str]) -> Started:
    refuse_filled_folder(folder)
    downloads = read_downloads(paths)
    cells, place_years = cells_by_cause(downloads), computed_place_years(downloads)
    needs = needs_of(cells, risks)
    all_cells = {cell for each in cells.values() for cell in each}
    notes = _notes_on(downloads, cells)
    if all(need.obstacle for need in needs):
        needs.append(Need(FILL_IN, categories=(EXPOSED,), cells=all_cells, open_causes=_finest(cells)))
    usable = [need for need in needs if not need.obstacle]
    population, population_notes = _population(downloads, all_cells)
    wanted = [
        *population,
        *(templates.exposure_template(need, place_years) for need in usable),
        *templates.relative_risk_templates(usable),
    ]
    _refuse_too_many_rows(wanted)
    notes += population_notes
    name, years = _name(downloads), sorted({year for _, year in place_years})
    copies = _copies(downloads.files)
    with new_folder(folder) as partial:
        for path, download in copies.items():
            (partial / path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(download.path, partial / path)
        for template in wanted:
            template.write(partial)
        (partial / "study.yml").write_text(_settings(name, years, copies), encoding="utf-8")
        (partial / "README.md").write_text(instructions(name, needs, notes), encoding="utf-8")
    summary = f"{name}: {', '.join(downloads.measures)} of {len(cells)} cause{'s' * (len(cells) > 1)}"
    return Started(summary, wanted, notes, downloads.warnings)


def _finest(cells: dict[str, set[Band]]) -> dict[str, set[Band]]:
    """A relative risk for All causes would hold for every cause beside it."""
    return {cause: bands for cause, bands in cells.items() if cause != "All causes"} or cells


def _notes_on(downloads: Downloads, cells: dict[str, set[Band]]) -> list[str]:
    notes = []
    if any(download.is_simulated for download in downloads.files):
        notes.append("The download is marked as simulated, and so is the study.")
    if uncited := [download.path.name for download in downloads.files if not download.citation]:
        notes.append(f"No citation.txt came with {', '.join(uncited)}. Write the citation in study.yml.")
    bands = common_bands(cell for each in cells.values() for cell in each)
    if any((band.start, band.end) == (0, OLDEST) for band in bands):
        notes.append(
            "Some burden is for all ages together. One PAF is then applied to every age, which is wrong"
            " wherever"
            " exposure or risk changes with age, and no rate is standardised. Download five-year ages if"
            " you can."
        )
    if bands[0].sex == BOTH:
        notes.append(
            "Some burden is for both sexes together, so its exposure and relative risks must be too."
        )
    if unpaired := unpaired_causes(cells):
        notes.append(
            f"GBD pairs no risk with these causes as they stand: {'; '.join(unpaired)}. Its pairs are"
            " mostly for"
            " the most detailed causes: download those, or write relative risks of your own."
        )
    return notes


def _population(downloads: Downloads, cells: set[Band]) -> tuple[list[Template], list[str]]:
    """A build derives population only from a cell's Number beside its Rate."""
    uncounted = [each for each in computed_place_years(downloads) if each not in downloads.counted]
    lacking = [each for each in uncounted if each in downloads.rates_alone or each not in downloads.implied]
    instead = "a download of the measure Population"
    if lacking:
        note = (
            "Some burden is only a rate, and no count can be had from it without the population."
            f" Fill in inputs/population.csv, or put {instead} in its place."
            if downloads.rates_alone.intersection(lacking)
            else "The download has no rates to give the population. Fill in inputs/population.csv, put"
            f" {instead} in its place, or delete it to have numbers and PAFs but no rates."
        )
        return [templates.population_template(lacking, everyone(cells))], [note]
    if not uncounted:
        return [], []
    note = "A build will take the population from the download, as Number / Rate x 100,000."
    bands = {band for _, pattern in downloads.patterns for band in pattern}
    if not all(any(map(group.overlaps, bands)) for group in everyone(cells)):
        note += f" It lacks some ages or sexes, so for all-age rates add {instead} to inputs/population/."
    return [], [note]


def _refuse_too_many_rows(wanted: list[Template]) -> None:
    if (count := sum(template.row_count for template in wanted)) > _MOST_TEMPLATE_ROWS:
        rule = f"the templates would have {count:,} rows, and the limit is {_MOST_TEMPLATE_ROWS:,}."
        mend = "Choose risks with --risk NAME, or start from a download of fewer years or places."
        raise InputError([Problem("--from", rule, mend)])


def _name(downloads: Downloads) -> str:
    places, years = (sorted(set(each)) for each in zip(*downloads.place_years, strict=True))
    where = " and ".join(places) if len(places) <= 2 else f"{len(places)} places"
    return f"{where}, {years[0]}" + f"-{years[-1]}" * (len(years) > 1)


def _copies(files: list[Download]) -> dict[str, Download]:
    """Each file under its path in the study. Two downloads may have one name."""
    copies: dict[str, Download] = {}
    for number, download in enumerate(files, start=1):
        # A build passes over hidden files in a folder.
        name = download.path.name.lstrip(".")
        is_taken = any(Path(path).name.lower() == name.lower() for path in copies)
        copies[f"inputs/{download.table}/{f'{number}_' * is_taken}{name}"] = download
    return copies


def _settings(name: str, years: list[int], copies: dict[str, Download]) -> str:
    sources: dict[str, dict[str, Any]] = {}
    inputs = []
    for path, download in copies.items():
        source: dict[str, Any] = {"citation": download.citation, "url": None, "licence": None}
        source |= {"simulated": True} if download.is_simulated else {}
        key = next((key for key in sources if sources[key] == source), f"download_{len(sources) + 1}")
        sources[key] = source
        inputs.append({"table": download.table, "path": path, "source": key})

    def written(flow: bool | None, **settings: Any) -> str:
        return yaml.safe_dump(
            settings, sort_keys=False, allow_unicode=True, default_flow_style=flow, width=110
        )

    return "\n".join(
        [
            written(None, format=1, name=name, years=years, draws=500, seed=1),
            "# Replace each null: the audit tables and the bibliography quote these.\n"
            + written(False, sources=sources),
            written(None, inputs=inputs) + _OWN_SOURCES,
        ]
    )
