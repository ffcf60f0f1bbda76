import shutil

import pytest

from benchmarks.report import CHROMIUM_FLAGS
from report.reader import PHONE, Reader
from support import query, run_main


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("chromium is not on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)


@pytest.fixture(scope="module")
def opened(browser, tmp_path_factory):
    """Opens a study's report, as the command writes it."""

    def open_report(folder, width=PHONE):
        path = tmp_path_factory.mktemp("report") / "report.html"
        ran = run_main("report", folder, "--output", path)
        assert ran.returncode == 0, ran.stderr
        reader = Reader(browser, path, width)
        reader.query = lambda sql: query(folder, sql)
        return reader

    return open_report


@pytest.fixture(autouse=True)
def no_errors_or_requests(request):
    readers = [request.getfixturevalue(name) for name in ("demo", "awkward") if name in request.fixturenames]
    yield
    for reader in readers:
        reader.assert_untroubled()
