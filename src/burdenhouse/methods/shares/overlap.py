"""Relative risks of risks that go together (GBD 2021 risk factors appendix: child growth failure).

A child's risk is the product of one adjusted RR for each risk, and of the combination's interaction. The
adjusted RRs are those at which each category, averaged over the children in it, has its observed RR.
"""

from collections.abc import Sequence

import numpy as np

from burdenhouse.methods.arrays import Floats, Ints

_MOST_ROUNDS, _SETTLED = 2000, 1e-7


class OverlapError(ValueError):
    """No single set of adjusted relative risks follows from the inputs."""


def adjusted_risks(
    categories: Ints, shares: Floats, interactions: Floats, observed: Sequence[Floats]
) -> list[Floats]:
    """For each risk, [categories, draws], as in `observed`, where the first category is the reference.

    `categories` is [risks, combinations]; `shares` and `interactions` are [combinations]. As in the chapter,
    an observed RR of 1 or less is not altered, and no other is taken below 1.
    """
    members = [
        (own == np.arange(len(risks))[:, None]) * shares
        for own, risks in zip(categories, observed, strict=True)
    ]
    if not all(each.sum(axis=1).all() for each in members):
        raise OverlapError("a category has nobody in it")
    weights = [each / each.sum(axis=1, keepdims=True) * interactions for each in members]
    if np.linalg.matrix_rank(np.vstack(members)) < 1 + sum(len(risks) - 1 for risks in observed):
        raise OverlapError("two risks hold the same children, so their effects cannot be told apart")

    adjusted: list[Floats] = [np.minimum(risks, 1).astype(np.float64) for risks in observed]
    for _ in range(_MOST_ROUNDS):
        change = 0.0
        for risk, crude in enumerate(observed):
            others = [each[categories[other]] for other, each in enumerate(adjusted) if other != risk]
            confounding = weights[risk] @ np.prod(others, axis=0)
            found = np.where(crude > 1, np.maximum(crude * confounding[0] / confounding, 1), crude)
            change = max(change, float(np.abs(found / adjusted[risk] - 1).max()))
            adjusted[risk] = found
        if change < _SETTLED:
            return adjusted
    raise OverlapError("the risks overlap too closely for their effects to be told apart")
