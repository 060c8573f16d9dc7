"""The site study: the handbook's road maps, and what each input moves."""

import numpy as np
import pytest

import satxl

from support.cautions import quietly
from support.templates import built_example, changed, error_cells

EFFECTS = (
    *("gas", "rain", "cloud", "scint", "fog", "wet", "cloud_scint"),
    *("rain_xpd", "ice_xpd", "combined", "month", "qv"),
)
BERGEN = (60.39, 5.32)


@pytest.fixture(scope="module")
def study():
    return built_example("site-study").workbook


def column(study, name):
    return [row[0] for row in study.value(name)]


def values(study, *names):
    return [study.value(name) for name in names]


@pytest.mark.parametrize(
    ("section", "f_ghz", "el_deg", "service", "more"),
    [
        ("3.3.1", 12, 35, "FSS", ""),
        ("3.3.1", 12, 20, "FSS", "cloud scint"),
        ("3.3.2", 12, 35, "Low margin", "fog wet cloud_scint combined"),
        ("3.4.1", 20, 35, "FSS", "cloud scint"),
        ("3.4.2", 20, 35, "Low margin", "cloud scint fog wet cloud_scint combined"),
        ("3.5", 40, 35, "FSS", "cloud scint qv"),
        ("3.5", 40, 15, "FSS", "cloud scint fog cloud_scint qv"),
        ("3.6", 12, 35, "Broadcast", "cloud wet combined month"),
    ],
)
def test_the_road_maps_are_the_handbooks(study, section, f_ghz, el_deg, service, more):
    with changed(study, f_ghz=f_ghz, el_given_deg=el_deg, service=service, reuse="No"):
        applies = dict(zip(EFFECTS, column(study, "effect_applies"), strict=True))
        assert {effect for effect, word in applies.items() if word != "No"} == {"gas", "rain", *more.split()}
        assert study.value("road_map").endswith(section)
        assert study.value("road_map_total_db") <= study.value("atten_db")


def test_reuse_brings_in_depolarisation_and_its_check(study):
    assert column(study, "effect_applies")[7:9] == ["Yes", "Yes"]
    with changed(study, xpd_needed_db=55):
        assert "XPD is" in study.value("verdict")
        assert study.value("verdict").startswith("FAIL")
        with changed(study, reuse="No"):
            assert study.value("verdict").startswith("PASS")


def test_by_default_the_total_is_itus(study):
    el_deg, tilt_deg = values(study, "el_deg", "tilt_deg")
    expected_db = satxl.total_atten(*BERGEN, 12.5, el_deg, column(study, "point_p_pct"), 1.2, pol=tilt_deg)
    assert column(study, "point_total_db") == pytest.approx(expected_db)
    assert study.value("design_caution") == "None"


@pytest.mark.parametrize(
    ("change", "output", "sign"),
    [
        ({"f_ghz": 14}, "fade_db", 1),
        ({"pol": "H"}, "rain_db", 1),
        ({"alt_km": 1}, "rain_db", -1),
        ({"sat_lon_deg": 5}, "el_deg", 1),
        ({"dish_m": 9}, "design_scint_db", -1),
        ({"efficiency": 0.9}, "design_scint_db", -1),
        ({"r001_mmh": 60}, "availability_pct_plain", -1),
        ({"zone": "ITU-E"}, "rain_db", -1),
        ({"period": "Worst month"}, "fade_db", 1),
        ({"wet_antenna": "Counted"}, "fade_db", 1),
        ({"visibility_km": 0.05}, "design_fog_db", 1),
        ({"fog_depth_km": 0.5}, "design_fog_db", 1),
        ({"fog_pct": 0.1}, "design_fog_db", -1),
        ({"tsys_k": 300}, "spare_db_plain", 1),
        ({"direction": "Uplink"}, "spare_db_plain", 1),
        ({"control_range_db": 6}, "availability_pct_control", 1),
        ({"control_error_db": 4}, "availability_pct_control", -1),
        ({"separation_km": 20}, "availability_pct_diversity", 1),
        ({"baseline_deg": 90}, "availability_pct_diversity", 1),
    ],
    ids=str,
)
@pytest.mark.sampled
def test_an_input_moves_its_output_the_right_way(study, change, output, sign):
    before = study.value(output)
    with changed(study, **change):
        assert np.sign(study.value(output) - before) == sign


@pytest.mark.parametrize("case", ["plain", "control", "diversity"])
def test_the_availability_reached_leaves_nothing_to_spare(study, case):
    with changed(study, wanted_pct=study.value(f"availability_pct_{case}")):
        assert 0 <= study.value(f"spare_db_{case}") < 1e-3


def test_on_a_downlink_the_fade_borne_and_its_noise_use_up_the_margin(study):
    fade_db, gas_db = values(study, "borne_db_plain", "clear_gas_db")
    added_k = (275 - 2.7) * (
        10 ** (-gas_db / 10) - 10 ** (-(gas_db + fade_db) / 10)
    )  # it hides the cosmic noise
    assert fade_db + 10 * np.log10(1 + added_k / 140) == pytest.approx(3, abs=0.01)


def test_tv_example_3_12(study):
    site = {"lat_deg": 22, "lon_deg": -80, "alt_km": 0.2, "sat_lon_deg": None, "el_given_deg": 30}
    with changed(study, **site, f_ghz=12, pol="H", zone="ITU-N", rain_model="P.618-5", wanted_pct=99):
        assert study.value("rain_db") == pytest.approx(2.720, abs=5e-4)
        assert column(study, "model_hundredth_db")[1] == pytest.approx(22.665, abs=5e-4)


def test_every_model_stands_as_the_catalogue_lists_it(study):
    listed = satxl.rain_models().set_index("model").loc[column(study, "model_name")]
    assert len(listed) == len(satxl.rain_models())
    assert column(study, "model_coefficients") == list(listed.coefficients)
    assert column(study, "model_standing") == [words.split(":")[0] for words in listed.standing]
    with quietly():
        path = (*BERGEN, 12.5, study.value("el_deg"), 0.01, study.value("tilt_deg"))
        assert column(study, "model_hundredth_db") == pytest.approx(
            satxl.rain_atten(*path, model=list(listed.index))
        )


def test_a_model_outside_its_range_is_marked_beside_its_numbers(study):
    assert column(study, "point_caution")[2:4] == ["XPD", "None"]
    with changed(study, wanted_pct=97):
        marks = dict(zip(column(study, "model_name"), column(study, "model_caution"), strict=True))
        assert (marks["P.618"], marks["DAH"], marks["P.618-5"]) == (
            "None",
            "None",
            "the target availability",
        )
    with changed(study, el_given_deg=8):
        assert (
            column(study, "model_caution")[2]
            == "the target availability, 1, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001 %"
        )


@pytest.mark.parametrize("model", ["ExCell", "Q/V mean"])
def test_an_unconfirmed_design_model_is_flagged_on_the_summary(study, model):
    assert study.value("cautions") == ""
    with changed(study, rain_model=model, f_ghz=40):
        assert "unconfirmed" in study.value("cautions")
        assert all(mark.startswith("Rain") for mark in column(study, "point_caution"))
        if model == "Q/V mean":
            assert study.value("rain_db") == pytest.approx(column(study, "qv_mean_db")[0])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"lat_deg": 24, "lon_deg": 27, "r001_mmh": 0, "wet_antenna": "Counted"}, "PASS"),
        ({"lat_deg": -85, "lon_deg": 60, "el_given_deg": 1}, ""),
        ({"alt_km": 6, "el_given_deg": 90, "confirmed_inputs": "alt_km, el_given_deg"}, "PASS"),
        ({"margin_db": 0, "separation_km": 0, "control_range_db": 0}, "FAIL"),
        ({"lat_deg": 3.1, "lon_deg": 101.7, "el_given_deg": 1, "f_ghz": 55, "wanted_pct": 99.999}, "FAIL"),
        (
            {
                "margin_db": 200,
                "control_range_db": 60,
                "f_ghz": 4,
                "period": "Worst month",
                "wanted_pct": 99.999,
            },
            "",
        ),
    ],
    ids=str,
)
def test_no_rain_and_other_extremes_give_no_error_and_no_zero_on_a_log_chart(study, change, words):
    with changed(study, **change):
        assert error_cells(study) == []
        assert study.value("verdict").startswith(words)
        for name in ("total", "rain", "gas", "cloud", "scint", "fade", "borne"):
            assert min(column(study, f"plot_{name}_db")) > 0


def test_the_ends_of_the_search_are_said_in_words(study):
    with changed(study, margin_db=0.1, control_error_db=0):
        assert values(study, "availability_pct_plain", "outage_h_plain") == ["below 95", "–"]
        assert "Adaptive coding would close it" in study.value("verdict")
        assert "lower bounds" in study.value("durations_basis")
    with changed(study, margin_db=60):
        assert "the true figure is higher" in study.value("cautions")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"sat_lon_deg": None}, "or the elevation"),
        ({"sat_lon_deg": 150}, "below the horizon"),
        ({"tsys_k": None}, "system noise temperature"),
        ({"zone": "ITU-K", "r001_mmh": 42}, "only one"),
        ({"lat_deg": -85, "lon_deg": 60, "el_given_deg": 10, "r001_mmh": 20}, "Choose a zone"),
    ],
    ids=str,
)
def test_inputs_that_make_no_sense_together_are_named(study, change, words):
    with changed(study, **change):
        assert study.value("verdict").startswith("FAIL")
        assert words in study.value("verdict")
