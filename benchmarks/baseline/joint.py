"""PAFs of parent risks, allowing for mediation."""

from collections import defaultdict

import numpy as np
import pandas as pd

from benchmarks.baseline.inputs import lineages
from benchmarks.baseline.pafs import Masked, Pair
from benchmarks.baseline.sampling import estimates, scores
from benchmarks.baseline.strata import Floats
from burdenhouse.methods.draws import Sampler, interval_draws
from burdenhouse.project import read_seed


class RiskCombiner:
    def __init__(self, sampler: Sampler) -> None:
        self.risk_lineage = lineages("risks", "risk")
        self.cause_lineage = lineages("causes", "cause")
        rows = pd.DataFrame(read_seed("mediation_factors"))
        names = "mediation|" + rows["risk"] + "|" + rows["mediator"] + "|" + rows["cause"]
        val, lower, upper = estimates(rows)
        draws = interval_draws(val, lower.clip(0, 1), upper.clip(0, 1), scores(sampler, names), ceiling=1.0)
        self.factors: dict[Pair, dict[str, Floats]] = defaultdict(dict)
        for row, factor in zip(rows.itertuples(), draws, strict=True):
            self.factors[row.risk, row.cause][row.mediator] = factor

    def pafs_for(self, cause: str, given: dict[Pair, Masked]) -> dict[str, Masked]:
        """The PAF of every risk and parent risk for one cause."""
        own: dict[str, Masked] = {}
        # From the root down, so that a nearer pair replaces a farther one.
        for ancestor in reversed(self.cause_lineage[cause]):
            own |= {risk: paf for (risk, given_for), paf in given.items() if given_for == ancestor}
        members = defaultdict(list)
        for risk in own:
            for parent in self.risk_lineage[risk]:
                members[parent].append(risk)
        return {
            parent: own[risks[0]] if len(risks) == 1 else self._joint(parent, cause, risks, own)
            for parent, risks in members.items()
        }

    def _joint(self, parent: str, cause: str, risks: list[str], own: dict[str, Masked]) -> Masked:
        remaining, applies = np.ones(1), np.zeros(1, dtype=bool)
        for risk in risks:
            paf = own[risk].draws
            kept = np.ones(1)
            for mediator, factor in self._mediation(risk, cause).items():
                if mediator in risks:
                    kept = kept * (1 - factor * own[mediator].applies[..., None])
            if (kept != 1).any():
                with np.errstate(invalid="ignore"):
                    paf = np.where(paf == 1, 1.0, kept * paf / (1 - paf + kept * paf))
            # A risk with a PAF of its own stands for those under it.
            lineage = self.risk_lineage[risk]
            for above in lineage[1 : lineage.index(parent) + 1]:
                if above in own:
                    paf = paf * ~own[above].applies[..., None]
            remaining = remaining * (1 - paf)
            applies = applies | own[risk].applies
        return Masked(1 - remaining, applies)

    def _mediation(self, risk: str, cause: str) -> dict[str, Floats]:
        factors: dict[str, Floats] = {}
        for ancestor in reversed(self.cause_lineage[cause]):
            factors |= self.factors.get((risk, ancestor), {})
        return factors
