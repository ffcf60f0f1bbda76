"""Private. Pure array code: no files, SQL or dbt."""
