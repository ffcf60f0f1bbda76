"""Which of GBD's risks bear on a download's causes, and what each needs from the analyst."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from burdenhouse.intake.labels import NotNeededError, UnreadableError
from burdenhouse.intake.names import Hierarchy
from burdenhouse.methods.bands import BOTH, OLDEST, Band
from burdenhouse.problems import InputError, Problem
from burdenhouse.project import read_seed
from burdenhouse.starter.people import at_risk

#: Stands in every cell that the analyst must fill or clear. A blank could be read as "none" or "certain".
FILL_IN = "FILL IN"
#: The one category of a risk whose own are not built in. FILL_IN would pass for a category's name.
EXPOSED = "exposed"
# The wiring names it as a category, but it is everyone else.
_UNEXPOSED = "never"


@dataclass
class Need:
    risk: str
    unit: str = ""
    #: Those of the exposed. With none, exposure is a mean.
    categories: tuple[str, ...] = ()
    #: The risk whose curves it shares, and its role on them: base or excess.
    curve_risk: str = ""
    role: str = ""
    #: The people whose exposure it needs.
    cells: set[Band] = field(default_factory=set)
    #: The causes that need a relative risk, with the people who have them.
    open_causes: dict[str, set[Band]] = field(default_factory=dict)
    #: Those whose relative risk, or PAF of 1, is built in.
    built_in_causes: list[str] = field(default_factory=list)
    #: Why it has no template, if it has none.
    obstacle: str = ""


def needs_of(cells: Mapping[str, set[Band]], asked: Sequence[str]) -> list[Need]:
    """In the hierarchy's order. `asked` names risks, or their parents; none means all."""
    causes, risks = Hierarchy("cause"), Hierarchy("risk")
    # A pair that is given for a cause holds for the causes under it.
    people: dict[str, set[Band]] = defaultdict(set)
    for cause, bands in cells.items():
        for each in (cause, *causes.ancestors(cause)):
            people[each] |= bands
    needs = [need for row in read_seed("risk_methods") if (need := _need(row, people))]
    if not asked:
        return needs
    chosen: set[str] = set()
    for name in asked:
        risk = _read_risk(name, risks)
        under = [need for need in needs if risk in (need.risk, *risks.ancestors(need.risk))]
        if all(need.obstacle for need in under):
            raise InputError([_unusable(risk, under, risks)])
        chosen |= {need.risk for need in under}
        # An excess is read off the curve from its base.
        curves = {need.curve_risk for need in under if need.role == "excess" and need.open_causes}
        chosen |= {need.risk for need in needs if need.curve_risk in curves}
    return [need for need in needs if need.risk in chosen]


def unpaired_causes(cells: Mapping[str, set[Band]]) -> list[str]:
    """Those that no risk reaches, by themselves or through a cause under them in the download."""
    causes = Hierarchy("cause")
    outcomes = {cause for each in _outcomes().values() for cause in each}
    paired = [cause for cause in cells if outcomes.intersection([cause, *causes.ancestors(cause)])]
    reached = {each for cause in paired for each in (cause, *causes.ancestors(cause))}
    return sorted(cells.keys() - reached)


def _need(method: Mapping[str, str], people: Mapping[str, set[Band]]) -> Need | None:
    risk = method["risk"]
    outcomes = [cause for cause in _outcomes()[risk] if cause in people]
    if not outcomes:
        return None
    need = _form(risk, is_categorical=method["mechanism"] == "categories")
    if not need:
        return Need(risk, obstacle=f"Its own method needs {method['inputs']} (docs/{method['page']}).")
    too_coarse = []
    for cause in outcomes:
        built_in = [_band(row) for row in _rows("default_relative_risks", risk) if row["cause"] == cause]
        reached = {cell for cell in people[cause] if any(map(cell.overlaps, built_in))}
        is_split = any(
            band.overlaps(cell) and not _holds(band, cell) for band in built_in for cell in reached
        )
        if any(row["cause"] == cause for row in _rows("pafs_of_one", risk)):
            reached = people[cause]
        elif is_split or not built_in:
            need.open_causes[cause] = at_risk(cause, people[cause])
            need.cells |= need.open_causes[cause]
            too_coarse += [cause] * is_split
            continue
        need.built_in_causes += [cause] * bool(reached)
        need.cells |= reached
    if too_coarse and too_coarse == list(need.open_causes):
        obstacle = "Its built-in relative risks tell apart ages or sexes that the download lumps together."
        return Need(risk, obstacle=f"{obstacle} Download finer ones.")
    return need if need.cells else None


def _form(risk: str, is_categorical: bool) -> Need | None:
    """How the generic PAF takes its exposure, where the seeds show that."""
    (described,) = _rows("risks", risk)
    curve_risk, role = next(
        ((row["curve_risk"], row["role"]) for row in _rows("shared_curves", risk)), ("", "")
    )
    exposed = [row["category"] for row in _rows("default_relative_risks", risk) if row["lower"]]
    exposed += [row["category"] for row in _rows("wiring", risk) if row["source"] == risk]
    categories = tuple(dict.fromkeys(each for each in exposed if each not in ("", _UNEXPOSED)))
    # The first of an excess's categories is the whole of the others.
    categories = categories[:1] if role == "excess" else categories or (EXPOSED,) * is_categorical
    if categories or (described["unit"] and _rows("tmrels", curve_risk or risk)):
        return Need(risk, described["unit"], categories, curve_risk, role)
    return None


def _read_risk(name: str, risks: Hierarchy) -> str:
    try:
        return risks.read(name)
    except (UnreadableError, NotNeededError) as error:
        rule = error.rule if isinstance(error, UnreadableError) else f"unknown risk {name!r}."
        raise InputError([Problem("--risk", rule, "Use one of the names in docs/risks.md.")]) from None


def _unusable(risk: str, under: list[Need], risks: Hierarchy) -> Problem:
    if under:
        details = tuple(f"{need.risk}: {need.obstacle}" for need in under)
        return Problem("--risk", f"no template can be made for {risk}.", "Start without it.", details)
    outcomes = {
        cause
        for each, causes in _outcomes().items()
        if risk in (each, *risks.ancestors(each))
        for cause in causes
    }
    rule = f"the download has none of the causes of {risk}, at the ages that it acts on."
    return Problem("--risk", rule, "Download some of these too.", ("; ".join(sorted(outcomes)),))


def _band(row: Mapping[str, str]) -> Band:
    return Band(row["sex"] or BOTH, float(row["age_start"] or 0), float(row["age_end"] or OLDEST))


def _holds(band: Band, cell: Band) -> bool:
    return band.sex in (BOTH, cell.sex) and band.start <= cell.start and cell.end <= band.end


@cache
def _outcomes() -> dict[str, list[str]]:
    outcomes: dict[str, set[str]] = defaultdict(set)
    for seed in ("risk_outcome_pairs", "default_relative_risks", "pafs_of_one"):
        for row in read_seed(seed):
            outcomes[row["risk"]].add(row["cause"])
    return {row["risk"]: sorted(outcomes[row["risk"]]) for row in read_seed("risks")}


def _rows(seed: str, risk: str) -> list[dict[str, str]]:
    return [row for row in _seed(seed) if row["risk"] == risk]


_seed = cache(read_seed)
