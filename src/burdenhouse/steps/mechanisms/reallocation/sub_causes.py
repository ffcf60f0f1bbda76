"""The `sub_causes` mechanism: a parent's PAF, less its wholly attributed children, goes to the others."""

from collections import defaultdict
from itertools import product

import numpy as np

from burdenhouse.methods.reallocation import sibling_paf
from burdenhouse.methods.scenarios import share_kept
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.reallocation.finished import FinishedPafs, write_finding
from burdenhouse.steps.mechanisms.study import Place, Study

MEASURES = ("Deaths", "YLLs", "YLDs", "DALYs")


def sub_causes(study: Study, members: Relation) -> None:
    families: dict[tuple[int, int], dict[int, bool]] = defaultdict(dict)
    for risk_id, parent_id, cause_id, is_whole in members.order("all").fetchall():
        families[risk_id, parent_id][cause_id] = is_whole
    finished, factual = (
        {wiring.risk_id: FinishedPafs(each, wiring, without) for wiring in study.wirings()}
        for each, without in ((study, ""), (study.factual, study.results.mechanism))
    )
    for place in study.places() if families else ():
        for (risk_id, _), is_whole in families.items():
            if study.variant:
                _keep(study, place, risk_id, is_whole, finished[risk_id], factual[risk_id])
            else:
                _share_out(study, place, risk_id, is_whole, finished[risk_id])


def _share_out(
    study: Study, place: Place, risk_id: int, is_whole: dict[int, bool], pafs: FinishedPafs
) -> None:
    wholes = [cause_id for cause_id in is_whole if is_whole[cause_id]]
    for measure in MEASURES:
        with_wholes = []
        for group in place.groups:
            cells = ((cause_id, place.burden.get((group.id, cause_id, measure))) for cause_id in is_whole)
            burden = {cause_id: val for cause_id, val in cells if val is not None}
            if burden.keys() & wholes:
                with_wholes.append(group)
            if siblings := [cause_id for cause_id in burden if not is_whole[cause_id]]:
                paf = pafs.at(place, group, siblings[0], measure)
                if isinstance(paf, np.ndarray):
                    whole, others = (sum(burden.get(each, 0.0) for each in ids) for ids in (wholes, siblings))
                    paf = sibling_paf(paf, whole, others)
                write_finding(study, place, risk_id, group, siblings, measure, paf)
        if with_wholes:
            study.results.paf(place.id, risk_id, with_wholes, wholes, measure, np.ones(1))


def _keep(
    study: Study,
    place: Place,
    risk_id: int,
    is_whole: dict[int, bool],
    pafs: FinishedPafs,
    factual: FinishedPafs,
) -> None:
    """A scenario takes the same share from each child's attributable burden as from the parent's."""
    for measure, group in product(MEASURES, place.groups):
        causes = [cause_id for cause_id in is_whole if (group.id, cause_id, measure) in place.burden]
        if siblings := [cause_id for cause_id in causes if not is_whole[cause_id]]:
            before = factual.at(place.factual, group, siblings[0], measure)
            after = pafs.at(place, group, siblings[0], measure)
            if isinstance(before, np.ndarray) and isinstance(after, np.ndarray):
                study.results.kept(place.id, risk_id, [group], causes, measure, share_kept(before, after))
