"""Household exposure on a shared curve: each fuel's share of people, and its excess over ambient."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.bands import BOTH
from burdenhouse.methods.cells.household import possible_shares, womens_excess
from burdenhouse.methods.cells.pafs import Excess
from burdenhouse.methods.draws import ratio_draws
from burdenhouse.steps.arrays import Relation, Row
from burdenhouse.steps.mechanisms.bands import Group, covers, most_specific
from burdenhouse.steps.mechanisms.cells.people import exposure_of
from burdenhouse.steps.mechanisms.quantities import fingerprint, lists_everyone
from burdenhouse.steps.mechanisms.results import LackingError
from burdenhouse.steps.mechanisms.rows import has_rows, rows_of
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Place, Study

# Below this, an income is a logarithm or is in thousands.
_LEAST_INCOME = 50


class Household:
    def __init__(
        self,
        study: Study,
        shared_curves: Relation,
        exposed: Relation,
        terms: Relation,
        fuels: Relation,
        ratios: Relation,
        incomes: Relation,
    ) -> None:
        self._study = study
        sharing = {row["role"]: row for row in rows_of(shared_curves)}
        self.curve_id: int = sharing["base"]["curve_risk_id"]
        self.base_id: int = sharing["base"]["risk_id"]
        self.risk_id: int = sharing["excess"]["risk_id"]
        exposed_ids = {row["risk_id"] for row in rows_of(exposed)}
        self.is_exposed = self.risk_id in exposed_ids
        #: Otherwise the curves are their own risk's, like any other's.
        self.shares_curves = self.is_exposed or self.base_id in exposed_ids

        self._fuels = {row["category"]: row["term"] for row in rows_of(fuels)}
        self._incomes = {(row["location_id"], row["year"]): row for row in rows_of(incomes)}
        # A coefficient is drawn as the logarithm of a ratio.
        self._terms = {
            row["term"]: np.log(self._ratio_draws(row["term"], *np.exp(_interval(row))))
            for row in rows_of(terms)
        }
        self._ratios = [
            row | {"draws": self._ratio_draws(row["people"], *_interval(row))} for row in rows_of(ratios)
        ]
        given = study.read("int_quantities").filter(f"risk_id = {self.risk_id}")
        levels = given.select("category_key, level").distinct().fetchall()
        self._unlevelled = {key for key, level in levels if level is None and key in self._fuels}
        self._highest_given = max((level for _, level in levels if level is not None), default=0.0)
        #: Whether some levels come from the built-in mapping.
        self.is_mapped = bool(self._unlevelled) and self._has_use_for_levels()

    def derive_levels(self, study: Study) -> None:
        for place in study.places() if self.is_mapped else ():
            alike: dict[Any, tuple[dict[str, Quantity], list[Group]]] = {}
            for group in place.groups:
                if exposure := self._with_levels(place, group):
                    alike.setdefault(fingerprint(exposure), (exposure, []))[1].append(group)
            for exposure, groups in alike.values():
                shares = possible_shares(np.stack([each.mean for each in exposure.values()]))
                for quantity, share in zip(exposure.values(), shares, strict=True):
                    study.results.exposure(place.id, self.risk_id, groups, quantity._replace(mean=share))

    def exposure(self, place: Place, group: Group) -> dict[str, Quantity]:
        """Nobody has an excess in a study without household exposure."""
        return exposure_of(self._study, place, self.risk_id, group) if self.is_exposed else {}

    def excesses(self, exposure: Mapping[str, Quantity]) -> list[Excess]:
        if not exposure:
            return []
        unlevelled = [key for key, each in exposure.items() if each.level is None]
        if self._fuels.keys() & unlevelled:
            raise LackingError("a `level` for each fuel, or the covariate `LDI_pc`")
        has_reference = len(unlevelled) == 1 < len(exposure) and lists_everyone(exposure)
        levels = [each.level for each in exposure.values() if each.level is not None]
        if (unlevelled and not has_reference) or any(level.min() < 0 for level in levels):
            self._study.results.fault(
                self.risk_id,
                f"the exposure {', '.join(repr(key or 'mean') for key in unlevelled or exposure)} has no"
                f" usable level. Give shares in the categories {', '.join(sorted(self._fuels))}, or give"
                " each category's excess over ambient, from 0 up, as `level`.",
            )
        shares = possible_shares(np.stack([each.mean for each in exposure.values()]))
        return [
            Excess(share, each.level)
            for share, each in zip(shares, exposure.values(), strict=True)
            if each.level is not None and share.any()
        ]

    @property
    def highest_level(self) -> float:
        """The highest that is given, or that the mapping can give to the study's fuels."""
        mapped = [womens_excess(self._terms, self._fuels[key], 0).mean() for key in self._unlevelled]
        return float(max([self._highest_given, *mapped]))

    def _has_use_for_levels(self) -> bool:
        """Categorical relative risks, such as cataract's, have none."""
        risk_ids = (self.curve_id, self.risk_id)
        curves = self._study.read("int_risk_functions").filter(f"risk_id in {risk_ids} and category_key = ''")
        return has_rows(curves) or any(
            self._study.risks.mediators_of(risk_id) for risk_id in (*risk_ids, self.base_id)
        )

    def _with_levels(self, place: Place, group: Group) -> dict[str, Quantity] | None:
        """None where there is nothing to map, or no income to map it from."""
        exposure = place.exposure(self.risk_id, group)
        keys = [key for key, each in exposure.items() if each.level is None and key in self._fuels]
        for key in keys:
            if self._fuels[key] != key:
                self._explain_stand_in(key, others=self._fuels.keys() & exposure.keys() - {key})
        # A fuel that nobody uses needs no income, so that a rich country may simply give zeros.
        income = self._income(place) if keys else None
        if not keys or (income is None and any(exposure[key].mean.any() for key in keys)):
            return None
        ratio = self._ratio(group)
        for key in keys:
            level = 0 if income is None else womens_excess(self._terms, self._fuels[key], income)
            exposure[key] = exposure[key]._replace(level=(level * ratio).astype(self._study.sampler.dtype))
        return exposure

    def _explain_stand_in(self, key: str, others: set[str]) -> None:
        if others:
            self._study.results.fault(
                self.risk_id,
                f"{key!r} is given beside single fuels, whose users it would count twice. Keep one or the"
                " other, or give it a `level` if it holds other people.",
            )
        self._study.results.note(
            self.risk_id,
            f"{key!r} has no `level`, so it takes that of {self._fuels[key]}. Give each fuel's share, or a"
            " level, if you have them.",
        )

    def _income(self, place: Place) -> float | None:
        row = self._incomes.get((place.location_id, place.year)) or self._incomes.get(
            (place.location_id, None)
        )
        if row is None:
            return None
        results, record_id = self._study.results, row["record_id"]
        results.used.add(record_id)
        if rival := row["rival_record_id"]:
            results.fault(self.risk_id, "a place has two incomes for one year. Keep one.", [record_id, rival])
        if row["val"] < _LEAST_INCOME:
            message = f"an income is under {_LEAST_INCOME}. Give `LDI_pc` in dollars, and not as a logarithm."
            results.fault(self.risk_id, message, [record_id])
        return max(row["val"], 0)

    def _ratio(self, group: Group) -> Floats:
        if not any(covers(row, group) for row in self._ratios):
            self._study.results.note(
                self.risk_id,
                "the burden joins men, women or children under 5, whose excess PM2.5 differs. Such a group"
                " takes the level at its middle age, averaged over its sexes.",
            )
        sexes = ("Male", "Female") if group.sex == BOTH else (group.sex,)
        bands = [
            most_specific(self._ratios, Group(sex, group.middle, group.middle + 1e-6))[0] for sex in sexes
        ]
        return np.mean([band["draws"] for band in bands], axis=0)

    def _ratio_draws(self, name: str, val: Floats, lower: Floats, upper: Floats) -> Floats:
        scores = self._study.sampler.normal_scores([f"household level|{name}"])
        return ratio_draws(val, lower, upper, scores.astype(np.float64))[0]


def _interval(row: Row) -> Floats:
    return np.array([[row["val"]], [row["lower"]], [row["upper"]]])
