"""What a wheel and a git URL install. The demo of the other tests is built by the wheel's command."""

import ast
import re
import sys
import tomllib
from importlib import metadata

import pytest

from burdenhouse.project import ROOT
from installed import Installed, from_git, from_wheel, hashes_in
from shared_builds import central_demo


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    return from_wheel(tmp_path_factory)


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder, command = central_demo(tmp_path_factory)
    assert command.returncode == 0, command.stderr
    return folder


def package_of(installed):
    return {
        name: digest
        for name, digest in installed.files.items()
        if name.startswith("burdenhouse/") and not name.endswith(".pyc")
    }


def test_the_installed_package_uses_its_own_project(wheel):
    root = wheel.python("-c", "from burdenhouse.project import ROOT; print(ROOT)").stdout.strip()
    assert root == str(wheel.folder / "packages" / "burdenhouse" / "_project")


def test_it_says_its_version(wheel):
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert wheel.run("--version").stdout.split() == ["burdenhouse", version]


def test_init_build_and_report_need_no_network_and_write_only_where_they_are_told(wheel, demo, tmp_path):
    command = wheel.run("report", demo, "--output", tmp_path / "report.html")
    assert command.returncode == 0, command.stderr
    assert "Six countries, simulated" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert wheel.network_attempts() == []
    # Root may write where it is forbidden, so the files are compared too.
    assert hashes_in(wheel.folder / "packages") == wheel.files
    assert list((wheel.folder / "home").iterdir()) == []


def test_an_attempt_on_the_network_would_be_seen(wheel, tmp_path):
    (tmp_path / "home").mkdir()
    (tmp_path / "watch").mkdir()
    (tmp_path / "watch" / "sitecustomize.py").symlink_to(wheel.folder / "watch" / "sitecustomize.py")
    watched = Installed(tmp_path, {})
    assert watched.python("-c", "import socket; socket.getaddrinfo('localhost', 0)").returncode == 1
    assert len(watched.network_attempts()) == 1


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_a_git_url_installs_the_same_package(wheel, tmp_path):
    cloned = from_git(tmp_path)
    assert package_of(cloned) == package_of(wheel)
    assert cloned.run("init", tmp_path / "study").returncode == 0
    assert (tmp_path / "study" / "study.yml").exists()


def test_every_library_that_the_package_imports_is_a_declared_dependency():
    def canonical(requirement):
        return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")

    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    declared = set(map(canonical, project["dependencies"] + project["optional-dependencies"]["dask"]))
    imported = set()
    for path in [*(ROOT / "src").rglob("*.py"), *(ROOT / "python_models").rglob("*.py")]:
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.partition(".")[0])
    libraries = imported - sys.stdlib_module_names - {"burdenhouse"}
    providers = metadata.packages_distributions()
    assert "numpy" in libraries
    assert [name for name in libraries if not declared & set(map(canonical, providers.get(name, [])))] == []
