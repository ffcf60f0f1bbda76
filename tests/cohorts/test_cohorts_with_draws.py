"""A simulated study with draws, and with partner violence but no HIV incidence."""

from math import isnan

import pytest

from mechanisms import faults
from support import Built, assert_names_rows, caught_in, write_study

VIOLENCE, OWN, BUILT_IN = (
    "Intimate partner violence",
    "HIV/AIDS - Drug-susceptible Tuberculosis",
    "HIV/AIDS resulting in other diseases",
)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    cells = [f"PER,2020,Female,{age}" for age in ("20-24", "25-49")]
    causes = (OWN, BUILT_IN, "Acute hepatitis C")
    return Built(
        write_study(
            tmp_path_factory.mktemp("draws"),
            "draws: 1000",
            population="location,year,sex,age,val\n" + "\n".join(f"{cell},1000" for cell in cells),
            burden="location,year,sex,age,cause,measure,metric,val\n"
            + "\n".join(f"{cell},{cause},Deaths,Number,10" for cell in cells for cause in causes),
            exposure=f"""\
                risk,location,sex,age,category,val
                {VIOLENCE},PER,Female,15+,exposed,0.25
                Injecting drug use,PER,,,,0.002
                Hepatitis C incidence,PER,,,,0.001
                Hepatitis B incidence among injectors,PER,,20-21,,0.05
                """,
            relative_risks=f"risk,cause,sex,age,category,val\n{VIOLENCE},{OWN},Female,15+,exposed,2",
        )
    )


def row(built, risk, cause, age="20-24"):
    return built.row(location="Peru", risk=risk, cause=cause, sex="Female", age=age)


def test_the_built_in_risk_of_infection_never_gives_a_prevalence_paf(built):
    assert isnan(row(built, VIOLENCE, BUILT_IN).paf)
    assert "`HIV incidence`" in built.warned()["mechanisms_have_their_inputs"]


def test_a_studys_own_relative_risk_without_incidence_stays_generic(built):
    assert row(built, VIOLENCE, OWN).paf == pytest.approx(0.2)


def test_the_printed_interval_among_injectors_reaches_the_paf(built):
    def worked(among_injectors):
        among_others = (0.001 - 0.002 * among_injectors) / 0.998
        return (1 - (1 - 0.001 + among_others) ** 8) / (1 - 0.999**23)

    found = row(built, "Drug use", "Acute hepatitis C")
    expected = [worked(each) for each in (0.14, 0.11, 0.18)]
    assert [found.paf, found.paf_lower, found.paf_upper] == pytest.approx(expected, rel=0.005)


def test_a_wide_band_is_not_taken_for_one_cohort(built):
    assert isnan(row(built, "Drug use", "Acute hepatitis C", "25-49").paf)
    assert "burden by age" in built.warned()["mechanisms_have_their_inputs"]


@pytest.mark.parametrize("name", faults.WARNINGS)
def test_what_is_lacking_or_unused_is_warned_of(built, name):
    assert_names_rows(built.warned()[name], faults.WARNINGS[name])


def test_an_impossible_number_from_a_mechanism_is_caught(built, tmp_path):
    change = "update intermediate.int_cohorts_results set upper = 1.1 where kind = 'paf'"
    assert caught_in("intermediate", built, tmp_path, change) == ["mechanisms_give_possible_numbers"]
