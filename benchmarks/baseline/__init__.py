"""The method in plain pandas, NumPy and scipy.stats: a place at a time, vectorised over draws.

The warehouse is timed against this and checked by it, so it shares only the seeds and the random
numbers (`burdenhouse.methods.draws`). It reads the tidy inputs of the simulated example studies.
"""

from benchmarks.baseline.run import attributable_burden

__all__ = ["attributable_burden"]
