"""Setting a peer up, and refusing a timing whose two sides disagree."""

import subprocess
import sys
import venv
from pathlib import Path


def peer_python(folder: Path, *requirements: str) -> Path:
    """The interpreter of a new venv in `folder`, which keeps a peer's pins apart from ours."""
    is_windows = sys.platform == "win32"
    venv.create(folder, with_pip=True, symlinks=not is_windows)
    python = folder / ("Scripts/python.exe" if is_windows else "bin/python")
    subprocess.run([python, "-m", "pip", "install", "--quiet", *requirements], check=True, stdout=sys.stderr)
    return python


def checked_gaps(other: str, **gaps: tuple[float, float]) -> dict[str, float]:
    """Each is a gap and its tolerance. Raises RuntimeError for one that is past it, or is NaN."""
    for name, (gap, tolerance) in gaps.items():
        if not gap <= tolerance:
            raise RuntimeError(f"We disagree with {other}: {name} is {gap:.3g}, above {tolerance}.")
    return {name: float(gap) for name, (gap, _) in gaps.items()}
