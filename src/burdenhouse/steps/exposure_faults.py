"""Exposure that only its draws show to be unusable, which no expectation can see beforehand."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import pyarrow as pa

from burdenhouse.methods.ensemble import UnfittedError
from burdenhouse.methods.risk_functions import ImplausibleRiskError

_Member = TypeVar("_Member")
_Result = TypeVar("_Result")
_FAULTS = (UnfittedError, ImplausibleRiskError)


class ExposureError(Exception):
    """`keys` are the exposure's place, group and risk, and its variant if it is a scenario's."""

    def __init__(self, message: str, keys: dict[str, int], is_unfitted: bool) -> None:
        super().__init__(message, keys, is_unfitted)
        self.message, self.keys, self.is_unfitted = message, keys, is_unfitted


def naming_faults(
    compute: Callable[[Sequence[_Member]], _Result],
    members: Sequence[_Member],
    exposure_ids: Sequence[int],
    exposures: pa.Table,
) -> _Result:
    """`compute(members)`. If that fails, each is tried alone to find the exposure at fault."""
    try:
        return compute(members)
    except _FAULTS:
        for member, exposure_id in zip(members, exposure_ids, strict=True):
            try:
                compute([member])
            except _FAULTS as error:
                (row,) = exposures.filter(exposures["exposure_id"].to_numpy() == exposure_id).to_pylist()
                names = row.keys() & {"place_year_id", "group_id", "risk_id", "variant_id"}
                keys = {name: row[name] for name in sorted(names)}
                raise ExposureError(str(error), keys, isinstance(error, UnfittedError)) from None
        raise
