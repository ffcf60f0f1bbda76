"""Change some rows of a study at random, build it again, and count the numbers that moved by what they list.

It is too slow for the suite, and gives the figures in docs/trace.md. The study is only read:

    PYTHONPATH=tests python -m tracing.change_rows STUDY --draws 0 --rounds 3
"""

import argparse
import math
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd

import burdenhouse
from burdenhouse.trace.lineage.marts import MARTS
from burdenhouse.warehouse import draft
from burdenhouse.warehouse.layout import Layout, sql_text
from burdenhouse.warehouse.reading import open_warehouse
from replay import DirectGuard, Replay, process_pools
from shared_builds import copy_of
from tracing.comparing import listings, moved_columns, name_of
from tracing.copied_studies import FACTOR, VALUES


def change_rows(folder, random):
    """Moves more rows from a longer table to its `changed.csv`, and returns how many in all."""
    count = 0
    for path in sorted(folder.glob("inputs/*.csv")):
        table = pd.read_csv(path, dtype=str, keep_default_na=False)
        values = [name for name in VALUES if name in table]
        if not values or len(table) < 2:
            continue
        changed = table.sample(math.ceil(math.sqrt(len(table)) / 8), random_state=random)
        table.drop(changed.index).to_csv(path, index=False)
        changed[values] = changed[values].apply(pd.to_numeric) * FACTOR
        path.with_suffix("").mkdir(exist_ok=True)
        changed.to_csv(path.with_suffix("") / "changed.csv", index=False)
        count += len(changed)
    return count


def compare(connection, mart):
    """How a row lists the changed ones, whether it moved, how many do so, and some of their names."""
    return connection.sql(f"""
        select case when exact_roles is not null then 'exact' when roles is not null then 'possible'
                else 'unlisted' end,
            {moved_columns(connection, mart)} != [], count(*), min_by(name, md5(name), 4)
        from (select *, {name_of(mart)} as name from marts.{mart}) as own
        inner join (select *, {name_of(mart)} as name from original.marts.{mart}) as first using (name)
        left join ({listings(mart)}) as listings using (name)
        group by all order by all
    """).fetchall()


def main(study, draws, rounds, scratch):
    original, totals, changed = copy_of(study, scratch / "original"), Counter(), 0
    burdenhouse.build(original, draws=draws)
    for seed in range(rounds):
        folder = copy_of(original, scratch / str(seed))
        changed += change_rows(folder, np.random.default_rng(seed))
        burdenhouse.build(folder, draws=draws)
        with open_warehouse(folder) as connection:
            connection.execute(f"attach {sql_text(Layout(original).warehouse)} as original (read_only)")
            # The marts of draws hold no plain numbers.
            for mart in (name for name in MARTS if not name.endswith("_draws")):
                if not connection.sql(f"from marts.{mart} limit 1").fetchall():
                    continue
                for listing, has_moved, count, names in compare(connection, mart):
                    totals[listing, has_moved] += count
                    if (listing, has_moved) in (("unlisted", True), ("exact", False)):
                        print(
                            f"round {seed}, {mart}: {count} {listing}, moved: {has_moved}", *names, sep="\n  "
                        )
    print(f"{changed} rows were changed.")
    for listing in ("unlisted", "exact", "possible"):
        moved, unmoved = totals[listing, True], totals[listing, False]
        print(f"{listing}: {moved:,} of {moved + unmoved:,} moved")
    return totals["unlisted", True]


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("study", type=Path)
    parser.add_argument("--draws", type=int, default=0)
    parser.add_argument("--rounds", type=int, default=3)
    draft.Dbt, draft.Guard = Replay, DirectGuard
    with tempfile.TemporaryDirectory() as scratch, process_pools(allowed=False):
        raise SystemExit(main(**vars(parser.parse_args()), scratch=Path(scratch)) > 0)
