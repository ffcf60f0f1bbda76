"""Private. Building, guarding, publishing and opening the warehouse."""
