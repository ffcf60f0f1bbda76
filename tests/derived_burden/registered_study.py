"""A simulated study whose burden comes from a death register, surveys and a life table."""

URI, OTITIS, IHD = "Upper respiratory infections", "Otitis media", "Ischemic heart disease"
SETTINGS = "draws: 1000\nyears: [2019, 2020]"

#: Deaths fall evenly up to age 120, so life expectancy is half of the years until then.
LIFE_TABLE = "age,life_expectancy\n" + "".join(f"{age},{(120 - age) / 2}\n" for age in range(0, 120, 5))

#: Chile's deaths from heart disease, each within 20%, and its totals' shares: 15%, 18% and 14%.
_HEART = "".join(
    f"CHL,2020,{sex},{age},{IHD},Deaths,Number,{val},{val * (1 - share)},{val * (1 + share)}\n"
    for sex, age, val, share in [
        *((sex, age, 100, 0.2) for sex in ("Male", "Female") for age in ("60-64", "65-69", "80+")),
        ("Male", "All ages", 300, 0.15),
        ("Female", "All ages", 300, 0.18),
        ("Both", "All ages", 600, 0.14),
    ]
)

TABLES = {
    "pafs": "risk,cause,location,val\n"
    + "".join(f"Smoking,All causes,{place},0.5\n" for place in ("PER", "CHL", "ECU")),
    "population": "location,year,sex,age,val\n"
    + "".join(f"{place},2020,Male,60-64,200000\n" for place in ("PER", "CHL", "ECU")),
    "reference_life_table": LIFE_TABLE + "0,60\n",
    "burden": f"""\
location,year,sex,age,cause,measure,metric,val,lower,upper
{_HEART}\
CHL,2020,Male,60-64,Asthma,Deaths,Number,10,8,12
CHL,2020,Male,65-69,Asthma,Deaths,Number,20,10,30
CHL,2020,Male,60-64,Asthma,YLLs,Number,111,,
CHL,2020,Male,60-64,Asthma,YLDs,Number,7,,
CHL,2020,Male,60-64,Malaria,Deaths,Number,2,,
CHL,2020,Male,60-64,Malaria,DALYs,Number,99,,
CHL,2020,Male,60-64,Measles,Deaths,Number,50,49,51
CHL,2020,Male,65-69,Measles,Deaths,Number,50,49,51
CHL,2020,Male,All ages,Measles,Deaths,Number,100,50,150
CHL,2020,Male,50-69,Tetanus,Deaths,Number,1,,
CHL,2020,Male,60-64,Stroke,YLLs,Number,900,,
CHL,2020,Male,60-64,Stroke,YLDs,Number,100,,
CHL,2020,Male,60-64,Ischemic stroke,Deaths,Number,10,,
""",
    "cause_codes": f"""\
cause,code
Stroke,I60-I69
Ischemic stroke,"I63.0-I63.9, I65.0-I66X"
{IHD},I20 \u2013 I25
Respiratory infections and tuberculosis,J00-J22
Asthma,J45
""",
    "deaths_by_code": """\
location,year,sex,age,code,val
PER,2020,Male,60-64,I63.9,30
PER,2020,Male,60-64,i669,4
PER,2020,Male,60-64,I64,6
PER,2020,Male,60-64,I25.9,50
PER,2020,Male,80+,I25.9,70
PER,2020,Both,All ages,I259,120
PER,2020,Male,60-64,J02.0,1
PER,2020,Male,60-64,J02,2
PER,2020,Male,60-64,J06.9,1
PER,2020,Male,<1,H66.9,8
PER,2020,Male,60-64,R99,9
PER,2020,Male,60-64,I63,40
CHL,2020,Male,60-64,I21,1000
BOL,2020,Male,60-64,I21,5
PER,2001,Male,60-64,I21,5
PER,2020,Male,60-64,J36X,2
""",
    "prevalence": f"""\
location,year,sex,age,cause,sequela,measure,metric,val,lower,upper,recall_days
PER,2020,Male,60-64,{URI},,Two-week period prevalence,,18%,,,14
CHL,2020,Male,60-64,{URI},,Prevalence,Rate,5000,,,
CHL,2020,Male,60-64,{URI},,Prevalence,Number,10000,,,
CHL,2020,Male,60-64,{URI},,Prevalence,Number,10000,,,
CHL,2020,Male,60-64,{URI},,Prevalence,Percent,0.3,,,
CHL,2020,Male,60-64,{URI},,Incidence,Number,99999,,,
PER,2020,Male,60-64,{OTITIS},Acute,,Number,1000,,,
PER,2020,Male,60-64,{OTITIS},chronic,,Number,500,,,
PER,2020,Male,60-64,{IHD},,,Number,1000,800,1200,
CHL,2020,Male,60-64,Asthma,,,Number,1000,,,
CHL,2020,Male,60-64,Malaria,,,Number,100,,,
PER,2020,Male,60-64,Gout,,,Number,100,,,
ECU,2019,Male,60-64,Malaria,,,Number,100,,,
""",
    "severity_splits": f"""\
cause,part_of,sequela,val
{OTITIS},chronic,mild hearing loss,0.8
{OTITIS},chronic,moderate hearing loss,0.2
Gout,acute,severe,1
""",
    "disability_weights": f"""\
cause,sequela,val,lower,upper
{OTITIS},Moderate hearing loss,0.05,,
{IHD},,0.1,0.08,0.12
Asthma,,0.04,,
Malaria,,0.02,,
Gout,severe,0.3,,
""",
}

#: Rows of `int_modelled_prevalence`, as (ISO3 code, year, cause, ages, val, lower, upper), for men.
MODELLED = [
    ("PER", 2020, "Asthma", (60, 65), 0.1, 0.05, 0.15),
    ("PER", 2020, "Asthma", (0, 1), 0, 0, 0),
    ("PER", 2020, URI, (60, 65), 0.9, 0.8, 1.0),
]
