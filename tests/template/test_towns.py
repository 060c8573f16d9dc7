"""Towns in an input file. The positions are GeoNames'."""

import copy

import pytest

from satxl.catalogue.errors import InputError
from satxl.template import load_template
from satxl.template.inputs import check_inputs, example_values
from satxl.template.loading import template_names
from satxl.template.towns import fill_from_towns, site_name_of, town_keys

MADRID, LAGOS, NAIROBI = 40.42, 6.45, -1.28


def near(lat_deg):
    return pytest.approx(lat_deg, abs=0.05)


def filled(name, without="", **keys):
    template = load_template(name)
    given = {k: v for k, v in example_values(template).items() if k not in without.split()} | keys
    notes = fill_from_towns(template, given)
    return check_inputs(template, given).values, notes


@pytest.mark.parametrize("name", template_names())
def test_a_file_with_coordinates_is_untouched_and_each_position_takes_a_town(name):
    template = load_template(name)
    given = copy.deepcopy(example_values(template))
    assert (fill_from_towns(template, given), given) == ([], example_values(template))
    for latitude, key in town_keys(template).items():
        longitude = latitude.replace("lat_", "lon_")
        values, _ = filled(
            name, f"{latitude} {longitude} {site_name_of(template, latitude)}", **{key: "Lagos"}
        )
        found = [
            values[each][0] if template.inputs[each].per else values[each] for each in (latitude, longitude)
        ]
        assert found == near([LAGOS, 3.39])


def test_a_town_is_shown_and_names_its_site():
    values, notes = filled("vsat", "hub_site hub_lat_deg hub_lon_deg", hub_town="Madrid, Spain")
    assert (values["hub_site"], values["hub_lat_deg"]) == ("Madrid", near(MADRID))
    assert notes == ['hub_town "Madrid, Spain" is Madrid, Madrid, ES: 40.40° N, 3.68° W.']


@pytest.mark.parametrize(
    "keys",
    [
        {"up_town": ["", "Lagos"], "up_lat_deg": [50, ""], "up_lon_deg": [8, ""], "up_site": ["Hub", ""]},
        {"up_town_2": "Lagos", "up_lat_deg_1": 50, "up_lon_deg_1": 8, "up_site_1": "Hub"},
    ],
)
def test_one_carrier_may_have_a_town_and_another_coordinates(keys):
    values, _ = filled("geo-link", "up_site up_lat_deg up_lon_deg", **keys)
    assert (values["up_site"], values["up_lat_deg"]) == (["Hub", "Lagos"], near([50, LAGOS]))


def test_a_list_of_towns_counts_the_sites():
    given = {"town": ["Lagos", "Nairobi"]}
    fill_from_towns(load_template("network"), given)
    assert (given["site"], given["lat_deg"]) == (["Lagos", "Nairobi"], near([LAGOS, NAIROBI]))


def test_a_name_with_no_position_is_looked_up():
    values, notes = filled("site-study", "lat_deg lon_deg", site_name="Nairobi, Kenya", alt_km=0.02)
    assert (values["site_name"], values["lat_deg"]) == ("Nairobi, Kenya", near(NAIROBI))
    assert notes[1].startswith("alt_km is given too")


@pytest.mark.parametrize(
    ("name", "without", "keys", "reason"),
    [
        ("dth", "", {"town": "Lagos"}, "town is given beside lat_deg and lon_deg"),
        ("dth", "lat_deg", {"town": "Lagos"}, "beside lon_deg"),
        ("dth", "lat_deg", {"site": "Lagos"}, "lat_deg .* is missing"),
        ("dth", "lat_deg lon_deg", {}, 'are missing, and site "Milan" could be 4 towns'),
        ("dth", "lat_deg lon_deg", {"town": "Milan", "site": "Lagos"}, 'town "Milan" could be'),
        ("dth", "lat_deg lon_deg", {"town": 7}, "must be the name of a town"),
        ("dth", "lat_deg lon_deg", {"town": ["Lagos"]}, "not a list"),
        ("geo-link", "", {"up_town_2": "Lagos"}, "beside up_lat_deg_2"),
        ("geo-link", "", {"up_town_3": "Lagos"}, "names no carrier"),
        ("geo-link", "up_lat_deg up_lon_deg", {"up_town": ["Lagos"]}, "up_town lists 1"),
    ],
)
def test_a_doubt_is_refused(name, without, keys, reason):
    with pytest.raises(InputError, match=reason):
        filled(name, without, **keys)


def test_a_town_does_not_go_under_the_name_of_another():
    with pytest.raises(InputError, match='site is "Milan", another town'):
        filled("dth", "lat_deg lon_deg", town="Lisbon, Portugal")
    with pytest.raises(InputError, match="another town"):
        filled("dth", "lat_deg lon_deg", town="Valencia, Spain", site="Valencia, Venezuela")
    for name in ("Head office", "Milan", "Milan North", "Milan, Italy", "Milan, 0.6 m"):
        assert filled("dth", "lat_deg lon_deg", town="Milan, Italy", site=name)[0]["site"] == name
