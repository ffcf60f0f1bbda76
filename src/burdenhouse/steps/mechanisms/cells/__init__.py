"""Risks whose PAFs are taken in grid cells. docs/mechanisms/cells.md has the method."""
