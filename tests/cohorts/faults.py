"""Rows of `persistence` with something wrong, and the rows that each expectation must name."""

TABLES = {
    "persistence": """\
risk,years_later,val
Bullying victimization,1,45
Bullying victimization,2,0.3
Bullying victimization,2,0.4
Smoking,1,0.9
"""
}
ROWS = {
    "persistence_is_sound": "inputs/persistence.csv, row 2",
    "persistence_agrees": "inputs/persistence.csv, rows 3-4",
    "persistence_has_a_mechanism": "inputs/persistence.csv, row 5",
}
NAMES = set(ROWS)
