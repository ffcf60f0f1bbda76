"""The mechanisms that work on shares."""
