"""The simulated demo's report in headless Chromium, against the marts."""

import base64
import json
import re
import struct
from xml.etree import ElementTree

import numpy as np
import pyarrow as pa
import pytest

from burdenhouse.report.packing import pack
from report.reader import (
    HEART,
    IHD,
    PHONE,
    PRESSURE,
    TOTAL,
    assert_rows_are,
    printed,
    three_figures,
    visit_all,
)
from shared_builds import drawn_demo


@pytest.fixture(scope="module")
def demo(opened, tmp_path_factory):
    return opened(drawn_demo(tmp_path_factory).folder, width=1366)


def test_the_headline_is_the_marts_total(demo):
    demo.open("overview", place="India")
    where = f"location = 'India' and sex = 'Both' and measure = 'Deaths' and year = 2019 and {TOTAL}"
    rows = demo.query(f"from marts.attributable_burden where {where}").set_index("risk")
    estimate, interval = printed(rows.loc["All risk factors"], "number").split(" (")
    assert demo.text(".headline").startswith(f"In India in 2019, {estimate} deaths ({interval} were")
    assert f"{three_figures(100 * rows.paf['All risk factors'])}% of" in demo.text(".headline")
    assert demo.text(".headline").endswith(f"{rows[rows.risk_level > 1].number.idxmax().lower()}.")
    assert "Simulated data" in demo.text("#simulated")


def test_each_filter_changes_the_numbers_to_the_marts(demo):
    demo.open("risks")
    keys = {"location": "Global", "year": 2019, "sex": "Both", "measure": "Deaths"}
    keys |= {"age": "All ages", "cause": "All causes"}
    column, seen = "number", []
    for label, option, changed, new_column in [
        ("Risk level", 1, {}, None),
        ("Place", "Italy", {"location": "Italy"}, None),
        ("Year", 2010, {"year": 2010}, None),
        ("Sex", "Female", {"sex": "Female"}, None),
        ("Measure", "DALYs", {"measure": "DALYs"}, None),
        ("Shown as", "rate", {}, "rate_per_100k"),
        ("Shown as", "standardised", {"age": "Age-standardized"}, None),
        ("Shown as", "paf", {"age": "All ages"}, "paf"),
        ("Cause", IHD, {"cause": IHD}, None),
    ]:
        demo.choose(label, option)
        keys, column = keys | changed, new_column or column
        where = " and ".join(f"{name} = '{value}'" for name, value in keys.items())
        rows = demo.query(
            f"from marts.attributable_burden where {where} and risk_level = 1 order by {column} desc"
        )
        expected = [*rows.risk, *(printed(row, column) for _, row in rows.iterrows())]
        assert demo.labels()[-len(expected) :] == expected
        assert expected not in seen
        seen.append(expected)
    assert demo.text("h3") == "DALYs attributable to each risk in Italy, 2010"
    assert_rows_are(demo.csv(), rows, ["risk"])
    demo.page.reload()
    demo.page.wait_for_selector("main[aria-busy=false]")
    demo.requests.clear()
    assert demo.labels()[-len(expected) :] == expected


@pytest.mark.parametrize(("metric", "column"), [("number", "number"), ("paf", "paf")])
def test_a_bar_is_made_of_causes_that_do_not_overlap(demo, metric, column):
    demo.open("risks", place="India", metric=metric)
    where = (
        f"location = 'India' and year = 2019 and sex = 'Both' and measure = 'Deaths' and risk = '{PRESSURE}'"
    )
    rows = demo.query(f"from marts.attributable_burden where {where} and age = 'All ages'").set_index("cause")
    widths = {
        tip["lines"][0]: float(tip["width"]) for tip in demo.tips("rect") if tip["lines"][1] == PRESSURE
    }
    assert set(widths) == {IHD, HEART}
    assert widths[IHD] / widths[HEART] == pytest.approx(rows.number[IHD] / rows.number[HEART], rel=1e-3)
    parts = demo.csv().query(f"role == 'part' and risk == '{PRESSURE}'")
    assert parts.bar_length.sum() == pytest.approx(rows[column]["All causes"], rel=2e-4)


ITALY = {"place": "Italy", "sex": "Male", "measure": "YLLs"}
OF_ITALY = "location = 'Italy' and sex = 'Male'"
BURDEN = "from marts.attributable_burden where measure = 'YLLs' and cause = 'All causes'"


@pytest.mark.parametrize(
    ("section", "picks", "number", "keys", "sql"),
    [
        (
            "trends",
            {"risk": "Smoking"},
            0,
            ["year"],
            f"{BURDEN} and {OF_ITALY} and risk = 'Smoking' and age = 'Age-standardized'",
        ),
        (
            "places",
            {"risk": "Smoking", "year": 2000},
            0,
            ["location"],
            f"{BURDEN} and iso3 is not null and sex = 'Male' and year = 2000 and risk = 'Smoking'"
            " and age = 'Age-standardized'",
        ),
        (
            "ranks",
            {"level": 1},
            0,
            ["location", "risk"],
            "select *, rank() over (partition by location order by number desc) as rank"
            f" {BURDEN} and iso3 is not null and sex = 'Male' and year = 2019 and risk_level = 1 and {TOTAL}",
        ),
        (
            "ages",
            {"risk": PRESSURE},
            0,
            ["sex", "age"],
            f"{BURDEN} and location = 'Italy' and sex != 'Both' and year = 2019 and risk = '{PRESSURE}'"
            " and age not in ('All ages', 'Age-standardized')",
        ),
        (
            "drivers",
            {"level": 1, "period": "2000\N{EN DASH}2010"},
            0,
            ["risk"],
            f"select * exclude (unexplained) from marts.decomposition where {OF_ITALY} and measure = 'YLLs'"
            " and cause = 'All causes' and from_year = 2000 and to_year = 2010 and risk_level <= 1",
        ),
        (
            "life",
            {"level": 1},
            0,
            ["risk"],
            f"from marts.life_expectancy_gains where {OF_ITALY} and year = 2019 and risk_level <= 1",
        ),
        (
            "curves",
            {"risk": "High body-mass index", "outcome": IHD, "age": "60-64"},
            0,
            ["level"],
            f"from marts.risk_curves where risk = 'High body-mass index' and cause = '{IHD}'"
            " and age = '60-64'",
        ),
        (
            "evidence",
            {"risk": "Diet low in fruits"},
            1,
            ["row_number"],
            "select * exclude (study_id), exp(ln_rr) as rr from marts.evidence_rows"
            " where risk = 'Diet low in fruits'",
        ),
        (
            "exposure",
            {"risk": PRESSURE},
            0,
            ["sex", "age"],
            f"from marts.exposure where location = 'Italy' and year = 2019 and risk = '{PRESSURE}'",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and " " not in value else "",
)
def test_a_figures_data_are_the_marts_rows(demo, section, picks, number, keys, sql):
    demo.open(section, **ITALY, **picks)
    assert_rows_are(demo.csv(number), demo.query(sql), keys)


def test_an_exposure_that_is_one_number_for_a_place_is_mapped(demo):
    demo.open("exposure", risk="Ambient particulate matter pollution", year=2010)
    where = "risk = 'Ambient particulate matter pollution' and year = 2010"
    rows = demo.query(f"select distinct location, val, lower, upper from marts.exposure where {where}")
    assert_rows_are(demo.csv(1), rows, ["location"])
    assert {tip["data-place"] for tip in demo.tips("path", 1)} == set(rows.location)


def test_changes_and_their_intervals_are_the_marts(demo):
    demo.open("trends", **ITALY, level=1)
    expected = demo.query(
        f"select risk, columns('^percent_change') from marts.burden_change where {OF_ITALY}"
        " and from_year = 2000 and to_year = 2019 and measure = 'YLLs' and cause = 'All causes'"
        " and risk_level = 1 and age = 'Age-standardized'"
    )
    assert_rows_are(demo.csv(2).query("year == 2019"), expected, ["risk"])
    for value in expected.percent_change:
        assert any(f"{three_figures(value)}% (" in label for label in demo.labels(2))


def test_a_series_has_its_stages_and_observations(demo):
    demo.open("series", **ITALY, risk="Smoking", category="current", age="50-54")
    where = f"{OF_ITALY} and risk = 'Smoking' and category = 'current'"
    saved = demo.csv()
    cells = demo.query(f"from marts.exposure_series where {where} and age = '50-54'")
    assert_rows_are(saved.query("role == 'estimate'"), cells, ["year"])
    seen = demo.query(
        f"select year, model_input from marts.exposure_observations where {where} and model_age = '50-54'"
    )
    assert_rows_are(saved.query("role == 'observation'"), seen, ["year", "model_input"])
    assert "no observations" not in demo.text()
    demo.choose("Place", "Nepal")
    assert "This place has no observations" in demo.text()


def test_a_fit_shows_its_stars_and_trimmed_studies(demo):
    demo.open("evidence", risk="High alcohol use")
    score = demo.query("from marts.evidence_scores where risk = 'High alcohol use'").iloc[0]
    assert demo.text("tr.chosen .stars").count("★") == score.stars
    for number in (0, 1):
        studies = [tip["lines"] for tip in demo.tips("", number) if tip["lines"][0].startswith("Study")]
        assert len(studies) == score.row_count
        assert sum("Trimmed as an outlier" in lines for lines in studies) == score.trimmed_count > 0
    curve = demo.query("from marts.risk_curves where risk = 'High alcohol use' and is_fitted")
    assert_rows_are(demo.csv().query("role == 'curve'"), curve, ["level"])


def test_the_map_colours_each_country_by_its_value(demo):
    demo.open("places")
    rates = demo.query(
        "select location, rate_per_100k from marts.attributable_burden where iso3 is not null and year = 2019"
        " and sex = 'Both' and age = 'Age-standardized' and measure = 'Deaths'"
        " and cause_level + risk_level = 0 order by rate_per_100k"
    )
    fills = {tip["data-place"]: sum(map(int, re.findall(r"\d+", tip["fill"]))) for tip in demo.tips("path")}
    lightness = [fills[place] for place in rates.location]
    assert lightness == sorted(lightness, reverse=True) and lightness[0] > lightness[-1]
    demo.page.locator("path[data-place=India]").dispatch_event("click")
    demo.page.wait_for_selector("section[data-section=risks]")
    assert "in India, 2019" in demo.text("h3")


def test_every_built_in_country_can_be_seen_on_a_world_map(demo):
    codes = demo.query("select iso3 from reference.locations where iso3 is not null").iso3.tolist()
    areas = demo.page.evaluate(
        """async (codes) => {
            const entries = new Map(codes.map((place) => [place, {place, colour: "red"}]));
            const map = document.body.appendChild(worldMap(1000, await loadCountries(), entries));
            const marks = [...map.querySelectorAll("[data-place]")];
            const seen = marks.map((mark) => [mark.dataset.place, mark.getBBox()]);
            map.remove();
            return seen.map(([place, box]) => [place, box.width * box.height]);
        }""",
        codes,
    )
    assert len(codes) == 204
    assert {place for place, area in areas if area >= 14} == set(codes)


def test_saved_files_say_that_they_are_simulated(demo):
    demo.open("risks", place="India")
    name, picture = demo.save("SVG")
    assert name == "simulated-deaths-attributable-to-each-risk-in-india-2019.svg"
    root = ElementTree.fromstring(picture)
    texts = list(root.itertext())
    assert "SIMULATED DATA: these results describe no real population." in texts
    assert {"Deaths attributable to each risk in India, 2019", IHD, PRESSURE} <= set(texts)
    name, picture = demo.save("PNG")
    assert name.startswith("simulated-") and picture.startswith(b"\x89PNG")
    assert struct.unpack(">II", picture[16:24]) == (2 * int(root.get("width")), 2 * int(root.get("height")))
    inks = demo.page.evaluate(
        """async (text) => {
            const image = Object.assign(new Image(), {src: `data:image/png;base64,${text}`});
            await image.decode();
            const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
            context.drawImage(image, 0, 0);
            const pixels = new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer);
            return pixels.filter((pixel) => pixel === 0xffeecc88).length;
        }""",
        base64.b64encode(picture).decode(),
    )
    assert inks > 10_000, "the bars of the first cause are light blue"
    assert demo.csv().is_simulated.all()


def test_a_keyboard_reaches_the_filters_and_the_numbers(demo):
    demo.open("risks", place="India")
    assert demo.page.evaluate(
        "[...document.querySelectorAll('select')].every(each => each.labels[0].innerText)"
    )
    demo.page.get_by_label("Year", exact=True).focus()
    demo.page.keyboard.press("ArrowUp")
    demo.page.get_by_role("heading", name="in India, 2010").wait_for()
    assert demo.page.evaluate("document.activeElement.labels[0].innerText") == "Year"
    demo.page.get_by_role("button", name="Table", exact=True).press("Enter")
    where = f"location = 'India' and year = 2010 and sex = 'Both' and measure = 'Deaths' and {TOTAL}"
    row = demo.query(f"from marts.attributable_burden where {where} and risk = 'Smoking'").iloc[0]
    for column in ("number", "rate_per_100k", "paf"):
        assert printed(row, column) in demo.text("figure table")


def test_the_print_button_lays_out_every_section(demo):
    demo.open("overview")
    demo.page.evaluate(
        "() => { window.print = () =>"
        " (document.body.dataset.printed = document.querySelectorAll('section').length) }"
    )
    demo.page.get_by_role("button", name="Print the report").click()
    assert demo.page.wait_for_selector("[data-printed]").get_attribute("data-printed") == str(
        len(demo.sections())
    )
    demo.page.evaluate("dispatchEvent(new Event('afterprint'))")
    demo.page.wait_for_selector("main[aria-busy=false]")
    assert demo.page.locator("section").count() == 1


def test_the_page_may_fetch_nothing_and_run_no_other_script(demo):
    outcome = demo.page.evaluate(
        """async () => {
            const script = Object.assign(document.createElement("script"), {text: "window.ran = true"});
            document.body.append(script);
            return [window.ran ?? false, await fetch("data:,").then(() => "fetched", () => "refused")];
        }"""
    )
    assert outcome == [False, "refused"]
    assert all("Content Security Policy" in fault for fault in demo.faults)
    demo.faults.clear()


@pytest.mark.parametrize(
    ("numbers", "style", "text"),
    [
        ([1_234_567, 1_010_000, 1_480_000], {}, "1.23 million (1.01~1.48)"),
        ([999_600, 870_000, 1_200_000], {}, "1.00 million (0.870~1.20)"),
        ([2.5e9, 2.04e9, 3e9], {}, "2.50 billion (2.04~3.00)"),
        ([28_449, 9_530, 35_200], {}, "28,400 (9,530~35,200)"),
        ([-12.04, -20, 3.456], {}, "-12.0 (-20.0 to 3.46)"),
        ([0.1234, 0.0999, 0.15], {"percent": True}, "12.3% (9.99~15.0)"),
        ([0.99922, 0.9989, 0.9996], {"ratio": True}, "0.99922 (0.99890~0.99960)"),
        ([0, None, None], {}, "0"),
        ([None, None, None], {}, "no estimate"),
    ],
)
def test_numbers_are_printed_as_epidemiologists_print_them(demo, numbers, style, text):
    found = demo.page.evaluate("([numbers, style]) => estimateText(...numbers, style)", [numbers, style])
    assert found == text.replace("~", "\N{EN DASH}").replace("-", "\N{MINUS SIGN}")


def test_packed_numbers_keep_five_figures_and_round_to_the_same_three(demo):
    random = np.random.default_rng(9)
    values = random.choice([-1, 1], 2000) * 10 ** random.uniform(-4, 12, 2000)
    values = [*values, 1.23496, 1.23504, 99_999.7, 999.4999, 1000.0, 1e-3, 0.0]
    table = pa.table({"id": range(len(values) + 2), "val": [*values, None, np.nan]})
    found = demo.page.evaluate(
        "async (text) =>"
        " JSON.stringify((await unpack(text)).rows().map(({val}) => [val, figures(val ?? 0)]))",
        pack(table),
    )
    *known, (missing, _), (not_a_number, _) = json.loads(found)
    assert missing is None and not_a_number is None
    np.testing.assert_allclose([value for value, _ in known], values, rtol=1e-4)
    assert [text for _, text in known] == [three_figures(value) for value in values]


def test_every_section_of_the_demo_fits_a_phone(demo):
    demo.page.set_viewport_size({"width": PHONE, "height": 768})
    found = visit_all(demo)
    demo.open("risks")
    assert demo.page.get_by_label("Sex", exact=True).is_hidden()
    demo.page.get_by_role("button", name="more filters").click()
    assert demo.page.get_by_label("Sex", exact=True).is_visible()
    demo.page.set_viewport_size({"width": 1366, "height": 768})
    assert (
        found
        == "overview risks trends places ranks ages drivers life curves evidence exposure series sources"
    )
