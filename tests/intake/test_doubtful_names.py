"""Names that their ids, their codes or the file's other places put in doubt."""

from dataclasses import replace

import pytest

from burdenhouse.intake.names import Hierarchy
from burdenhouse.project import read_seed
from intake.reading import built_in, read

STATES = [
    row["name"] for row in read_seed("locations") if row["parent"] == "Mexico" and row["name"] != "México"
]


def places(folder, header, *rows, **options):
    constants = {"year": 2020, "sex": "Both", "age": "All ages", "val": 100}
    return read(folder, "population", "\n".join([header, *rows]), constants=constants, **options)


def test_a_name_that_is_unlike_its_id_is_told(tmp_path):
    found = places(tmp_path, "location_id,location", "6,Kigoma", "9001,Tanga")
    assert "'Kigoma' (6) is China" in found.warnings[0]
    assert "'Tanga' (9001)" in found.warnings[1]
    assert "'Peru' (9001)" in places(tmp_path, "location_id,location", "9001,Peru").warning


def test_a_download_loads_in_any_language_and_may_hold_gbds_overlapping_groups(tmp_path):
    assert places(tmp_path, "location_id,location", "6,中国").of("location") == ["China"]
    assert places(tmp_path, "location_id,location", "135,Brasil", "44635,High SDI").warnings == []
    text = "location,year,sex,age,cause_id,val\nPER,2020,M,0-4,1029.0,0.1"
    found = read(tmp_path, "prevalence", text)
    assert (found.of("set_aside"), found.warnings) == (["cause outside the hierarchy"], [])


@pytest.mark.parametrize(
    ("header", "known", "unknown", "told"),
    [
        ("location_id,cause", "135,Gout", "9001,Gout", "id 9001"),
        ("location,cause_id", "Brazil,493", "Brazil,9001", "id 9001"),
        ("location_id,location,cause", "135,Brazil,Gout", "1230,Peru,Gout", "'Peru' (1230)"),
        ("location,cause_id,cause", "Brazil,494,Stroke", "Brazil,9001,Mine", "'Mine' (9001)"),
    ],
)
def test_an_unknown_id_is_told_even_among_known_ones(tmp_path, header, known, unknown, told):
    constants = {"year": 2020, "sex": "Both", "age": "All ages", "val": 0.1}
    found = read(tmp_path, "prevalence", f"{header}\n{known}\n{unknown}", constants=constants)
    assert [reason is None for reason in found.of("set_aside")] == [True, False]
    assert f"their ids are not among GBD's that are known.\n    {told}\n" in found.warning


def test_an_unknown_age_id_is_refused(tmp_path):
    found = read(tmp_path, "standard_population", "age_group_id,val\n10,1\n9001,1")
    assert found.problem.startswith("a.csv, row 3: unknown age group id 9001")


def test_a_files_own_id_does_not_hide_a_british_spelling(tmp_path):
    text = "location,year,sex,age,cause_id,cause,val\nPER,2020,M,0-4,1,Ischaemic heart disease,0.1"
    assert read(tmp_path, "prevalence", text).of("cause") == ["Ischemic heart disease"]


def test_a_bare_number_is_told(tmp_path):
    assert "76 is Belgium" in places(tmp_path, "location", "76").warning
    found = read(tmp_path, "pafs", "risk,cause,val\nSmoking,493,0.1")
    assert "493 is Ischemic heart disease" in found.warning


@pytest.mark.parametrize("row", ["Congo,COD", "Niger,NGA", "Virgin Islands,VGB", "Punjab,IND"])
def test_a_name_that_contradicts_its_code_is_refused(tmp_path, row):
    assert f"but its code {row[-3:]} is that of" in places(tmp_path, "location,iso3", row).problem


def test_a_code_may_say_where_a_place_lies_or_be_a_states_own(tmp_path):
    found = places(tmp_path, "location,iso3", "Scotland,GBR", "Puerto Rico,USA", "Georgia,USA")
    assert found.of("location") == ["Scotland", "Puerto Rico", "Georgia (United States of America)"]
    found = places(tmp_path, "location,iso", *(f"{state},{state[:3].upper()}" for state in STATES))
    assert found.of("location") == STATES


@pytest.mark.parametrize("code", ["", "MEX"])
def test_mexico_among_its_states_is_the_state(tmp_path, code):
    found = places(tmp_path, "location,iso3", *(f"{name},{code}" for name in ["MEXICO", *STATES]))
    assert found.of("location")[0] == "México (Mexico)"
    assert "like the file's others" in found.warning


def test_mexico_is_otherwise_the_country(tmp_path):
    found = places(tmp_path, "location", "Mexico", "México (Mexico)", *STATES)
    assert (found.of("location")[0], found.warnings) == ("Mexico", [])
    found = places(tmp_path, "location", "Mexico", "Jalisco")
    assert found.of("location")[0] == "Mexico"
    assert "could be 'México (Mexico)'" in found.warning


def test_a_studys_own_state_may_be_named_like_a_country(tmp_path):
    hierarchy, states = Hierarchy("location"), ["Kano", "Lagos", "Oyo", "Niger (Nigeria)"]
    for state in states:
        hierarchy.define(state, state)
        hierarchy.parents[state] = "Nigeria"
    context = replace(built_in(), hierarchies={**built_in().hierarchies, "location": hierarchy})
    assert places(tmp_path, "location", *states[:3], "Niger", context=context).of("location") == states
