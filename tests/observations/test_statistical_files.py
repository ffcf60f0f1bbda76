"""Stata's own ways of storing numbers and labels."""

import numpy as np
import pandas as pd

from burdenhouse.intake.statistical_files import StatisticalTable


def read(path):
    ((_, columns),) = StatisticalTable(path, path.name).batches([0])
    return columns[0].to_pylist()


def test_a_single_precision_number_is_read_as_it_was_written(tmp_path):
    pd.DataFrame({"bmi": np.float32([25.3, 999.9, np.nan])}).to_stata(tmp_path / "a.dta", write_index=False)
    assert read(tmp_path / "a.dta") == ["25.3", "999.9", ""]


def test_a_label_in_an_old_code_page_does_not_stop_the_reading(tmp_path):
    path = tmp_path / "a.dta"
    pd.DataFrame({"x": [1]}).to_stata(path, write_index=False, version=118, variable_labels={"x": "Region"})
    path.write_bytes(path.read_bytes().replace(b"Region", "Région".encode("latin-1")))
    assert read(path) == ["1"]
