"""Draws of risk functions: supplied ones from intervals or columns, and fitted ones from their loadings."""

import numpy as np
import pyarrow as pa

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.draws import Sampler, interval_draws, ratio_draws
from burdenhouse.methods.evidence import attenuate
from burdenhouse.methods.risk_functions import Curve, LogLinear, RiskFunction
from burdenhouse.steps.arrays import numbers

_POINT_LISTS = ("levels", "vals", "lowers", "uppers")


class RiskFunctions:
    """Draws each function of `int_risk_functions` when asked, since all at once could fill the memory."""

    def __init__(self, functions: pa.Table, sampler: Sampler) -> None:
        self._row = {function_id: row for row, function_id in enumerate(functions["function_id"].to_pylist())}
        self._form, self._per = functions["form"].to_pylist(), functions["per"].to_pylist()
        self._names, self._sampler = functions["draw_name"].to_pylist(), sampler
        self._offsets = functions["vals"].combine_chunks().offsets.to_numpy()
        points = pa.table({name: functions[name].combine_chunks().flatten() for name in _POINT_LISTS})
        self._points = numbers(points, *_POINT_LISTS)
        self._ln_rrs, self._loadings = functions["ln_rrs"], functions["loadings"]
        self._given = functions["given_draws"]
        self._attenuation = functions["attenuation"].to_pylist()

    def is_category(self, function_id: int) -> bool:
        return self._form[self._row[function_id]] == "category"

    def points(self, function_id: int) -> tuple[Floats, Floats]:
        """The levels, and the relative risk at each in each draw."""
        row = self._row[function_id]
        levels, val, lower, upper = (
            part[self._offsets[row] : self._offsets[row + 1]] for part in self._points
        )
        if self._loadings[row].is_valid:
            return levels, self._fitted(row).astype(self._sampler.dtype)
        risks = ratio_draws(val, lower, upper, self._sampler.normal_scores([self._names[row]]))
        for point, own in enumerate(self._given[row].values or ()):
            if own.is_valid:
                risks[point] = own.values.to_numpy()
        return levels, risks

    def dose_response(self, function_id: int) -> RiskFunction:
        levels, risks = self.points(function_id)
        per = self._per[self._row[function_id]]
        return Curve(levels, risks) if per is None else LogLinear(np.log(risks[0]) / per)

    def at_age(self, function_id: int, risks: Floats) -> Floats:
        """Finish the relative risks that were read off `dose_response` and measured from the TMREL."""
        row = self._row[function_id]
        return np.exp(self._attenuated(row, np.log(risks))) if self._is_attenuated_late(row) else risks

    def _fitted(self, row: int) -> Floats:
        name, ln_rr = self._names[row], self._ln_rrs[row].values.to_numpy()
        loadings = self._loadings[row].values.flatten().to_numpy().reshape(len(ln_rr), -1)
        scores = self._sampler.normal_scores(f"{name}|{score}" for score in range(loadings.shape[1]))
        draws = ln_rr[:, None] + loadings @ scores
        return np.exp(draws if self._is_attenuated_late(row) else self._attenuated(row, draws))

    def _is_attenuated_late(self, row: int) -> bool:
        """Excess risk is the excess over the TMREL, so it is not known until a dose has been read."""
        attenuation = self._attenuation[row]
        return bool(attenuation) and attenuation["scale"] == "excess" and self._form[row] != "category"

    def _attenuated(self, row: int, ln_rr: Floats) -> Floats:
        attenuation = self._attenuation[row]
        if attenuation is None:
            return ln_rr
        val, lower, upper = (np.array([attenuation[key]], dtype=float) for key in ("val", "lower", "upper"))
        factor = interval_draws(val, lower, upper, self._sampler.normal_scores([f"{self._names[row]}|age"]))
        return attenuate(ln_rr, factor, attenuation["scale"])
