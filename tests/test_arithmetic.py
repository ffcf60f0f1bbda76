"""The rules of the arithmetic at central values. Each expected value is worked by hand beside its test."""

import pandas as pd
import pytest
from scipy import integrate

from distributions import lognormal
from support import Built, write_study

IHD, STROKE, COPD = "Ischemic heart disease", "Ischemic stroke", "Chronic obstructive pulmonary disease"
LUNG, DIABETES = "Tracheal, bronchus, and lung cancer", "Diabetes mellitus type 2"
SBP, BMI, GLUCOSE = "High systolic blood pressure", "High body-mass index", "High fasting plasma glucose"
AMBIENT, HOUSEHOLD = "Ambient particulate matter pollution", "Household air pollution from solid fuels"
PM = "Particulate matter pollution"


def burden(cause, val=1000, measure="Deaths", **keys):
    cell = {"location": "PER", "year": 2020, "sex": "Both", "age": "All ages"} | keys
    return {**cell, "cause": cause, "measure": measure, "metric": "Number", "val": val}


@pytest.fixture(scope="module")
def pafs(tmp_path_factory):
    """One place and one age band, and a cause for each rule."""
    causes = [
        IHD,
        STROKE,
        "Intracerebral hemorrhage",
        COPD,
        LUNG,
        DIABETES,
        "Hypertensive heart disease",
        "Cataract",
    ]
    causes += ["Colon and rectum cancer", "Gout", "Asthma", "Aortic aneurysm", "Liver cancer", "Leukemia"]
    rows = [burden(cause) for cause in causes if cause != "Cataract"]
    rows += [burden("Cataract", measure="YLDs"), burden("Asthma", 300, "YLLs"), burden("Asthma", 600, "YLDs")]
    folder = write_study(
        tmp_path_factory.mktemp("pafs"),
        burden=pd.DataFrame(rows),
        risks="risk,parent,harmful\nSleep,Behavioral risks,both\nDust,Occupational risks,",
        exposure=f"""\
risk,location,category,level,sd,val
{SBP},PER,,,,130
{BMI},PER,obese,,,0.5
{GLUCOSE},PER,high,,,0.25
Smoking,PER,never,,,0.5
Smoking,PER,Current,20,,0.25
Smoking,PER,former,,,0.25
{AMBIENT},PER,,,,30
{HOUSEHOLD},PER,wood,40,,0.25
Diet low in fruits,PER,some,145,,0.5
Diet low in fruits,PER,plenty,900,,0.5
Sleep,PER,,,,5
Dust,PER,,,30,40
""",
        relative_risks=f"""\
risk,cause,measure,category,level,per,val
{SBP},{IHD},,,,10,2
{BMI},{IHD},,obese,,,3
{SBP},Stroke,,,,20,2
{SBP},{STROKE},,,,20,5
{BMI},{STROKE},,obese,,,3
{BMI},{DIABETES},,obese,,,3
Smoking,{IHD},,current,,,5
Smoking,{IHD},,former,,,1
Smoking,"{LUNG}",,,0,,1
Smoking,"{LUNG}",,,40,,21
Smoking,"{LUNG}",,former,,,5
Smoking,Asthma,,current,,,2
Smoking,Asthma,,former,,,1
Smoking,Asthma,morbidity,current,,,5
{PM},{COPD},,,0,,1
{PM},{COPD},,,100,,3
{HOUSEHOLD},Cataract,,wood,,,3
Diet low in fruits,Colon and rectum cancer,,,,100,0.5
Sleep,Gout,,,4,,3
Sleep,Gout,,,8,,1
Sleep,Gout,,,12,,2
{BMI},Aortic aneurysm,,obese,,,0.6
Dust,Leukemia,,,,50,1.5
""",
        tmrel=f"risk,lower,upper\n{SBP},105,115\n{AMBIENT},5,15\nSleep,7,9\nDust,20,20",
        pafs="risk,cause,location,val\nHigh alcohol use,Liver cancer,,0.1\n"
        "High alcohol use,Liver cancer,PER,0.3",
        mediation=f"risk,mediator,cause,val\n{BMI},{SBP},{IHD},0.5\nSmoking,{SBP},{IHD},0.25\n"
        f"{BMI},{GLUCOSE},{STROKE},1",
    )
    built = Built(folder, draws=0)
    return lambda risk, cause, measure="Deaths": built.row(risk=risk, cause=cause, measure=measure).paf


def from_mean_risk(mean_risk):
    return pytest.approx(1 - 1 / mean_risk, rel=1e-12)


def test_a_log_linear_risk_is_measured_from_the_tmrels_midpoint(pafs):
    assert pafs(SBP, IHD) == from_mean_risk(2 ** ((130 - 110) / 10))


def test_a_parent_causes_risk_holds_for_its_children_unless_they_have_their_own(pafs):
    assert pafs(SBP, "Intracerebral hemorrhage") == from_mean_risk(2)
    assert pafs(SBP, STROKE) == from_mean_risk(5)


def test_one_category_is_read_off_the_curve_and_another_has_its_own_risk(pafs):
    assert pafs("Smoking", LUNG) == from_mean_risk(0.5 + 0.25 * 11 + 0.25 * 5)


def test_exposure_on_the_safe_side_counts_as_the_tmrel(pafs):
    # The built-in TMREL is 340-350 g, so 145 g is two halvings short of it.
    assert pafs("Diet low in fruits", "Colon and rectum cancer") == from_mean_risk(0.5 * 4 + 0.5 * 1)


def test_a_risk_that_is_harmful_on_both_sides_has_no_safe_side(pafs):
    assert pafs("Sleep", "Gout") == from_mean_risk(2.5)


def test_a_negative_paf_is_kept(pafs):
    assert pafs(BMI, "Aortic aneurysm") == from_mean_risk(0.8)


def test_a_spread_without_weights_is_a_cut_lognormal(pafs):
    people = lognormal(40, 30)
    low, high = people.ppf([0.001, 0.999])
    area, _ = integrate.quad(lambda x: 1.5 ** (max(x - 20, 0) / 50) * people.pdf(x), low, high, points=[20])
    assert pafs("Dust", "Leukemia") == pytest.approx(1 - 0.998 / area, rel=1e-4)


def test_ambient_and_household_share_a_curve_and_add_up(pafs):
    # The curve is 1.2 at the TMREL of 10, 1.6 at 30 and 2.4 at 70. Mean exposure is 30 and 0.25 x 40.
    joint = 1 - 1.2 / (0.75 * 1.6 + 0.25 * 2.4)
    found = [pafs(risk, COPD) for risk in (AMBIENT, HOUSEHOLD, PM, "Air pollution")]
    assert found == pytest.approx([0.75 * joint, 0.25 * joint, joint, joint], rel=1e-12)


def test_household_pollution_can_also_have_a_risk_of_its_own(pafs):
    assert pafs(HOUSEHOLD, "Cataract", "YLDs") == pafs(PM, "Cataract", "YLDs") == from_mean_risk(1.5)


def test_mediation_applies_under_a_parent_that_holds_the_mediator(pafs):
    # Mean RRs: blood pressure 4, body mass 2 (half of its excess mediated), smoking 2 (a quarter).
    assert pafs(BMI, IHD) == from_mean_risk(2)
    assert pafs("Behavioral risks", IHD) == from_mean_risk(2)
    assert pafs("Metabolic risks", IHD) == from_mean_risk(4 * 1.5)
    assert pafs("All risk factors", IHD) == from_mean_risk(4 * 1.5 * 1.75)


def test_a_studys_factors_replace_the_built_in_ones_and_need_the_mediators_paf(pafs):
    # Glucose has no PAF for stroke here, and the built-in factor through blood pressure is replaced.
    assert pafs("Metabolic risks", STROKE) == from_mean_risk(5 * 2)


def test_a_paf_of_one_is_built_in_and_stays_one_in_its_parents(pafs):
    assert pafs(SBP, "Hypertensive heart disease") == 1
    assert pafs(GLUCOSE, DIABETES) == pafs("All risk factors", DIABETES) == 1


def test_the_most_specific_supplied_paf_wins(pafs):
    assert pafs("High alcohol use", "Liver cancer") == pytest.approx(0.3)


def test_risks_differ_by_measure_and_dalys_add_the_two(pafs):
    assert pafs("Smoking", "Asthma") == pafs("Smoking", "Asthma", "YLLs") == from_mean_risk(1.25)
    assert pafs("Smoking", "Asthma", "YLDs") == from_mean_risk(2)
    assert pafs("Smoking", "Asthma", "DALYs") == pytest.approx((0.2 * 300 + 0.5 * 600) / 900)


DISTRICT = "O'Brien {{ 1/0 }}"


@pytest.fixture(scope="module")
def totals(tmp_path_factory):
    """Smoking has RR 3 from age 40, so a share of 0.5 gives a PAF of 0.5 and a share of 0.125 one of 0.2."""
    rows, people = [], []
    for place in ("PER", "BOL", "ECU", DISTRICT, "South", "Chile", "Japan"):
        for sex in ("Male", "Female"):
            for age, deaths, population in (("0-39", 10, 6000), ("40-69", 100, 3000), ("70+", 200, 1000)):
                cell = {"location": place, "sex": sex, "age": age}
                rows += [burden(COPD, deaths, **cell), burden("All causes", 4 * deaths, **cell)]
                people.append({**cell, "year": 2020, "val": population})
    # Bolivia's young are known only from its all-age rows, and Ecuador's are not known at all.
    rows = [row for row in rows if row["age"] != "0-39" or row["location"] not in ("BOL", "ECU")]
    for sex in ("Male", "Female"):
        rows += [
            burden(COPD, 310, location="BOL", sex=sex),
            burden("All causes", 1240, location="BOL", sex=sex),
        ]
    rows += [burden(COPD, 620), burden(COPD, 5, year=2019), rows[0]]
    folder = write_study(
        tmp_path_factory.mktemp("totals") / "año's [study]",
        "years: [2020]",
        burden=pd.DataFrame(rows),
        population=pd.DataFrame(people),
        locations=f"location,parent\n{DISTRICT},Chile\nSouth,CHL",
        standard_population="age,val\n0-19,30\n20-39,30\n40-69,30\n70+,10",
        relative_risks=f"""\
risk,cause,age,category,val
Smoking,{COPD},40+,smoker,3
Secondhand smoke,{COPD},70+,exposed,2
""",
        exposure=f"""\
risk,location,sex,age,category,val
Smoking,PER,,,smoker,0.125
Smoking,PER,Male,,smoker,0.5
Smoking,BOL,,,smoker,0.5
Smoking,ECU,Male,,smoker,0.5
Smoking,{DISTRICT},,,smoker,0.5
Smoking,South,,,smoker,0.125
Secondhand smoke,PER,,,exposed,0
Secondhand smoke,BOL,,,exposed,0
Secondhand smoke,{DISTRICT},,,exposed,0
Secondhand smoke,South,,,exposed,0
""",
    )
    return Built(folder, draws=0)


def smoking(built, location, **keys):
    return built.row(**{"location": location, "risk": "Smoking", "cause": COPD} | keys)


def test_all_age_rates_and_pafs_divide_by_all_ages(totals):
    peru = smoking(totals, "Peru")
    assert peru.number == pytest.approx(0.5 * 300 + 0.2 * 300)
    assert peru.rate_per_100k == pytest.approx(210 / 20_000 * 1e5)
    assert peru.paf == pytest.approx(210 / 620)
    assert peru.is_complete


def test_a_pair_has_no_rows_at_ages_without_a_relative_risk(totals):
    assert set(totals.rows(risk="Smoking", age=None).age) == {"40-69", "70+", "All ages", "Age-standardized"}


def test_a_parent_cause_divides_by_its_own_burden_only_if_that_was_supplied(totals):
    whole, part = (
        smoking(totals, "Peru", cause=cause) for cause in ("All causes", "Chronic respiratory diseases")
    )
    assert (whole.paf, whole.is_complete) == (pytest.approx(210 / 2480), True)
    assert (part.paf, part.lacks) == (pytest.approx(210 / 620), "causes")


def test_age_standardising_uses_the_studys_own_standard_and_gives_rates_only(totals):
    men, both = (smoking(totals, "Peru", sex=sex, age="Age-standardized") for sex in ("Male", "Both"))
    assert men.rate_per_100k == pytest.approx(1e5 * (0.3 * 50 / 3000 + 0.1 * 100 / 1000))
    assert both.rate_per_100k == pytest.approx(1e5 * (0.3 * 70 / 6000 + 0.1 * 140 / 2000))
    assert both[["number", "paf"]].isna().all()


def test_ages_that_only_a_wide_row_holds_are_had_by_subtraction(totals):
    bolivia = smoking(totals, "Bolivia (Plurinational State of)")
    assert (bolivia.paf, bolivia.is_complete) == (pytest.approx(300 / 620), True)


def test_missing_exposure_is_null_and_marks_every_total_that_holds_it(totals):
    women = smoking(totals, "Ecuador", sex="Female", age="70+")
    assert women[["number", "rate_per_100k", "paf"]].isna().all()
    assert women.lacks == "exposure"
    assert smoking(totals, "Ecuador", sex="Male", age="70+").is_complete
    tobacco = smoking(totals, "Ecuador", sex="Male", age="70+", risk="Tobacco")
    assert (tobacco.number, tobacco.lacks) == (pytest.approx(100), "exposure")
    assert smoking(totals, "Ecuador").lacks == "exposure, ages"
    assert smoking(totals, "Andean Latin America", age="70+").lacks == "exposure"
    missing = totals.query("select distinct risk, iso3 from marts.exposure where val is null order by risk")
    assert missing.values.tolist() == [["Secondhand smoke", "ECU"], ["Smoking", "ECU"]]
    assert {
        "exposure_is_not_missing",
        "burden_covers_all_ages",
        "places_have_both_tables",
        "parts_hold_their_places_people",
    } == set(totals.warned())


def test_parent_places_sum_their_parts_and_say_when_they_lack_some(totals):
    andes = smoking(totals, "Andean Latin America", sex="Male", age="40-69")
    assert (andes.number, andes.population, andes.is_complete) == (pytest.approx(150), 9000, True)
    world = smoking(totals, "Global", sex="Male", age="40-69")
    assert (world.number, world.lacks) == (pytest.approx(150 + 50 + 20), "places")


def test_a_country_is_the_sum_of_its_own_districts(totals):
    chile = smoking(totals, "Chile")
    assert (chile.number, chile.is_complete) == (pytest.approx(0.5 * 600 + 0.2 * 600), True)
    assert smoking(totals, DISTRICT).number == pytest.approx(300)


def test_every_row_has_its_fate(totals):
    assert totals.fates("burden") == {
        "used": 12 * 3 + 12 + 8,
        "other place": 24,
        "finer rows are used": 1,
        "other year": 1,
        "duplicate": 1,
    }
    assert totals.fates("exposure")["used"] == 10
