"""The examples in the methods' docstrings give what they show."""

import doctest
import pkgutil
from importlib import import_module

from burdenhouse import methods


def test_every_example():
    names = [each.name for each in pkgutil.walk_packages(methods.__path__, f"{methods.__name__}.")]
    results = {name: doctest.testmod(import_module(name), verbose=False) for name in names}
    assert sum(result.attempted for result in results.values()) > 0
    assert [name for name, result in results.items() if result.failed] == []
