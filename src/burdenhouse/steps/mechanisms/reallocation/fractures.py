"""The `fractures` mechanism: fracture PAFs go to external causes, by fractures' shares of their burden."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.draws import interval_draws
from burdenhouse.methods.reallocation import injury_paf
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.reallocation.finished import write_finding
from burdenhouse.steps.mechanisms.reallocation.fracture_pafs import FracturePafs
from burdenhouse.steps.mechanisms.study import Study


class _Share(NamedTuple):
    record_id: int
    fracture_id: int
    draws: Floats


def fractures(study: Study, cells: Relation, shares: Relation, per_sd: Relation) -> None:
    risks = {wiring.risk_id: FracturePafs(study, wiring, per_sd) for wiring in study.wirings()}
    risks = {risk_id: pafs for risk_id, pafs in risks.items() if pafs.applies}
    for place in study.places() if risks else ():
        groups = {group.id: group for group in place.groups}
        rows = cells.filter(f"place_year_id = {place.id}").order("all").fetchall()
        drawn = _draw_shares(study, shares, {each for *_, record_ids, _ in rows for each in record_ids or ()})
        for risk_id, fracture_pafs in risks.items():
            for _, group_id, measure, record_ids, all_ids in rows:
                cause_ids = [cause_id for cause_id in all_ids if not study.risks.is_given(risk_id, cause_id)]
                if cause_ids and (pafs := fracture_pafs.at(place, groups[group_id], measure)):
                    paf = _combined(study, pafs, [drawn[record_id] for record_id in record_ids or ()])
                    write_finding(study, place, risk_id, groups[group_id], cause_ids, measure, paf)


def _draw_shares(study: Study, shares: Relation, record_ids: set[int]) -> dict[int, _Share]:
    if not record_ids:
        return {}
    table = shares.filter(f"record_id in ({', '.join(map(str, record_ids))})").to_arrow_table()
    val, lower, upper = (np.array(table[name].to_pylist(), float) for name in ("val", "lower", "upper"))
    scores = study.sampler.normal_scores(table["draw_name"].to_pylist())
    draws = interval_draws(val, lower, upper, scores, ceiling=1.0)
    rows = zip(table["record_id"].to_pylist(), table["fracture_id"].to_pylist(), draws, strict=True)
    return {row[0]: _Share(*row) for row in rows}


def _combined(study: Study, pafs: Mapping[int, Floats | str], shares: Sequence[_Share]) -> Floats | str:
    held = {share.fracture_id: share for share in shares if share.fracture_id in pafs}
    lacks = {paf for paf in pafs.values() if isinstance(paf, str)}
    if held.keys() != pafs.keys():
        lacks.add("`fracture_shares` of each fracture in every injury (0 for none)")
    if any(share.fracture_id not in pafs and share.draws.any() for share in shares):
        lacks.add("relative risks for each fracture that has a share")
    if lacks:
        return " and ".join(sorted(lacks))
    study.results.used.update(share.record_id for share in held.values())
    return injury_paf(np.array(list(pafs.values())), np.array([held[each].draws for each in pafs]))
