"""Inputs to drinking with something wrong. The part has no expectations of its own: these are its faults."""

import textwrap

IHD, DOSE = "Ischemic heart disease", "Alcohol per drinker"
PLACES = ("PER", "ECU", "BOL", "ARG", "URY", "BRA")

BURDEN = "".join(f"{place},2020,Both,20+,{IHD},DALYs,Number,10\n" for place in PLACES)
POPULATION = "location,year,sex,age,val\n" + "".join(f"{place},2020,Both,20+,1000\n" for place in PLACES)
EXPOSURE = textwrap.dedent("""\
    risk,location,age,category,val,sd
    Alcohol supply,PER,20+,,6000,
    Current alcohol drinkers,JPN,,current,0.5,
    Alcohol drunk abroad,JPN,,,-1,
    Alcohol supply,ECU,20+,,2,
    Alcohol drunk by visitors,ECU,20+,,3,
    Alcohol supply,BOL,20+,,2,
    Unrecorded alcohol,BOL,,,1,
    Alcohol supply,ARG,20+,,2,
    Current alcohol drinkers,ARG,20+,,0,
    Alcohol supply,URY,,,2,
    Alcohol supply,BRA,20+,,2,
    """) + "".join(f"Current alcohol drinkers,{place},,,0.5,\n{DOSE},{place},,,10,\n" for place in PLACES)
RELATIVE_RISKS = f"{DOSE},{IHD},,,10,1.1\n"
TMREL = "High alcohol use,20-24,0,5\n"

FAULTS = (
    "`Alcohol supply` is too high",
    "`Current alcohol drinkers` has a `category`",
    "`Alcohol drunk abroad` is negative",
    "`Alcohol drunk by visitors` exceeds the supply in Ecuador",
    "`Unrecorded alcohol` reaches 1 in Bolivia",
    "Argentina has a supply, but nobody who drinks",
    "these TMRELs are finer than the burden",
)
NAMES = set()
