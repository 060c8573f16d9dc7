"""Towns in a list of sites. The latitudes are GeoNames'."""

import pytest

from satxl.catalogue.errors import InputError
from satxl.template import load_template
from satxl.template.tables.sites import fill_from_table

LAGOS, WINDHOEK, PORTLAND, SAIGON = 6.45, -22.56, 45.52, 10.82


@pytest.fixture
def sites(tmp_path):
    def fill(text, **keys):
        (tmp_path / "sites.csv").write_text(text, encoding="utf-8")
        template, given = load_template("network"), {"sites": "sites.csv", **keys}
        return given, fill_from_table(tmp_path / "in.toml", template, template.axes["site"], given, {})

    return fill


@pytest.mark.parametrize(
    ("text", "names", "latitudes"),
    [
        ("Town\nLagos\nPortland, Oregon\n", ["Lagos", "Portland, Oregon"], [LAGOS, PORTLAND]),
        ("Town,\nLagos,\n", ["Lagos"], [LAGOS]),
        (
            "Name\nLagos\n\nHo Chi Minh City\nPrices hold until August.",
            ["Lagos", "Ho Chi Minh City"],
            [LAGOS, SAIGON],
        ),
        ("Site,City\nWindhoek,Lagos\n", ["Windhoek"], [LAGOS]),
        ("Site,City\n,Lagos\nDepot,Windhoek\n", ["Lagos", "Depot"], [LAGOS, WINDHOEK]),
        ("Offices\nNearest town;Country\nWindhoek;NA\nLagos;n/a\n", ["Windhoek", "Lagos"], [WINDHOEK, LAGOS]),
        ("Name,City,State,Country\nDepot,Portland,OR,USA\n", ["Depot"], [PORTLAND]),
        (
            "City,lat_deg,lon_deg\nLagos,-,-\nMilan,5,6\nWindhoek,,\n",
            ["Lagos", "Milan", "Windhoek"],
            [LAGOS, 5, WINDHOEK],
        ),
        ("City;Coordinates\nMilan;9.1, 7.5\nLagos;\n", ["Milan", "Lagos"], [9.1, LAGOS]),
    ],
)
def test_a_row_without_coordinates_is_at_its_town(sites, text, names, latitudes):
    given, table = sites(text)
    assert (given["site"], given["lat_deg"]) == (names, pytest.approx(latitudes, abs=0.06))
    assert not table.unread


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Town\nLagos\nMilan\n", 'line 3: "Milan" could be 4 towns'),
        ("Town\nLagos\n\nHo Chi Min City\n", "line 4: .* nearest spelling"),
        ("Name,City\nLagos,\nDepot,Lagos\n", "line 2: City is blank"),
        ("City,Region\nLagos,EMEA\n", '--rename "?Region='),
        ("City,Lat,Lon\nLagos,6.4,\n", "Lon .* is missing"),
        ("Name,Lat,Lon\nLagos,,\nAbuja,9.1,7.5\n", "Lat .* is missing"),
        ("City,Lat\nLagos,6.4\n", "no column for lon_deg"),
        ("City,X,Y\nLagos,3.1,6.7\n", "may be a longitude"),
    ],
)
def test_a_doubt_stops_the_build(sites, text, reason):
    with pytest.raises(InputError, match=reason):
        sites(text)


def test_the_notes_show_all_that_was_found_and_doubts_last(sites):
    _, table = sites("Town\nSale\n" + "Lagos\n" * 22, alt_km=0.1)
    assert len(table.towns_found) == 23
    assert 'line 2: "Sale" is Sale, Victoria, AU: 38.1' in table.towns_found[-1]
    assert table.notes[0].startswith("Every town takes alt_km")


def test_beside_coordinates_a_town_is_a_label(sites):
    _, table = sites("Name,City,Country,Lat,Lon\nDepot,Nowhere,Oz,9.1,7.5\n")
    assert (table.notes, table.unread) == ([], ['"City"', '"Country"'])
