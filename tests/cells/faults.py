"""Cells and temperatures with something wrong, and the rows that each expectation must name for them."""

CELLS, DAYS, SURFACES = (
    f"inputs/{name}.csv" for name in ("grid_cells", "daily_temperatures", "temperature_risks")
)

BAD_VALUES = {
    "grid_cells": """\
risk,location,year,cell,population,val,lower,upper
Ambient ozone pollution,PER,,a,1,40,,
Ambient ozone pollution,PER,,a,1,40,,
Ambient ozone pollution,CHL,,a,1,40,,
Ambient ozone pollution,CHL,2020,b,1,40,,
Ambient ozone pollution,BOL,,a,0,40,,
Ambient ozone pollution,ECU,,a,1,-9999,,
Ambient ozone pollution,ECU,,b,-1,40,,
Ambient ozone pollution,ECU,,c,1,40,80,90
Minimum-mortality temperature,ECU,,a,1,20,,
""",
    "daily_temperatures": """\
location,year,cell,date,zone,population,val
PER,,,,10,1,290
CHL,,,,,1,20
BOL,,,,10,1,20
BOL,,,,10,1,20
ECU,,,,10,1,20
ECU,2020,,,10,1,20
COL,2020,a,2020-07-01,,1,20
""",
    "temperature_risks": """\
cause,zone,level,val
Drowning,10,0,-0.2
Drowning,10,10,1
Drowning,10,10,1.5
Drowning,10,20,2
Stroke,10,0,1
Stroke,10,10,1
""",
}
VALUE_FAULTS = {
    "cells_are_given_once": f"{CELLS}, rows 2-3",
    "cells_have_years_or_none": f"{CELLS}, row 4",
    "cells_have_people": f"{CELLS}, row 6",
    "cell_exposure_is_possible": f"{CELLS}, row 7",
    "cell_populations_are_possible": f"{CELLS}, row 8",
    "cell_intervals_are_sound": f"{CELLS}, row 9",
    "cells_are_of_a_risk": f"{CELLS}, row 10",
    "temperatures_are_in_celsius": f"{DAYS}, row 2",
    "temperature_has_one_form": f"{DAYS}, row 3",
    "days_are_given_once": f"{DAYS}, rows 4-5",
    "days_have_one_layout": f"{DAYS}, row 6",
    "cells_have_a_year_of_days": f"{DAYS}, row 8",
    "surface_is_a_ratio_in_celsius": f"{SURFACES}, row 2",
    "surface_points_agree": f"{SURFACES}, rows 3-4",
    "surfaces_have_the_same_points": f"{SURFACES}, row 5",
}
#: The sound study has a cell that is far from any zone.
NAMES = {*VALUE_FAULTS, "annual_means_are_near_a_zone"}
