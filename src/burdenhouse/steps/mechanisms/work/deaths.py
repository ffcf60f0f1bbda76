"""The deaths, and the rates, that injuries' and asbestos's ratios are taken from."""

from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.study import Source, Study, Wiring


def wired_deaths(deaths: Relation, wiring: Wiring) -> dict[tuple[int, int], float]:
    """Those of the `deaths` slot's cause, by the ids of place and year, and of group."""
    own = deaths.filter(f"cause_id = {wiring['deaths'].cause_id}").select("place_year_id, group_id, deaths")
    return {(place_id, group_id): count for place_id, group_id, count in own.fetchall()}


def refuse_rates(study: Study, wiring: Wiring, source: Source, where: str, message: str) -> None:
    """A fault, if any of the source's rows meet the SQL condition `where`."""
    wrong = study.read("int_quantities").filter(f"risk_id = {source.risk_id} and ({where})")
    if rows := wrong.select("record_id").fetchall():
        study.results.fault(wiring.risk_id, message, (record_id for (record_id,) in rows if record_id))
