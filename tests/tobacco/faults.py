"""Tobacco inputs with something wrong, and the rows that each expectation must name for them."""

from tobacco.smoking_study import AMOUNT, HEART, PACK_YEARS, YEARS_QUIT

SUPPLY = "inputs/tobacco_supply.csv"

BAD_VALUES = {
    "tobacco_supply": """\
location,year,source,val
PER,2010,sales,900
PER,2010,Sales,950
ECU,2010,sales,4000000000
CHL,2010,sales,2.5
Andean Latin America,2010,sales,900
""",
    "exposure": f"""\
risk,location,category,val
{AMOUNT},PER,,4000
Age at smoking initiation,PER,,1985
{PACK_YEARS},PER,heavy,0.2
{PACK_YEARS},ECU,,20
""",
}
VALUE_FAULTS = {
    "tobacco_supply_duplicates_agree": f"{SUPPLY}, rows 2-3",
    "tobacco_supply_is_per_adult": f"{SUPPLY}, rows 4-5",
    "tobacco_supply_is_for_a_country_or_part": f"{SUPPLY}, row 6",
    "smoking_indicators_are_plausible_means": "inputs/exposure.csv, rows 2-4",
}

MISMATCHED_SETTINGS = "{years: [2020], draws: 0}"
MISMATCHED = {
    "population": """\
location,year,sex,age,val
PER,2020,Both,15+,1000
PER,2010,Both,15+,900
PER,2010,Both,15+,800
""",
    "burden": "location,year,sex,age,cause,measure,metric,val\n"
    + "\n".join(
        f"PER,2020,Both,15+,{cause},YLDs,Number,10" for cause in (HEART, "Asthma", "Cataract", "Gout")
    ),
    "exposure": f"""\
risk,location,category,val
Smoking,PER,current,0.2
Smoking,PER,occasional,0.1
{AMOUNT},PER,,10
""",
    "tobacco_supply": "location,year,source,val\nPER,2019,old,900\nPER,2020,new,800\nPER,2018,old,30",
    "relative_risks": f"""\
risk,cause,level,category,val
{AMOUNT},{HEART},0,,1
{AMOUNT},{HEART},50,,3
{PACK_YEARS},{HEART},0,,1
{PACK_YEARS},{HEART},50,,3
{AMOUNT},Asthma,5,,1.5
{AMOUNT},Asthma,50,,3
{YEARS_QUIT},Cataract,0,,1
{YEARS_QUIT},Cataract,30,,0.4
{AMOUNT},Gout,,heavy,2
""",
}
MATCHING_FAULTS = {
    "smokers_population_is_sound": "inputs/population.csv, rows 3-4",
    "tobacco_supply_has_no_outliers": f"{SUPPLY}, row 4",
    "tobacco_sources_are_linked": None,
}
#: What `mechanisms_can_run` must say.
MECHANISM_FAULTS = (
    f"{HEART} has curves for both",
    "starts above 0",
    "moves away from 1",
    "needs a curve",
    "its categories must be among current, former, never",
)

NAMES = {*VALUE_FAULTS, *MATCHING_FAULTS}
