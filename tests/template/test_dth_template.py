"""The dth template, against Satellite TV Link Analysis and the laws of a link."""

import pytest

import satxl
from satxl import InputError
from satxl.template.tables import TableOptions, read_table

from support.templates import built_example, changed, error_cells

UP, DOWN = 1, -1
NO_INTERFERENCE = {"c_over_i_db": 100, "modem_loss_db": 0, "system_margin_db": 0}


@pytest.fixture(scope="module")
def built():
    return built_example("dth")


@pytest.fixture
def book(built):
    return built.workbook


def test_the_example_passes_with_no_caution(built):
    assert built.workbook.value("verdict").startswith("PASS")
    assert built.cautions() == []


@pytest.mark.parametrize(
    ("name", "value", "way"),
    [
        ("sat_lon_deg", -40, DOWN),
        ("sat_eirp_dbw", 53, UP),
        ("sat_gt_dbk", 8, UP),
        ("sfd_dbwm2", -92, DOWN),
        ("ibo_db", 4, DOWN),
        ("f_ghz", 20, DOWN),
        ("pol", "V", UP),
        ("symbol_rate_msps", 22, UP),
        ("modcod", "QPSK 3/4", UP),
        ("modem_loss_db", 2, DOWN),
        ("system_margin_db", 0, UP),
        ("c_over_i_db", 14, DOWN),
        ("alt_km", 2, UP),
        ("r001_mmh", 100, DOWN),
        ("efficiency", 0.75, UP),
        ("pointing_deg", 0.6, DOWN),
        ("lnb_nf_db", 1.5, DOWN),
        ("ground_noise_k", 10, UP),
        ("feed_loss_db", 0.5, DOWN),
        ("other_loss_db", 1, DOWN),
        ("up_f_ghz", 14, UP),
        ("required_given_db", 4, UP),
        ("up_cn_given_db", 15, DOWN),
        ("uplink_noise_given_db", 1, DOWN),
        ("fspl_given_db", 207, DOWN),
        ("losses_given_db", 1, DOWN),
        ("antenna_given_k", 80, DOWN),
    ],
)
@pytest.mark.sampled
def test_a_better_link_has_more_margin_and_availability_and_needs_less_dish(book, name, value, way):
    results = {"margin_db": way, "availability_pct": way, "min_dish_m": -way}
    before = {result: book.value(result) for result in results}
    with changed(book, **{name: value}):
        for result, sign in results.items():
            assert sign * (book.value(result) - before[result]) > 0, result


@pytest.mark.parametrize(
    ("name", "value", "result", "way"),
    [
        ("dish_m", 0.8, "margin_db", UP),
        ("target_pct", 99.9, "min_dish_m", UP),
        ("target_period", "Average year", "rain_margin_db", DOWN),
        ("pilots", "On", "info_rate_mbps", DOWN),
        ("lat_deg", 60, "el_deg", DOWN),
        ("lon_deg", 25, "az_deg", UP),
        ("dish_offset_deg", 26, "face_deg", DOWN),
        ("compass_year", 2020, "compass_deg", UP),  # the declination in Europe drifts east
        ("up_lat_deg", 65, "up_eirp_dbw", UP),
        ("up_lon_deg", -30, "up_eirp_dbw", UP),
        ("up_pol", "H", "amplifier_w", UP),
        ("up_availability_pct", 99.99, "amplifier_w", UP),
        ("up_dish_m", 6, "amplifier_w", UP),
        ("up_efficiency", 0.7, "amplifier_w", DOWN),
        ("up_loss_db", 3, "amplifier_w", UP),
        ("hpa_obo_db", 3, "amplifier_w", UP),
        ("gt_given_dbk", 10, "margin_db", DOWN),
        ("fade_given_db", 0.5, "margin_db", UP),
        ("opaque_given_k", 200, "noise_rise_db", DOWN),
    ],
)
def test_an_input_moves_its_result(book, name, value, result, way):
    before = book.value(result)
    with changed(book, **{name: value}):
        assert way * (book.value(result) - before) > 0


@pytest.mark.parametrize(
    "cells",
    [
        {},
        {
            "lat_deg": -6.2,
            "lon_deg": 39.2,
            "pol": "RHCP",
            "f_ghz": 19.7,
            "target_pct": 99,
            "pointing_deg": 0.1,
        },
        {"uplink_noise_given_db": 0.5, "losses_given_db": 0.5, "antenna_given_k": 50, "fspl_given_db": 205},
    ],
)
@pytest.mark.parametrize(
    "typed_back",
    [
        {"dish_m": "min_dish_m"},
        {"target_pct": "worst_month_availability_pct"},
        {"target_pct": "availability_pct", "target_period": None},
    ],
)
def test_a_solved_figure_typed_back_leaves_no_margin(book, cells, typed_back):
    with changed(book, quoted_dish_m=0.6, **cells):
        answers = {name: book.value(it) if it else "Average year" for name, it in typed_back.items()}
        with changed(book, **answers):
            assert book.value("down_margin_db") == pytest.approx(0, abs=1e-5)


def test_the_charts_pass_through_the_design(book):
    with changed(book, target_period="Average year"):
        for x, at, y in (("availability_pct", 99.5, "margin_db"), ("dish_m", 0.6, "dish_margin_db")):
            (margin_db,) = book.value(f"point_{y}")[book.value(f"point_{x}").index([at])]
            assert margin_db == pytest.approx(book.value("margin_db"), abs=1e-9)


def test_look_angles_of_example_3_5(book):
    with changed(book, lat_deg=22, lon_deg=-80, sat_lon_deg=-119, alt_km=0):
        assert (book.value("card_el_deg"), book.value("true_bearing_deg")) == pytest.approx(
            (39.4, 245.2), abs=0.05
        )
        assert book.value("card_position") == "22.00° N, 80.00° W"
        assert book.value("compass_deg") > book.value("true_bearing_deg")  # Cuba's declination is westerly


def test_uplink_noise_of_example_3_7(book):
    with changed(book, up_cn_given_db=30, sat_eirp_dbw=51 + 14 - book.value("down_cn_db")):
        assert book.value("uplink_noise_db") == pytest.approx(0.1077, abs=5e-5)


def test_saturated_uplink_of_example_3_8(book):
    cells = {"sfd_dbwm2": -83.5, "sat_gt_dbk": -1.6, "up_f_ghz": 6.385, "symbol_rate_msps": 36, "ibo_db": 0.5}
    with changed(book, **cells):
        assert book.value("up_cn_db") == pytest.approx(29.88, abs=0.005)  # the book rounds it to 30


def test_overall_cn_of_example_3_9(book):
    given = {"gt_given_dbk": 20, "fspl_given_db": 205.4, "losses_given_db": 0.5, "uplink_noise_given_db": 0.5}
    with changed(book, sat_eirp_dbw=45, symbol_rate_msps=20, dish_m=1.2, required_given_db=8, **given):
        assert book.value("cn_db") == pytest.approx(14.2, abs=0.05)
        with changed(book, nonlinear_given_db=0, **NO_INTERFERENCE):
            assert book.value("clear_margin_db") == pytest.approx(14.2 - 8, abs=0.05)


@pytest.mark.parametrize(("fade_db", "rise_db", "margin_db"), [(2.7, 3.06, 5.76), (5.07, 4.017, 9.087)])
def test_rain_margin_of_examples_3_12_and_3_13(book, fade_db, rise_db, margin_db):
    given = {"fade_given_db": fade_db, "antenna_given_k": 50, "opaque_given_k": 240}
    with changed(book, lnb_nf_db=0.8, feed_loss_db=0, **given):
        assert book.value("noise_rise_db") == pytest.approx(rise_db, abs=0.005)
        assert book.value("rain_margin_db") == pytest.approx(margin_db, abs=0.005)
        assert book.value("min_dish_m") == "Figures are given"


def test_worst_month_of_example_3_13(book):
    with changed(book, target_pct=99):
        assert book.value("p_pct") == pytest.approx(0.3, abs=5e-4)


def test_the_fade_is_that_of_the_solvers(book):
    arguments = (
        "lat_deg",
        "lon_deg",
        "f_ghz",
        "el_deg",
        "p_pct",
        "dish_m",
        "tsys_k",
        "efficiency",
        "tilt_deg",
    )
    assert book.value("rain_margin_db") == pytest.approx(satxl.cn_degradation(*map(book.value, arguments)))


@pytest.mark.parametrize(
    ("cells", "result", "words"),
    [
        ({"sat_eirp_dbw": 40}, "availability_pct", "Does not close"),
        ({"sat_eirp_dbw": 40}, "verdict", "It needs"),
        ({"sat_gt_dbk": -15, "modcod": "16APSK 3/4"}, "verdict", "even in clear sky"),
        ({"c_over_i_db": 5}, "min_dish_m", "No dish closes it"),
        ({"f_ghz": 50, "target_pct": 99.999, "r001_mmh": 200}, "verdict", "FAIL: the link does not close"),
        ({"sat_eirp_dbw": 75}, "cautions", "where the rain model ends"),
        ({"lat_deg": 78}, "cautions", "stated from 5° up"),
        ({"lat_deg": 0, "lon_deg": 19.2, "sat_eirp_dbw": 60}, "verdict", "PASS"),
    ],
)
def test_an_extreme_link_is_described_in_words(book, cells, result, words):
    with changed(book, **cells):
        assert words in book.value(result)
        assert error_cells(book) == []


def test_a_site_that_cannot_see_the_satellite_is_refused():
    with pytest.raises(InputError, match="below the horizon at Milan"):
        built_example("dth", lon_deg="120°W")


def test_the_columns_of_a_table_mean_the_receiving_site(built, tmp_path):
    path = tmp_path / "homes.csv"
    path.write_text("Name,Lat,Long,Altitude (m),up_lat_deg\nA,1,2,300,4\n", encoding="utf-8")
    table = read_table(path, built.layout.template, built.layout.counts, TableOptions())
    expected = {"site": "A", "lat_deg": 1, "lon_deg": 2, "alt_km": 0.3, "up_lat_deg": 4}
    assert [table.values(row) for row in table.rows()] == [expected]
