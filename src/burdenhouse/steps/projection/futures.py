"""Each place's baseline, and what each policy takes from it, as cells that add up over places."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.bands import BOTH
from burdenhouse.steps.arrays import Relation, draws_by_id, stacked, table_of, tables_by
from burdenhouse.steps.places import Cells, with_parents
from burdenhouse.steps.projection.people import People
from burdenhouse.steps.projection.rates import Exposure, Policy, Rates
from burdenhouse.steps.summaries import summed

Integers = NDArray[np.integer]
Flags = NDArray[np.bool_]

POPULATION = "Population"
# The `group_id` of burden. That of population is its band.
_SEX_IDS = {"Male": 1, "Female": 2, BOTH: 3}
_KEYS = pa.schema(
    {"place_year_id": pa.int64(), "cause_id": pa.int32(), "measure": pa.string(), "in_dalys": pa.bool_()}
    | dict.fromkeys(("group_id", "scenario_id", "projected_year"), pa.int32())
    | dict.fromkeys(("is_known", "lacks_exposure"), pa.bool_())
)


class _Series(NamedTuple):
    """`draws` is [scenarios, years, draws]: the baseline, and then the baseline less each policy."""

    #: The cause, measure, `in_dalys` and group.
    key: tuple[int, str, bool, int]
    draws: Floats
    #: The rows of burden whose impacts it rests on.
    rows: Integers | Flags


def project_places(
    places: Relation,
    scenarios: Relation,
    variants: Relation,
    people: Relation,
    fertility: Relation,
    migration: Relation,
    cells: Relation,
    impacts: Relation,
    burden_draws: Relation,
    impact_draws: Relation,
    rollups: Relation,
) -> pa.Table:
    burden, impact_draws = draws_by_id(burden_draws), table_of(impact_draws)
    impact_ids, impact_matrix = np.sort(impact_draws["id"].to_numpy()), draws_by_id(impact_draws)
    all_scenarios = table_of(scenarios).sort_by("scenario_id").to_pylist()
    bands_of, cells_of, impacts_of, variants_of, fertility_of, migration_of = (
        tables_by(relation, "place_year_id", *order)
        for relation, *order in (
            (people, "band_id"),
            (cells, "row_id"),
            (impacts,),
            (variants, "exposure_year"),
            (fertility, "age_start"),
            (migration, "sex", "age_start"),
        )
    )
    keys, draws = [], [burden[:0]]
    for place in table_of(places).sort_by("place_year_id").to_pylist():
        place_id, years = place["place_year_id"], np.arange(place["base_year"], place["last_year"] + 1)
        rows = cells_of[place_id]
        living = People(bands_of[place_id], rows.filter(pc.field("measure") == "Deaths"), len(years))
        if place_id in fertility_of:
            living.set_fertility(fertility_of[place_id])
        if place_id in migration_of:
            living.set_migration(migration_of[place_id])

        exposures = _Exposures(all_scenarios, variants_of.get(place_id), impacts_of.get(place_id))
        baseline, distal, policies = exposures.of(rows["row_id"].to_numpy(), impact_ids, years)
        rates = Rates(rows, _burden_of(rows, burden), impact_matrix, baseline, distal, [*policies.values()])
        is_known, lacks = _flags(baseline, distal, [each.exposure for each in policies.values()])
        for series in sorted(_series(rows, living, rates, len(policies)), key=lambda series: series.key):
            draws.append(series.draws.reshape(-1, burden.shape[1]).astype(burden.dtype))
            named = dict(zip(_KEYS.names, (place_id, *series.key), strict=False))
            named |= {"scenario_id": np.array([0, *policies])[:, None], "projected_year": years}
            flags = {"is_known": is_known[:, series.rows], "lacks_exposure": lacks[:, series.rows]}
            keys.append(named | {name: each.any(axis=1, keepdims=True) for name, each in flags.items()})
    return with_parents(Cells(stacked(keys, _KEYS).combine_chunks(), np.concatenate(draws)), rollups)


class _Exposures(NamedTuple):
    """One place's rows of each. A study without scenarios has none."""

    scenarios: list[dict[str, Any]]
    variants: pa.Table | None
    impacts: pa.Table | None

    def of(
        self, row_ids: Integers, impact_ids: Integers, years: Integers
    ) -> tuple[Exposure, Exposure | None, dict[int, Policy]]:
        """The baseline's, the distal one, and each policy's by its id."""
        variants, impacts = (
            {} if table is None else tables_by(table, "scenario_id", "exposure_year")
            for table in (self.variants, self.impacts)
        )
        baseline, distal, policies = Exposure.held(None, impact_ids, row_ids, years[:1], years), None, {}
        for scenario in self.scenarios:
            scenario_id = scenario["scenario_id"]
            changes = variants[scenario_id]["exposure_year"].to_numpy()
            exposure = Exposure.held(impacts.get(scenario_id), impact_ids, row_ids, changes, years)
            if scenario["role"] == "baseline":
                baseline = exposure
            elif scenario["role"] == "distal":
                distal = exposure
            else:
                policies[scenario_id] = Policy(exposure, np.array(scenario["coverages"]))
        return baseline, distal, policies


def _burden_of(rows: pa.Table, burden: Floats) -> Floats:
    ids = rows["burden_ids"].combine_chunks()
    members = np.repeat(np.arange(len(ids)), ids.value_lengths().to_numpy())
    return summed(burden, ids.flatten().to_numpy() - 1, members, len(ids))


def _flags(baseline: Exposure, distal: Exposure | None, policies: list[Exposure]) -> tuple[Flags, Flags]:
    """[scenarios, rows]: whether some impact is known, and whether some is missing. The baseline is known."""
    lacking = baseline.lacks_exposure.any(axis=0) | (distal or baseline).lacks_exposure.any(axis=0)
    is_known = [np.ones_like(lacking), *(each.is_known for each in policies)]
    return np.array(is_known), np.array(
        [lacking, *(lacking | each.lacks_exposure.any(axis=0) for each in policies)]
    )


def _series(cells: pa.Table, people: People, rates: Rates, policies: int) -> Iterator[_Series]:
    """Rates first, then the people that they leave, and then the burden of those people."""
    weights, outcomes = people.weights_of(cells), list(_outcomes(cells))
    is_death = pc.equal(cells["measure"], "Deaths").to_numpy()
    deaths: list[Any] = [0] * (1 + policies)
    for _, rows in outcomes:
        if is_death[rows.start]:
            in_baseline, added = rates.of(rows)
            for scenario, burden in enumerate([in_baseline, *added]):
                if burden is not None:
                    deaths[scenario] = deaths[scenario] + weights[rows].T @ burden
    baseline = people.projected(deaths[0])
    fewer = [baseline - people.projected(deaths[0] + more) for more in deaths[1:]]
    population = np.stack([baseline, *fewer]).astype(rates.dtype)
    for band in range(len(people.population)):
        # People have no cause.
        yield _Series((0, POPULATION, False, band + 1), population[:, :, band], is_death)

    # Each row's people, over the base year's.
    growth_of = (weights / people.population).astype(rates.dtype)
    sex_ids = np.array([_SEX_IDS[sex] for sex in cells["sex"].to_pylist()])
    for outcome, rows in outcomes:
        in_baseline, added = rates.of(rows)
        growth = growth_of[rows] @ population
        counts = in_baseline * growth
        for scenario, burden in enumerate(added, start=1):
            if burden is not None:
                counts[scenario] -= burden * (growth[0] - growth[scenario])
        for sex_id in np.unique(sex_ids[rows]).tolist():
            has_sex = np.flatnonzero(sex_ids[rows] == sex_id)
            yield _Series((*outcome, sex_id), counts[:, :, has_sex].sum(axis=2), rows.start + has_sex)


def _outcomes(cells: pa.Table) -> Iterator[tuple[tuple[int, str, bool], slice]]:
    """Each run of rows with one cause and measure."""
    start = 0
    for outcome, rows in groupby(zip(*(cells[name].to_pylist() for name in _KEYS.names[1:4]), strict=True)):
        end = start + len(list(rows))
        yield outcome, slice(start, end)
        start = end
