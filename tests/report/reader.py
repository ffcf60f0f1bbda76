"""A report in a browser, used as its reader would use it."""

import io
import math
import re
import shutil
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

PHONE = 390
IHD, HEART, PRESSURE = "Ischemic heart disease", "Hypertensive heart disease", "High systolic blood pressure"
TOTAL = "age = 'All ages' and cause = 'All causes'"


class Reader:
    """Keeps what the page complains of, and every request but that for the file itself."""

    def __init__(self, browser, path, width=1366):
        self.page = browser.new_page(viewport={"width": width, "height": 768})
        self.faults, self.requests = [], []
        self.page.on("console", lambda message: self.faults.append(message.text))
        self.page.on("pageerror", lambda error: self.faults.append(error.stack))
        self.page.on("dialog", lambda dialog: (self.faults.append(dialog.message), dialog.dismiss()))
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.goto(path.as_uri())
        self.page.wait_for_selector("main[aria-busy=false]")
        self.requests.remove(path.as_uri())

    def assert_untroubled(self):
        assert self.faults == []
        assert [url for url in self.requests if not url.startswith(("blob:", "data:"))] == []

    def sections(self):
        return self.page.eval_on_selector_all("nav a", "links => links.map(link => link.dataset.section)")

    def open(self, section, **picks):
        """By its address, with none of the earlier choices."""
        self.page.evaluate(
            "([id, picks]) => (history.replaceState(null, '', `#${id}?${new URLSearchParams(picks)}`),"
            " followAddress())",
            [section, picks],
        )

    def choose(self, label, option):
        self.page.get_by_label(label, exact=True).select_option(str(option))
        self.page.wait_for_selector("main[aria-busy=false]")

    def text(self, selector="main"):
        return self.page.inner_text(selector)

    def figure(self, number=0):
        return self.page.locator("figure").nth(number)

    def labels(self, number=0):
        """The texts in a chart."""
        return self.figure(number).locator(".chart text").all_text_contents()

    def tips(self, selector, number=0):
        """The lines of each mark's tooltip, with the mark's attributes."""
        marks = self.figure(number).locator(f".chart {selector}[data-tip]")
        found = marks.evaluate_all(
            "marks => marks.map(mark => Object.fromEntries([...mark.attributes].map(a => [a.name, a.value])))"
        )
        return [mark | {"lines": mark["data-tip"].split("\n")} for mark in found]

    def save(self, kind, number=0):
        with self.page.expect_download() as saving:
            self.figure(number).get_by_role("button", name=f"Save {kind}").dispatch_event("click")
        return saving.value.suggested_filename, Path(saving.value.path()).read_bytes()

    def csv(self, number=0):
        return pd.read_csv(io.BytesIO(self.save("CSV", number)[1]), encoding="utf-8-sig")

    def overflow(self):
        return self.page.evaluate("document.documentElement.scrollWidth - innerWidth")


def visit_all(reader):
    """The sections' ids, once each has been drawn within the screen."""
    for section in reader.sections():
        reader.open(section)
        assert reader.overflow() <= 0, section
        # The checks' own rules speak of nulls.
        shown = reader.page.inner_html("main").partition("<h3>Checks</h3>")[0]
        assert not re.search(r"\b(NaN|undefined|null|Infinity)\b|\[object ", shown), section
        assert "<svg" in shown or section in ("overview", "sources"), section
    reader.assert_untroubled()
    return " ".join(reader.sections())


def assert_rows_are(saved, expected, keys):
    """Every column that the two share is equal, numbers to five figures."""
    assert len(saved) == len(expected) > 0
    saved, expected = (rows.sort_values(keys, ignore_index=True) for rows in (saved, expected))
    shared = [name for name in expected if name in saved]
    assert any(expected[name].dtype.kind == "f" for name in shared)
    for name in shared:
        if expected[name].dtype.kind == "f":
            np.testing.assert_allclose(saved[name], expected[name], rtol=1e-4, err_msg=name)
        else:
            assert saved[name].dropna().tolist() == expected[name].dropna().tolist(), name


def three_figures(value):
    exact = Decimal(value)
    rounded = exact.quantize(Decimal(1).scaleb(exact.adjusted() - 2), ROUND_HALF_UP)
    decimals = max(0, 2 - rounded.adjusted())
    return f"{rounded:,.{decimals}f}".replace("-", "\N{MINUS SIGN}") if value else "0"


def printed(row, column):
    """An estimate and its interval in the Lancet's style, worked out apart from the report's code."""
    value, lower, upper = (row[column + end] for end in ("", "_lower", "_upper"))
    is_large = abs(value) >= 999_500
    factor, word = (100, "%") if column == "paf" else (1e-6, " million") if is_large else (1, "")
    estimate = three_figures(value * factor) + word
    if math.isnan(lower):
        return estimate
    joint = " to " if lower < 0 else "\N{EN DASH}"
    return f"{estimate} ({three_figures(lower * factor)}{joint}{three_figures(upper * factor)})"


def altered(built, folder, change="", renames=None):
    """A copy of a warehouse after some SQL. `renames` gives new names, in any table, by column."""
    folder.mkdir(exist_ok=True)
    with duckdb.connect(shutil.copy(built.result.warehouse, folder), config={"threads": 1}) as connection:
        connection.execute(change)
        columns = connection.sql(
            "select schema_name, table_name, column_name from duckdb_columns()"
            " semi join (from duckdb_tables() where estimated_size > 0) using (table_oid)"
            " where schema_name in ('staging', 'intermediate', 'marts') and data_type = 'VARCHAR'"
        ).fetchall()
        for schema, table, column in columns:
            for old, new in (renames or {}).get(column, {}).items():
                connection.execute(f"update {schema}.{table} set {column} = ? where {column} = ?", [new, old])
    return folder
