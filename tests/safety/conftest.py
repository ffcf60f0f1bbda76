import shutil

import pytest

import burdenhouse
from safety import processes, tiny_study


@pytest.fixture(autouse=True)
def no_process_is_left():
    yield
    processes.end_all()


@pytest.fixture(scope="session")
def built_once(tmp_path_factory):
    folder = tiny_study.write(tmp_path_factory.mktemp("built") / "study", 1000)
    burdenhouse.build(folder)
    return folder


@pytest.fixture(scope="session")
def waiting_once(built_once, tmp_path_factory):
    folder = tiny_study.write(shutil.copytree(built_once, tmp_path_factory.mktemp("waiting") / "study"), 2000)
    with processes.as_analyst(folder), pytest.raises(burdenhouse.StudyBusyError, match="this Python session"):
        burdenhouse.build(folder)
    return folder


@pytest.fixture
def changed(built_once, tmp_path):
    """The warehouse has 1000 deaths, and the inputs now have 2000."""
    yield tiny_study.write(shutil.copytree(built_once, tmp_path / "study"), 2000)
    shutil.rmtree(tmp_path)


@pytest.fixture
def waiting(waiting_once, tmp_path):
    """The same, with the build of 2000 finished and waiting, so that a build is only its swap."""
    yield shutil.copytree(waiting_once, tmp_path / "study")
    shutil.rmtree(tmp_path)
