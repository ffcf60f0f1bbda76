"""IHME's GBD 2019 PM2.5 tables against its published curves. ``pytest -s`` prints the manual's figures."""

from dataclasses import replace

import numpy as np
import pytest

from burdenhouse.methods.evidence import FitSettings, fit_spline
from methods.evidence.literatures import at_doses
from methods.evidence.peer_pairs import read_columns
from support import SHARED

FOLDER = SHARED / "data" / "risk_curves"
pytestmark = pytest.mark.skipif(not FOLDER.is_dir(), reason="IHME's PM2.5 tables are absent")

LEVELS = np.arange(5.0, 201.0)
DEFAULT = FitSettings(monotone="increasing", curvature="concave", levels=LEVELS.tolist())
SETTINGS = {"default knots": DEFAULT, "knots by data": replace(DEFAULT, knot_scale="data")}


def compare(cause, settings):
    """Our curve, and ours and IHME's ln RR against 5 ug/m3, with IHME's 95% bounds on the same footing."""
    table = read_columns(next(FOLDER.glob(f"gbd2019_pm_study_inputs/*_{cause}_*")))
    # GBD 2019 fitted its curves without the active-smoking rows that the tables still hold.
    used = table["ier_source"] != "AS"
    fit = fit_spline(
        at_doses(*(table[name][used] for name in ("nid", "log_rr", "log_se", "conc_den", "conc"))), settings
    )
    published = read_columns(next(FOLDER.glob(f"gbd2019_pm_summary/*_{cause}_*")))
    mean, lower, upper = (
        np.log(np.interp(LEVELS, published["exposure_spline"].astype(float), published[name].astype(float)))
        for name in ("mean", "lower", "upper")
    )
    return fit.curve.ln_rr - fit.curve.ln_rr[0], mean - mean[0], lower - mean[0], upper - mean[0]


@pytest.mark.parametrize("knots", SETTINGS)
@pytest.mark.parametrize("cause", ["NEO_LUNG", "CVD_IHD_60", "RESP_COPD"])
def test_rising_concave_fit_beside_the_published_curve(cause, knots):
    ours, theirs, lower, upper = compare(cause, SETTINGS[knots])
    gaps, inside = ours - theirs, (ours >= lower) & (ours <= upper)
    widest, widest_to_50 = (part[np.abs(part).argmax()] for part in (gaps, gaps[LEVELS <= 50]))
    print(
        f"\n{cause}, {knots}: gap {widest_to_50:+.3f} to 50, {widest:+.3f} to 200, inside {inside.mean():.0%}"
    )

    assert (np.diff(ours) >= -1e-9).all()
    assert (np.diff(ours, 2) <= 1e-9).all()
    # With the default knots, COPD lies above IHME's interval: the manual reports that miss.
    if (cause, knots) != ("RESP_COPD", "default knots"):
        assert inside.all()
