"""How a build tells its caller where it has got to."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

#: Entered for the length of a step, with its title. It gives a function to call with (done, total).
Listener = Callable[[str], AbstractContextManager[Callable[[int, int], None]]]


@contextmanager
def silent(title: str) -> Iterator[Callable[[int, int], None]]:
    yield lambda done, total: None
