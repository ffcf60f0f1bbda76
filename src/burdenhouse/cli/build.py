"""`burdenhouse check` and `build`."""

import dataclasses
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from burdenhouse import console
from burdenhouse.cli.common import Folder, print_json
from burdenhouse.cli.headline import show_headline
from burdenhouse.partitions.executors import Cluster
from burdenhouse.problems import StudyBusyError
from burdenhouse.study import open_study
from burdenhouse.warehouse.building import build_study, check_study

# Shells report a signal as this plus its number.
_SIGNALLED = 128


class StoppedError(Exception):
    def __init__(self, number: int) -> None:
        name = signal.Signals(number).name
        super().__init__(f"Stopped by {name}. The warehouse holds the last build that finished.")
        self.status = _SIGNALLED + number


def check(folder: Folder) -> None:
    """Read and check the inputs. The warehouse is left as it is."""
    with _stoppable():
        warnings = check_study(open_study(folder), console.show_step)
    console.show_warnings(warnings)
    console.say(f"\nThe inputs are sound{f', with {len(warnings)} warning(s)' if warnings else ''}.")


def build(
    folder: Folder,
    draws: Annotated[int | None, typer.Option(help="How many draws. 0 takes central values.")] = None,
    seed: Annotated[int | None, typer.Option(help="The seed of the draws.")] = None,
    workers: Annotated[
        int | None, typer.Option(help="Run on a local Dask cluster of this many processes.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Compute everything again.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print a summary of the run as JSON.")] = False,
) -> None:
    """Build DIR/warehouse.duckdb."""
    try:
        with _stoppable():
            study = open_study(folder, draws=draws, seed=seed)
            result = build_study(study, Cluster(workers, scheduler), force, console.show_step)
    except Exception as error:
        if as_json:
            problems = [dataclasses.asdict(problem) for problem in getattr(error, "problems", ())]
            status = "busy" if isinstance(error, StudyBusyError) else "failed"
            print_json({"status": status, "error": str(error), "problems": problems})
        raise
    if as_json:
        print_json(dataclasses.asdict(result))
    elif result.status == "unchanged":
        console.say(f"No input, setting or version has changed since build {result.run_id}. Nothing to do.")
    else:
        console.show_warnings(result.warnings)
        reused = f", reusing {result.partitions_reused} of {result.partitions} partitions"
        built = f"Built {folder / result.warehouse.name} ({result.study}) with {result.draws} draws"
        console.say(f"\n{built} in {result.seconds:.0f} s{reused if result.partitions_reused else ''}.")
        show_headline(folder, result.is_simulated)


@contextmanager
def _stoppable() -> Iterator[None]:
    """Clear up on Ctrl-C or a scheduler's signal. Libraries may turn it into errors of their own."""
    received: list[int] = []

    def stop(number: int, frame: object) -> None:
        received.append(number)
        raise KeyboardInterrupt(f"Stopped by {signal.Signals(number).name}.")

    numbers = [each for each in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(each) != signal.SIG_IGN]
    before = {number: signal.signal(number, stop) for number in numbers}
    try:
        yield
    except BaseException:
        if received:
            raise StoppedError(received[0]) from None
        raise
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
