"""The benchmarks are too slow to run here, but each must import and be offered."""

import pkgutil
from importlib import import_module

import numpy as np
import pytest

import benchmarks
from benchmarks.__main__ import BENCHMARKS
from benchmarks.comparisons import checked_gaps


def test_every_benchmark_imports_and_is_registered():
    modules = [import_module(f"benchmarks.{each.name}") for each in pkgutil.iter_modules(benchmarks.__path__)]
    assert {module.run for module in modules if callable(getattr(module, "run", None))} == {
        function for function in BENCHMARKS.values() if function.__name__ == "run"
    }


@pytest.mark.parametrize("gap", [0.2, np.nan])
def test_a_gap_past_its_tolerance_or_with_no_value_is_refused(gap):
    assert checked_gaps("the peer", near=(0.1, 0.1)) == {"near": 0.1}
    with pytest.raises(RuntimeError, match="with the peer: far is"):
        checked_gaps("the peer", near=(0.1, 0.1), far=(gap, 0.1))
