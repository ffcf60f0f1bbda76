"""Private. Where each number in the marts came from. docs/trace.md says how it is put together."""
