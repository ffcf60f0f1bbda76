"""Bad inputs of `births` and `shares` are refused. The two parts share each build."""

import pandas as pd
import pytest

from births import faults as birth_faults
from births import worked_study as worked
from shares import faults as share_faults
from support import assert_names_rows, refused

VALUE_FAULTS = birth_faults.VALUE_FAULTS | share_faults.VALUE_FAULTS


@pytest.fixture(scope="module")
def bad_values(tmp_path_factory):
    exposure = "\n".join(["risk,location,val", *birth_faults.BAD_EXPOSURE, *share_faults.BAD_EXPOSURE])
    return refused(
        tmp_path_factory.mktemp("values"), exposure=exposure, growth_overlap=share_faults.BAD_OVERLAP
    )


@pytest.fixture(scope="module")
def unusable(tmp_path_factory):
    tables = worked.tables()
    exposure, risks = tables["exposure"], tables["relative_risks"]
    exposure.loc[exposure.risk == "Height-for-age z-score below -3", "val"] = 0.9
    exposure.loc[exposure.category == "0-34 wk, 0-2500 g", "category"] = "0-33 wk, 0-2500 g"
    tables["relative_risks"] = risks[(risks.cause != worked.LUNGS) | (risks.val != 100)]
    tables["shifts"] = pd.DataFrame(
        {
            "risk": worked.PM,
            "mediator": ["Gestational age", "Birthweight"],
            "per": [10, None],
            "level": [None, 9],
        }
    ).assign(val=-1)
    folder = tmp_path_factory.mktemp("unusable")
    return refused(folder, "draws: 0", **tables)["mechanisms_can_run"]


@pytest.mark.parametrize("name", VALUE_FAULTS)
def test_a_bad_value_is_traced_to_its_rows(bad_values, name):
    assert_names_rows(bad_values[name], VALUE_FAULTS[name])


@pytest.mark.parametrize(
    "words",
    [
        "fewer are below a higher level",
        "'0-33 wk, 0-2500 g' of Births by gestation and weight is not a bin",
        "give the bin 0-34 wk, 0-2500 g 0 times",
        "it shifts Gestational age by over 5 weeks",
        "its shift of Birthweight has one point",
    ],
)
def test_inputs_that_a_mechanism_cannot_use_are_refused(unusable, words):
    assert words in unusable
