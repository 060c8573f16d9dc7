"""The ngso template: directions, round trips, the cases with no answer, and the handbook's example."""

import numpy as np
import pytest

import satxl
from satxl.template.input_file import read_inputs
from satxl.workbook.building import build

from support.orbits import ISS
from support.reference import ROOT
from support.templates import built_example, changed, error_cells

AS_TLE = {"orbit_alt_km": None, "inclination_deg": None, "tle_line1": ISS[0], "tle_line2": ISS[1]}


@pytest.fixture(scope="module")
def book():
    return built_example("ngso").workbook


def column(book, name):
    return np.array([row[0] for row in book.value(name)])


@pytest.mark.parametrize(
    ("cells", "change_db"),
    [
        ({"eirp_dbw": 27}, 2),
        ({"other_loss_db": 1.5}, -1),
        ({"symbol_rate_msps": 30}, 10),
        ({"system_margin_db": 1.5}, -1.006),  # a little more, since interference takes a larger part
    ],
)
@pytest.mark.sampled
def test_what_moves_the_margin_db_for_db(book, cells, change_db):
    with changed(book, cross_polar="No"):
        before_db = book.value("margin_db")
        with changed(book, **cells):
            assert book.value("margin_db") - before_db == pytest.approx(change_db, abs=0.002)


@pytest.mark.parametrize(
    ("cells", "rises", "falls"),
    [
        ({"min_el_deg": 20}, "margin_db", "coverage_pct pass_min pass_volume_gbyte outage_pct footprint_km"),
        ({"orbit_alt_km": 1200}, "coverage_pct period_min outage_pct", "margin_db pass_doppler_khz"),
        ({"per_plane": 4}, "coverage_pct", ""),
        ({"r001_mmh": 80}, "outage_pct pass_outage_pct", "margin_db"),
        ({"lnb_nf_db": 4}, "outage_pct", "margin_db pass_volume_gbyte"),
        ({"dish_m": 5}, "margin_db pass_volume_gbyte", "outage_pct"),
        ({"fade_model": "P.618"}, "margin_db", "outage_pct"),
        ({"sky_noise": "No"}, "margin_db", "outage_pct"),
        ({"acm": "Off"}, "", "pass_volume_gbyte pass_rate_mbps"),
        ({"target_pct": 99.9}, "needed_loss_db", "margin_db"),
        ({"direction": "Uplink", "sat_gt_dbk": 5}, "outage_pct", "max_loss_db"),
        ({"pass_number": 2}, "pass_outage_pct", "pass_peak_deg"),
    ],
)
@pytest.mark.sampled
def test_each_input_moves_the_right_results(book, cells, rises, falls):
    signs = {**dict.fromkeys(rises.split(), 1), **dict.fromkeys(falls.split(), -1)}
    before = {name: book.value(name) for name in signs}
    with changed(book, **cells):
        assert {name: np.sign(book.value(name) - before[name]) for name in signs} == signs


def test_the_loss_needed_typed_back_leaves_no_margin(book):
    with changed(book, max_loss_given_db=book.value("needed_loss_db")):
        assert book.value("margin_db") == 0
        assert book.value("availability_pct") == pytest.approx(book.value("target_pct"), abs=1e-4)
        assert book.value("verdict").startswith("PASS")


def test_the_rows_of_the_pass_agree_with_its_summary(book):
    outage_pct, el_deg = column(book, "moment_outage_pct"), column(book, "moment_el_deg")
    assert (el_deg[0], el_deg[-1]) == pytest.approx((10, 10), abs=1e-3)
    assert np.trapezoid(outage_pct) / 40 == pytest.approx(book.value("pass_outage_pct"), rel=0.03)
    assert book.value("mask_outage_pct_b") == book.value("outage_pct")
    with changed(book, acm="Off"):
        bits = 300e6 * satxl.modcod_efficiency("QPSK 1/2") * 60 * book.value("pass_min")
        assert book.value("pass_volume_gbyte") == pytest.approx(bits / 8e9)


@pytest.mark.parametrize(
    ("cells", "verdict"),
    [
        ({"inclination_deg": 0}, "FAIL: no satellite rises"),
        ({"service": "Continuous"}, "FAIL: a satellite is in view for only 2."),
        ({"interference_db": 0}, "FAIL: the interference alone"),
        ({"eirp_dbw": -200}, "FAIL: the link works for 0.000 %"),
        ({"pass_number": 12, "min_el_deg": 0}, "FAIL"),
        ({"orbit_alt_km": 35_786, "inclination_deg": 0, "eirp_dbw": 60, "service": "Continuous"}, "PASS"),
        ({"apogee_km": 39_765, "inclination_deg": 63.4, "perigee_arg_deg": 270, "eirp_dbw": 60}, "PASS"),
    ],
)
@pytest.mark.sampled
def test_unusual_links_are_said_in_words(book, cells, verdict):
    with changed(book, **cells):
        assert book.value("verdict").startswith(verdict)
        assert error_cells(book) == []


def test_a_tle_is_used_from_its_epoch_and_is_stale_later(book):
    with changed(book, **AS_TLE):
        assert book.value("period_min") == pytest.approx(1440 / 15.4981535)
        assert "stale" not in book.value("cautions")
        with changed(book, start_utc=41_700):
            assert "stale" in book.value("cautions")


@pytest.mark.parametrize(
    ("inputs", "problem"),
    [
        ({**AS_TLE, "tle_line2": ISS[1][:-1] + "0"}, "checksum of line 2"),
        ({"tle_line1": ISS[0], "tle_line2": ISS[1]}, "given twice"),
        ({"orbit_alt_km": None}, "no orbit"),
        ({"apogee_km": 500}, "below the perigee"),
        ({"phasing": 1}, "phasing"),
        ({"rain_zone": "Crane-F"}, "rain alone"),
    ],
)
def test_inputs_that_make_no_sense_together(book, inputs, problem):
    with changed(book, **inputs):
        assert problem in book.value("verdict")


def test_the_handbooks_pass_over_white_sands():
    """Ippolito, Propagation Effects Handbook for Satellite Systems Design, section 3.7."""
    book = build(read_inputs(ROOT / "workbooks" / "ngso-white-sands.toml")).workbook
    assert book.value("pass_peak_deg") == pytest.approx(60, abs=1.5)  # "about 60 degrees"
    assert column(book, "moment_spare_db").max() == pytest.approx(15, abs=0.5)
    published_pct = np.array([0.38, 0.16, 0.075, 0.035])
    ours_pct = np.array(book.value("mask_pass_outage_pct")).ravel()
    with changed(book, alt_km=0):
        at_sea_level_pct = np.array(book.value("mask_pass_outage_pct")).ravel()
    # It gives no site height. Its figures are near ours for sea level, and above the real site's.
    assert (ours_pct < published_pct).all()
    assert (np.abs(np.log(at_sea_level_pct / published_pct)) < np.log(1.5)).all()
