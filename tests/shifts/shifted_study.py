"""A small simulated study of women. Peru has every input, and Chile has other forms of them or none."""

import pandas as pd

PRESSURE, GLUCOSE, MASS = (
    "High systolic blood pressure",
    "High fasting plasma glucose",
    "High body-mass index",
)
SODIUM, LEAD, IRON, FRUIT, OWN = (
    "Diet high in sodium",
    "Lead exposure",
    "Iron deficiency",
    "Diet low in fruits",
    "Stress",
)
HEART, STROKE, ANEURYSM = "Ischemic heart disease", "Ischemic stroke", "Aortic aneurysm"
HYPERTENSIVE, KIDNEY = "Hypertensive heart disease", "Chronic kidney disease due to hypertension"
FLUTTER, ENDOCARDITIS = "Atrial fibrillation and flutter", "Endocarditis"
DISABILITY = "Idiopathic developmental intellectual disability"
BLEEDING, ECTOPIC, ANAEMIA = "Maternal hemorrhage", "Ectopic pregnancy", "Dietary iron deficiency"

_AGES = {
    **dict.fromkeys(
        (HEART, STROKE, ANEURYSM, HYPERTENSIVE, KIDNEY, FLUTTER, ENDOCARDITIS), ("20-24", "60-64")
    ),
    DISABILITY: ("5-9", "60-64"),
    **dict.fromkeys((BLEEDING, ECTOPIC, ANAEMIA), ("20-24",)),
}
SETTINGS = "years: [2021]\ndraws: 0\n"
TABLES = {
    "burden": pd.DataFrame(
        [(place, age, cause) for place in ("PER", "CHL") for cause, ages in _AGES.items() for age in ages],
        columns=["location", "age", "cause"],
    ).assign(year=2021, sex="Female", measure="YLDs", metric="Number", val=100),
    "risks": f"risk,parent\n{OWN},Behavioral risks",
    "exposure": f"""\
risk,location,year,age,category,level,val,sd
{PRESSURE},PER,2021,,,,135,18
{PRESSURE},CHL,2021,,,,130,
{GLUCOSE},PER,2021,,,,6,
{GLUCOSE},CHL,2021,,,,6,
{MASS},PER,2021,,,,26.5,
{MASS},CHL,2021,,,,26.5,
{SODIUM},PER,2021,,,,4,1.2
{FRUIT},PER,2021,,,,145,
{FRUIT},CHL,2021,,,,145,
{OWN},PER,2021,,calm,0,0.75,
{OWN},PER,2021,,tense,2,0.25,
{OWN},CHL,2021,,,,1,
Blood lead,PER,1970,,,,20,10
Blood lead,PER,2000,,,,8,4
Blood lead,PER,2021,,,,3,1.5
Blood lead,CHL,2000,,,,4,
Blood lead,CHL,2021,,,,4,
Bone lead,CHL,2021,,,,20,
Intellectual disability prevalence,PER,2021,,,,0.015,
Haemoglobin,PER,2021,,,,120,12
Haemoglobin,CHL,2021,,,,110,
Haemoglobin without iron deficiency,CHL,2021,,,,130,
""",
    "relative_risks": f"""\
risk,cause,age,level,per,val
{PRESSURE},{HEART},25+,,10,1.4
{PRESSURE},{ANEURYSM},25+,,10,1.2
{PRESSURE},{ENDOCARDITIS},25+,,10,1.1
{PRESSURE},Stroke,25+,100,,1
{PRESSURE},Stroke,25+,120,,1.2
{PRESSURE},Stroke,25+,160,,3
{PRESSURE},Stroke,25+,240,,4
Shifted systolic blood pressure,{HYPERTENSIVE},25+,,10,1.8
{GLUCOSE},{HEART},25+,,1,1.2
{MASS},{HEART},25+,,5,1.5
{MASS},{ANEURYSM},25+,,5,1.2
{SODIUM},{ANEURYSM},25+,,1,1
Haemoglobin,{BLEEDING},,,10,0.8
""",
    "tmrel": f"risk,lower,upper\nHaemoglobin,135,135\n{OWN},0,0",
    "shifts": f"""\
risk,mediator,per,val
{SODIUM},{PRESSURE},1,2
{FRUIT},{PRESSURE},100,-1
{OWN},{PRESSURE},1,3
{OWN},{GLUCOSE},1,0.5
Smoking,IQ loss,1,1
""",
    "mediation": f"risk,mediator,cause,val\n{SODIUM},{PRESSURE},{STROKE},0.5",
    "mediation_effects": f"""\
risk,mediator,cause,rr,adjusted_rr,adjusted_rr_lower,adjusted_rr_upper,mediator_rr,per,shift
{MASS},{PRESSURE},{HEART},1.5,1.3,,,,,
{MASS},{GLUCOSE},{HEART},1.5,,,,1.21,1,0.5
{MASS},{PRESSURE},{ANEURYSM},1.2,1.19,1.1,1.3,,,
{MASS},{GLUCOSE},Gout,1.2,,,,2,1,1
""",
}
