"""Makes docs/risks.md from a warehouse's `marts.risk_catalogue`: python tests/risk_page.py DIR"""

import sys

from burdenhouse.project import ROOT
from burdenhouse.warehouse.reading import open_warehouse

PAGE = ROOT / "docs" / "risks.md"
_START = """\
# Every risk

The most detailed risks of GBD 2021, each with its chapter's method. Names in `code` are
[input tables](inputs.md), categories or indicators. An **indicator** is a quantity that a method reads, such
as pack-years. It goes wherever a risk's name does, so it can be supplied in `exposure`,
[modelled from surveys](exposure.md) or given relative risks.

Any risk can instead take the [generic PAF](inputs.md#exposure-and-relative-risks) from its own exposure and
relative risks, or have its `pafs` supplied. What the appendix does not print is not built in, and a build
names what is lacking. `burdenhouse init DIR --example all-risks` writes simulated inputs for all of them.

This page is made from `marts.risk_catalogue` by `tests/risk_page.py`.

| risk | method | supply | built in |
|---|---|---|---|
"""


def page_from(folder):
    with open_warehouse(folder) as connection:
        rows = connection.sql("from marts.risk_catalogue").to_arrow_table().to_pylist()
    return _START + "".join(
        f"| {row['risk']} | [{row['mechanism']}]({row['page']}) | {row['inputs']} | {_built_in(row)} |\n"
        for row in rows
    )


def _built_in(row):
    causes, whole = row["built_in_relative_risks"], row["pafs_of_one"]
    parts = [
        causes and f"relative risks ({'; '.join(causes)})",
        row["has_built_in_tmrel"] and "TMREL",
        whole and f"a PAF of 1 for {len(whole)} cause{'s' * (len(whole) > 1)}",
        row["also_built_in"],
    ]
    return ", ".join(filter(None, parts))


if __name__ == "__main__":
    PAGE.write_text(page_from(sys.argv[1]), encoding="utf-8")
