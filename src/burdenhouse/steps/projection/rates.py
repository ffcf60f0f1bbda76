"""The burden that the base year's people would have in each later year: trends, ratios of risk and lags."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.projection import lagged

# In place of a row of the impacts' draws.
_UNCHANGED, _MISSING = -1, -2


class Exposure(NamedTuple):
    """One scenario in one place. Its arrays are [years, rows of burden]."""

    #: Rows of the impacts' draws.
    impacts: NDArray[np.intp]
    lacks_exposure: NDArray[np.bool_]

    @classmethod
    def held(
        cls,
        impacts: pa.Table | None,
        impact_ids: NDArray[np.integer],
        row_ids: NDArray[np.integer],
        exposure_years: NDArray[np.integer],
        years: NDArray[np.integer],
    ) -> "Exposure":
        """Each of `exposure_years` holds until the next. All the ids and years are in order."""
        positions = np.full((len(exposure_years), len(row_ids)), _UNCHANGED)
        lacks = np.zeros(positions.shape, dtype=bool)
        if impacts is not None:
            cells = (
                np.searchsorted(exposure_years, impacts["exposure_year"].to_numpy()),
                np.searchsorted(row_ids, impacts["row_id"].to_numpy()),
            )
            ids = impacts["paf_id"].fill_null(0).to_numpy()
            positions[cells] = np.where(ids == 0, _MISSING, np.searchsorted(impact_ids, ids))
            lacks[cells] = impacts["lacks_exposure"].to_numpy()
        latest = np.searchsorted(exposure_years, years, side="right") - 1
        return cls(positions[latest], lacks[latest])

    @property
    def is_known(self) -> NDArray[np.bool_]:
        """By row: whether it has an impact in any year."""
        return self.impacts.max(axis=0) >= 0


class Policy(NamedTuple):
    exposure: Exposure
    #: By year: the share of people who have it.
    coverages: Floats


class Rates:
    """rate = base year's x trend x mean RR / the mean RR that the trend assumes, with each mean RR lagged."""

    def __init__(
        self,
        cells: pa.Table,
        burden: Floats,
        impact_draws: Floats,
        baseline: Exposure,
        distal: Exposure | None,
        policies: list[Policy],
    ) -> None:
        self._burden, self._impact_draws = burden, impact_draws
        self._baseline, self._distal, self._policies = baseline, distal, policies
        self.dtype = burden.dtype
        self._lags = cells["lag_years"].to_numpy()
        self._has_trend = cells["trends"].is_valid().to_numpy()
        self._trends = np.ones(baseline.impacts.shape, dtype=burden.dtype)
        given = cells["trends"].combine_chunks().flatten().to_numpy()
        self._trends[:, self._has_trend] = given.reshape(-1, len(self._trends)).T

    def of(self, rows: slice) -> tuple[Floats, Iterator[Floats | None]]:
        """The baseline's burden, and what each policy adds to it (None: nothing).

        Each is [years, rows, draws]. The rows are those of one cause, and so have one lag.
        """
        lag, has_trend = self._lags[rows].max(), self._has_trend[rows]
        own = self._baseline.impacts[:, rows]
        impact = self._drawn(own)
        in_baseline = 1 - _felt(impact, lag)
        assumed = in_baseline
        if self._distal is not None and has_trend.any():
            ratio = 1 - self._drawn(self._distal.impacts[:, rows])
            assumed = 1 + _felt(ratio / ratio[0] - 1, lag)
        unadjusted = self._trends[:, rows, None] * self._burden[rows]
        unadjusted /= np.where(has_trend[:, None], assumed, 1)

        def added_by(policy: Policy) -> Floats | None:
            theirs = policy.exposure.impacts[:, rows]
            theirs = np.where(theirs == _MISSING, own, theirs)
            if np.array_equal(theirs, own):
                return None
            change = (impact - self._drawn(theirs)) * policy.coverages[:, None, None].astype(impact.dtype)
            return unadjusted * _felt(change, lag)

        return unadjusted * in_baseline, map(added_by, self._policies)

    def _drawn(self, positions: NDArray[np.intp]) -> Floats:
        """Where nothing changes, one column of zeros stands for all the draws."""
        if (positions < 0).all():
            return np.zeros((*positions.shape, 1), dtype=self._burden.dtype)
        impacts = self._impact_draws.take(positions, axis=0, mode="clip")
        impacts[positions < 0] = 0
        return impacts


def _felt(changes: Floats, lag: float) -> Floats:
    """The base year is as it was observed, whatever a scenario says of it."""
    after_base_year = changes.copy()
    after_base_year[0] = 0
    return lagged(after_base_year, lag)
