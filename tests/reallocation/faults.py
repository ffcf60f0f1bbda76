"""Inputs to reallocation with something wrong, and the rows that each expectation must name for them."""

from alcohol import faults as drinking

SHARES, VICTIMS = "inputs/fracture_shares.csv", "inputs/drink_driving_victims.csv"
CARS, BONE = "Motor vehicle road injuries", "Low bone mineral density"

BAD_VALUES = {
    "fracture_shares": """
        cause,fracture,val
        Falls,Hip fracture,45
        Falls,Drowning,0.1
        Falls,Non-hip fracture,0.1
        Falls,Non-hip fracture,0.2
        """,
    "drink_driving_victims": f"cause,sex,val,deaths_per_crash\n{CARS},Male,70,\n{CARS},Female,0.3,0.2",
}
VALUE_FAULTS = {
    "fracture_share_is_a_fraction": f"{SHARES}, row 2",
    "fracture_share_names_a_fracture": f"{SHARES}, row 3",
    "reallocation_duplicates_agree": f"{SHARES}, rows 4-5",
    "victim_share_is_a_fraction": f"{VICTIMS}, row 2",
    "deaths_per_crash_are_possible": f"{VICTIMS}, row 3",
}

_CAUSES = ("Falls", CARS, "Cirrhosis due to alcohol")
#: With the faults of drinking, which need the same stage of a build.
MISMATCHED = {
    "population": drinking.POPULATION,
    "burden": "location,year,sex,age,cause,measure,metric,val\n"
    + drinking.BURDEN
    + "".join(f"BRA,2020,Both,20+,{cause},DALYs,Number,10\n" for cause in _CAUSES),
    "exposure": drinking.EXPOSURE
    + f"{BONE},BRA,,,800,\nReference SD of bone density,BRA,,,0.12,\nHigh fasting plasma glucose,BRA,,,6,",
    "relative_risks": "risk,cause,age,category,per,val\nSmoking,Hip fracture,65+,current,,1.8\n"
    + drinking.RELATIVE_RISKS
    + "".join(
        f"{drinking.DOSE},{cause},,,10,1.1\n"
        for cause in (CARS, "Cirrhosis and other chronic liver diseases")
    ),
    "tmrel": f"risk,age,lower,upper\n{drinking.TMREL}{BONE},,1.1,1.1",
    "fracture_shares": f"""
        cause,fracture,age,val
        Falls,Hip fracture,,0.6
        Falls,Non-hip fracture,,0.5
        {CARS},Hip fracture,65+,0.1
        """,
    "drink_driving_victims": f"""
        cause,driver_sex,driver_age,age,val,deaths_per_crash
        {CARS},Male,young,,1,
        {CARS},Male,,,0.5,
        {CARS},Female,,0-19,0.5,1.1
        {CARS},Female,,20+,0.5,1.2
        {CARS},,,0-24,1,
        """,
}
MATCHING_FAULTS = {
    "fracture_shares_sum_to_at_most_one": f"{SHARES}, rows 2-3",
    "fracture_shares_fit_the_burden": f"{SHARES}, row 4",
    "fracture_risks_fit_the_burden": "inputs/relative_risks.csv, row 2",
    "sub_causes_are_all_there": None,
}
FAULTS = (
    "`Reference SD of bone density` cannot be in one unit in Brazil",
    "`driver_age` 'young' cannot be read",
    "shares of victims sum to 0.5, not 1",
    "`deaths_per_crash` differ",
    "cut across the burden's",
)
NAMES = {*VALUE_FAULTS, *MATCHING_FAULTS}
