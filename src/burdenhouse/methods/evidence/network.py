"""The design matrix of a network of comparisons (GBD 2021 risk factors appendix, section 2.1.6)."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from burdenhouse.methods.arrays import Array, Ints, Labels
from burdenhouse.methods.evidence.errors import EvidenceError


def network_design(
    compared: Labels, reference: str | None = None, positions: Ints | None = None
) -> tuple[tuple[str, ...], Array]:
    """The categories, reference first, and a column for each of the others: +1 alternative, -1 reference.

    ``compared`` is [row, (reference, alternative)]. The default reference is the category most often
    used as one. An error names rows by their ``positions``, if those are given.
    """
    names, codes = np.unique(compared, return_inverse=True)
    codes = codes.reshape(compared.shape)
    if reference is None:
        reference = str(names[np.bincount(codes[:, 0]).argmax()])
    if reference not in names:
        raise EvidenceError(
            f"No row mentions the reference category {reference}.", f"Choose one of: {', '.join(names)}."
        )
    origin = names.tolist().index(reference)

    links = coo_array((np.ones(len(codes)), tuple(codes.T)), shape=(names.size, names.size))
    component = connected_components(links, directed=False)[1]
    cut_off = component != component[origin]
    if cut_off.any():
        rows = np.flatnonzero(cut_off[codes[:, 0]])
        raise EvidenceError(
            f"No chain of comparisons links {', '.join(names[cut_off])} to the reference, {reference}.",
            "Add a study that links them, check the categories' spelling, or remove these rows.",
            rows if positions is None else positions[rows],
        )
    others = np.delete(np.arange(names.size), origin)
    design = (codes[:, 1:] == others).astype(float) - (codes[:, :1] == others)
    return (reference, *map(str, names[others])), design
