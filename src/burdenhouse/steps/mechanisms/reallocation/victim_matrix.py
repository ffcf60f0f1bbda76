"""Reading and checking `drink_driving_victims`."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from burdenhouse.intake.labels import NotNeededError, UnreadableError, read_age
from burdenhouse.methods.arrays import Floats
from burdenhouse.steps.arrays import Relation, Row
from burdenhouse.steps.mechanisms.bands import Group, covers, most_specific, overlap
from burdenhouse.steps.mechanisms.results import Results
from burdenhouse.steps.mechanisms.rows import rows_of

_ROUNDING = 0.01


class VictimMatrix:
    """One cause's rows in one place, laid over the burden's groups."""

    def __init__(
        self, drivers: Sequence[Row], groups: Sequence[Group], results: Results, risk_id: int
    ) -> None:
        victims = [row for driver in drivers for row in driver["victims"]]
        bands = sorted({_band(row) for row in victims})
        #: [bands, groups]: whether a band of victims holds the group, or lies inside it.
        self.holds: Floats = np.array([[_nests(band, group) for group in groups] for band in bands], float)
        #: [groups, bands]: deaths per crash x share of victims. It is all 0 for drivers with no rows.
        self.passed: Floats = np.zeros((len(groups), len(bands)))
        self.record_ids: list[list[int]] = []
        for passed, group in zip(self.passed, groups, strict=True):
            rows = [row for driver in most_specific(drivers, group) for row in driver["victims"]]
            total = sum(row["val"] for row in rows)
            for row in rows:
                passed[bands.index(_band(row))] += row["deaths_per_crash"] * row["val"] / total
            self.record_ids.append([row["record_id"] for row in rows])
        cut = {
            band for band in bands if any(overlap(band, each) and not _nests(band, each) for each in groups)
        }
        if cut:
            message = (
                "these victims' ages and sexes cut across the burden's. Give them in the burden's groups."
            )
            results.fault(risk_id, message, [row["record_id"] for row in victims if _band(row) in cut])


def read_drivers(matrix: Relation, results: Results, risk_id: int) -> dict[tuple[int, int | None], list[Row]]:
    """By the ids of cause and place (None: all): each band of drivers, with its rows as `victims`."""
    by_drivers = defaultdict(list)
    for row in rows_of(matrix):
        try:
            start, end = read_age(row["driver_age"])
        except (UnreadableError, NotNeededError):
            message = f"`driver_age` {row['driver_age']!r} cannot be read. Write it like 25-29 or 65+."
            results.fault(risk_id, message, [row["record_id"]])
        else:
            by_drivers[row["cause_id"], row["location_id"], row["driver_sex"], start, end].append(row)
    drivers = defaultdict(list)
    for (cause_id, location_id, sex, start, end), rows in by_drivers.items():
        record_ids, total = [row["record_id"] for row in rows], sum(row["val"] for row in rows)
        if abs(total - 1) > _ROUNDING:
            message = (
                f"these drivers' shares of victims sum to {total:.3g}, not 1. List all, the drivers included."
            )
            results.fault(risk_id, message, record_ids)
        elif len({row["deaths_per_crash"] for row in rows}) > 1:
            message = "these drivers' `deaths_per_crash` differ. Give the same in each of their rows."
            results.fault(risk_id, message, record_ids)
        else:
            victims = sorted(rows, key=_band)
            drivers[cause_id, location_id].append(
                {"sex": sex, "age_start": start, "age_end": end, "victims": victims}
            )
    return dict(drivers)


def _band(row: Row) -> Group:
    return Group(row["sex"], row["age_start"], row["age_end"])


def _nests(one: Group, other: Group) -> bool:
    return any(
        covers({"sex": outer.sex, "age_start": outer.start, "age_end": outer.end}, inner)
        for outer, inner in ((one, other), (other, one))
    )
