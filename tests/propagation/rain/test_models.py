"""Laws that every rain model obeys, and what each does with its own arguments."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import satxl

from support.cautions import NO_CAUTIONS, quietly
from support.reference import reference_rows

pytestmark = NO_CAUTIONS

LISTED = satxl.rain_models().set_index("model")
MODELS = list(LISTED.index)
UNCONFIRMED = ["DAH", "CCIR-1986", "Crane-2C", "ExCell", "Garcia-Lopez"]
FROM_ONE_RATE = ["CCIR", "Crane", "SAM", "Garcia-Lopez"]
MILAN = (45.4, 9.5, 20, 38)
PERCENTAGES = np.geomspace(1e-6, 50, 120)


def fade_db(*arguments, **named):
    with quietly():
        return satxl.rain_atten(*arguments, **named)


@pytest.mark.parametrize("model", MODELS[1:])
@settings(max_examples=15)
@given(
    lat_deg=st.floats(-90, 90),
    lon_deg=st.floats(-180, 180),
    f_ghz=st.floats(0.5, 200),
    el_deg=st.floats(0, 90) | st.floats(0, 8),
    zone=st.sampled_from([None, None, "ITU-A", "ITU-J", "ITU-P", "Crane-F", "Crane-H"]),
)
def test_a_fade_is_finite_and_never_rises_with_the_percentage(model, lat_deg, lon_deg, f_ghz, el_deg, zone):
    curve_db = fade_db(lat_deg, lon_deg, f_ghz, el_deg, PERCENTAGES, model=model, zone=zone)
    assert np.all(curve_db >= 0)
    assert np.all(np.diff(curve_db) <= 1e-8 * curve_db[1:])


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("rain", [{}, {"r001_mmh": 60}, {"zone": "K"}])
def test_many_sites_are_each_site_alone(model, rain):
    paths = [
        (45.4, 9.5, 20, 38, 0.3),
        (3.1, 101.7, 12, 4, 0.002),
        (-34, 151, 45, 90, 0.01),
        (60, 25, 30, 0, 2),
    ]
    together_db = fade_db(*np.transpose(paths), model=model, **rain)
    assert together_db == pytest.approx([fade_db(*path, model=model, **rain) for path in paths], rel=1e-8)


@pytest.mark.parametrize("model", MODELS)
def test_with_no_rain_on_the_path_there_is_no_fade(model):
    assert fade_db(*MILAN, 0.01, r001_mmh=0, model=model) == 0
    assert fade_db(45.4, 9.5, 20, [0, 38, 90], 0.01, alt_km=9, model=model).tolist() == [0, 0, 0]


@pytest.mark.parametrize("model", MODELS)
def test_every_model_is_within_a_factor_of_two_of_p618_on_an_ordinary_path(model):
    ratio = fade_db(*MILAN, [0.1, 0.01], model=model) / fade_db(*MILAN, [0.1, 0.01])
    assert np.all((ratio > 0.5) & (ratio < 2))


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    "more",
    [{"r001_mmh": 90}, {"zone": "P"}, {"rain_height_km": 6}, {"alt_km": -0.4}, {"k": 0.2, "alpha": 1.1}],
    ids=str,
)
def test_no_model_ignores_an_argument(model, more):
    assert fade_db(*MILAN, 0.03, model=model, **more) > 1.02 * fade_db(*MILAN, 0.03, model=model)


@pytest.mark.parametrize("model", MODELS)
def test_polarisation_counts_or_is_said_not_to(model):
    horizontal_db, vertical_db = fade_db(*MILAN, 0.01, ["H", "V"], model=model)
    said = "pol has no effect" in satxl.satxl_caution(
        "RAIN_ATTEN", *MILAN, 0.01, "V", None, None, None, model
    )
    assert said == (horizontal_db == vertical_db)
    horizontal_db, vertical_db = fade_db(*MILAN, 0.01, ["H", "V"], model=model, coefficients="P.838-3")
    assert horizontal_db > vertical_db


def test_given_coefficients_leave_no_part_for_polarisation():
    with pytest.warns(satxl.ValidityWarning, match="pol has no effect: k and alpha"):
        satxl.rain_atten(*MILAN, 0.01, "V", k=0.07, alpha=1.1)


@pytest.mark.parametrize("model", MODELS)
def test_one_rate_is_used_or_refused(model):
    if model in FROM_ONE_RATE:
        rate_mmh = satxl.rain_rate(45.4, 9.5, 0.1)
        assert fade_db(*MILAN, 0.1, model=model, rain_mmh=rate_mmh) == pytest.approx(
            fade_db(*MILAN, 0.1, model=model)
        )
    else:
        with pytest.raises(satxl.InputError, match=f"Model {model} cannot use rain_mmh"):
            fade_db(*MILAN, 0.1, model=model, rain_mmh=12)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"zone": "K", "r001_mmh": 42}, "r001_mmh and zone each set the rain"),
        ({"zone": "K", "rain_mmh": 42}, "zone and rain_mmh each set the rain"),
        ({"k": 0.07}, "give both"),
        ({"alpha": 1.1}, "give both"),
        ({"k": 0.07, "alpha": 1.1, "coefficients": "Olsen"}, "one or the other"),
        ({"zone": "E"}, "ITU-E.*Crane-E"),
    ],
)
def test_arguments_that_clash_are_refused(arguments, words):
    with pytest.raises(satxl.InputError, match=words):
        satxl.rain_atten(*MILAN, 0.01, model="SAM", **arguments)


@pytest.mark.parametrize("model", MODELS)
def test_an_unconfirmed_model_says_so_and_no_other_says_anything(model):
    said = satxl.satxl_caution("RAIN_ATTEN", *MILAN, 0.01, None, None, None, None, model)
    assert said.startswith(f"model {model} is unconfirmed") if model in UNCONFIRMED else not said
    assert LISTED.standing[model].startswith("Unconfirmed") == (model in UNCONFIRMED)


@pytest.mark.parametrize("model", MODELS)
def test_the_listed_range_is_the_one_that_draws_cautions(model):
    def cautioned(p_pct):
        return "outside the range" in satxl.satxl_caution(
            "RAIN_ATTEN", *MILAN, p_pct, None, None, None, None, model
        )

    least_pct, most_pct = LISTED.least_pct[model], LISTED.most_pct[model]
    assert [cautioned(p) for p in (0.9 * least_pct, least_pct, most_pct, 1.1 * most_pct)] == [
        True,
        False,
        False,
        True,
    ]


@pytest.mark.parametrize("model", MODELS)
def test_rain_outage_follows_the_model(model):
    p_pct, own = [0.002, 0.05, 0.8], {"model": model, "zone": "Crane-E", "coefficients": "P.838-1"}
    with quietly():
        assert satxl.rain_outage(*MILAN, fade_db(*MILAN, p_pct, **own), **own) == pytest.approx(
            p_pct, rel=1e-6
        )


def test_a_formula_that_turns_over_is_held_level_and_says_so():
    # CCIR's reduction factor halves from 0.01 to 0.001 % here, and zone J's rain does not double.
    with pytest.warns(satxl.ValidityWarning, match="held level"):
        rare_db, common_db = satxl.rain_atten(0, 0, 50, 10, [0.001, 0.01], None, 0, None, 5, "CCIR", "J")
    assert rare_db == pytest.approx(common_db)


def test_crane_cuts_a_long_path_and_takes_the_rain_of_a_rarer_percentage():
    low = {
        "alt_km": 0,
        "rain_height_km": 45 * np.tan(np.radians(10)),
        "model": "Crane",
    }  # 45 km over the ground
    with pytest.warns(satxl.ValidityWarning, match="2 times as often"):
        by_rate_db = satxl.rain_atten(39, -77, 20, 10, 0.02, rain_mmh=49, **low)
    assert satxl.rain_atten(39, -77, 20, 10, 0.02, zone="D2", **low) == pytest.approx(by_rate_db)


def test_crane_at_the_zenith_is_uniform_rain():
    found_db = satxl.rain_atten(39, -77, 20, 90, 0.01, None, 0, None, 4, "Crane", "D2")
    assert found_db == pytest.approx(0.0699 * 49**1.1 * 4)


def test_excell_at_the_zenith_gives_back_its_fitted_rain():
    rates_mmh = np.array([10, 30, 100])
    p_pct = 7.40e-5 * np.log(499.5 / rates_mmh) ** 5.766
    found_db = fade_db(39, -77, 20, 90, p_pct, None, 0, None, 1, "ExCell", "D2", k=1, alpha=1)
    assert found_db == pytest.approx(rates_mmh, rel=3e-3)


@pytest.mark.parametrize("zone", [None, "K"])
def test_the_two_components_at_the_zenith_give_back_the_sites_rain(zone):
    p_pct = [0.003, 0.03, 0.3]
    rates_mmh = satxl.zone_rain_rate(zone, p_pct) if zone else satxl.rain_rate(39, -77, p_pct)
    found_db = fade_db(39, -77, 20, 90, p_pct, None, 0, None, 1, "Crane-2C", zone, k=1, alpha=1)
    assert found_db == pytest.approx(rates_mmh)


def test_ccir_1986_by_hand():
    slant_km = (4 - 0.075 * 10) / 0.5
    a001_db = 0.0188 * 42**1.2 * slant_km * 90 / (90 + 4 * slant_km * np.cos(np.radians(30)))
    found_db = fade_db(-46, 170, 12, 30, [0.01, 1], None, 0, 42, None, "CCIR-1986", k=0.0188, alpha=1.2)
    assert found_db == pytest.approx([a001_db, 0.12 * a001_db])


@pytest.mark.parametrize(
    ("model", "site"),
    [
        ("Crane", (60.7, -135.1, 0.7)),  # Whitehorse, at 1 %
        ("CCIR-1986", (-16.5, -68.2, 4.1)),  # El Alto
        ("Garcia-Lopez", (-16.5, -68.2, 4.1)),
        ("SAM", (64, -145, 1.5)),
        ("Crane-2C", (64, -145, 1.9)),
        ("DAH", (31, 90, 4.6)),
        ("P.618-5", (31, 90, 4.6)),
    ],
)
def test_a_station_above_a_models_own_rain_height_is_told_so(model, site):
    lat_deg, lon_deg, alt_km = site
    path = (lat_deg, lon_deg, 20, 25, 1, None, alt_km, None)
    assert fade_db(*path, None, model, "ITU-E") == 0
    assert "own rain height" in satxl.satxl_caution("RAIN_ATTEN", *path, None, model, "ITU-E")
    assert "own rain height" not in satxl.satxl_caution("RAIN_ATTEN", *path, 1, model, "ITU-E")


def test_a_given_rate_cannot_scale_a_desert():
    with pytest.raises(satxl.InputError, match="no rain at this site"):
        satxl.rain_atten(-85, 60, 20, 30, 0.1, r001_mmh=30, model="SAM")


@pytest.mark.parametrize(
    ("table", "prefix"), [("p837-1_rain_zones.csv", "ITU"), ("crane1979_rain_rate.csv", "Crane")]
)
def test_the_zones_are_the_published_tables(table, prefix):
    for row in reference_rows("models", table):
        p_pct = row.pop("p_percent")
        assert satxl.zone_rain_rate([f"{prefix}-{name}" for name in row], p_pct) == pytest.approx(
            list(row.values())
        )


def test_a_zone_is_log_log_between_its_rows_and_says_when_it_is_beyond_them():
    assert satxl.zone_rain_rate("k", (0.01 * 0.03) ** 0.5) == pytest.approx((42 * 23) ** 0.5)
    with pytest.warns(satxl.ValidityWarning, match="0.001 to 1"):
        assert satxl.zone_rain_rate("K", 3) < 1.5


def test_the_qv_procedure_is_the_mean_of_its_three_models():
    path = (45.4, 9.5, 39.6, 38, 0.1, "V")
    with pytest.warns(satxl.ValidityWarning, match="unconfirmed"):
        mean_db = satxl.rain_atten_qv(*path)
    assert mean_db == pytest.approx(fade_db(*path, model=["DAH", "ExCell", "P.618"]).mean())
    assert "beyond 40 %" not in satxl.satxl_caution("RAIN_ATTEN_QV", *path)
    assert "beyond 40 %" in satxl.satxl_caution("RAIN_ATTEN_QV", 60, 25, 49, 8, 0.01)


def test_three_predictions_agree_at_exactly_40_pct_and_with_no_rain():
    assert satxl.rain_agreement([0.8, 0, 0.79], [1, 0, 1], [1.2, 0, 1.2]).agree.tolist() == [
        True,
        True,
        False,
    ]


def test_equiprobable_values_recover_a_law_from_series_that_are_out_of_step():
    rates_mmh = np.arange(1000) / 10
    fades_db = np.random.default_rng(1).permutation(0.1 * rates_mmh**1.2)
    rain_mmh, atten_db = satxl.equiprobable(rates_mmh, fades_db, [0.1, 1, 50])
    assert rain_mmh == pytest.approx([99.9, 99, 50])
    assert atten_db == pytest.approx(0.1 * rain_mmh**1.2)
    assert satxl.equiprobable_atten(rates_mmh, np.repeat(fades_db, 3), rain_mmh) == pytest.approx(atten_db)


def test_series_too_short_for_the_question_are_refused():
    with pytest.raises(satxl.InputError, match="4 samples resolve only 25 %"):
        satxl.equiprobable([0, 0, 1, 9], [0, 0, 1, 2], 1)
    with pytest.raises(satxl.InputError, match="too rare"):
        satxl.equiprobable_atten([0, 0, 1, 9], [0, 0, 1, 2], 10)


def test_the_rules_of_thumb_say_where_they_end():
    assert "10 to 90" in satxl.satxl_caution("RAIN_SCALE_ELEVATION", 4, 45, 5)
    assert "10 to 50" in satxl.satxl_caution("RAIN_SCALE", 4, 12, 6, "f-squared")
