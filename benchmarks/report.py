"""The size and speed of the report of the simulated `world`."""

import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from benchmarks.builds import fresh_example, timed_build

CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
MOST_MEGABYTES = 25
# Milliseconds until the browser has painted what a step draws.
_TIMED = """async (step) => {
    const start = performance.now();
    history.replaceState(null, "", step);
    await followAddress();
    await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
    return performance.now() - start;
}"""


def run(scratch: Path) -> dict[str, Any]:
    folder = fresh_example("world", scratch)
    build_seconds = timed_build(folder)["seconds"]
    figures = _measure(folder, scratch)
    shutil.rmtree(folder)
    return figures | {"times_the_build": round(figures["seconds"] / build_seconds, 2)}


def _measure(folder: Path, scratch: Path) -> dict[str, Any]:
    path = scratch / "report.html"
    started = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "burdenhouse", "report", folder, "--output", path],
        check=True,
        stdout=sys.stderr,
    )
    figures = {
        "seconds": round(time.perf_counter() - started, 1),
        "megabytes": round(path.stat().st_size / 1e6, 1),
    }
    if path.stat().st_size > MOST_MEGABYTES * 1e6:
        raise RuntimeError(f"The report is too large: {figures}")
    return figures | _in_browser(path)


def _in_browser(path: Path) -> dict[str, Any]:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=CHROMIUM_FLAGS)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(path.as_uri())
        page.wait_for_selector("main[aria-busy=false]")
        opened = page.evaluate("performance.now()")
        sections = page.evaluate("shownSections.map((section) => section.id)")
        first = {section: round(page.evaluate(_TIMED, f"#{section}")) for section in sections}
        changes = ("sex=Male", "sex=Female", "metric=paf")
        again = {
            section: round(statistics.median(page.evaluate(_TIMED, f"#{section}?{each}") for each in changes))
            for section in sections
        }
        browser.close()
    return {"opens_in_ms": round(opened), "first_visit_ms": first, "filter_ms": again}
