"""The package as users install it: outside the checkout, read-only, and with no network."""

import hashlib
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from burdenhouse.project import ROOT
from support import once

PIP = [sys.executable, "-m", "pip", "--quiet", "--no-cache-dir", "--disable-pip-version-check"]
# The dependencies are those of the tests' own environment.
ALONE = ["--no-index", "--no-deps", "--no-build-isolation"]
# Libraries swallow a failed connection, so the attempt itself is recorded.
WATCH = """
import os, sys

def refuse(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo", "socket.gethostbyname", "socket.sendto"):
        with open(os.path.join(os.path.dirname(__file__), "attempts"), "a") as log:
            print(event, arguments, file=log)
        raise OSError("There is no network.")

sys.addaudithook(refuse)
"""


@dataclass
class Installed:
    folder: Path
    #: Each file's hash, just after the installation.
    files: dict

    @classmethod
    def of(cls, requirement, folder, *options):
        packages = folder / "packages"
        command = [*PIP, "install", *ALONE, *options, "--target", packages, requirement]
        subprocess.run(command, check=True, cwd=folder)
        for path in packages.rglob("*"):
            path.chmod(path.stat().st_mode & ~0o222)
        (folder / "home").mkdir()
        (folder / "watch").mkdir()
        (folder / "watch" / "sitecustomize.py").write_text(WATCH)
        return cls(folder, hashes_in(packages))

    def run(self, *arguments):
        return self.python(self.folder / "packages" / "bin" / "burdenhouse", *arguments)

    def python(self, *arguments):
        paths = os.pathsep.join(str(self.folder / name) for name in ("packages", "watch"))
        environment = os.environ | {"PYTHONPATH": paths, "HOME": str(self.folder / "home")}
        command = [sys.executable, *map(str, arguments)]
        options = {"cwd": self.folder / "home", "env": environment, "timeout": 600}
        return subprocess.run(command, capture_output=True, text=True, **options)

    def network_attempts(self):
        log = self.folder / "watch" / "attempts"
        return log.read_text().splitlines() if log.exists() else []


def hashes_in(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): hashlib.sha256(path.read_bytes()).hexdigest() for path in files}


def from_wheel(tmp_path_factory):
    def install(folder):
        subprocess.run([*PIP, "wheel", *ALONE, "--wheel-dir", folder, ROOT], check=True)
        return Installed.of(next(folder.glob("*.whl")), folder)

    return once(tmp_path_factory, "wheel", install)


def from_git(folder):
    """From a repository of the checkout as it is now, with whatever is not yet committed."""
    repository = folder / "repository"
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    for name in subprocess.check_output(listing, cwd=ROOT, text=True).split("\0"):
        if (ROOT / name).is_file():
            (repository / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, repository / name)
    git = ["git", "-c", "user.name=burdenhouse", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    for command in (["init", "--quiet"], ["add", "."], ["commit", "--quiet", "--message", "The checkout"]):
        subprocess.run([*git, *command], cwd=repository, check=True)
    return Installed.of(f"git+{repository.as_uri()}", folder, "--no-compile")
