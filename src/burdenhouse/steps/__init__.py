"""Private. What the dbt Python models call: tables in, one method, a table out."""
