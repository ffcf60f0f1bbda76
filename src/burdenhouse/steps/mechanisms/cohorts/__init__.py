"""Mechanisms that follow a birth cohort back through the years."""
