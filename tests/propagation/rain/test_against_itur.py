"""ITU's rain examples are all northern and above 20°. ITU-Rpy covers the rest, one scalar at a time."""

import numpy as np
import pytest

import satxl

pytestmark = pytest.mark.filterwarnings("ignore")


@pytest.fixture(scope="module")
def p618():
    from itur.models import itu618

    return itu618


def _paths(count, most_el_deg=90):
    """lat_deg, lon_deg, f_ghz, el_deg, p_pct and a tilt, with as many paths below 20° as above."""
    random = np.random.default_rng(618)
    ranges = [(-80, 80), (-180, 180), (6, 55), np.log([5, most_el_deg]), np.log([0.001, 5]), (0, 90)]
    paths = np.column_stack([random.uniform(*each, count) for each in ranges])
    paths[:, 3:5] = np.exp(paths[:, 3:5])
    return paths


def test_rain_attenuation(p618):
    paths = _paths(150)
    alt_km = np.maximum(satxl.site_altitude(*paths.T[:2]), 0)  # itur has no ground below the sea
    ours = satxl.rain_atten(*paths.T, alt_km)
    rains = ours > 0  # itur gives NaN on a dry path
    theirs = [
        p618.rain_attenuation(lat, lon, f, el, hs=alt, p=p, tau=tilt).value
        for (lat, lon, f, el, p, tilt), alt in zip(paths[rains], alt_km[rains], strict=True)
    ]
    assert rains.sum() > 130
    assert ours[rains] == pytest.approx(theirs, rel=1e-6, abs=1e-7)


def test_scintillation(p618):
    paths = _paths(100)[:, :5]
    theirs = [p618.scintillation_attenuation(*path, 1.8, 0.6).value for path in paths]
    assert satxl.scint_fade(*paths.T, 1.8, 0.6) == pytest.approx(theirs, rel=1e-6)


@pytest.mark.parametrize("p_pct", [0.001, 0.01, 0.1, 1])
def test_xpd_at_the_tabulated_percentages(p618, p_pct):
    _, _, f_ghz, el_deg, _, tilt_deg = _paths(50, 60).T
    theirs = [
        p618.rain_cross_polarization_discrimination(4.0, f, el, p_pct, tilt).value
        for f, el, tilt in zip(f_ghz, el_deg, tilt_deg, strict=True)
    ]
    assert satxl.xpd(4, f_ghz, el_deg, p_pct, tilt_deg) == pytest.approx(theirs, rel=1e-9)
