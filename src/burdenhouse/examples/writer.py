"""Writes a plan to a study folder, a block of rows at a time."""

import textwrap
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path

import pandas as pd
import pyarrow as pa
import yaml
from pyarrow import csv

from burdenhouse.examples import demography, exposure, surveys
from burdenhouse.examples.forms import Supplied
from burdenhouse.examples.grid import SEED, SIMULATED_SOURCE, make_cells
from burdenhouse.examples.plans import Plan
from burdenhouse.examples.relative_risks import relative_risks
from burdenhouse.examples.risks import form_of

_RESULTS = "ln_rr ln_rr_se ref_risk_lower ref_risk_upper alt_risk_lower alt_risk_upper"
_COLUMNS = {
    "population": "location year sex age val",
    "burden": "location year sex age cause measure metric val lower upper",
    "exposure": "risk location year sex age category level sd val lower upper",
    "relative_risks": "risk cause sex age measure category level per val lower upper",
    "pafs": "risk cause location year sex age val lower upper",
    "ensemble_weights": "risk family val",
    "tmrel": "risk lower upper",
    "relative_risk_studies": f"risk cause study_id {_RESULTS}",
    "exposure_observations": "risk location year sex age category definition source val sample_size",
    "survey_microdata": "risk location year source stratum psu survey_weight sex age val",
    "covariates": "covariate location val",
}
_TRUE_EXPOSURE = "true_exposure"
_COLUMNS[_TRUE_EXPOSURE] = _COLUMNS["exposure"]
_TYPES = {
    "year": pa.int32(),
    **dict.fromkeys(
        f"level per sd val lower upper sample_size survey_weight {_RESULTS}".split(), pa.float64()
    ),
}
_TRUTH_NOTE = """
`truth.csv` holds the attributable burden that the `val` columns imply, for all ages and both sexes, worked
out by a separate calculation. A build with `--draws 0` should reproduce it.
"""
_SURVEYS_NOTE = """
Smoking and blood pressure are the exceptions. They are modelled from simulated surveys, so they come only
near the truth, which is in `true_exposure.csv`.
"""
_FITTED_NOTE = """
These pairs are not in `truth.csv`. They are fitted to simulated studies, each with one planted outlier,
whose true relative risks are:

"""


def blocks_of(plan: Plan) -> Iterator[tuple[str, Iterable[pd.DataFrame]]]:
    supplied = [pair for pair in plan.pairs if isinstance(form_of(pair.risk), Supplied)]
    for year in plan.years:
        cells = make_cells(plan.countries, year)
        yield "population", [demography.population(cells)]
        yield "burden", demography.burden(cells, plan.causes)
        for risk in plan.risks:
            yield (
                _TRUE_EXPOSURE if risk in plan.surveyed_risks else "exposure",
                exposure.exposure(cells, risk),
            )
        yield "pafs", [exposure.supplied_pafs(cells, pair) for pair in supplied]
    for pair in plan.pairs:
        if pair not in supplied:
            yield "relative_risks", relative_risks(pair)
    yield "ensemble_weights", map(exposure.ensemble_weights, plan.ensemble_risks)
    yield "tmrel", map(exposure.tmrel, plan.risks)
    yield "relative_risk_studies", (literature.results() for literature in plan.literatures)
    if plan.surveyed_risks:
        for country in plan.countries:
            yield "exposure_observations", surveys.smoking_reports(country)
            yield "survey_microdata", surveys.examined_people(country)
        yield "covariates", [surveys.covariates(plan.countries)]


def _as_arrow(table: str, block: pd.DataFrame) -> pa.Table:
    """The table's columns in order, blank where the block lacks them."""
    types = {column: _TYPES.get(column, pa.string()) for column in _COLUMNS[table].split()}
    return pa.table(
        {
            column: pa.array(block[column], kind) if column in block else pa.nulls(len(block), kind)
            for column, kind in types.items()
        }
    )


def _write_inputs(plan: Plan, folder: Path) -> list[str]:
    """Write each table that has rows, and return their names."""
    writers: dict[str, csv.CSVWriter] = {}
    with ExitStack() as stack:
        for table, blocks in blocks_of(plan):
            for rows in (_as_arrow(table, block) for block in blocks if len(block)):
                if table not in writers:
                    writer = csv.CSVWriter(str(folder / f"{table}.csv"), rows.schema)
                    writers[table] = stack.enter_context(writer)
                writers[table].write(rows)
    return list(writers)


def _settings(plan: Plan, tables: list[str]) -> str:
    settings = {
        "name": plan.name,
        "years": list(plan.years),
        "draws": 500,
        "seed": SEED,
        "sources": {"simulated": SIMULATED_SOURCE},
        "inputs": [
            {"table": table, "path": f"inputs/{table}.csv", "source": "simulated"} for table in tables
        ],
    }
    if plan.literatures:
        settings["evidence"] = [
            {"risk": each.risk, "cause": each.cause, **each.settings} for each in plan.literatures
        ]
    return yaml.safe_dump(settings, sort_keys=False)


def _readme(plan: Plan) -> str:
    risks = len({*plan.risks, *plan.other_risks})
    text = f"""\
        # {plan.name}

        **Every number here is simulated.** The names of places, risks and causes are real, but nothing in
        this folder is an estimate for any of them.

        | countries | years | risks | causes |
        |--:|--:|--:|--:|
        | {len(plan.countries)} | {len(plan.years)} | {risks} | {len(plan.causes)} |

        Run `burdenhouse build .` here to write `warehouse.duckdb`. To make the study your own, replace the
        files in `inputs/` and the source in `study.yml`.
        """
    fitted = "".join(
        f"- {each.risk} and {each.cause}: {each.true_rr_in_words}.\n" for each in plan.literatures
    )
    notes = [
        (_TRUTH_NOTE, plan.has_truth),
        (_SURVEYS_NOTE, plan.surveyed_risks),
        (_FITTED_NOTE + fitted, fitted),
    ]
    return textwrap.dedent(text) + "".join(note for note, applies in notes if applies)


def describe(plan: Plan, tables: list[str], folder: Path) -> None:
    (folder / "study.yml").write_text(_settings(plan, tables), encoding="utf-8")
    (folder / "README.md").write_text(_readme(plan), encoding="utf-8")


def write_study(plan: Plan, folder: Path) -> None:
    inputs = folder / "inputs"
    inputs.mkdir(parents=True, exist_ok=True)
    tables = _write_inputs(plan, inputs)
    if _TRUE_EXPOSURE in tables:
        tables.remove(_TRUE_EXPOSURE)
        (inputs / f"{_TRUE_EXPOSURE}.csv").replace(folder / f"{_TRUE_EXPOSURE}.csv")
    describe(plan, tables, folder)
    if plan.has_truth:
        # scipy.stats is slow to import, and only the truth needs it.
        from burdenhouse.examples.truth import true_burden

        written = {table: pd.read_csv(inputs / f"{table}.csv") for table in tables}
        if plan.surveyed_risks:
            written["exposure"] = pd.concat(
                [written["exposure"], pd.read_csv(folder / f"{_TRUE_EXPOSURE}.csv")]
            )
        true_burden(written).to_csv(
            folder / "truth.csv", index=False, float_format="%.8g", lineterminator="\n"
        )
