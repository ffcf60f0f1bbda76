"""Tables as gzipped columns, which web/data.js reads.

The bytes are the length of a JSON header, the header, and then each column's codes. A column is stored a
byte at a time, all its lowest bytes first, because like bytes compress best side by side.
"""

import base64
import gzip
import json

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

_MANTISSAS = 90_000
_LOWEST_EXPONENT = -200
_NULL, _ZERO, _FIRST_NUMBER, _NEGATIVE = 0, 1, 2, 2**31


def as_text(content: bytes) -> str:
    """The same content gives the same text: there is no time in it."""
    return base64.b64encode(gzip.compress(content, compresslevel=4, mtime=0)).decode("ascii")


def pack(table: pa.Table) -> str:
    """Floats are numbers, and all other columns are labels. The rows' order makes no difference."""
    codes, columns = {}, []
    for name, column in zip(table.column_names, table.columns, strict=True):
        if pa.types.is_floating(column.type):
            codes[name] = number_codes(column.to_numpy())
            columns.append({"name": name, "bytes": 4})
        else:
            labels = pc.unique(column).sort()
            codes[name] = pc.index_in(column, value_set=labels).to_numpy().astype("<u4")
            size = max(1, ((len(labels) - 1).bit_length() + 7) // 8)
            columns.append({"name": name, "bytes": size, "labels": labels.to_pylist()})
    order = pc.sort_indices(pa.table(codes), sort_keys=[(name, "ascending") for name in codes]).to_numpy()
    header = json.dumps({"rows": len(order), "columns": columns}).encode()
    planes = [
        codes[column["name"]][order].view(np.uint8).reshape(-1, 4).T[: column["bytes"]].tobytes()
        for column in columns
    ]
    return as_text(b"".join([len(header).to_bytes(4, "little"), header, *planes]))


def number_codes(values: NDArray[np.float64]) -> NDArray[np.uint32]:
    """Five significant figures, which round to the same three as the value itself does."""
    is_known = np.isfinite(values)
    is_number = is_known & (np.abs(values) >= 10.0**_LOWEST_EXPONENT)
    sizes = np.where(is_number, np.abs(values), 1).astype(np.float64)
    exponents = np.floor(np.log10(sizes))
    exact = sizes / 10.0 ** (exponents - 4)
    mantissas = np.rint(exact)
    # 1.23496 must not become 1.2350, which would print as 1.24.
    is_false_tie = (mantissas % 100 == 50) & (np.abs(exact - mantissas) > 1e-7)
    mantissas += is_false_tie * np.sign(exact - mantissas)
    # A mantissa that has rounded up to 100,000 is the next exponent's first.
    codes = _FIRST_NUMBER + (exponents - _LOWEST_EXPONENT) * _MANTISSAS + mantissas - 10_000
    codes += _NEGATIVE * (values < 0)
    return np.where(is_number, codes, np.where(is_known, _ZERO, _NULL)).astype("<u4")
