"""The GATHER checklist, in our own words: what the warehouse answers, and what is left to the analyst."""

from collections.abc import Callable
from typing import NamedTuple

from burdenhouse.export import markdown
from burdenhouse.export.bibliography import Bibliography
from burdenhouse.export.build import Build
from burdenhouse.export.gather_facts import Facts, Paragraphs
from burdenhouse.export.works import GATHER

_YOURS = "**YOU MUST WRITE:**"


class Item(NamedTuple):
    title: str
    facts: Callable[[Facts], Paragraphs] | None
    #: What only the analyst knows.
    to_write: str


_SECTIONS = {
    "Objectives and funding": (
        Item(
            "What was estimated, for whom and for when", Facts.scope, "Which of these your report presents."
        ),
        Item("Who paid for the work", None, "Each funder."),
    ),
    "Data inputs": (
        Item(
            "How the data were found and obtained",
            Facts.addresses,
            "How you searched for each source, and how and when you got it.",
        ),
        Item(
            "Which data were let in, and which were left out",
            Facts.exclusions,
            "Your rules for choosing sources, and whatever you removed before the files reached the study.",
        ),
        Item(
            "Each source, and what it covers",
            Facts.sources,
            "For each source: any citation that is NOT GIVEN, whom it represents, how and when it was"
            " collected,"
            " how it defined and measured its subject, and its sample size.",
        ),
        Item(
            "Data that may be biased in ways that matter",
            Facts.biases,
            "Which kinds of data may be biased, and in which direction, such as self-reports or surveys"
            " of one city.",
        ),
        Item(
            "Inputs that were used as they came",
            Facts.other_inputs,
            "Which of the files under item 5 were also used unchanged, as population and GBD's burden"
            " often are.",
        ),
        Item(
            "The inputs, in files that a program can read",
            Facts.licences,
            "Where readers can get each file. For one that you may not share, name its holder.",
        ),
    ),
    "Data analysis": (
        Item("The method in outline", Facts.overview, ""),
        Item(
            "Each step, with its formulas",
            Facts.formulas,
            "How you cleaned, adjusted or weighted any data before they reached the study.",
        ),
        Item(
            "How the models were compared and chosen",
            Facts.models,
            "Which other models, settings or relative risks you considered, and why you chose these.",
        ),
        Item(
            "How well the models did, and how sensitive the results are",
            Facts.performance,
            "The results of any validation or sensitivity analysis of your own, or that you did none.",
        ),
        Item(
            "How uncertainty was found, and what it leaves out",
            Facts.uncertainty,
            "Any other doubt that your inputs' intervals do not hold.",
        ),
        Item(
            "Where the code can be had",
            Facts.code,
            "The address of this version of burdenhouse, of your study.yml, and of any scripts that made"
            " the inputs.",
        ),
    ),
    "Results and discussion": (
        Item("The estimates, in files that a program can read", Facts.files, "Where you publish them."),
        Item(
            "The uncertainty of the estimates, in numbers",
            Facts.intervals,
            "An interval beside each that you quote.",
        ),
        Item(
            "What the results mean beside other evidence",
            Facts.earlier_builds,
            "How they compare with what is known. If they replace published estimates, why they differ.",
        ),
        Item(
            "The limits of the estimates",
            Facts.limitations,
            "Which assumptions and gaps in the data bear on your conclusions, and how much.",
        ),
    ),
}


def checklist(build: Build, bibliography: Bibliography) -> str:
    facts, number = Facts(build, bibliography), 0
    paragraphs = [
        f"The 18 items, reworded, of: {markdown.plain(GATHER)}",
        "**This is a draft, and does not meet GATHER as it stands.** It has what the build recorded."
        " Replace each paragraph that says what you must write, and check it against the statement itself.",
    ]
    for section, items in _SECTIONS.items():
        paragraphs.append(f"## {section}")
        for item in items:
            number += 1
            paragraphs += [f"### {number}. {item.title}", *(item.facts(facts) if item.facts else ())]
            paragraphs.append(item.to_write and f"{_YOURS} {item.to_write}")
    return markdown.document("GATHER checklist", build.heading, paragraphs)
