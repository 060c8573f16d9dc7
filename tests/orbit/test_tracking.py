"""Positions, look angles and passes against Skyfield, on its built-in timescale."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from skyfield.api import EarthSatellite, load, wgs84

import satxl

from support.cautions import NO_CAUTIONS
from support.orbits import ISS, MOLNIYA, lines_of

pytestmark = NO_CAUTIONS
TIMESCALE = load.timescale(builtin=True)
# Skyfield knows UT1, which is 0.12 s from UTC on these days: the Earth turns 55 m in that time.
ORBITS = {
    "low": lambda: ISS,
    "medium": lambda: satxl.make_tle("2014-01-20", 8062, 45, raan_deg=100),
    "elliptical": lambda: satxl.make_tle("2014-01-20", *MOLNIYA),
    "retrograde": lambda: satxl.make_tle("2014-01-20", 400, 140, 3000, 20, 30, 40),
}
SITES = [(40.89, -83.89, 0.3), (-33.9, 151.2, 0.0), (78.2, 15.4, 0.5)]
TIMES = pd.date_range("2014-01-21", "2014-01-22", periods=500, tz="UTC")
each_orbit = pytest.mark.parametrize("orbit", ORBITS)
each_site = pytest.mark.parametrize("site", SITES)


def skyfields(tle, site=(0, 0, 0)):
    return EarthSatellite(*lines_of(tle), ts=TIMESCALE), wgs84.latlon(site[0], site[1], 1e3 * site[2])


def turn_deg(one, other):
    return np.abs((one - other + 180) % 360 - 180)


@each_orbit
@each_site
def test_look_angles(orbit, site):
    tle = ORBITS[orbit]()
    satellite, station = skyfields(tle, site)
    seen = (satellite - station).at(TIMESCALE.from_datetimes(TIMES))
    el, az, distance, _, _, rate = seen.frame_latlon_and_rates(station)
    look = satxl.sat_look(*site[:2], tle, TIMES, site[2])
    assert look.el_deg == pytest.approx(el.degrees, abs=0.005)
    assert (turn_deg(look.az_deg, az.degrees) * np.cos(el.radians)).max() < 0.005
    assert look.range_km == pytest.approx(distance.km, abs=0.06)
    assert look.range_rate_kms == pytest.approx(rate.km_per_s, abs=5e-4)
    assert look.delay_ms == pytest.approx(1e3 * distance.light_seconds(), abs=3e-4)


@each_orbit
def test_the_point_below(orbit):
    tle = ORBITS[orbit]()
    state = skyfields(tle)[0].at(TIMESCALE.from_datetimes(TIMES))
    below, found = wgs84.geographic_position_of(state), satxl.sat_position(tle, TIMES)
    assert found.lat_deg == pytest.approx(below.latitude.degrees, abs=1e-5)
    assert turn_deg(found.lon_deg, below.longitude.degrees).max() < 1e-3
    assert found.orbit_alt_km == pytest.approx(below.elevation.km, abs=1e-3)
    assert found.speed_kms == pytest.approx(state.speed().km_per_s)


@each_orbit
@each_site
@pytest.mark.sampled
def test_passes(orbit, site):
    tle = ORBITS[orbit]()
    satellite, station = skyfields(tle, site)
    moments, events = satellite.find_events(
        station, TIMESCALE.utc(2014, 1, 21), TIMESCALE.utc(2014, 1, 24), 5
    )
    table = satxl.sat_passes(*site[:2], tle, "2014-01-21", 3, 5, site[2])
    for column, event, edge in (("Rise, UTC", 0, "2014-01-21"), ("Set, UTC", 2, "2014-01-24")):
        ours = [time.timestamp() for time in table[column] if time != pd.Timestamp(edge, tz="UTC")]
        theirs = [moment.utc_datetime().timestamp() for moment in moments[events == event]]
        assert ours == pytest.approx(theirs, abs=1, rel=0)
    for _, row in table.iterrows():
        during = pd.date_range(row["Rise, UTC"], row["Set, UTC"], periods=2001)
        el_deg = satxl.sat_look(*site[:2], tle, during, site[2]).el_deg
        assert -1e-4 < row["Peak elevation, deg"] - el_deg.max() < 0.05


def test_a_pass_of_a_few_seconds_is_found():
    first = satxl.sat_passes(40.89, -83.89, ISS, "2014-01-21").iloc[0]
    table = satxl.sat_passes(40.89, -83.89, ISS, "2014-01-21", 1, first["Peak elevation, deg"] - 1e-3)
    assert 0 < table["Duration, min"][0] < 0.2
    assert abs(table["Peak, UTC"][0] - first["Peak, UTC"]) < pd.Timedelta("0.1s")


def test_a_geostationary_satellite_is_one_cut_pass_or_none():
    tle = satxl.make_tle("2026-01-01", 35_786, 0, node_lon_deg=28.2)
    assert satxl.sat_look(51.5, 0, tle, "2026-01-01").el_deg == pytest.approx(
        satxl.elevation(51.5, 0, 28.2), abs=0.05
    )
    table = satxl.sat_passes(51.5, 0, tle, "2026-01-01", 2)
    assert table[["Duration, min", "Whole"]].to_numpy().tolist() == [[2880, "No"]]
    assert satxl.sat_passes(51.5, -150, tle, "2026-01-01", 2).empty


def test_of_a_constellation_the_highest_is_taken():
    fleet = satxl.walker(satxl.make_tle("2014-01-21", 780, 86.4), 6, 11, 2, "Star")
    tles = satxl.tle_table(fleet).to_numpy()
    each_deg = np.array([satxl.sat_look(48, 11, tle, TIMES[::5]).el_deg for tle in tles])
    for named in (fleet, tles):
        look = satxl.sat_look(48, 11, named, TIMES[::5])
        assert look.el_deg == pytest.approx(each_deg.max(axis=0))
        assert list(look.satellite) == list(each_deg.argmax(axis=0) + 1)
    passes = satxl.sat_passes(48, 11, fleet, "2014-01-21", 0.1)
    assert passes["Rise, UTC"].is_monotonic_increasing
    assert passes["Satellite"].nunique() > 11


def test_doppler_is_the_rate_of_the_range_in_wavelengths():
    before, now, after = zip(
        *satxl.sat_look(40.89, -83.89, ISS, 41660.3 + np.array([-1, 0, 1]) / 864e3), strict=True
    )
    cycles = (before[2] - after[2]) * 1e3 / (299_792_458 / 2e9)
    assert satxl.doppler_shift(now[3], 2) == pytest.approx(cycles / 0.2 / 1e3, abs=1e-3)


@given(st.floats(300, 40_000), st.floats(0, 180), st.floats(0, 2))
def test_a_satellite_is_overhead_at_the_point_below_it(height_km, inclination_deg, days):
    tle, time_utc = satxl.make_tle(46_000, height_km, inclination_deg), 46_000 + days
    below = satxl.sat_position(tle, time_utc)
    look = satxl.sat_look(below.lat_deg, below.lon_deg, tle, time_utc)
    assert (look.el_deg, look.range_km) == pytest.approx((90, below.orbit_alt_km), abs=1e-4)
    assert below.orbit_alt_km == pytest.approx(height_km, abs=35)
