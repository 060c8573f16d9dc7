"""Reading, refusing and making TLEs."""

import datetime
from importlib.resources import files

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sgp4.io import fix_checksum

import satxl
from satxl.catalogue.errors import NUM
from satxl.catalogue.library import find
from satxl.catalogue.sheet_call import call_from_sheet

from support.cautions import NO_CAUTIONS, quietly
from support.orbits import ISS, MOLNIYA

pytestmark = NO_CAUTIONS
ONE, TWO = ISS


@pytest.mark.parametrize(
    "tle",
    [
        [[ONE], [TWO]],
        [["ISS (ZARYA)", ONE, TWO], [None, None, None]],
        f"0 ISS (ZARYA)\r\n{ONE}  \r\n{TWO}\r\n",
        f"ISS (ZARYA) {ONE} {TWO}",
        ONE + TWO,
        f"{ONE}\n{TWO}".replace(" ", "\xa0"),
    ],
)
def test_each_way_to_lay_out_a_tle(tle):
    elements = satxl.tle_elements(tle)
    assert elements.epoch_utc == datetime.datetime(2014, 1, 20, 22, 23, 4, tzinfo=datetime.UTC)
    assert (elements.inclination_deg, elements.period_min) == pytest.approx((51.6498, 1440 / 15.49815350))


@pytest.mark.parametrize(
    ("tle", "reason"),
    [
        ([TWO, ONE], "swapped"),
        (f"{TWO} {ONE}", "swapped"),
        (ONE, "line 2 is missing"),
        (TWO, "line 1 is missing"),
        ([ONE, TWO.replace("51.6", "52.6")], "checksum of line 2 is 3, but its digits give 4"),
        ([ONE[:-1], TWO], "line 1 has 68 characters"),
        ([" ".join(ONE.split()), TWO], "line 1 has 63 characters"),
        ([ONE, TWO.replace("0003572", "0O03572")], "eccentricity in line 2"),
        ([ONE.replace("18200-3", "18200\u22123"), TWO], "character"),
        ([ONE.replace("A ", "A\0"), TWO], "character"),
        ([ONE, fix_checksum(TWO.replace("25544", "25545"))], "line 2 of 25545"),
        ([ONE, fix_checksum(TWO.replace("15.498", "17.498"))], "decayed"),
        ([ONE, fix_checksum(TWO.replace("15.49815350", " 0.00000000"))], "mean motion is 0"),
        ([fix_checksum(ONE.replace("14020", "14420")), TWO], "day 420"),
        ([*ISS, ONE[1:], TWO[1:]], "does not start with"),
        ("ISS", "holds no TLE"),
        (f"Walker Delta 10/3/1 {ONE} {TWO}", "same number in each plane"),
    ],
)
def test_a_damaged_tle_is_refused_with_the_reason(tle, reason):
    with pytest.raises(satxl.InputError, match=reason):
        satxl.sat_look(0, 0, tle, "2014-01-21")
    assert reason in satxl.tle_check(tle)


def test_the_tles_of_the_sgp4_verification_set_are_read():
    lines = [line[:69] for line in files("sgp4").joinpath("SGP4-VER.TLE").read_text("ascii").splitlines()]
    pairs = [(one, two) for one, two in zip(lines, lines[1:], strict=False) if one.startswith("1 ")]  # noqa: RUF007
    verdicts = [satxl.tle_check(list(map(fix_checksum, pair))) for pair in pairs]
    assert verdicts.count("OK") >= 28
    assert all(verdict == "OK" or "decay" in verdict for verdict in verdicts)


@pytest.mark.parametrize("day", ["2014-01-05", "2014-02-05"])
def test_a_stale_tle_draws_a_caution(day):
    with pytest.warns(satxl.ValidityWarning, match="stale: it is used 1[56] days"):
        satxl.sat_position(ISS, day)


def test_a_planned_orbit_is_never_stale():
    assert satxl.sat_position(satxl.make_tle("2026-01-01", 550, 53), "2036-01-01").orbit_alt_km > 540


def test_a_decayed_satellite_never_flies_again():
    falling = [[fix_checksum(ONE.replace("18200-3", "18200-1"))], [TWO]]
    days = [[41_660.0 + age] for age in np.geomspace(1, 30_000, 200).tolist()]
    answer = call_from_sheet(find("SAT_POSITION"), [falling, days])
    lost = [row[0] == NUM for row in answer.value]
    assert lost == sorted(lost)
    assert 0 < sum(lost) < 200
    assert "decay" in answer.reason


@given(st.floats(120, 40_000), st.floats(0, 40_000), st.floats(0, 180), *[st.floats(0, 359.9)] * 3)
def test_elements_come_back_from_their_tle(perigee_km, rise_km, inclination_deg, raan_deg, arg_deg, mean_deg):
    tle = satxl.make_tle(
        46_022.75, perigee_km, inclination_deg, perigee_km + rise_km, raan_deg, arg_deg, mean_deg
    )
    epoch, *found, period_min = satxl.tle_elements(tle)
    assert epoch == datetime.datetime(2025, 12, 31, 18, tzinfo=datetime.UTC)
    given = perigee_km, perigee_km + rise_km, inclination_deg, raan_deg, arg_deg, mean_deg
    assert found == pytest.approx(given, abs=0.005)
    assert period_min == pytest.approx(satxl.orbit_period(perigee_km, perigee_km + rise_km))


def test_the_node_can_be_placed_by_its_longitude():
    below = satxl.sat_position(
        satxl.make_tle("2026-05-04 03:02", 765, 90, node_lon_deg=-100), "2026-05-04 03:02"
    )
    assert (below.lat_deg, below.lon_deg) == pytest.approx((0, -100), abs=0.15)
    with pytest.raises(satxl.InputError, match="only one"):
        satxl.make_tle("2026-05-04", 765, 90, raan_deg=1, node_lon_deg=2)


def test_known_periods_and_footprints():
    sidereal_day_min = 1436.068
    assert satxl.orbit_period(35_786) == pytest.approx(sidereal_day_min, abs=0.01)
    assert satxl.orbit_period(MOLNIYA[0], MOLNIYA[2]) == pytest.approx(sidereal_day_min / 2, abs=0.1)
    assert satxl.footprint(35_786)[1:4] == pytest.approx((81.3, 8.7, 42.4), abs=0.05)
    edge = satxl.footprint(35_786, 20)
    assert satxl.elevation(0, edge.central_deg, 0) == pytest.approx(20, abs=1e-3)
    with pytest.raises(satxl.InputError, match="at least orbit_alt_km"):
        satxl.orbit_period(800, 500)


@pytest.mark.parametrize(("pattern", "between_planes_deg"), [("Delta", 120), ("Star", 60)])
def test_walker_24_3_1(pattern, between_planes_deg):
    table = satxl.tle_table(satxl.walker(satxl.make_tle("2026-01-01", 23_222, 56), 3, 8, 1, pattern))
    elements = [satxl.tle_elements(row) for row in table.to_numpy()]
    assert [each.raan_deg for each in elements] == pytest.approx(np.repeat([0, 1, 2], 8) * between_planes_deg)
    expected_deg = [45 * slot + 15 * plane for plane in range(3) for slot in range(8)]
    assert [each.anomaly_deg for each in elements] == pytest.approx(expected_deg)


@quietly()
def test_a_function_of_one_satellite_refuses_several():
    with pytest.raises(satxl.InputError, match="holds 2 satellites"):
        satxl.sat_position([*ISS, satxl.make_tle("2014-01-21", 550, 53)], "2014-01-21")
