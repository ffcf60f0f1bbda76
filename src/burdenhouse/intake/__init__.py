"""Private. Reading users' files into the raw layer."""
