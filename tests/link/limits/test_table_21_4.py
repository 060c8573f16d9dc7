"""The flux limits, against a transcription of the whole table and the checks that go with it."""

import math
from itertools import pairwise

import pytest

import satxl

from support.cautions import quietly
from support.reference import reference_rows


def _applies(row, f_mhz, orbit, region):
    return (
        row["from_mhz"] <= f_mhz <= row["to_mhz"]
        and row["orbit"] in ("any", orbit, "NGSO" if orbit == "HEO" else "")
        and region in str(row["regions"]).removesuffix(".0").split()
    )


def _points(row):
    return dict(tuple(map(float, pair.split(":"))) for pair in row["points_deg_dbw_m2"].split(";"))


@quietly()
@pytest.mark.parametrize("orbit", ["GSO", "NGSO", "HEO"])
@pytest.mark.parametrize("region", ["1", "2", "3"])
def test_each_band_has_the_strictest_of_its_rows_and_no_other_band_has_a_limit(orbit, region):
    rows = reference_rows("link", "rr21-4.csv")
    edges = sorted({1000, 55_000, *(row[key] for row in rows for key in ("from_mhz", "to_mhz"))})
    for f_mhz in ((low + high) / 2 for low, high in pairwise(edges)):
        own = [row for row in rows if _applies(row, f_mhz, orbit, region)]
        own = (
            [row for row in own if row["orbit"] == "HEO" or row["ref_khz"] > 1e5]
            if any(row["orbit"] == "HEO" for row in own)
            else own
        )
        words = satxl.pfd_verdict(0, 0.001, 1000, f_mhz / 1000, 30, orbit, 1, region)
        assert (words == "No limit in table") == (not own), f_mhz
        for el_deg in (0, 90) if own else ():
            expected = min(_points(row)[el_deg] + 10 * math.log10(4 / row["ref_khz"]) for row in own)
            found = satxl.pfd_limit(f_mhz / 1000, el_deg, 4, orbit, 1, region)
            assert found == pytest.approx(expected, abs=0.01), (f_mhz, el_deg)
        for el_deg, limit in _points(own[0]).items() if len(own) == 1 else ():
            found = satxl.pfd_limit(f_mhz / 1000, el_deg, own[0]["ref_khz"], orbit, 1, region)
            assert found == pytest.approx(limit, abs=0.4 if own[0]["term"] == "log" else 0.01), (
                f_mhz,
                el_deg,
            )


def test_x_of_a_large_constellation_follows_the_satellites_in_view():
    found = satxl.pfd_limit(18.5, [5, 15, 25], 1000, "NGSO", 4408, in_view=200)
    assert found == pytest.approx([-138.01, -121.51, -105], abs=0.005)
    assert satxl.pfd_limit(18.5, 5, 1000, "NGSO", [4408, 7000], in_view=100) == pytest.approx([-135.3, -136])


def test_without_that_count_the_limit_is_said_to_be_a_bound():
    with pytest.warns(satxl.ValidityWarning, match="lower bound. Give in_view"):
        assert -152 < satxl.pfd_limit(18.5, 5, 1000, "NGSO", 4408) < -137.4


def test_y_follows_the_satellites_on_one_frequency():
    found = satxl.pfd_limit(3.8, [5, 15, 25], 1000, "NGSO", 500, co_frequency=100)
    assert found == pytest.approx([-148, -137, -126])


def test_the_total_in_18_6_to_18_8_ghz_is_limited():
    flux_dbwm2 = 72 - 10 * math.log10(4 * math.pi * 37e6**2)
    assert satxl.pfd_verdict(72, 200, 37_000, 18.7, 45) == "Exceeds limit"
    assert satxl.pfd_margin(72, 200, 37_000, [18.7, 18.8], 45) == pytest.approx(
        [-95 - flux_dbwm2, -95 - flux_dbwm2 + 10 * math.log10(2)]
    )


def test_a_carrier_that_reaches_into_a_band_has_its_limit():
    assert satxl.pfd_verdict(80, [19, 21], 38_000, 11.71, 40).tolist() == [
        "No limit in table",
        "Exceeds limit",
    ]
