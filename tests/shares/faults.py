"""Bad inputs of `shares`, and what must be said of them."""

BAD_EXPOSURE = ["Height-for-age z-score,PER,-130"]
BAD_OVERLAP = """\
age,stunting,wasting,underweight,val
2-4,none,none,none,1
2-4,none,none,none,1.1
12-23 months,none,none,sever,1
6-11 months,none,none,none,0.5
"""
#: The rows that each expectation names.
VALUE_FAULTS = {
    "cut_means_are_in_their_units": "inputs/exposure.csv, row 4",
    "growth_overlap_has_no_rivals": "inputs/growth_overlap.csv, rows 2-3",
    "growth_overlap_has_possible_values": "inputs/growth_overlap.csv, row 4",
    "growth_overlap_holds_everyone": "inputs/growth_overlap.csv, row 5",
}
NAMES = set(VALUE_FAULTS)
