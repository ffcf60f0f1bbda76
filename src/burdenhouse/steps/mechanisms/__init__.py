"""Risks with methods of their own. docs/architecture.md says how a mechanism is put together."""
