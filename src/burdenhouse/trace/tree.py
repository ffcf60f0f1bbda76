"""The chain of a trace, drawn as a tree. What would be too long to read is folded."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from burdenhouse.trace import wording
from burdenhouse.trace.endings import NAMING_LABEL
from burdenhouse.warehouse.rows import Row

_MOST_OPEN_RISKS, _MOST_NAMED_RISKS, _MOST_LABELS = 4, 10, 2
#: The order of the method. Other labels come at 0.
_TURNS = {"burden": -4, "exposure": -3, "relative risk": -2, "TMREL": -1, "mediation": 1}
_ROLES = {"denominator": "for the PAF's denominator", "rate": "for the rate", "interval": "for the interval"}
_MEANINGS = {
    "borrowed": "from other places, through a model that they share",
    "possible": "rows that were read on the way, though some may have no effect on this number",
}

Marks = tuple[str, ...]


@dataclass
class _Node:
    title: str = ""
    #: A mark on its title would seem to be about its number.
    is_risk: bool = False
    values: list[str] = field(default_factory=list)
    #: Ranges of rows, by their file and marks.
    rows: dict[tuple[str, Marks], list[list[int]]] = field(default_factory=lambda: defaultdict(list))
    citations: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    children: dict[str, "_Node"] = field(default_factory=dict)

    def at(self, labels: Sequence[str]) -> "_Node":
        return self.children.setdefault(labels[0], _Node(labels[0])).at(labels[1:]) if labels else self

    def shared_marks(self) -> Marks:
        """Those that all the rows under it have."""
        found = list(self._marks())
        return tuple(mark for mark in found[0] if all(mark in each for each in found)) if found else ()

    def _marks(self) -> Iterator[Marks]:
        yield from (marks for _, marks in self.rows)
        for child in self.children.values():
            yield from child._marks()


class Tree:
    def __init__(self, trace: Row, is_unfolded: bool) -> None:
        self._trace, self._is_unfolded = trace, is_unfolded
        self._shown_marks: set[str] = set()
        self._files = wording.short_names([file["path"] for file in trace["files"]])
        self._sources = [each for each in trace["sources"] if is_unfolded or each["role"] != "interval"]
        self._totals = {each["risk"]: each for each in trace["risks"]}
        branches = dict.fromkeys([*self._totals, *(each["risk"] for each in self._sources)])
        self._risks = [risk for risk in branches if risk]
        self._are_risks_folded = len(self._risks) > _MOST_OPEN_RISKS and not is_unfolded

    def lines(self) -> list[str]:
        """The tree, and what its marks and folds mean."""
        lines = list(self._drawn(self._root(), "", ())) or ["└─ no row of any file"]
        notes = [f"[{mark}]: {text}." for mark, text in _MEANINGS.items() if mark in self._shown_marks]
        if self._are_risks_folded:
            notes.append('Add risk="NAME" to open one risk.')
        if len(self._sources) < len(self._trace["sources"]):
            notes.append("Rows that bear only on the interval are not shown.")
        if not self._is_unfolded:
            notes.append("--unfold shows every step and row, and --json has them all too.")
        return [*lines, *([""] if notes else []), *notes]

    def _root(self) -> _Node:
        """What makes the estimate, then each risk, and then what makes its rate, PAF or interval."""
        own = self._branch(None)
        children = sorted(own.children.items(), key=lambda child: _turn(child[0]))
        later = {
            label: node
            for label, node in children
            if label == NAMING_LABEL or set(node.shared_marks()) & set(_ROLES.values())
        }
        named = self._risks[:_MOST_NAMED_RISKS] if self._are_risks_folded else self._risks
        risks = [_Node() if self._are_risks_folded else self._branch(risk) for risk in named]
        for risk, node in zip(named, risks, strict=True):
            node.title, node.is_risk = wording.risk_title(risk, self._totals.get(risk)), True
        if others := len(self._risks) - len(named):
            risks.append(_Node(f"and {wording.counted(others, 'more risk')}"))
        ordered = [*(node for label, node in children if label not in later), *risks, *later.values()]
        own.children = {str(position): node for position, node in enumerate(ordered)}
        return own

    def _branch(self, risk: str | None) -> _Node:
        keys, branch = self._trace["keys"], _Node()
        subject = risk or keys.get("risk") or keys.get("cause")
        for source in (each for each in self._sources if each["risk"] == risk):
            node = branch.at(self._labels(source, subject)[0])
            node.rows[source["path"], _marks_of(source)] += source["rows"]
            node.citations[source["path"]].update(source["row_citations"])
        for kind in (each for each in self._trace["values"] if each["risk"] == risk):
            labels, is_whole = self._labels(kind, subject)
            if is_whole:
                is_named = kind["chain"].rpartition(" > ")[2].startswith(kind["quantity"])
                name = "" if is_named else f"{kind['quantity']} "
                branch.at(labels).values += [
                    name + line for line in wording.values(kind, keys, self._is_unfolded)
                ]
        return branch

    def _labels(self, entry: Row, subject: str | None) -> tuple[list[str], bool]:
        """Where it goes in its branch, and whether that is its whole chain."""
        labels = [label for label in entry["chain"].split(" > ") if label]
        # A risk's branch is its PAF.
        labels = labels[1:] if entry["risk"] and labels[:1] == ["PAF"] else labels
        if len(labels) > _MOST_LABELS and not self._is_unfolded:
            return labels[:_MOST_LABELS], False
        return [*labels, *([] if entry["subject"] in (None, subject) else [entry["subject"]])], True

    def _drawn(self, node: _Node, indent: str, said: Marks) -> Iterator[str]:
        """`said` are the marks that stand higher up."""
        lines = [*node.values]
        for path, marks in sorted(node.rows, key=lambda each: ("borrowed" in each[1], each)):
            rows = wording.rows(node.rows[path, marks], node.citations[path], self._is_unfolded)
            lines.append(f"{self._files[path]}, {rows}{self._marked(marks, said)}")
        children = list(node.children.values())
        if indent:
            children.sort(key=lambda child: _turn(child.title))
        entries = [*map(_Node, lines), *children]
        for position, child in enumerate(entries, start=1):
            is_last, title = position == len(entries), child.title
            marks = () if child.is_risk else child.shared_marks()
            if len(child.values) == 1 and not child.is_risk:
                title = f"{title}: {child.values.pop()}"
            yield f"{indent}{'└─' if is_last else '├─'} {title}{self._marked(marks, said)}"
            yield from self._drawn(child, indent + ("   " if is_last else "│  "), (*said, *marks))

    def _marked(self, marks: Marks, said: Marks) -> str:
        new = [mark for mark in marks if mark not in said]
        self._shown_marks.update(new)
        return f" [{', '.join(new)}]" if new else ""


def _marks_of(source: Row) -> Marks:
    marks = (
        _ROLES.get(source["role"]),
        "borrowed" if source["is_borrowed"] else None,
        None if source["is_exact"] else "possible",
    )
    return tuple(mark for mark in marks if mark)


def _turn(label: str) -> int:
    return _TURNS.get(label, 0)
