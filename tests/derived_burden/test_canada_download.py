"""GBD 2019's deaths and intervals for Canada, against its own YLLs and all-age intervals."""

import pandas as pd
import pytest

from burdenhouse.intake.labels import read_age
from burdenhouse.methods.life_lost import years_per_death
from shared_builds import CANADA, DEATHS_ONLY, GBD_LIFE_TABLE, canada
from support import needs_real_data

pytestmark = needs_real_data
IHD = "Ischemic heart disease"


@pytest.fixture(scope="module")
def totals(tmp_path_factory):
    """Our all-age totals beside the published ones. The PAF is 1, and the disability weight is simulated."""
    download = pd.read_csv(CANADA)
    published = download[(download.age == "All ages") & (download.metric == "Number")]
    published = published.assign(measure=published.measure.str.split().str[0]).drop(columns="location")
    cases = published[(published.measure == "Prevalence") & (published.cause == IHD)]
    ylds = cases.assign(measure="YLDs", **{name: 0.1 * cases[name] for name in ("val", "lower", "upper")})
    ours = canada(tmp_path_factory).rows(risk="Smoking", sex=None, measure=None)
    rows = ours.merge(pd.concat([published, ylds]), on=["sex", "cause", "measure"])
    return rows.assign(
        ratio=rows.number / rows.val,
        width_ratio=(rows.number_upper - rows.number_lower) / (rows.upper - rows.lower),
    )


def test_ylls_from_deaths_are_within_3_percent_of_gbds(totals):
    derived = totals[(totals.location == DEATHS_ONLY) & (totals.measure == "YLLs")]
    print(derived[["cause", "sex", "ratio", "width_ratio"]].round(3).to_string())
    assert len(derived) == 15
    assert derived.ratio.between(0.97, 1.03).all()
    # These take the correlation of the deaths, which is stronger than that of GBD's YLLs.
    assert derived.width_ratio.between(0.9, 1.35).all()


def test_all_age_intervals_are_within_15_percent_of_gbds(totals):
    rows = totals[totals.location == "Canada"]
    print(rows.pivot(index=["measure", "cause"], columns="sex", values="width_ratio").round(2).to_string())
    assert len(rows) == 45 + 3
    assert rows.ratio.between(0.9999, 1.0001).all()
    # Diabetes is the sum of its two types, so its own intervals are not used.
    is_summed = rows.cause == "Diabetes mellitus"
    assert rows.width_ratio[~is_summed].between(0.85, 1.15).all()
    assert rows.width_ratio[is_summed].between(0.8, 1.2).all()


@pytest.mark.parametrize(
    ("age", "tolerance"),
    [("<1 year", 0.01), ("<5 years", 0.02), ("50-69 years", 0.1), ("80+ years", 0.2), ("95+ years", 0.05)],
)
def test_a_death_in_one_band_loses_about_what_gbds_do(age, tolerance):
    download = pd.read_csv(CANADA).query("metric == 'Number' and sex == 'Both' and age == @age")
    counts = download.assign(measure=download.measure.str.split().str[0]).set_index(["measure", "cause"]).val
    ours = years_per_death(*pd.read_csv(GBD_LIFE_TABLE).to_numpy().T, *read_age(age))
    assert (ours * counts["Deaths"] / counts["YLLs"]).between(1 - tolerance, 1 + tolerance).all()
