"""PAFs that are moved between causes and people, against the appendix's formulas worked apart."""

from functools import cache

import numpy as np
import pytest
from scipy import integrate, stats

from alcohol import drinking_study as study
from alcohol.drinking_study import (
    ADULTS,
    ALCOHOL,
    BONE,
    CARS,
    CIRRHOSIS,
    CKD,
    GLUCOSE,
    GROUPS,
    KIDNEYS,
    LIVERS,
    MEASURES,
    burden,
    drinking_paf,
    found,
)
from burdenhouse.methods.reallocation import injury_paf, sibling_paf, victim_pafs, victim_weights
from distributions import lognormal

MEN = ("Male", "20-59")
PRINTED = ((2.18, 1.66, 2.80), (1.79, 1.41, 2.23))


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return study.build(tmp_path_factory)


def risks_per_sd(val, lower, upper):
    """The draws of a two-piece lognormal through the estimate and its bounds."""
    return val * np.where(study.SCORES < 0, val / lower, upper / val) ** (
        study.SCORES / stats.norm.ppf(0.975)
    )


@cache
def peruvian_fracture_pafs(tmrel):
    """Bone density is lognormal with mean 0.8 and SD 0.1, cut at 0.1% and 99.9%. The reference SD is 0.12."""
    density = lognormal(0.8, 0.1)
    levels = np.linspace(*density.ppf([0.001, 0.999]), 4001)
    sds_below = np.maximum(tmrel - levels, 0) / 0.12
    means = [
        integrate.trapezoid(risks_per_sd(*printed)[:, None] ** sds_below * density.pdf(levels), levels)
        / 0.998
        for printed in PRINTED
    ]
    return np.mean(1 - 1 / np.array(means), axis=1)


@pytest.mark.parametrize(
    ("cause", "measure", "shares"),
    [
        ("Falls", "Deaths", (0.4, 0.2)),
        ("Falls", "YLLs", (0.4, 0.2)),
        ("Falls", "YLDs", (0.1, 0.2)),
        (CARS, "YLDs", (0.05, 0.15)),
        ("Pedestrian road injuries", "Deaths", (0.05, 0.25)),
    ],
)
def test_fracture_pafs_go_to_injuries_by_their_shares(built, cause, measure, shares):
    for age, tmrel in (("20-59", 1.1), ("60+", 1.0)):
        paf = found(built, "PER", "Female", age, BONE, cause, measure).paf
        assert paf == pytest.approx(peruvian_fracture_pafs(tmrel) @ shares, rel=1e-4)
    # A quarter smoke, at relative risks of 1.8 and 1.2. Former smokers have 1.
    expected = np.array([0.2 / 1.2, 0.05 / 1.05]) @ shares
    assert found(built, "PER", *MEN, "Smoking", cause, measure).paf == pytest.approx(expected, rel=1e-5)


def test_a_mean_without_a_spread_takes_its_own_places_sd_and_shares(built):
    hip, other = (np.mean(1 - risks_per_sd(*printed) ** -((1.1 - 0.85) / 0.1)) for printed in PRINTED)
    assert found(built, "JPN", *MEN, BONE, "Falls").paf == pytest.approx(0.4 * hip + 0.3 * other, rel=1e-5)


def test_bone_density_counts_from_the_age_of_twenty(built):
    assert built.rows(location="Peru", sex="Male", age="15-19", risk=BONE, cause="Falls").empty


@pytest.mark.parametrize(
    ("place", "risk", "cause"),
    [
        ("ECU", BONE, "Falls"),
        ("JPN", "Smoking", "Falls"),
        ("PER", BONE, "Physical violence by other means"),
        ("CHL", ALCOHOL, LIVERS[1]),
        ("CHL", ALCOHOL, CARS),
        ("CHL", GLUCOSE, KIDNEYS[2]),
    ],
)
def test_a_lacking_input_gives_no_number(built, place, risk, cause):
    assert np.isnan(found(built, place, *MEN, risk, cause).paf)


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize(
    ("risk", "parent", "wholes", "siblings"),
    [(ALCOHOL, CIRRHOSIS, LIVERS[:1], LIVERS[1:]), (GLUCOSE, CKD, KIDNEYS[:2], KIDNEYS[2:])],
)
def test_children_keep_their_parents_attributable_burden(built, risk, parent, wholes, siblings, measure):
    paf = drinking_paf("PER", *MEN, parent) if risk == ALCOHOL else 1 - 1.5 ** -(7 - 5)
    total = burden("PER", *MEN, parent, measure)
    whole = sum(burden("PER", *MEN, cause, measure) for cause in wholes)
    assert found(built, "PER", *MEN, risk, parent, measure).number == pytest.approx(paf * total, rel=1e-5)
    pafs = [found(built, "PER", *MEN, risk, cause, measure).paf for cause in (*wholes, *siblings)]
    expected = [1] * len(wholes) + [(paf * total - whole) / (total - whole)] * len(siblings)
    assert pafs == pytest.approx(expected, rel=1e-5)


def test_siblings_get_nothing_where_the_whole_causes_exceed_the_parents_paf(built):
    assert [found(built, "JPN", *MEN, GLUCOSE, cause).paf for cause in KIDNEYS] == [1, 1, 0, 0]


def test_a_place_without_the_childrens_burden_keeps_the_parents_paf(built):
    expected = drinking_paf("ECU", *MEN, CIRRHOSIS)
    assert found(built, "ECU", *MEN, ALCOHOL, CIRRHOSIS).paf == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("measure", MEASURES)
def test_drivers_burden_passes_to_their_victims_and_none_is_lost(built, measure):
    crashes = {group: burden("PER", *group, CARS, measure) for group in GROUPS}
    men, women = (
        sum(drinking_paf("PER", *group, CARS) * crashes[group] for group in ADULTS if group[0] == sex)
        for sex in study.SEXES
    )
    children = 1.2 * men * 0.05 / (crashes["Male", "0-14"] + crashes["Female", "0-14"])
    older_women = 1.2 * men * 0.25 / sum(crashes[group] for group in ADULTS[3:])
    expected = {
        ("Male", "0-14"): children,
        ("Female", "60+"): older_women,
        ("Female", "20-59"): older_women + women * 0.6 / crashes["Female", "20-59"],
    }
    for group, paf in expected.items():
        assert found(built, "PER", *group, ALCOHOL, CARS, measure).paf == pytest.approx(paf, rel=1e-5)
    total = found(built, "PER", "Both", "All ages", ALCOHOL, CARS, measure).number
    assert total == pytest.approx(1.2 * men + women, rel=1e-5)


def test_a_repeated_share_is_used_once(built):
    assert built.fates("fracture_shares")["used"] == 7
    assert built.fates("drink_driving_victims") == {"used": 5}


@pytest.mark.parametrize("seed", range(5))
def test_every_draw_conserves_attributable_burden(seed):
    random = np.random.default_rng(seed)
    parent, whole, siblings = random.uniform(0, 1, 50), *random.uniform(1, 100, 2)
    kept = whole + siblings * sibling_paf(parent, whole, siblings)
    assert kept == pytest.approx(np.maximum(parent * (whole + siblings), whole))

    pafs, crashes = random.uniform(0, 0.1, (4, 50)), random.uniform(50, 100, 4)
    weights = victim_weights(np.array([[1, 1, 0, 0], [0, 0, 1, 1], [0, 1, 1, 1.0]]), crashes)
    assert crashes @ victim_pafs(pafs, crashes, random.dirichlet([1] * 3, 4) @ weights) == pytest.approx(
        crashes @ pafs
    )


def test_no_paf_passes_one():
    passed = np.array([[0, 0.5, 0.5], [0, 1, 0], [0, 0, 1]])
    assert victim_pafs(np.full((3, 1), 0.5), np.array([100.0, 1, 0]), passed).ravel().tolist() == [0, 1, 0]
    assert injury_paf(np.ones((2, 1)), np.array([[0.7], [0.6]])) == pytest.approx([1])


def test_a_negative_paf_is_kept_where_nothing_is_subtracted():
    assert sibling_paf(np.array([-0.2]), 0, 10) == [-0.2]
