import pytest

from burdenhouse.intake.labels import NotNeededError, UnreadableError, read_age, read_age_id
from burdenhouse.intake.names import Hierarchy
from burdenhouse.problems import name_rows
from burdenhouse.project import read_seed

DAY = 1 / 365


@pytest.mark.parametrize(
    ("labels", "band"),
    [
        (["25-29", "25 to 29", "25-29 years", "25\u201329", "25 - 29 Years"], (25, 30)),
        (["95+", "95 plus", "95plus", "95+ years", "95 years and over", ">=95"], (95, 125)),
        (["<5", "Under 5", "<5 years", "0-4", "0 to 4"], (0, 5)),
        (["All ages", "All Ages"], (0, 125)),
        (["<1 year", "0"], (0, 1)),
        (["Early Neonatal", "0-6 days"], (0, 7 * DAY)),
        (["Late Neonatal", "7-27 days"], (7 * DAY, 28 * DAY)),
        (["Neonatal", "<28 days"], (0, 28 * DAY)),
        (["Post Neonatal", "28-364 days", "1-11 months"], (28 * DAY, 1)),
        (["1-5 months"], (28 * DAY, 0.5)),
        (["12-23 months", "12 to 23 months", "1"], (1, 2)),
    ],
)
def test_every_rounds_age_labels(labels, band):
    assert [read_age(label) for label in labels] == [pytest.approx(band, abs=1e-6)] * len(labels)


def test_age_ids_give_the_seeds_limits():
    for row in read_seed("age_groups"):
        if row["age_start"]:
            assert read_age_id(row["gbd_id"]) == (float(row["age_start"]), float(row["age_end"])), row
        else:
            with pytest.raises(NotNeededError):
                read_age_id(row["gbd_id"])


@pytest.mark.parametrize("label", ["29-25", "adults", "<0", "130+", "05-Sep", "2.5"])
def test_other_ages_are_refused(label):
    with pytest.raises(UnreadableError, match="unknown age"):
        read_age(label)


@pytest.fixture(scope="module")
def places():
    return Hierarchy("location")


@pytest.mark.parametrize(
    ("label", "gbd_id", "place"),
    [
        ("GEO", "", "Georgia"),
        ("Georgia", "35", "Georgia"),
        ("", "35", "Georgia"),
        ("Georgia", "533", "Georgia (United States of America)"),
        ("Mexico", "", "Mexico"),
        ("cote d'ivoire", "", "Côte d'Ivoire"),
        ("South Asia", "", "South Asia"),
        ("South Asia", "158", "South Asia (super-region)"),
    ],
)
def test_places_go_by_name_code_or_id(places, label, gbd_id, place):
    assert places.read(label, gbd_id, in_download=True) == place


def test_an_id_that_contradicts_its_name_is_refused(places):
    with pytest.raises(UnreadableError, match="which in GBD is 'Georgia'"):
        places.read("Peru", "35")


@pytest.mark.parametrize(("label", "gbd_id"), [("High SDI", ""), ("A place of a later round", "99999")])
def test_places_outside_the_hierarchy_are_not_needed_in_a_download_and_faults_elsewhere(
    places, label, gbd_id
):
    with pytest.raises(NotNeededError):
        places.read(label, gbd_id, in_download=True)
    with pytest.raises(UnreadableError, match="unknown location"):
        places.read(label, gbd_id)


def test_a_namesake_is_settled_only_by_plenty_of_company(places):
    neighbours = ["Armenia", "Azerbaijan", "Kazakhstan", "Kyrgyzstan", "Mongolia"]
    assert places.by_company("Georgia", neighbours) == "Georgia"
    assert places.by_company("Georgia", neighbours[:2]) is None
    assert places.by_company("Georgia", [*neighbours, "Texas"]) is None


def test_rows_are_named_in_ranges():
    assert name_rows("a.csv", [16, 3, 14, 15]) == "a.csv, rows 3, 14-16"
    assert name_rows("a.csv", range(2, 40, 2)) == "a.csv, rows 2, 4, 6, 8, 10, 12, 14, 16 and 11 more"
