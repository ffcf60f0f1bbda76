"""What a study should cite: its sources, the built-in tables that it used, the methods and the software."""

import re
from collections import defaultdict
from dataclasses import dataclass

from burdenhouse.export import markdown
from burdenhouse.export.build import Build
from burdenhouse.export.markdown import plain, sentence
from burdenhouse.export.works import METHODS, Work
from burdenhouse.trace.seeds import seed
from burdenhouse.warehouse.layout import sql_text

_ALL_PEOPLE = "sex = 'Both' and age in ('All ages', 'Age-standardized')"
# The top risk holds the others, unless one has a PAF of its own that stands for those under it.
_ALL_RISKS = """(risk_level = 0 or exists (
    from audit.checks where is_current and name = 'risks_are_not_stood_for' and not success
))"""
# In each mart, a few rows that rest on all the built-in tables that its others do.
_WIDEST_ROWS = {
    "attributable_burden": f"{_ALL_PEOPLE} and cause_level = 0 and {_ALL_RISKS}",
    "avoidable_burden": f"{_ALL_PEOPLE} and cause_level = 0 and {_ALL_RISKS}",
    "projected_burden": "sex = 'Both' and cause_level = 0",
    "summary_exposure": _ALL_PEOPLE,
    "burden": "origin != 'supplied'",
    "exposure_models": "true",
    "tobacco_supply": "true",
    "sdi": "true",
}
# The lineage leaves these out, since every number rests on them.
_HIERARCHIES = ("locations", "risks", "causes")
_FILES = """
    with used as (
        select source_id, count(*) as row_count
        from audit.records where is_current and fate = 'used' group by all
    )
    select citation, url, licence, is_simulated, path, input_table, coalesce(used.row_count, 0),
    sources.row_count, sha256
    from audit.sources left join used using (source_id) where is_current order by source_id
"""
_LATEX = {sign: f"\\{sign}" for sign in "#$%&_"} | {
    # BibTeX counts braces even after a backslash.
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
}


@dataclass(frozen=True)
class File:
    path: str
    table: str
    used_rows: int
    rows: int | None
    sha256: str


@dataclass(frozen=True)
class Source:
    citation: str | None
    url: str | None
    licence: str | None
    is_simulated: bool
    files: tuple[File, ...]

    @property
    def is_used(self) -> bool:
        return any(file.used_rows for file in self.files)


@dataclass(frozen=True)
class BuiltIn:
    path: str
    citation: str
    licence: str
    #: The chapters and tables of the rows that were used.
    parts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Bibliography:
    build: Build
    sources: list[Source]
    built_in: list[BuiltIn]
    #: Each with what it was used for.
    methods: list[tuple[Work, list[str]]]

    @classmethod
    def of(cls, build: Build) -> "Bibliography":
        files = defaultdict(list)
        for row in build.rows(_FILES):
            files[row[:4]].append(File(*row[4:]))
        sources = [Source(*key, tuple(each)) for key, each in files.items()]  # type: ignore[call-arg]
        methods = [
            (work, [use for mart, use in work.uses.items() if not mart or build.has_rows(f"marts.{mart}")])
            for work in METHODS
        ]
        return cls(build, sources, _built_in(build), [(work, uses) for work, uses in methods if uses])

    def uncited_files(self) -> list[str]:
        uncited = (file for source in self.sources if not source.citation for file in source.files)
        return list(dict.fromkeys(file.path for file in uncited if file.used_rows))

    @property
    def software(self) -> str:
        versions = self.build.versions
        libraries = (f"{name} {versions[name]}" for name in versions if name not in ("burdenhouse", "code"))
        return (
            f"burdenhouse {versions['burdenhouse']} (MIT licence; code hash {versions['code']}),"
            f" with {', '.join(libraries)}."
        )

    def markdown(self) -> str:
        methods = (f"- {plain(work)}\n  - Followed for {'; '.join(uses)}." for work, uses in self.methods)
        return markdown.document(
            "Bibliography",
            self.build.heading,
            [
                "## The study's sources",
                "\n".join(map(_source_text, self.sources)),
                "## Built-in tables",
                "Those that the results rest on, with the hierarchies of places, risks and causes.",
                self.built_in_text(),
                "## Methods",
                "\n".join(methods),
                "## Software",
                self.software,
            ],
        )

    def built_in_text(self) -> str:
        return "\n".join(
            f"- `{each.path}`: {sentence(each.citation)}"
            + (f" Rows from: {markdown.listed(each.parts)}." if each.parts else "")
            + f" Licence: {sentence(each.licence)}"
            for each in self.built_in
        )

    def bibtex(self) -> str:
        """A citation is free text, which goes whole into the title: splitting it would be a guess."""
        # BibTeX knows no comments, and would read an entry from an @.
        entries = ["\n".join(f"% {line.replace('@', '(at)')}" for line in self.build.heading)]
        cited = [source for source in self.sources if source.citation and source.is_used]
        for number, source in enumerate(cited, start=1):
            notes = [
                *["Simulated data"] * source.is_simulated,
                source.licence and f"Licence: {source.licence}",
            ]
            fields = {"title": source.citation, "url": source.url, "note": ". ".join(filter(None, notes))}
            entries.append(_entry("misc", f"source{number}", fields))
        for each in self.built_in:
            name = each.path.rpartition("/")[2].removesuffix(".csv")
            note = f"As built into burdenhouse, in {each.path}. Licence: {each.licence}"
            entries.append(_entry("misc", f"builtin_{name}", {"title": each.citation, "note": note}))
        entries += [_entry(work.kind, work.key, dict(work.fields)) for work, _ in self.methods]
        software = {"author": "{The burdenhouse contributors}", "title": "burdenhouse", "note": self.software}
        return "\n\n".join([*entries, _entry("misc", "burdenhouse", dict(software))]) + "\n"


def _built_in(build: Build) -> list[BuiltIn]:
    parts: dict[tuple[str, str, str], set[str]] = {
        (each.path, each.citation, each.licence): set() for each in map(seed, _HIERARCHIES)
    }
    for mart, condition in _WIDEST_ROWS.items():
        if build.has_rows(f"marts.{mart}", condition):
            for path, citation, licence, part in build.rows(
                "select distinct path, citation, licence, row_citation"
                f" from audit.sources_of({sql_text(mart)}, {sql_text(condition)}) where is_built_in"
            ):
                parts.setdefault((path, citation, licence), set()).update([part] if part else [])
    return [BuiltIn(*key, tuple(sorted(parts[key]))) for key in sorted(parts)]


def _source_text(source: Source) -> str:
    words = [
        sentence(source.citation) if source.citation else "**No citation is given.**",
        "**Simulated data.**" if source.is_simulated else "",
        plain(source.url) if source.url else "",
        f"Licence: {sentence(source.licence)}" if source.licence else "",
        "" if source.is_used else "None of its rows was used.",
    ]
    files = (
        f"  - {plain(file.path)}, as `{file.table}`: {file.used_rows:,} of {file.rows or 0:,} rows used."
        f" SHA-256 `{file.sha256}`"
        for file in source.files
    )
    return "\n".join([f"- {' '.join(filter(None, words))}", *files])


def _entry(kind: str, key: str, fields: dict[str, str | None]) -> str:
    lines = [f"  {name} = {{{_field(name, text)}}}" for name, text in fields.items() if text]
    return f"@{kind}{{{key},\n" + ",\n".join(lines) + "\n}"


def _field(name: str, text: str) -> str:
    if name in ("author", "doi"):
        return text
    if name == "url":
        return re.sub(r"[{}\\\s]", lambda sign: f"%{ord(sign[0]):02X}", text)
    escaped = "".join(_LATEX.get(sign, sign) for sign in " ".join(text.split()))
    # The braces keep a title's capitals.
    return f"{{{escaped}}}" if name == "title" else escaped
