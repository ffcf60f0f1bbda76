"""The built-in relative risks and TMRELs against a parse of the appendix's own text."""

import re
from collections import defaultdict
from itertools import pairwise, product

import pytest

from burdenhouse.project import read_seed
from support import SHARED

needs_appendix = pytest.mark.skipif(
    not (SHARED / "methods").is_dir(), reason="the text of the GBD 2021 appendix is not here"
)
ROWS = read_seed("default_relative_risks")
DIARRHEA, PNEUMONIA = "Diarrheal diseases", "Lower respiratory infections"
DEPRESSION = "Major depressive disorder"


def chapter(number):
    (path,) = (SHARED / "methods" / "risks").glob(f"{number:02}_*.md")
    return path.read_text(encoding="utf-8")


def estimate(row):
    return tuple(float(row[column]) for column in ("val", "lower", "upper") if row[column])


def seeded(risk, cause, category):
    (row,) = [row for row in ROWS if (row["risk"], row["cause"], row["category"]) == (risk, cause, category)]
    return estimate(row)


WATER = {
    f"{source}{treatment}": f"| {printed_source}, {printed_treatment} |"
    for (source, printed_source), (treatment, printed_treatment) in product(
        [
            ("unimproved", "Unimproved"),
            ("improved", "Improved water except piped"),
            ("basic piped", "Basic piped water"),
        ],
        [("", "no HWT"), (", solar or chlorine", "chlorine/solar"), (", boiled or filtered", "boil/filter")],
    )
}
# Chapter, risk, cause, category, the words before the estimate, and how many other estimates lie between.
PRINTED = [
    *[(32, "Unsafe water source", DIARRHEA, category, words, 0) for category, words in WATER.items()],
    (30, "Unsafe sanitation", DIARRHEA, "unimproved", "| Unimproved sanitation |", 0),
    (30, "Unsafe sanitation", DIARRHEA, "improved", "| Improved sanitation |", 0),
    (23, "No access to handwashing facility", DIARRHEA, "no facility", "| Diarrhoeal diseases |", 0),
    (23, "No access to handwashing facility", PNEUMONIA, "no facility", f"| {PNEUMONIA} |", 0),
    *[
        (16, "Household air pollution from solid fuels", "Cataract", fuel, "0.939 (0.623\u20131.278) |", 0)
        for fuel in ("solid fuel", "wood", "coal", "crop", "dung")
    ],
    (
        2,
        "Ambient ozone pollution",
        "Chronic obstructive pulmonary disease",
        "",
        "estimated relative risk of",
        0,
    ),
    (1, "Nitrogen dioxide pollution", "Asthma", "", "childhood asthma at 5 ppb", 0),
    (26, "Residential radon", "Tracheal, bronchus, and lung cancer", "", "of radon exposure is", 0),
    (33, "Vitamin A deficiency", DIARRHEA, "deficient", "| Diarrhoea |", 2),
    (33, "Vitamin A deficiency", "Measles", "deficient", "| Measles |", 2),
    (34, "Zinc deficiency", DIARRHEA, "deficient", "| Diarrhoea |", 3),
    (27, "Secondhand smoke", "Otitis media", "exposed", "| Otitis media | 1.37 (1.25\u20131.50)", 0),
    (27, "Secondhand smoke", "Breast cancer", "exposed", "| Breast cancer | 1.07 (1.02\u20131.13)", 0),
    (17, "Intimate partner violence", DEPRESSION, "exposed", "relative risk of depression was", 0),
    (17, "Intimate partner violence", "HIV/AIDS", "exposed", "relative risk of HIV incidence was", 0),
    (8, "Childhood sexual abuse", DEPRESSION, "exposed", "relative risk of depression was", 0),
    (8, "Childhood sexual abuse", "Alcohol use disorders", "exposed", "risk of alcohol use disorder was", 0),
]


@needs_appendix
@pytest.mark.parametrize(("number", "risk", "cause", "category", "words", "skipped"), PRINTED)
def test_a_relative_risk_is_the_one_printed(number, risk, cause, category, words, skipped):
    text = chapter(number)
    line = text[text.rindex(words) + len(words) :].partition("\n")[0]
    # Where the scan lost a separator, two numbers of two decimals each run together.
    numbers = re.findall(r"\d+\.\d\d(?:\d(?!\.\d))?", line)
    assert seeded(risk, cause, category) == tuple(map(float, numbers[3 * skipped : 3 * skipped + 3]))


def columns_of(text, count):
    """The numbers in each of the last `count` columns of a table, read downwards."""
    lines = [line.split("|")[1:-1] for line in text.splitlines() if line.startswith("|")]
    cells = [line[-count:] for line in lines if len(line) > count]
    return [
        [float(number) for number in re.findall(r"\d+\.\d+", " ".join(down))]
        for down in zip(*cells, strict=True)
    ]


@needs_appendix
def test_breastfeeding_is_as_printed():
    columns = columns_of(chapter(29).partition("| 0\u20135 months |")[2], 4)
    levels = ("exclusive", "predominant", "partial", "none")
    pneumonia, diarrhea = (
        [number for level in levels for number in seeded("Non-exclusive breastfeeding", cause, level)]
        for cause in (PNEUMONIA, DIARRHEA)
    )
    for level in ("continued", "discontinued"):
        diarrhea += seeded("Discontinued breastfeeding", DIARRHEA, level)
    assert columns == [diarrhea, diarrhea, pneumonia, pneumonia]


# Each age group of table 6: its heading, and an age inside it.
GROWTH_AGES = {"| 1 to 5 mo": 0.3, "| 6 to 11 m": 0.7, "| 12 to 23 m": 1.5, "| 2 to 4 years": 3}
GROWTH_COLUMNS = list(product(("morbidity", "mortality"), ("severe", "moderate", "mild")))
GROWTH_ROWS = list(
    product(
        (DIARRHEA, PNEUMONIA, "Malaria", "Measles"), ("Child stunting", "Child underweight", "Child wasting")
    )
)


def growth(age, cause, risk, measure, category):
    (row,) = [
        row
        for row in ROWS
        if (row["risk"], row["cause"], row["category"]) == (risk, cause, category)
        and row["measure"] in (measure, "")
        and float(row["age_start"]) <= age < float(row["age_end"])
    ]
    return estimate(row)


@pytest.fixture(scope="module")
def illegible():
    """By age, the cells whose seeded numbers are not found, together and in their turn, down their column."""
    text = chapter(7)
    starts = [*(text.index(heading) for heading in GROWTH_AGES), text.index("## References")]
    missed = defaultdict(list)
    for age, (start, end) in zip(GROWTH_AGES.values(), pairwise(starts), strict=True):
        for column, numbers in zip(GROWTH_COLUMNS, columns_of(text[start:end], 6), strict=True):
            position = 0
            for row in GROWTH_ROWS:
                wanted = list(growth(age, *row, *column))
                # A cell may lie beyond a few damaged ones, but not anywhere further down.
                near = range(position, min(position + 8, len(numbers)))
                at = next((at for at in near if numbers[at : at + len(wanted)] == wanted), None)
                if at is None:
                    missed[age].append((*row, *column))
                else:
                    position = at + len(wanted)
    return missed


@needs_appendix
def test_the_undamaged_ages_of_growth_failure_are_as_printed(illegible):
    assert illegible[0.3] == illegible[1.5] == []


@needs_appendix
def test_a_damaged_cell_repeats_the_clean_ages_or_lies_between_them(illegible):
    for cell in illegible[3]:
        assert growth(3, *cell) == growth(1.5, *cell) == growth(0.3, *cell), cell
    assert illegible[0.7]
    for cell in illegible[0.7]:
        for younger, number, older in zip(*(growth(age, *cell) for age in (0.3, 0.7, 1.5)), strict=True):
            assert min(younger, older) <= number <= max(younger, older), cell


@needs_appendix
def test_only_one_reading_of_the_restored_cell_lies_between_its_neighbours():
    assert "| 0.2<br>(13.84) |" in chapter(7)
    cell = (PNEUMONIA, "Child wasting", "mortality", "severe")
    readings = [
        [number for digit in range(10) if older <= (number := float(f"{digit}.{decimal}")) <= younger]
        for younger, decimal, older in zip(growth(0.3, *cell), "234", growth(1.5, *cell), strict=True)
    ]
    assert readings == [[number] for number in growth(0.7, *cell)]


@needs_appendix
def test_tmrels_are_those_of_table_s9_but_for_the_listed_corrections():
    aliases = {row["alias"]: row["name"] for row in read_seed("name_crosswalks")}
    aliases["High body\u2013mass index in adults"] = "High body-mass index"
    printed = {}
    for line in (SHARED / "methods" / "tables" / "s9_tmrel.md").read_text(encoding="utf-8").splitlines():
        if len(cells := [cell.strip() for cell in line.split("|")]) == 5 and re.match(
            r"[\d.\u2013-]+(?! TMREL| weeks)[ %]", cells[3]
        ):
            for part in cells[3].split("<br>"):
                ends = [float(end) for end in re.split("[-\u2013]", part.split()[0].rstrip("%"))]
                sex = "Female" if "females" in part else "Male" if "males" in part else ""
                printed[aliases.get(cells[1], cells[1]), sex] = (ends[0], ends[-1])
    ours = {
        (row["risk"], row["sex"]): (float(row["lower"]), float(row["upper"])) for row in read_seed("tmrels")
    }
    assert {risk for risk, sex in printed if ours.get((risk, sex)) != printed[risk, sex]} == {
        # The chapters differ, or the unit does.
        *("High body-mass index", "High fasting plasma glucose", "Diet low in calcium"),
        "Diet low in seafood omega-3 fatty acids",
        # These are held under another name, or are no uniform range.
        *("Household air pollution from solid fuels", "Lead exposure in blood", "Low bone mineral density"),
    }
    assert len(printed) == 29


def test_each_band_of_categories_has_one_reference_and_sound_intervals():
    bands = defaultdict(list)
    for row in ROWS:
        numbers = estimate(row)
        assert row["citation"]
        assert len(numbers) == 1 or 0 < numbers[1] <= numbers[0] <= numbers[2], row
        if row["category"]:
            bands[row["risk"], row["cause"], row["age_start"], row["measure"]].append(numbers)
    assert [band for band, estimates in bands.items() if estimates.count((1,)) != 1] == []


def test_the_pairs_are_gbds():
    parents = {row["cause"]: row["parent"] for row in read_seed("causes")}
    listed = {
        (row["risk"], cause)
        for row in read_seed("risk_outcome_pairs")
        for cause in (row["cause"], parents[row["cause"]])
    }
    risks = {row["risk"] for row in read_seed("risks")}
    assert {
        (row["risk"], row["cause"]) for row in ROWS if row["risk"] in risks and row["cause"] in parents
    } <= listed
