"""Running an export, and comparing what it wrote."""

import pandas as pd

from support import run_main


def export(study, output, *arguments):
    ran = run_main("export", study, *arguments, "--output", output)
    assert ran.returncode == 0, ran.stderr
    return ran


def refusal(study, output, *arguments):
    """The message, of an export that must leave nothing behind."""
    before = set(output.parent.iterdir())
    ran = run_main("export", study, *arguments, "--output", output)
    assert ran.returncode == 2, ran.stderr
    assert set(output.parent.iterdir()) == before
    return ran.stderr


def assert_same_rows(found, expected, keys, values, rtol=1e-10):
    found, expected = (rows.set_index(keys)[values].sort_index().astype(float) for rows in (found, expected))
    assert len(expected)
    pd.testing.assert_frame_equal(found, expected, rtol=rtol, atol=0, check_index_type=False)
