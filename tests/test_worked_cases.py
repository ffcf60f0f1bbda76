"""Published calculations, through one real build.

Inputs and results are figures from the tests of the R package healthiar 0.2.4, which credits them to the
Norwegian Institute of Public Health (noise), the German Environment Agency (ozone), RIVM's BEST-COST report
(two risks), Sciensano (a scenario) and ETC/HE report 2023/11 (part of the population). Each case has its own
risk and cause here.
"""

import pandas as pd
import pytest

from support import Built, write_study

NOISE = {53: 4_268_785, 57.5: 387_500, 62.5: 286_000, 67.5: 191_800, 72.5: 72_200, 77.5: 7_700}
OZONE_LEVELS = [64.05 + 2 * step for step in range(22)]
OZONE_SHARES = [
    *(0.000111, 0.000039, 0.001292, 0.003195, 0.013142, 0.028748, 0.061521, 0.105771, 0.107119, 0.107852),
    *(0.122177, 0.119664, 0.126362, 0.100878, 0.061256, 0.026736, 0.008787, 0.003414, 0.001048, 0.000526),
    *(0.000319, 0.0),
]
OZONE_CURVE = [
    *(
        1.0,
        1.000177,
        1.004060,
        1.005901,
        1.007121,
        1.008035,
        1.008767,
        1.009377,
        1.009900,
        1.010358,
        1.010765,
    ),
    *(
        1.011131,
        1.011465,
        1.011771,
        1.012053,
        1.012316,
        1.012560,
        1.012790,
        1.013006,
        1.013211,
        1.013404,
        1.013588,
    ),
]
ONE_EXPOSURE = {2014: (82.6, 27_001, 280), 2015: (88.7, 31_064, 355), 2016: (84.1, 29_908, 319)}
PACK_YEARS = {
    **{0: 1, 17.171717: 3.507163, 18.181818: 3.649200, 19.191919: 3.790734, 20.202020: 3.931772},
    **{
        23.232323: 4.352032,
        24.242424: 4.491272,
        25.252525: 4.630300,
        26.262626: 4.769411,
        27.272727: 4.908832,
    },
}
# Three regions, each as a year here: cases; smokers' share and pack-years before, and after; cases avoided.
REGIONS = {
    2014: (650, (0.2555773, 26.79813), (0.1626071, 19.22196), 173.07),
    2015: (1200, (0.2535505, 25.89477), (0.1645731, 17.91513), 316.89),
    2016: (1000, (0.2603914, 23.68696), (0.1842342, 17.19273), 225.87),
}
PARTLY_LISTED = {47: 300_000, 52: 200_000, 57: 150_000, 62: 120_000, 67: 100_000, 72: 70_000, 77: 60_000}


def bands(risk, shares):
    return [{"risk": risk, "category": f"{level:g}", "level": level, "val": share} for level, share in shares]


def curve(name):
    points = zip(OZONE_LEVELS, OZONE_CURVE, strict=True)
    return [{"risk": name, "cause": name, "level": level, "val": val} for level, val in points]


def smokers(when):
    return [
        {"risk": "tobacco", "year": year, "category": "smokers", "val": case[when][0], "level": case[when][1]}
        for year, case in REGIONS.items()
    ]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    ozone = list(zip(OZONE_LEVELS, OZONE_SHARES, strict=True))
    burden = [
        {"cause": "noise", "measure": "YLDs", "val": 5_269.46},
        {"cause": "noise", "measure": "YLLs", "val": 80_092.63},
        {"cause": "ozone", "val": 29_908},
        {"cause": "curve", "val": 29_908},
        *({"cause": "point", "year": year, "val": case[1]} for year, case in ONE_EXPOSURE.items()),
        *({"cause": "tobacco", "year": year, "val": case[0]} for year, case in REGIONS.items()),
        {"cause": "two", "val": 1000},
        {"cause": "partly", "val": 50_000},
    ]
    exposure = [
        *bands("noise", [(level, people / 5_213_985) for level, people in NOISE.items()]),
        *bands("ozone", ozone),
        *bands("curve", ozone),
        *({"risk": "point", "year": year, "val": case[0]} for year, case in ONE_EXPOSURE.items()),
        *smokers(1),
        {"risk": "fine particles", "val": 8.1},
        {"risk": "nitrogen", "val": 10.9},
        *(
            {"risk": "partly", "category": f"{level} dB", "val": people / 1e7}
            for level, people in PARTLY_LISTED.items()
        ),
    ]
    relative_risks = [
        {"risk": "noise", "cause": "noise", "per": 10, "val": 1.08},
        {"risk": "ozone", "cause": "ozone", "per": 10, "val": 1.037, "lower": 1.028, "upper": 1.045},
        *curve("curve"),
        *curve("point"),
        *(
            {"risk": "tobacco", "cause": "tobacco", "level": level, "val": val}
            for level, val in PACK_YEARS.items()
        ),
        {"risk": "fine particles", "cause": "two", "per": 10, "val": 1.063},
        {"risk": "nitrogen", "cause": "two", "per": 10, "val": 1.031},
        *(
            {
                "risk": "partly",
                "cause": "partly",
                "category": f"{level} dB",
                "val": 1.055 ** ((level - 45) / 10) if level >= 55 else 1,
            }
            for level in PARTLY_LISTED
        ),
    ]
    cut_offs = {
        "noise": 53,
        "ozone": 65,
        "curve": 0,
        "point": 0,
        "fine particles": 0,
        "nitrogen": 0,
        "partly": 0,
        "tobacco": 0,
    }
    everyone = {"location": "DEU", "sex": "Both", "age": "All ages", "metric": "Number"}

    def own(table):
        """Names of the study's own, so that no case meets a built-in risk or cause."""
        frame = pd.DataFrame(table)
        return frame.assign(**{name: "case " + frame[name] for name in ("risk", "cause") if name in frame})

    return write_study(
        tmp_path_factory.mktemp("cases"),
        risks=own({"risk": list(cut_offs), "parent": "All risk factors"}),
        causes=own({"cause": sorted({row["cause"] for row in burden}), "parent": "All causes"}),
        burden=own([{**everyone, "year": 2016, "measure": "Deaths", **row} for row in burden]),
        exposure=own(exposure).assign(location="DEU"),
        scenarios=own(smokers(2)).assign(scenario="less smoking"),
        relative_risks=own(relative_risks),
        tmrel=own([{"risk": risk, "lower": level, "upper": level} for risk, level in cut_offs.items()]),
    )


@pytest.fixture(scope="module")
def cases(folder):
    return Built(folder, draws=0)


def case(built, name, **keys):
    return built.row(risk=f"case {name}", cause=f"case {name}", **keys)


def test_noise_bands_with_ylls_and_ylds(cases):
    assert case(cases, "noise", measure="DALYs").paf == pytest.approx(0.01348671, abs=5e-9)
    assert case(cases, "noise", measure="YLDs").number == pytest.approx(71.0677, abs=5e-5)
    assert case(cases, "noise", measure="YLLs").number == pytest.approx(1080.1863, abs=5e-5)
    assert case(cases, "noise", measure="DALYs").number == pytest.approx(1151.254, abs=5e-4)


def test_ozone_bands_whose_shares_sum_to_just_under_one(cases):
    assert case(cases, "ozone").number == pytest.approx(2006.51, abs=0.005)


def test_ozone_interval_from_draws_is_near_that_of_the_bounds(folder):
    ozone = case(Built(folder, draws=1000), "ozone")
    assert [ozone.number_lower, ozone.number_upper] == pytest.approx([1537, 2415], rel=0.005)


def test_bands_on_a_curve(cases):
    assert case(cases, "curve").number == pytest.approx(313.33, abs=0.005)


@pytest.mark.parametrize("year", ONE_EXPOSURE)
def test_one_exposure_on_a_curve(cases, year):
    assert case(cases, "point", year=year).number == pytest.approx(ONE_EXPOSURE[year][2], abs=0.51)


def test_two_risks_together(cases):
    pafs = cases.rows(cause="case two").set_index("risk").paf
    assert pafs["case fine particles"] == pytest.approx(0.048282, abs=5e-7)
    assert pafs["case nitrogen"] == pytest.approx(0.032729, abs=5e-7)
    assert pafs["All risk factors"] == pytest.approx(0.079431, abs=5e-7)


@pytest.mark.parametrize("year", REGIONS)
def test_a_scenario_on_a_curve(cases, year):
    avoided = cases.query(
        f"from marts.avoidable_burden where year = {year} and risk = 'case tobacco' and cause = risk"
    )
    assert avoided.number.tolist() == pytest.approx([REGIONS[year][3]], abs=0.005)


def test_shares_of_part_of_the_population_are_not_scaled_up(cases):
    assert case(cases, "partly").paf == pytest.approx(0.005567765, abs=5e-10)
    assert case(cases, "partly").number == pytest.approx(278.39, abs=0.005)


def test_central_values_have_no_bounds_and_no_population_gives_no_rates(cases):
    assert cases.mart[["number_lower", "paf_upper", "rate_per_100k"]].isna().all().all()
