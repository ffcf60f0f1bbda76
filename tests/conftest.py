import pytest

from burdenhouse.warehouse import draft
from replay import DirectGuard, Replay


@pytest.fixture(scope="session", autouse=True)
def replayed_builds():
    """See replay.py."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(draft, "Dbt", Replay)
        patch.setattr(draft, "Guard", DirectGuard)
        yield
