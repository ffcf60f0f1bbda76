"""How large an input may be. Each limit lies above real use, and is checked before the work it bounds."""

from burdenhouse.problems import InputError, Problem

FILE_BYTES = 20 * 10**9
#: A workbook, and any table in a zip that is not text, is held whole in memory.
HELD_BYTES = 10**9
WORKBOOK_CELLS = 50_000_000
#: Tables pack some 3 to 30 times. Small files are let through however well they pack.
PACKING_RATIO, SMALL_BYTES = 200, 100 * 10**6
ZIP_MEMBERS = 10_000
ROWS = 200_000_000
COLUMNS = 40_000
DRAWS = 5_000
RAGGED_ROWS = 10_000
YAML_BYTES = 10**6
YAML_DEPTH = 20
#: Counted with each alias written out.
YAML_VALUES = 200_000

_SPLIT = "Split it into several files in one folder, or leave out what the study does not need."


def past_limit(place: str, what: str, limit: int, mend: str = _SPLIT) -> InputError:
    return InputError([Problem(place, f"it is past the limit of {limit:,} {what}.", mend)])


def check(place: str, what: str, found: int, limit: int, mend: str = _SPLIT) -> None:
    if found > limit:
        raise past_limit(place, what, limit, mend)


def most_unpacked(packed_bytes: int, ceiling: int) -> int:
    return min(ceiling, max(SMALL_BYTES, PACKING_RATIO * packed_bytes))


def check_unpacked(place: str, found: int, limit: int) -> None:
    mend = "If it really is a table, unpack it or save it as CSV, in several files if need be."
    check(place, "bytes unpacked, for a file of its size", found, limit, mend)
