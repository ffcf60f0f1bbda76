"""The manual's links lead somewhere, and its example of a new risk gives what it says."""

import re

import pytest

from burdenhouse.project import ROOT
from support import Built, write_study

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def links(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_its_heading():
    broken = [
        (page.name, target.name, anchor)
        for page in PAGES
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_every_page_is_linked_from_another():
    assert set(PAGES[1:]) - {target for page in PAGES for target, _ in links(page) if target != page} == set()


def test_a_new_risk_is_only_rows(tmp_path):
    page = (ROOT / "docs" / "adding-a-risk.md").read_text(encoding="utf-8")
    tables = dict(re.findall(r"`inputs/(\w+)\.csv`.*?```csv\n(.*?)```", page, re.DOTALL))
    burden = """
        location,year,sex,age,cause,measure,metric,val
        Norway,2021,Both,25+,Ischemic heart disease,Deaths,Number,1000
    """
    built = Built(write_study(tmp_path, burden=burden, **tables), draws=0)
    paf = 1 - 1 / (0.75 + 0.2 * 1.08 + 0.05 * 1.08**2)
    assert f"{paf:.3%}" in page
    for risk in ("Road traffic noise", "All risk factors"):
        assert built.row(risk=risk, cause="All causes").number == pytest.approx(1000 * paf, rel=1e-5)
