"""The finest disjoint cells of each pattern of bands."""

import pyarrow as pa

from burdenhouse.methods.bands import Band, finest_cells
from burdenhouse.steps.arrays import Relation

_SCHEMA = pa.schema(
    {
        "pattern_id": pa.int64(),
        "role": pa.string(),
        "sex": pa.string(),
        "age_start": pa.float64(),
        "age_end": pa.float64(),
        "band_id": pa.int32(),
        "sign": pa.int32(),
        "is_remainder": pa.bool_(),
    }
)


def tile_patterns(series: Relation, bands: Relation) -> pa.Table:
    """A row for each supplied band in a `cell`, each `gap`, and each `crossing` band."""
    band_of = {row[0]: Band(*row[1:]) for row in bands.select("band_id, sex, age_start, age_end").fetchall()}
    id_of = {band: band_id for band_id, band in band_of.items()}
    patterns = series.select("pattern_id, band_ids, possible_sex, possible_start, possible_end").distinct()
    rows: list[tuple[object, ...]] = []
    for pattern_id, band_ids, *possible in patterns.fetchall():
        tiling = finest_cells([band_of[band_id] for band_id in band_ids], Band(*possible))
        for cell in tiling.cells:
            terms = [(cell.source, 1), *((band, -1) for band in cell.minus)]
            rows += [
                (pattern_id, "cell", *cell.band, id_of[band], sign, bool(cell.minus)) for band, sign in terms
            ]
        rows += [(pattern_id, "gap", *gap, None, None, None) for gap in tiling.gaps]
        rows += [(pattern_id, "crossing", *band, id_of[band], None, None) for band in tiling.crossing]
    return pa.Table.from_pylist([dict(zip(_SCHEMA.names, row, strict=True)) for row in rows], _SCHEMA)
