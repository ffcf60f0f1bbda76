import gc

import pytest

from replay import process_pools, replaying
from support import kept_open

# Workers take whole files in turn. With the long ones first and the quick ones last, they end together.
# The demo opens with a build that replays nothing, so meanwhile the next worker compiles the replay.
LONGEST = (
    "test_demo.py",
    "test_properties.py",
    "test_real_studies.py",
    "test_all_risks.py",
    "test_kills.py",
    "test_rebuilds.py",
    "test_trace_by_changing_rows.py",
    "test_evidence.py",
    "test_coverage.py",
    "test_clusters.py",
    "test_example_inputs.py",
    "test_through_mechanisms.py",
    "test_modelled_exposure.py",
)

# dbt and Great Expectations keep millions of objects, which Python would search for cycles too often.
gc.set_threshold(50_000)


def pytest_collection_modifyitems(items):
    def turn(item):
        name = item.path.name
        return LONGEST.index(name) if name in LONGEST else len(LONGEST) + ("/methods/" in item.nodeid)

    items.sort(key=turn)


@pytest.fixture(scope="session", autouse=True)
def replayed_builds():
    """See replay.py."""
    with replaying(), process_pools(allowed=False):
        yield


@pytest.fixture(scope="module", autouse=True)
def no_warehouse_is_left_open():
    yield
    kept_open.cache_clear()
