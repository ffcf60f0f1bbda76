import os
import shutil
from pathlib import Path
from unittest import mock

import pytest

import burdenhouse
from burdenhouse.warehouse import draft
from safety import processes, tiny_study
from safety.shortcuts import Prebuilt, Prepared, Recording, slim_builds
from support import once


@pytest.fixture(autouse=True)
def slim_and_no_process_is_left():
    with slim_builds():
        yield
    processes.end_all()


@pytest.fixture
def prebuilt(monkeypatch):
    monkeypatch.setattr(draft, "Draft", Prebuilt)


@pytest.fixture
def prepared(monkeypatch):
    monkeypatch.setattr(draft, "Draft", Prepared)


@pytest.fixture(scope="session")
def built_once(tmp_path_factory):
    """Two folders: those that `changed` and `waiting` copy."""

    def build(parent):
        first = tiny_study.write(parent / "changed", 1000)
        burdenhouse.build(first)
        second = shutil.copytree(tiny_study.write(first, 2000), parent / "waiting")
        with (
            processes.as_analyst(second),
            pytest.raises(burdenhouse.StudyBusyError, match="this Python session"),
        ):
            burdenhouse.build(second)
        for path in second.glob(".burdenhouse/finished_*"):
            shutil.copy(path, first / ".burdenhouse")
        return first, second

    with slim_builds(), mock.patch.object(draft, "Draft", Recording):
        return once(tmp_path_factory, "tiny_study", build)


def copy_or_link(source, target):
    """The recorded builds are only ever read."""
    (os.link if Path(source).name.startswith("finished_") else shutil.copy2)(source, target)


@pytest.fixture
def changed(built_once, tmp_path):
    """The warehouse has 1000 deaths, and the inputs now have 2000."""
    yield shutil.copytree(built_once[0], tmp_path / "study", copy_function=copy_or_link)
    shutil.rmtree(tmp_path)


@pytest.fixture
def waiting(built_once, tmp_path):
    """The same, with the build of 2000 finished and waiting, so that a build is only its swap."""
    yield shutil.copytree(built_once[1], tmp_path / "study", copy_function=copy_or_link)
    shutil.rmtree(tmp_path)
