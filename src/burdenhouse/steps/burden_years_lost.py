"""The years of life lost by a death in each band."""

import pyarrow as pa

from burdenhouse.methods.bands import BOTH
from burdenhouse.methods.life_lost import years_per_death
from burdenhouse.steps.arrays import Relation, numbers, tables_by

_SCHEMA = pa.schema(
    {
        "sex": pa.string(),
        "age_start": pa.float64(),
        "age_end": pa.float64(),
        "life_table_sex": pa.string(),
        "years_per_death": pa.float64(),
    }
)


def years_lost_by_band(tilings: Relation, life_table: Relation) -> pa.Table:
    """No rows without a life table, and null years for a sex that it lacks."""
    tables = {
        sex: numbers(rows, "age", "life_expectancy")
        for sex, rows in tables_by(life_table, "sex", "age").items()
    }
    bands = tilings.filter("role = 'cell'").select("sex, age_start, age_end").distinct().fetchall()
    rows = []
    for sex, start, end in bands if tables else []:
        row = {"sex": sex, "age_start": start, "age_end": end}
        if (table_sex := sex if sex in tables else BOTH) in tables:
            ages, expectancy = tables[table_sex]
            row |= {
                "life_table_sex": table_sex,
                "years_per_death": years_per_death(ages, expectancy, start, end),
            }
        rows.append(row)
    return pa.Table.from_pylist(rows, _SCHEMA)
