import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import satxl

ITU, FCC = "S.524-9", "FCC 25.218 (2016)"


def raised_cosine(offset, rate, rolloff):
    knee, edge = rate * (1 - rolloff) / 2, rate * (1 + rolloff) / 2
    return np.cos(np.interp(abs(offset), [knee, edge], [0, np.pi / 2])) ** 2


@given(st.floats(0.05, 1), st.floats(0, 0.5), st.floats(0.2, 5))
def test_adjacent_channel_agrees_with_a_plain_sum(rolloff, spacing_mhz, other_msps):
    at_mhz = np.linspace(-1, 1, 20_001)
    spectra = raised_cosine(at_mhz, 1, rolloff) * raised_cosine(at_mhz - spacing_mhz, other_msps, rolloff)
    expected_db = -10 * math.log10(2 * np.trapezoid(spectra, at_mhz)) - 3
    assert satxl.c_over_aci(1, rolloff, spacing_mhz, other_msps, 3) == pytest.approx(expected_db, abs=1e-4)


def test_adjacent_channel_in_closed_form():
    # One symbol rate apart, the skirts overlap by an eighth of the roll-off.
    assert satxl.c_over_aci(5, 0.2, 5, neighbours=1) == pytest.approx(-10 * math.log10(0.2 / 8))
    assert satxl.c_over_aci(5, [0, 0.2], 6) == pytest.approx([100, 100])
    assert satxl.c_over_aci(5, 0.2, 6, regrowth_db=30) == pytest.approx(30 - 10 * math.log10(2))


def test_cross_polar_leaks_add():
    assert satxl.c_over_xpi(30, 33, 25, excess_db=2) == pytest.approx(satxl.combine_db(30, 33, 25) - 2)
    assert satxl.c_over_xpi(30, 30, addition="Voltage") == pytest.approx(30 - 20 * math.log10(2))
    assert satxl.c_over_xpi(900, 900, error_deg=1) == pytest.approx(
        -20 * math.log10(math.tan(math.radians(1)))
    )


def test_a_narrow_carrier_has_all_its_power_in_the_reference_bandwidth():
    assert satxl.power_density(10, [0.001, 0.4], 4) == pytest.approx([10, -10])


@pytest.mark.parametrize(
    ("f_ghz", "mask", "ref_khz", "at_8_10_and_90_deg"),
    [
        (6, ITU, 4, [11, 10, -7]),
        (14.25, ITU, 40, [18, 17, 0]),
        (14.25, ITU, 4, [8, 7, -10]),
        (29, ITU, 40, [-2, -3, -10]),
        (6, FCC, 4, [5.3, 4.3, -12.7]),
        (13.9, FCC, 4, [-6, -7, -24]),
        (14.25, FCC, 4, [-6, -7, -14]),
        (29.5, FCC, 1000, [11.5, 10.5, 3.5]),
    ],
)
def test_off_axis_masks(f_ghz, mask, ref_khz, at_8_10_and_90_deg):
    assert satxl.off_axis_limit(f_ghz, [8, 10, 90], mask, ref_khz) == pytest.approx(at_8_10_and_90_deg)
    assert satxl.off_axis_limit(f_ghz, 7, mask, ref_khz) == pytest.approx(at_8_10_and_90_deg[0], abs=0.13)


@pytest.mark.filterwarnings("ignore::satxl.ValidityWarning")
@given(
    st.floats(0.2, 13),
    st.sampled_from(
        [(6, ITU, 2.5), (14.25, ITU, 2.5), (29, ITU, 2), (6, FCC, 1.5), (13.9, FCC, 1.5), (29.5, FCC, 2)]
    ),
    st.sampled_from(["S.465", "S.580"]),
)
def test_the_least_margin_is_that_of_a_fine_sweep(dish_m, band, pattern):
    f_ghz, mask, start_deg = band
    angles_deg = np.geomspace(start_deg, 180, 20_000)
    fed_dbw = satxl.power_density(50 - satxl.ant_gain(dish_m, f_ghz), 2, 4)
    sent_dbw = fed_dbw + satxl.off_axis_gain(dish_m, f_ghz, angles_deg, pattern=pattern)
    swept_db = min(satxl.off_axis_limit(f_ghz, angles_deg, mask, 4) - sent_dbw)
    assert -1e-9 < swept_db - satxl.off_axis_margin(50, 2, dish_m, f_ghz, mask, pattern=pattern) < 0.003


def test_off_axis_verdicts():
    found = satxl.off_axis_verdict([40, 80, 0], 2, 1.2, [14.25, 14.25, 8], FCC)
    assert found.tolist() == ["Within limit", "Exceeds limit", "No limit in table"]
    at_the_limit_dbw = 50 + satxl.off_axis_margin(50, 2, 1.2, 14.25, FCC)
    assert satxl.off_axis_verdict(at_the_limit_dbw, 2, 1.2, 14.25, FCC) == "Within limit"
    with pytest.raises(satxl.InputError, match="not a pass"):
        satxl.off_axis_margin(0, 2, 1.2, 8, FCC)
    with pytest.raises(satxl.InputError, match=r"starts at 2\.5 deg"):
        satxl.off_axis_limit(14.25, 2, ITU, 40)


def test_flux_limits():
    assert satxl.pfd_limit(4, [0, 5, 15, 25, 90], 4) == pytest.approx([-152, -152, -147, -142, -142])
    assert satxl.pfd_limit(38.5, [5, 20, 25], 1000) == pytest.approx([-127, -107, -105])
    assert satxl.pfd_limit(18, 5, 1000, "NGSO", [50, 288, 978]) == pytest.approx([-115, -125, -135])
    assert satxl.pfd_limit(18, 25, 1000, "NGSO", 978) == pytest.approx(-105)
    with pytest.warns(satxl.ValidityWarning, match="Region 1"):
        satxl.pfd_limit(12.6, 30, 4)


def test_flux_margin_and_verdicts():
    flux_dbwm2 = 50 - 10 * math.log10(4 * math.pi * 38e6**2) - 10 * math.log10(4e6 / 4e3)
    assert satxl.pfd_margin(50, 4, 38_000, 11, 40) == pytest.approx(-140 - flux_dbwm2)
    found = satxl.pfd_verdict([50, 60, 0, 0], 4, 38_000, [11, 11, 12, 20], 40)
    assert found.tolist() == ["Within limit", "Exceeds limit", "No limit in table", "No limit in table"]
    with pytest.raises(satxl.InputError, match="not a pass"):
        satxl.pfd_margin(0, 4, 38_000, 12, 40)
