"""Categories from conditional shares (GBD 2021 risk factors appendix: water, sanitation, breastfeeding)."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Floats


class Split(NamedTuple):
    """`part` is `indicator`'s share of `whole`, or with no indicator, what the other parts leave."""

    whole: str
    part: str
    indicator: str | None


def rescaled(shares: Sequence[Floats]) -> Floats:
    """[shares, draws] that sum to 1 in each draw. Where all are 0 they stay so."""
    stacked = np.array(shares, dtype=np.float64)
    return stacked / np.maximum(stacked.sum(axis=0), 1e-300)


def rescaled_sets(splits: Sequence[Split]) -> list[list[str]]:
    """The indicators of each whole that has no part for the rest."""
    closed = {split.whole for split in splits} - {split.whole for split in splits if not split.indicator}
    return [
        [split.indicator for split in splits if split.whole == whole and split.indicator]
        for whole in sorted(closed)
    ]


def nested_categories(splits: Sequence[Split], shares: Mapping[str, Floats]) -> dict[str, Floats]:
    """The share of everyone in each part that is not divided further: the product of the shares above it."""

    def divided(whole: str, size: Floats) -> dict[str, Floats]:
        parts = [split for split in splits if split.whole == whole]
        if not parts:
            return {whole: size}
        measured = [shares[split.indicator] for split in parts if split.indicator]
        rest = np.maximum(1 - np.sum(measured, axis=0, dtype=np.float64), 0)
        fractions = rescaled([shares[split.indicator] if split.indicator else rest for split in parts])
        found: dict[str, Floats] = {}
        for split, fraction in zip(parts, fractions, strict=True):
            found |= divided(split.part, size * fraction)
        return found

    (everyone,) = {split.whole for split in splits} - {split.part for split in splits}
    return divided(everyone, np.ones(1))
