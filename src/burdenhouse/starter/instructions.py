"""The README of a study that was started from downloads: what to fill in, and how."""

from collections.abc import Sequence
from importlib import resources

from burdenhouse.starter.risks import FILL_IN, Need
from burdenhouse.starter.templates import file_name


def instructions(name: str, needs: Sequence[Need], notes: Sequence[str]) -> str:
    steps = (resources.files(__package__) / "steps.md").read_text(encoding="utf-8")
    sections = [f"# {name}\n", *(f"{note}\n" for note in notes), steps, "## The templates\n"]
    rows = [
        "| risk | exposure | relative risks to supply | built in |",
        "|---|---|---|---|",
        *(_row(need) for need in needs if not need.obstacle),
    ]
    sections += [
        "\n".join(rows) + "\n",
        "They ask for the generic PAF's inputs. Some risks also have a method of their own: see"
        " docs/risks.md in"
        " burdenhouse's manual.\n",
    ]
    if others := [f"- {need.risk}. {need.obstacle}\n" for need in needs if need.obstacle]:
        sections += [
            "## Risks with no template\n",
            "These bear on the download's causes too.\n",
            "".join(others),
        ]
    return "\n".join(sections)


def _row(need: Need) -> str:
    risk = "Your choice, or your own in `inputs/risks.csv`" if need.risk == FILL_IN else need.risk
    supply = f"`{file_name(need.curve_risk or need.risk)}`: {'; '.join(need.open_causes)}"
    cells = (
        risk,
        f"`{file_name(need.risk)}`",
        supply * bool(need.open_causes),
        "; ".join(need.built_in_causes),
    )
    return f"| {' | '.join(cells)} |"
