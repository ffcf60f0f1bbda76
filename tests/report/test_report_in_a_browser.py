"""The report in headless Chromium, against the marts. All but the two real studies are simulated."""

import base64
import json
import re
import shutil
import struct
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from benchmarks.report import CHROMIUM_FLAGS
from burdenhouse.report.packing import pack
from burdenhouse.report.page import make_report
from burdenhouse.warehouse.reading import open_warehouse
from report.reader import Reader, altered, printed, three_figures
from shared_builds import clean_stoves, diseased, drawn_demo, real_study
from support import needs_real_data, query, run_main
from test_evidence import every_form

PHONE = 390
IHD, HEART, PRESSURE = "Ischemic heart disease", "Hypertensive heart disease", "High systolic blood pressure"
TOTAL = "age = 'All ages' and cause = 'All causes'"
MARKUP, TEMPLATE = "</script><img src=x onerror=alert(1)>", "O'Brien {{ 1/0 }} $title <!--"
FORMULA, PROPERTY = '=HYPERLINK("x"), 1', "__proto__"


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("chromium is not on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)


@pytest.fixture(scope="module")
def opened(browser, tmp_path_factory):
    """Opens a study's report, as the command writes it."""

    def open_report(folder, width=PHONE):
        path = tmp_path_factory.mktemp("report") / "report.html"
        ran = run_main("report", folder, "--output", path)
        assert ran.returncode == 0, ran.stderr
        reader = Reader(browser, path, width)
        reader.query = lambda sql: query(folder, sql)
        return reader

    return open_report


@pytest.fixture(autouse=True)
def no_errors_or_requests(browser, request):
    readers = [request.getfixturevalue(name) for name in ("demo", "awkward") if name in request.fixturenames]
    yield
    for reader in readers:
        reader.assert_untroubled()


@pytest.fixture(scope="module")
def demo(opened, tmp_path_factory):
    return opened(drawn_demo(tmp_path_factory).folder, width=1366)


def visit_all(reader):
    """The sections' ids, once each has been drawn within the screen."""
    for section in reader.sections():
        reader.open(section)
        assert reader.overflow() <= 0, section
        # The checks' own rules speak of nulls.
        shown = reader.page.inner_html("main").partition("<h3>Checks</h3>")[0]
        assert not re.search(r"\b(NaN|undefined|null|Infinity)\b|\[object ", shown), section
        assert "<svg" in shown or section in ("overview", "sources"), section
    reader.assert_untroubled()
    return " ".join(reader.sections())


def assert_rows_are(saved, expected, keys):
    """Every column that the two share is equal, numbers to five figures."""
    assert len(saved) == len(expected) > 0
    saved, expected = (rows.sort_values(keys, ignore_index=True) for rows in (saved, expected))
    shared = [name for name in expected if name in saved]
    assert any(expected[name].dtype.kind == "f" for name in shared)
    for name in shared:
        if expected[name].dtype.kind == "f":
            np.testing.assert_allclose(saved[name], expected[name], rtol=1e-4, err_msg=name)
        else:
            assert saved[name].dropna().tolist() == expected[name].dropna().tolist(), name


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


@pytest.fixture(scope="module")
def awkward(opened, tmp_path_factory):
    """Places with no codes and odd names. Smoking's burden is unknown in one, and one risk's is negative."""
    risk = "risk_id = (select risk_id from staging.stg_risks where risk = '{}')".format
    cause = "cause_id = (select cause_id from staging.stg_causes where cause = '{}')".format
    totals = "intermediate.int_attributable_totals"
    in_france = "place_year_id in (select place_year_id from intermediate.int_mart_labels where iso3 = 'FRA')"
    change = f"""
        create or replace table {totals} as from {totals} where measure = 'Deaths' and not {cause(HEART)};
        delete from intermediate.int_year_pairs
        where iso3 is distinct from 'ITA' or from_year = 2010 or to_year = 2010;
        update {totals} set number = null, number_lower = null, number_upper = null, paf_lower = null,
            paf_upper = null, lacks_exposure = true where {risk("Smoking")} and {in_france};
        update {totals} set number = -number, number_lower = -number_upper, number_upper = -number_lower,
            paf_lower = -paf_upper, paf_upper = -paf_lower where {risk("Low physical activity")};
        update staging.stg_locations set iso3 = null, is_own = true where iso3 is not null;
        update history.runs set study = '{MARKUP}';
        update history.sources set citation = '{MARKUP}', path = '{MARKUP}', url = 'javascript:alert(1)';
    """
    renames = {
        "location": {"Italy": MARKUP, "India": TEMPLATE, "Sweden": FORMULA, "Nepal": PROPERTY},
        "risk": {"High alcohol use": MARKUP},
        "cause": {IHD: MARKUP + "\x01"},
    }
    folder = altered(drawn_demo(tmp_path_factory), tmp_path_factory.mktemp("awkward"), change, renames)
    return opened(folder, width=1366)


def test_names_stay_text(awkward):
    assert awkward.page.title() == awkward.text("h1") == f"{MARKUP} (simulated)"
    awkward.open("places")
    assert awkward.text("h2") == "Places" and awkward.page.locator("figure").count() == 1
    assert {MARKUP, TEMPLATE, FORMULA, PROPERTY} <= set(awkward.labels())
    assert {MARKUP, TEMPLATE, f"'{FORMULA}", PROPERTY} <= set(awkward.csv().location)
    awkward.page.locator(".chart text[data-tip^='</script>']").first.hover()
    assert awkward.text("#tip").startswith(f"{MARKUP}\nDeaths per 100,000: ")
    awkward.open("risks", place=MARKUP)
    assert awkward.text("h3") == f"Deaths attributable to each risk in {MARKUP}, 2019"
    assert f"{MARKUP} " in ElementTree.fromstring(awkward.save("SVG")[1]).itertext()
    awkward.page.set_viewport_size({"width": PHONE, "height": 768})
    visit_all(awkward)
    awkward.page.set_viewport_size({"width": 1366, "height": 768})
    assert MARKUP in awkward.text(".files")
    assert awkward.page.locator("img, a[href^=javascript]").count() == 0


def test_what_is_unknown_is_not_drawn_as_zero(awkward):
    awkward.open("risks", place="France")
    assert awkward.labels()[-1] == "no estimate" and "Smoking †" in awkward.labels()
    assert not [tip for tip in awkward.tips("rect") if "Smoking" in tip["lines"]]
    assert "† Incomplete: some exposure is missing" in awkward.text()
    smoking = awkward.csv().set_index("risk").loc["Smoking"]
    assert pd.isna(smoking.number) and not smoking.is_complete and "exposure" in smoking.lacks
    awkward.open("trends", place="France", risk="Smoking")
    assert awkward.figure().locator(".chart circle").count() == 0
    awkward.open("ranks")
    assert pd.isna(awkward.csv().set_index(["location", "risk"])["rank"]["France", "Smoking"])


def test_a_negative_burden_lies_left_of_zero_and_a_remainder_fills_its_bar(awkward):
    awkward.open("risks", place="France")
    bars = pd.DataFrame(awkward.tips("rect")).astype({"x": float, "width": float})
    is_negative = bars.lines.str[1] == "Low physical activity"
    assert (bars.x + bars.width)[is_negative].max() == pytest.approx(bars.x[~is_negative].min())
    where = (
        f"location = 'France' and year = 2019 and sex = 'Both' and age = 'All ages' and risk = '{PRESSURE}'"
    )
    number = awkward.query(f"from marts.attributable_burden where {where}").set_index("cause").number
    rest = awkward.csv().query(f"risk == '{PRESSURE}' and cause == 'Other causes'").number.item()
    assert rest == pytest.approx(number["All causes"] - number[MARKUP + "\x01"], rel=2e-3)


def test_scenarios_and_projections_without_draws(opened, tmp_path_factory):
    reader = opened(clean_stoves(tmp_path_factory).folder)
    assert visit_all(reader) == "overview risks ages life scenarios projection curves exposure sources"
    where = "sex = 'Both' and measure = 'Deaths' and cause = 'All causes'"
    reader.open("scenarios")
    avoided = reader.query(f"from marts.avoidable_burden where {where} and {TOTAL} and risk_level = 0")
    assert_rows_are(reader.csv().query("role == 'total'"), avoided, ["scenario"])
    assert three_figures(avoided.number.max()) in reader.labels() and "95%" not in reader.text()
    reader.open("projection")
    assert_rows_are(
        reader.csv(), reader.query(f"from marts.projected_burden where {where}"), ["scenario", "year"]
    )


def test_a_study_of_curves_alone_has_every_form_of_fit(opened, tmp_path_factory, tmp_path):
    emptied = ("int_attributable_totals", "int_mart_labels", "int_summary_exposure")
    change = "delete from marts.exposure;" + "".join(f"delete from intermediate.{name};" for name in emptied)
    reader = opened(altered(every_form(tmp_path_factory), tmp_path, change))
    assert visit_all(reader) == "overview curves evidence sources"
    for score in reader.query("from marts.evidence_scores").itertuples():
        for section in ("curves", "evidence"):
            reader.open(section, risk=score.risk, outcome=score.cause)
            assert reader.text("h3").lower().startswith(f"{score.risk} and {score.cause}".lower())
        assert len(reader.tips("", 1)) == score.row_count
    # Every study of fruit found 0.8 at 100 g. The mart's curve is three times as steep, by its age factor.
    reader.open("evidence", risk="Diet low in fruits")
    assert reader.csv().query("role == 'curve' and level == 100").val.item() == pytest.approx(0.8, rel=1e-3)
    reader.assert_untroubled()


def test_a_disease_model_is_shown_with_its_observations(opened, tmp_path_factory):
    reader = opened(diseased(tmp_path_factory).folder)
    assert "series diseases" in visit_all(reader)
    reader.open("diseases", disease="Otitis media", place="Peru", sex="Male")
    where = "cause = 'Otitis media' and location = 'Peru' and measure = 'prevalence' and sex != 'Female'"
    saved = reader.csv()
    assert_rows_are(
        saved.query("role == 'estimate'"),
        reader.query(f"from marts.disease_estimates where {where}"),
        ["age"],
    )
    seen = reader.query(f"from marts.disease_observations where {where}")
    assert_rows_are(saved.query("role == 'observation'"), seen, ["row_number"])


def test_a_study_too_large_for_its_room_says_what_it_lacks(browser, tmp_path_factory, tmp_path):
    built = clean_stoves(tmp_path_factory)
    with open_warehouse(built.folder) as connection:
        report = make_report(connection, room=20_000)
    (tmp_path / "report.html").write_text(report.html, encoding="utf-8")
    packed = re.findall(r'id="packed-\d+">([^<]*)', report.html)
    assert 0 < sum(map(len, packed)) <= 20_000
    reader = Reader(browser, tmp_path / "report.html", PHONE)
    visit_all(reader)
    assert report.limits and all(limit in reader.text(".limits") for limit in report.limits)
    reader.open("overview")
    total = built.row(risk="All risk factors", cause="All causes")
    assert f"{three_figures(total.number)} deaths" in reader.text(".headline")


@needs_real_data
@pytest.mark.parametrize(
    ("name", "place", "sections"),
    [
        ("saudi_2015", "Saudi Arabia", "overview risks ages life curves exposure sources"),
        ("pm25_world_2019", "Global", "overview risks places ranks ages curves exposure sources"),
    ],
)
def test_the_real_studies(opened, tmp_path_factory, name, place, sections):
    built = real_study(tmp_path_factory, name)
    reader = opened(built.folder)
    assert visit_all(reader) == sections
    reader.open("overview")
    total = built.row(location=place, risk="All risk factors", cause="All causes")
    assert printed(total, "number").replace(" (", " deaths (") in reader.text(".headline")
    assert ("Incomplete" in reader.text()) == (not total.is_complete)
    assert "simulated" not in reader.text("body").lower()
    reader.open("curves", risk="Particulate matter pollution")
    assert reader.csv().level.max() == 250 and "goes on to 2,500" in reader.text()
    reader.open("curves", risk="Particulate matter pollution", range=1)
    assert reader.csv().level.max() == 2500
