"""Other exposures, and the PAFs that they would have."""
