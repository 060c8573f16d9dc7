"""The Sun's place against astropy, its noise against direct integration, and the outages against both."""

import datetime

import numpy as np
import pandas as pd
import pytest
from astropy import units
from astropy.coordinates import AltAz, EarthLocation, get_sun
from astropy.time import Time
from astropy.utils import iers
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import ncx2

import satxl

from support.cautions import NO_CAUTIONS

pytestmark = NO_CAUTIONS
LONDON = (51.5, -0.14, 28.2)
KU_DISH = (11.5, 1.2, 110, 4)  # f_ghz, dish_m, tsys_k, margin_db


def astropy_sun(lat_deg, lon_deg, times):
    with iers.conf.set_temp("auto_download", False), iers.conf.set_temp("auto_max_age", None):
        moments = Time([pd.Timestamp(time).tz_localize(None).isoformat() for time in times])
        site = EarthLocation.from_geodetic(lon_deg * units.deg, lat_deg * units.deg)
        sun = get_sun(moments).transform_to(AltAz(obstime=moments, location=site))
    return sun.az.deg, sun.alt.deg


def apart_deg(one, other):
    (az1, el1), (az2, el2) = map(np.radians, one), map(np.radians, other)
    return np.degrees(np.arccos(np.sin(el1) * np.sin(el2) + np.cos(el1) * np.cos(el2) * np.cos(az1 - az2)))


@pytest.mark.parametrize("site", [(51.5, -0.14), (-33.9, 151.2), (0, -179.9)])
def test_the_sun_stands_where_astropy_puts_it(site):
    times = pd.date_range("1990-01-01", "2025-01-01", periods=60).to_numpy()
    assert apart_deg(satxl.sun_position(*site, times), astropy_sun(*site, times)).max() < 0.015


@pytest.mark.parametrize("site", [LONDON, (-33.9, 151.2, 156), (21.3, -157.9, -177), (70, 20, 0)])
def test_at_each_end_of_an_outage_astropys_sun_costs_the_margin(site):
    table = satxl.sun_outage_table(*site, *KU_DISH, 2024)
    beam = satxl.azimuth(*site), satxl.elevation(*site)
    assert 10 <= len(table) <= 14
    peak_deg = apart_deg(beam, astropy_sun(*site[:2], table["Peak, UTC"]))
    assert peak_deg == pytest.approx(table["Sun off the beam, deg"], abs=0.015)
    for end in ("Start, UTC", "End, UTC"):
        noise_k = satxl.sun_noise(1.2, 11.5, apart_deg(beam, astropy_sun(*site[:2], table[end])))
        assert satxl.to_db(1 + noise_k / 110) == pytest.approx(4, abs=0.1)


def test_under_the_satellite_the_worst_day_is_the_equinox():
    for equinox, day in (("March", (3, 20)), ("September", (9, 22))):  # at 03:06 and 12:44 UTC in 2024
        worst = satxl.sun_outage_season(0, 0, 0, *KU_DISH, 2024, equinox).worst_utc
        assert (worst.month, worst.day) == day


def test_the_published_figures_of_s1525():
    assert satxl.sun_temp(4, "S.1525") == pytest.approx(21_000, abs=500)
    half_power_db = satxl.to_db(1 + satxl.sun_noise(11, 11, 0.48 / 2 + satxl.beamwidth(11, 11) / 2) / 150)
    season = satxl.sun_outage_season(*LONDON, 11, 11, 150, half_power_db, 2026, "March")
    assert season.outage_days in (1, 2)
    assert 2 < season.longest_min < 2.7  # "about 2.5 minutes" on a day that is central


@pytest.mark.parametrize("dish_m", [0.1, 1.2, 11, 100])
def test_the_noise_is_that_of_a_disc_in_a_gaussian_beam(dish_m):
    sigma_deg = satxl.beamwidth(dish_m, 20) / np.sqrt(8 * np.log(2))
    offsets_deg = np.append(np.linspace(0, 0.265 + 5 * sigma_deg, 200), 0.265)
    share = ncx2.cdf((0.265 / sigma_deg) ** 2, 2, (offsets_deg / sigma_deg) ** 2)
    assert satxl.sun_noise(dish_m, 20, offsets_deg, 1e4, 0.8) == pytest.approx(
        8e3 * share, rel=1e-5, abs=1e-4
    )


def test_the_sun_is_never_colder_than_its_surface():
    with pytest.warns(satxl.ValidityWarning, match="lower bound"):
        assert satxl.sun_temp(40, "S.1525") == 5800


@pytest.mark.parametrize(
    ("f_ghz", "measured_k"),
    [(1.41, 70_000), (4.2, 19_400), (8.2, 12_900), (11.2, 11_500), (18, 10_300), (37, 8100), (86.1, 7914)],
)
def test_the_quiet_sun_follows_its_measurements(f_ghz, measured_k):
    """Labrum (1960); Zirin and others (1991); Kallunki and Tornikoski (2018); Ulich and others (1980)."""
    assert satxl.sun_temp(f_ghz) == pytest.approx(measured_k, rel=0.13)


def test_the_old_law_is_nearly_2_db_too_cold_at_20_ghz():
    assert satxl.to_db(satxl.sun_temp(20) / satxl.sun_temp(20, "S.1525")) == pytest.approx(1.9, abs=0.05)


@given(st.floats(-60, 60), st.floats(-180, 180), st.floats(0.3, 13), st.floats(0.5, 15))
def test_the_seasons_add_up_to_the_year_and_more_margin_never_adds_outage(
    lat_deg, lon_deg, dish_m, margin_db
):
    station = lat_deg, lon_deg, lon_deg, 12, dish_m, 120
    table = satxl.sun_outage_table(*station, margin_db, 2028)
    seasons = satxl.sun_outage_season(*station, margin_db, 2028, ["March", "September"])
    assert seasons.outage_days.sum() == len(table)
    assert seasons.total_min.sum() == pytest.approx(table["Outage, min"].sum())
    assert (
        satxl.sun_outage_table(*station, margin_db + 1, 2028)["Outage, min"].sum() <= seasons.total_min.sum()
    )


def test_a_day_without_an_outage_has_no_length():
    day = satxl.sun_outage(*LONDON, *KU_DISH, datetime.date(2026, 6, 1))
    assert day.start_utc == day.peak_utc == day.end_utc
    assert day.peak_utc.date() == datetime.date(2026, 6, 1)
    assert (day.outage_min, day.loss_db) == (0, 0)


def test_a_satellite_below_the_horizon_is_refused():
    with pytest.raises(satxl.InputError, match="below the horizon"):
        satxl.sun_outage_table(51.5, 0, 140, *KU_DISH, 2026)
