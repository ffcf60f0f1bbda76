"""SQL that tells whether a mart's row moved, and whether it lists a changed row."""

from burdenhouse.trace.lineage.marts import MARTS

CHANGED = "inputs/*/changed.csv"
#: They say where a row is in its file, which differs between the builds or copies that are compared.
_POSITIONS = ("record_id", "row_number", "observation_id", "path")
_IN_PLACE_OF_POSITIONS = {
    "evidence_rows": "study_id",
    "exposure_observations": "risk location year definition is_outlier",
    "disease_observations": "cause location sex age",
}


def name_of(mart):
    keys = [key for key in MARTS[mart].keys.split() if key not in _POSITIONS]
    return f"concat_ws('|', {', '.join(keys + _IN_PLACE_OF_POSITIONS.get(mart, '').split())})"


def moved_columns(connection, mart):
    """The names of the numbers that differ between the rows `own` and `first`."""
    rows = connection.sql(f"from marts.{mart}")
    numbers = [name for name, kind in zip(rows.columns, rows.types, strict=True) if kind == "DOUBLE"]
    moved = ", ".join(
        f"if(abs(own.{name} - first.{name}) > 1e-11 * (1 + abs(first.{name})), '{name}', null)"
        for name in numbers
    )
    return f"list_distinct([{moved}]::varchar[])"


def listings(mart):
    """By name, the `roles` that changed rows have in it, and those of them that are `exact_roles`."""
    return f"""
        select {name_of(mart)} as name, list(role) as roles, list(role) filter (where is_exact) as exact_roles
        from audit.estimates_using('{mart}', '{CHANGED}') group by all
    """
