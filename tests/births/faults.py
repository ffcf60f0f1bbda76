"""Bad inputs of `births`, and what must be said of them."""

BAD_EXPOSURE = ["Birthweight,PER,3.2", "Neonatal death rate,PER,12"]
#: The rows that each expectation names.
VALUE_FAULTS = {
    "birth_means_are_in_their_units": "inputs/exposure.csv, row 2",
    "neonatal_death_rates_are_in_their_unit": "inputs/exposure.csv, row 3",
}
NAMES = set(VALUE_FAULTS)
