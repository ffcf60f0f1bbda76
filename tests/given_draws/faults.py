"""The expectations on draws in columns that have a failing case."""

NAMES = {"rows_have_enough_draws", "given_draws_are_possible"}
