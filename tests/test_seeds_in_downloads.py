"""The seeds know every name and id of real GBD downloads, and agree with IHME's hierarchy workbook."""

import csv
import io
import re
import zipfile
from collections import defaultdict

import pytest
from python_calamine import CalamineWorkbook

from burdenhouse.project import read_seed
from seed_tables import KINDS, age_limits, band_of, by_key, fold, tuples
from support import SHARED, needs_real_data

pytestmark = needs_real_data


@pytest.fixture(scope="module")
def downloaded():
    """Each distinct (kind, name, id) in the real downloads and studies; the id is blank where absent."""
    patterns = ("data/burden/[Ig][Hl]*", "data/population/*", "data/published_attributable/*.csv")
    paths = [path for pattern in (*patterns, "studies/*/inputs/**/*.csv") for path in SHARED.glob(pattern)]
    prefixes = {"rei": "risk", "age_group": "age", "age": "age", **{kind: kind for kind in KINDS}}
    found = set()
    for path in paths:
        content = path.read_bytes()
        if path.suffix == ".zip":
            with zipfile.ZipFile(path) as archive:
                content = archive.read(next(n for n in archive.namelist() if n.lower().endswith(".csv")))
        rows = csv.DictReader(io.StringIO(content.decode("utf-8-sig")))
        columns = [
            (kind, column, f"{prefix}_id")
            for prefix, kind in prefixes.items()
            for column in (prefix, f"{prefix}_name")
            if column in rows.fieldnames
        ]
        found |= {(kind, row[name], row.get(gbd_id, "")) for row in rows for kind, name, gbd_id in columns}
    return found


def ids_by_name(kind):
    """The GBD ids that each folded name, code or alias can stand for."""
    nodes, ids = by_key(kind), defaultdict(set)
    for row in nodes.values():
        for name in filter(None, (row[kind], row.get("name"), row.get("iso3"))):
            ids[fold(name)].add(row["gbd_id"])
    for of, alias, name in tuples("name_crosswalks", "kind", "alias", "name"):
        if of == kind and name in nodes:
            ids[fold(alias)].add(nodes[name]["gbd_id"])
    for of, name, gbd_id in tuples("overlapping_groups", "kind", "name", "gbd_id"):
        if of == kind:
            ids[fold(name)].add(gbd_id)
    return ids


@pytest.mark.parametrize("kind", KINDS)
def test_every_downloaded_name_and_id_is_known(downloaded, kind):
    ids = ids_by_name(kind)
    seen = [(name, gbd_id) for of, name, gbd_id in downloaded if of == kind]
    assert seen
    # Subnational places have no id in the seed, so only their names can be checked.
    assert [(name, id_) for name, id_ in seen if not ids[fold(name)] & {id_, ""} and id_] == []
    assert [name for name, _ in seen if not ids[fold(name)]] == []


def test_downloaded_age_ids_cover_the_ages_their_labels_name(downloaded):
    groups = {row["gbd_id"]: row for row in read_seed("age_groups")}
    seen = {(name, gbd_id) for of, name, gbd_id in downloaded if of == "age" and gbd_id}
    assert len(seen) > 40
    for name, gbd_id in seen:
        group = groups[gbd_id]
        if re.search(r"\d", name):
            assert (float(group["age_start"]), float(group["age_end"])) == band_of(name), name


def read_hierarchy_sheet(number):
    """One sheet of IHME's hierarchy workbook, as rows of text keyed by heading."""
    workbook = CalamineWorkbook.from_path(
        SHARED / "data/reference/IHME_GBD_2021_HIERARCHIES_Y2024M05D16.XLSX"
    )
    headings, *rows = workbook.get_sheet_by_index(number - 1).to_python()
    texts = [[f"{cell:g}" if isinstance(cell, float) else cell for cell in row] for row in rows]
    return [dict(zip(headings, row, strict=True)) for row in texts]


@pytest.mark.parametrize(
    ("kind", "sheet", "heading"), [("location", 1, "Location"), ("cause", 3, "Cause"), ("risk", 4, "REI")]
)
def test_ids_names_and_parents_agree_with_ihmes_workbook(kind, sheet, heading):
    theirs = {row[f"{heading} ID"]: row for row in read_hierarchy_sheet(sheet)}
    nodes, ids = by_key(kind), ids_by_name(kind)
    for name, row in nodes.items():
        if row["gbd_id"]:
            published = theirs[row["gbd_id"]]
            assert row["gbd_id"] in ids[fold(published[f"{heading} Name"])], name
            assert published["Parent ID"] == nodes[row["parent"] or name]["gbd_id"], name


def test_causes_are_those_of_ihmes_workbook():
    theirs = {row["Cause Name"]: row for row in read_hierarchy_sheet(3)}
    groups = {name for kind, name in tuples("overlapping_groups", "kind", "name") if kind == "cause"}
    assert set(theirs) == set(by_key("cause")) | groups
    for name, row in by_key("cause").items():
        assert bool(theirs[name]["YLD Only"]) == (age_limits(row, "yll") is None), name
        assert bool(theirs[name]["YLL Only"]) == (age_limits(row, "yld") is None), name
