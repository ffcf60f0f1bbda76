"""Reports of awkward, partial and real studies in headless Chromium. All but the real two are simulated."""

import re
from xml.etree import ElementTree

import pandas as pd
import pytest

from burdenhouse.report.page import make_report
from burdenhouse.warehouse.reading import open_warehouse
from report.reader import (
    HEART,
    IHD,
    PHONE,
    PRESSURE,
    TOTAL,
    Reader,
    altered,
    assert_rows_are,
    printed,
    three_figures,
    visit_all,
)
from shared_builds import clean_stoves, diseased, drawn_demo, real_study
from support import needs_real_data
from test_evidence import every_form

MARKUP, TEMPLATE = "</script><img src=x onerror=alert(1)>", "O'Brien {{ 1/0 }} $title <!--"
FORMULA, PROPERTY = '=HYPERLINK("x"), 1', "__proto__"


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
