"""Private. Running the dbt models that hold draws, a few places at a time."""
