import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtr

import satxl

LONDON = (51.5, -0.14)
SITES = st.tuples(st.floats(-90, 90), st.floats(-180, 360))


def test_london_has_the_values_of_itus_validation_examples():
    assert satxl.site_altitude(*LONDON) == pytest.approx(0.031382984)
    assert satxl.rain_height(*LONDON) == pytest.approx(2.452733333)
    assert satxl.rain_rate(*LONDON) == pytest.approx(26.48052)
    assert satxl.rain_probability(*LONDON) == pytest.approx(5.361509604)
    assert satxl.nwet(*LONDON) == pytest.approx(50.38926222)
    assert satxl.mean_temperature(*LONDON) == pytest.approx(283.6108756)
    assert satxl.mean_temperature(*LONDON, [1, 7]) == pytest.approx([277.9120756, 290.3209467])
    assert satxl.vapour_density(*LONDON, 0.15) == pytest.approx(15.17770267)
    assert satxl.vapour_content(*LONDON, 0.15) == pytest.approx(38.82447487)


def test_each_site_of_one_call_has_its_own_rain_rate():
    rates_mmh = satxl.rain_rate([51.5, 41.9, 3.1], [-0.14, 12.5, 101.7], 0.1)
    assert rates_mmh == pytest.approx([8.99, 11.20, 34.48], abs=0.005)


def test_the_dead_sea_is_below_sea_level():
    assert satxl.site_altitude(31.5, 35.47) == pytest.approx(-0.4, abs=0.06)


def test_an_availability_of_99_99_reads_the_r001_map():
    assert satxl.rain_rate(3.133, 101.7, [100 - 99.99, 0.1])[0] == pytest.approx(99.1481136)


def test_the_rarest_rain_rates_are_a_caution():
    with pytest.warns(satxl.ValidityWarning, match="tail of a fitted curve"):
        satxl.rain_rate(*LONDON, 1e-4)


@pytest.mark.filterwarnings("ignore::satxl.ValidityWarning")
def test_the_rain_rate_solves_the_equation_of_p837_everywhere():
    random = np.random.default_rng(2)
    lat, lon = random.uniform(-90, 90, (3000, 1)), random.uniform(-180, 180, (3000, 1))
    months, hours = np.arange(1, 13), 24 * np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
    total_mm, temp_c = satxl.rainfall(lat, lon, months), satxl.mean_temperature(lat, lon, months) - 273.15
    mean_mmh = np.maximum(0.5874 * np.exp(0.0883 * temp_c.clip(0)), total_mm / hours / 0.7)
    rainy_pct = satxl.rain_probability(lat, lon)
    rains = rainy_pct[:, 0] > 1e-5
    for p_pct in (1e-6, 0.003, 0.5 * rainy_pct, 0.999999 * rainy_pct):
        p_pct = np.clip(p_pct + 0 * lat, 1e-6, 50)
        rate_mmh = satxl.rain_rate(lat, lon, p_pct).clip(1e-300)
        wet_hours = total_mm / mean_mmh * ndtr((np.log(mean_mmh / rate_mmh) - 0.7938) / 1.26)
        expected_pct = np.minimum(p_pct, rainy_pct)[rains, 0]
        np.testing.assert_allclose(100 * wet_hours.sum(axis=1)[rains] / hours.sum(), expected_pct, rtol=1e-10)


def test_there_is_no_rain_for_longer_than_it_rains():
    assert satxl.rain_rate(*LONDON, 5.37) == 0 < satxl.rain_rate(*LONDON, 5.36)


@given(SITES)
def test_the_year_is_the_sum_of_its_months(site):
    assert satxl.rainfall(*site) == pytest.approx(satxl.rainfall(*site, np.arange(1, 13)).sum())


@pytest.mark.parametrize("name", ["vapour_density", "vapour_content", "cloud_water", "nwet"])
def test_a_commoner_percentage_is_never_wetter(name):
    random = np.random.default_rng(3)
    lat = np.r_[random.uniform(26, 36, 500), random.uniform(-90, 90, 500)]  # half in the Himalaya's valleys
    lon = np.r_[random.uniform(72, 100, 500), random.uniform(-180, 180, 500)]
    values = getattr(satxl, name)(lat[:, None], lon[:, None], np.geomspace(1, 99, 60))
    assert np.diff(values).max() <= 1e-12


def test_a_station_far_under_the_ground_is_a_caution():
    with pytest.warns(satxl.ValidityWarning, match="Check alt_km"):
        satxl.vapour_density(28.5, 88, 1, -0.5)


def test_an_availability_for_a_percentage_is_refused_with_a_hint():
    for function in (satxl.rain_rate, satxl.nwet, satxl.cloud_water, satxl.vapour_content):
        with pytest.raises(satxl.InputError, match=r"looks like an availability: pass 0.1"):
            function(*LONDON, 99.9)


def test_the_standard_atmosphere_has_the_values_of_the_us_standard_of_1976():
    air = satxl.standard_atmosphere([0, 5, 20, 50])
    assert air.temp_k == pytest.approx([288.15, 255.676, 216.65, 270.65], abs=1e-3)
    assert air.pressure_hpa == pytest.approx([1013.25, 540.48, 55.293, 0.79779], rel=1e-4)


@pytest.mark.parametrize(
    ("atmosphere", "lat_deg", "season"),
    [
        ("low latitude", 10, "summer"),
        ("mid latitude summer", 30, "summer"),
        ("mid latitude winter", 30, "winter"),
        ("high latitude summer", 60, "summer"),
        ("high latitude winter", 60, "winter"),
        ("global", None, None),
    ],
)
def test_the_reference_atmospheres_agree_with_itur(atmosphere, lat_deg, season):
    from itur.models import itu835

    heights_km = np.linspace(0, 100, 135)
    air = satxl.standard_atmosphere(heights_km, atmosphere)
    if lat_deg is None:
        theirs = itu835.standard_pressure(heights_km), itu835.standard_temperature(heights_km)
    else:
        quantities = itu835.pressure, itu835.temperature, itu835.water_vapour_density
        with np.errstate(over="ignore"):
            theirs = [each(lat_deg, heights_km, season) for each in quantities]
    for ours, expected in zip(air, theirs, strict=False):
        np.testing.assert_allclose(ours, expected.value, rtol=1e-7 / 0.03)  # itur cuts 0.03 hPa to 7 places
