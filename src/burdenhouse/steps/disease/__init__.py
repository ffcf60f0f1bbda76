"""The disease models, between tables and arrays."""
