"""Percentages, the `unit` column, and exposure that is far outside its risk's plausible range."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np

from burdenhouse.intake.batches import Batch, Findings
from burdenhouse.intake.labels import UnreadableError
from burdenhouse.intake.number_columns import Numbers
from burdenhouse.intake.tables import MICRODATA_TABLE, SHARE_TABLES, UNIT_TABLES
from burdenhouse.project import read_seed

#: Each distinct label's value, and each row's index among them.
Coded = tuple[list[Any], np.ndarray]

# These are in the risk's unit. So is the estimate, unless it is a share or a relative risk.
_LEVELS = ("level", "sd", "per", "above", "below")
_ESTIMATES = ("val", "lower", "upper", "se", "draws")
_SPELLINGS = {
    "\u03bc|mc(?=g)": "u",
    r"percent(age)?|per cent|\bpct\b": "%",
    r" (per|a) ": "/",
    r"grams?\b": "g",
    r"/(d|24 ?h)\b": "/day",
    r"/wk\b": "/week",
    r"min(ute)?s?\b": "min",
    r"\b(hours?|hrs?)\b": "h",
    r"\bof\b|[\s^,_-]": "",
}
_PEOPLE_PER_SHARE = {"%": 100, "per100": 100, "per1000": 1000, "per100000": 100_000}
_PEOPLE_PER_SHARE |= dict.fromkeys(("share", "proportion", "fraction"), 1)
# Single people, bands and the ends of a curve may lie far out. Nearly all of them do only in another unit.
_NEARLY_ALL = 0.9
_GIVE_THE_NUMBER = "Give the number itself, with no percent sign or format."
_CONVERT = (
    "Name its unit in a column `unit`, or with `constants: {unit: ...}` in study.yml, and it is converted."
    " If you mean another quantity, give the risk its unit in a `risks` table."
)


@lru_cache(maxsize=1024)
def unit_key(unit: str) -> str:
    key = unicodedata.normalize("NFKC", unit).casefold()
    for spelling, standard in _SPELLINGS.items():
        key = re.sub(spelling, standard, key)
    return key


@dataclass(frozen=True)
class Measure:
    """How one risk is measured in this study."""

    unit: str
    is_share: bool
    #: By `unit_key`: what one of each other unit is in `unit`.
    factors: Mapping[str, float]
    lowest: float = -np.inf
    highest: float = np.inf


class Measures:
    def __init__(self) -> None:
        indicators = read_seed("indicators")
        self._built_in = {row["risk"]: row["unit"] for row in read_seed("risks")}
        self._built_in |= {row["indicator"]: row["unit"] for row in indicators}
        self._shares = {row["indicator"] for row in indicators if row["is_share"] == "true"}
        self._conversions = read_seed("intake/unit_conversions")
        self._ranges = {row["risk"]: row for row in read_seed("intake/plausible_ranges")}
        #: From the study's `risks` table.
        self.own_units: dict[str, str] = {}

    def of(self, risk: str | None) -> Measure:
        built_in = self._built_in.get(risk or "", "")
        unit = self.own_units.get(risk or "", built_in)
        factors = self._factors(risk, built_in)
        if size := factors.get(unit_key(unit)):
            factors = {other: factor / size for other, factor in factors.items()}
            # A study that gives the risk another unit answers for its levels itself.
            known = self._ranges.get(risk or "") if size == 1 else None
            ends = [float(known[end]) for end in ("lowest", "highest")] if known else []
            return Measure(unit, risk in self._shares, factors, *ends)
        return Measure(unit, risk in self._shares, self._factors(None, unit))

    def is_unit(self, text: str) -> bool:
        known = (row[column] for row in self._conversions for column in ("unit", "standard_unit"))
        return unit_key(text) in map(unit_key, known)

    def _factors(self, risk: str | None, unit: str) -> dict[str, float]:
        factors = {unit_key(unit): 1.0}
        for row in self._conversions:
            if row["risk"] in ("", risk) and unit_key(row["standard_unit"]) == unit_key(unit):
                factors[unit_key(row["unit"])] = float(row["standard_amount"]) / float(row["amount"])
        return factors


class Converter:
    """Puts one sheet's numbers into the study's units."""

    def __init__(self, table: str, measures: Measures, findings: Findings) -> None:
        self._table, self._findings = table, findings
        self._measure = cache(measures.of)
        self._largest_percentage = -np.inf
        self._level_counts: Counter[str] = Counter()
        self._outlying_rows: dict[str, list[np.ndarray]] = defaultdict(list)

    def convert(
        self, numbers: Mapping[str, Numbers], labels: Mapping[str, Coded], batch: Batch
    ) -> dict[str, np.ndarray]:
        if self._table in UNIT_TABLES and "risk" in labels:
            return self._in_risks_units(numbers, labels, batch)
        is_share = np.full(len(batch.rows), self._table in SHARE_TABLES)
        mend = _GIVE_THE_NUMBER
        if "metric" in labels:
            mend += " A share of people needs a blank `metric`." * (self._table in SHARE_TABLES)
            is_share &= ~_each(labels["metric"], bool)
            is_share |= _each(labels["metric"], lambda metric: metric == "Percent")
        for name, column in numbers.items():
            _refuse_percent(name, column, is_share & (name in _ESTIMATES), batch, mend)
        return {
            name: np.where(column.is_percent, column.values / 100, column.values)
            for name, column in numbers.items()
        }

    def finish(self) -> None:
        """What shows only in the whole file."""
        if 0 < self._largest_percentage <= 1:
            rule = "`unit` says that these are percentages, and none is above 1. Each is divided by 100."
            self._findings.warn(rule, "If they are shares already, remove the unit.")
        for risk, parts in self._outlying_rows.items():
            rows = np.concatenate(parts)
            if len(rows) >= _NEARLY_ALL * self._level_counts[risk]:
                error = self._implausible(risk, "nearly every level")
                if self._table == "relative_risks":
                    self._findings.warn(error.rule, error.mend)
                else:
                    self._findings.fault(rows, error)

    def _in_risks_units(
        self, numbers: Mapping[str, Numbers], labels: Mapping[str, Coded], batch: Batch
    ) -> dict[str, np.ndarray]:
        risks = labels["risk"]
        is_ratio = np.full(len(batch.rows), "cause" in labels)
        is_share = _each(risks, lambda risk: self._measure(risk).is_share)
        if "category" in labels:
            is_share |= _each(labels["category"], bool)
        for tail in {"above", "below"} & numbers.keys():
            is_share |= ~np.isnan(numbers[tail].values)
        is_share &= ~is_ratio
        is_level = ~is_share & ~is_ratio
        is_in_percent = _each(risks, lambda risk: unit_key(self._measure(risk).unit).startswith("%"))
        factor, people = self._unit_factors(numbers, labels, is_level, is_share, batch)

        takes_shares = "category" in labels and "cause" not in labels
        mend = _GIVE_THE_NUMBER + " A share of people needs its `category`." * takes_shares
        values = {}
        for name, column in numbers.items():
            shares = is_share & (name in _ESTIMATES)
            levels = (is_level & (name in _ESTIMATES)) | (name in _LEVELS)
            _refuse_percent(name, column, shares | (levels & is_in_percent), batch, mend)
            divisor = np.where(shares, np.where(column.is_percent, 100, people), 1)
            values[name] = column.values * np.where(levels & ~column.is_percent, factor, 1) / divisor
        if "val" in numbers:
            said = numbers["val"].values[is_share & (people == 100) & ~numbers["val"].is_percent]
            self._largest_percentage = np.fmax.reduce(said, initial=self._largest_percentage)
        return values

    def _unit_factors(
        self,
        numbers: Mapping[str, Numbers],
        labels: Mapping[str, Coded],
        is_level: np.ndarray,
        is_share: np.ndarray,
        batch: Batch,
    ) -> tuple[Any, Any]:
        """What each row's levels are multiplied by, and what its share is divided by."""
        (risks, risk_codes), (units, unit_codes) = labels["risk"], labels["unit"]
        # A number is no unit of measure: a survey may give its sampling units this header.
        units = [None if not unit or unit.replace(".", "").isdigit() else unit for unit in units]
        if not any(units):
            return 1.0, 1
        has_level = is_level.copy()
        for name in numbers.keys() & _LEVELS:
            has_level |= ~np.isnan(numbers[name].values)
        forms = (risk_codes, unit_codes, is_level, is_share, has_level, batch.needed)
        shape = (len(risks), len(units), 2, 2, 2, 2)
        distinct, codes = np.unique(np.ravel_multi_index(forms, shape), return_inverse=True)
        factors, people, errors = [], [], {}
        for code, form in enumerate(zip(*np.unravel_index(distinct, shape), strict=True)):
            risk_code, unit_code, level, share, any_level, needed = form
            risk, unit = risks[risk_code], units[unit_code] or ""
            measure, key = self._measure(risk), unit_key(unit)
            factors.append(measure.factors.get(key, 1.0))
            people.append(_PEOPLE_PER_SHARE.get(key, 1))
            if (
                not (needed and risk and key)
                or key in measure.factors
                or (share and key in _PEOPLE_PER_SHARE)
            ):
                continue
            if level and measure.unit and key in _PEOPLE_PER_SHARE:
                rule = f"the unit {unit!r} is that of a share, but {risk} is measured in {measure.unit}."
                errors[code] = UnreadableError(rule, "For a share of people, give its `category`.")
            elif any_level or share:
                standard = measure.unit if any_level else "shares of 1"
                self._findings.warn(
                    "these units are not known, so their values are not converted.",
                    "Convert them yourself if they differ, or give your own risk its unit in `risks`.",
                    f"{unit!r} for {risk}" + (f", which is in {standard}" if standard else ""),
                )
        batch.faults_by_code(codes, errors)
        return np.array(factors)[codes], np.array(people)[codes]

    def check_ranges(
        self, values: Mapping[str, np.ndarray], labels: Mapping[str, Coded], batch: Batch
    ) -> None:
        if self._table not in UNIT_TABLES or "risk" not in labels:
            return
        risks, codes = labels["risk"]
        lowest = _each(labels["risk"], lambda risk: self._measure(risk).lowest)
        highest = _each(labels["risk"], lambda risk: self._measure(risk).highest)
        counts = batch.needed & ~(_each(labels["outlier"], bool) if "outlier" in labels else np.False_)
        blank = np.full(len(codes), np.nan)
        means, levels = values.get("val", values.get("upper", blank)), values.get("level", blank)
        if "cause" in labels:
            means = blank
        if "category" in labels:
            means = np.where(_each(labels["category"], bool), np.nan, means)
        for tail in {"above", "below"} & values.keys():
            is_tail = ~np.isnan(values[tail])
            means, levels = np.where(is_tail, np.nan, means), np.where(is_tail, values[tail], levels)
        if self._table == MICRODATA_TABLE:
            means, levels = blank, means
        # A TMREL may be lower than anyone's exposure, and 0 is the same in any unit.
        too_low = (means < lowest) & (means != 0) & ("val" in values)
        is_outside = counts & (too_low | (means > highest))
        at_fault = np.unique(codes[is_outside]).tolist()
        errors = {code: self._implausible(risks[code], "this level") for code in at_fault}
        batch.faults_by_code(np.where(is_outside, codes, -1), errors)
        has_level = counts & np.isfinite(highest) & ~np.isnan(levels) & (levels != 0)
        for code in np.unique(codes[has_level]).tolist():
            of_risk = has_level & (codes == code)
            self._level_counts[risks[code]] += int(of_risk.sum())
            self._outlying_rows[risks[code]].append(
                batch.rows[of_risk & ((levels < lowest) | (levels > highest))]
            )

    def _implausible(self, risk: str, what: str) -> UnreadableError:
        measure = self._measure(risk)
        plausible = f"{measure.lowest:.4g} to {measure.highest:,.6g} {measure.unit}"
        return UnreadableError(f"{what} of {risk} is outside the plausible {plausible}.", _CONVERT)


def _each(coded: Coded, function: Callable[[Any], Any]) -> np.ndarray:
    values, codes = coded
    return np.array([function(value) for value in values])[codes]


def _refuse_percent(name: str, column: Numbers, is_allowed: np.ndarray, batch: Batch, mend: str) -> None:
    if column.is_percent.any():
        rule = f"`{name}` has a percent sign, but is not a share here."
        which = np.atleast_2d(column.is_percent).any(axis=0) & ~is_allowed
        batch.fault(which, UnreadableError(rule, mend))
