"""Positions as people keep them: in parts, in one cell, and in GIS files."""

import io
import json
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from satxl import InputError
from satxl.files.coordinates import read_position
from satxl.files.point_files import points_of

from support.table_files import workbook

# 13° 30' 36" S, 71° 58' 12" W
CUSCO = pytest.approx({"lat_deg": -13.51, "lon_deg": -71.97}, abs=1e-9)
KML = """<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://earth.google.com/kml/2.1"><Document><name>All</name><Folder>
<Placemark><name>Cusco</name><ExtendedData><Data name="Dish (m)"><value>1.8</value></Data></ExtendedData>
  <Point><coordinates> -71.97,-13.51,30 </coordinates></Point></Placemark>
<Placemark><name>Road</name><LineString><coordinates>-71,-13 -70,-15</coordinates></LineString></Placemark>
<Placemark><name>Puno</name>
  <Point><altitudeMode>absolute</altitudeMode><coordinates>-70.02,-15.84,3830</coordinates></Point></Placemark>
</Folder></Document></kml>"""
POINTS = [
    {"site": "Cusco", "site_dish_m": 1.8, "lat_deg": -13.51, "lon_deg": -71.97, "alt_km": None},
    {"site": "Puno", "lat_deg": -15.84, "lon_deg": -70.02, "alt_km": 3.83},
]


def feature(coordinates, kind="Point", **properties):
    return {
        "type": "Feature",
        "geometry": {"type": kind, "coordinates": coordinates},
        "properties": properties,
    }


def geojson(*features, **more):
    return json.dumps({"type": "FeatureCollection", "features": features, **more}, indent=1)


def kmz(text):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("files/pin.png", "")
        archive.writestr("doc.kml", text)
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "Lat,N/S,Lon,E/W\n13.51,S,71.97,W",
        "N/S,Lat,E/W,Lon\nSouth,13.51,West,71.97",
        "Lat,Lon,Lat hemisphere,Lon hemisphere\n-13.51,71.97,S,w",
        "Latitude,Direction,Longitude,Direction\n13°30.6',S,71°58.2',W",
        "Lat,,Lon,,Owner\n13.51,S,71.97,W,Acme",
        "GPSLatitude,GPSLatitudeRef,GPSLongitude,GPSLongitudeRef\n13.51,S,71.97,W",
        "lat_deg,lat_min,lat_sec,lat_dir,lon_deg,lon_min,lon_sec,lon_dir\n13,30,36,S,71,58,12,W",
        "Lat D;Lat M;Lat S;Lon D;Lon M;Lon S\n-13;30;36,0;-71;58;12",
        "Lat (°),Lat ('),Lon (°),Lon (')\n-13,30.6,-71,58.2",
        "Lat,Min,Sec,Hem,Lon,Min,Sec,Hem\n13,30,36,S,71,58,12,W",
        "LatDeg,LatMin,LatSec,LatDir,LonDeg,LonMin,LonSec,LonDir\n13,30.6,,S,71,58.2,,W",
        "Lat,Hemisphere,Lon,E/W\n13.51,Southern,71.97,W.",
        "Lat (-S),Lon (+E/-W)\n-13.51,-71.97",
        "WKT,Remarks\nPOINT (-71.97 -13.51),Note: it is a long way up the hill.",
        pytest.param(
            workbook(
                Sites=[
                    ["Lat", None, None, None, "Lon"],
                    ["Deg", "Min", "Sec", "N/S", "Deg", "Min", "Sec", "E/W"],
                    [13, 30, 36, "S", 71, 58, 12, "W"],
                ]
            ),
            id="merged headings",
        ),
        "Lat,Lon\n13-30-36S,071-58-12.0 W",
        "Lat,Lon\n133036S,0715812W",
        "Lat,Lon\n1330.6S,07158.2W",
        "Lat,Lon\n13S3036,071W5812",
        "Latitude (WGS84),decimalLongitude\n-13.51,-71.97",
        'Coordinates\n"-13.51, -71.97"',
        "Location\t Owner\n13°30'36\"S 71°58'12\"W\tAcme",
        "Lon/Lat;Owner\n-71,97 / -13,51;Acme",
        "Position;Owner\nW71.97 S13.51;Acme",
        "WKT,Owner\nPOINT (-71.97 -13.51),Acme",
    ],
)
def test_a_position_as_people_keep_it(values, content):
    assert values(content) == [CUSCO]


@pytest.mark.parametrize(
    ("locator", "position"),
    # The ARRL's station W1AW is at 41.7148° N, 72.7272° W, and Munich at 48.1467° N, 11.6083° E.
    [("FN31pr", (41.7292, -72.7083)), ("JN58TD25", (48.1479, 11.6042)), ("jn58", (48.5, 11))],
)
def test_a_maidenhead_locator_is_the_middle_of_its_square(locator, position):
    assert read_position(locator) == pytest.approx(position, abs=1e-4)


@given(st.integers(-9000, 9000), st.integers(-18_000, 18_000), st.sampled_from([",", ", ", " ", ";", " / "]))
def test_a_pair_comes_back(lat, lon, between):
    assert read_position(f"{lat / 100}{between}{lon / 100}") == (lat / 100, lon / 100)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Lat,N/S,Lon,E/W\n13.51,S,71.97,W\n15.84,,70.02,W", "no compass letter"),
        ("Lat,N/S,Lon,E/W\n-13.51,N,71.97,W", "not both"),
        ("Lat,Min,Lon,Min\n-13.5,30,-71,58", "not degrees, minutes"),
        ("Lat,N/S,Lon,E/O\n13.51,S,71.97,O", 'has "O" for its compass letter'),
        ("Lat,N/S,Lon\n13.51,S,-71.97\n15.84,?,-70.02", "for its compass letter"),
        ("Lat,,,,Lon,,,,Owner\n13,30,36,S,71,58,12,W,Acme", "whole degrees"),
        ("Lat,,,Lon,,,Owner\n-13,30,36,-71,58,12,Acme", "whole degrees"),
        ('"Position (°S, °W)"\n"13.51, 71.97"', "says south or west"),
        ("Lat (rad),Lon (rad)\n-0.236,-1.256", "it must be in °"),
        ("Lat,Side,Lon\n13.51,S,-71.97", "compass letters"),
        ('Coordinates\n"-13.51, -71.97"\nsomewhere', "must be a latitude and a longitude"),
        ("Site,Y,X\nCusco,-13.51,-71.97", "Y=lat_deg"),
        ("Site,Enlem,Boylam\nCusco,-13.51,-71.97", "Enlem=lat_deg"),
        ('Site,Where\nCusco,"-13.51, -71.97"', "Where=position"),
    ],
)
def test_a_position_in_doubt_is_refused(values, content, message):
    with pytest.raises(InputError, match=message):
        values(content, "dth")


@pytest.mark.parametrize(
    "content",
    [
        KML,
        KML.replace("UTF-8", "UTF-16").encode("utf-16"),
        kmz(KML),
        geojson(
            feature([-71.97, -13.51, 0], name="Cusco", lat="13 S", **{"Dish (m)": 1.8}),
            feature([[-71, -13], [-70, -15]], "LineString", name="Road"),
            feature([[-70.02, -15.84, 3830]], "MultiPoint", name="Puno", tags={"a": 1}),
        ),
    ],
    ids=["kml", "utf-16", "kmz", "geojson"],
)
def test_the_points_of_a_gis_file_are_sites(read, content):
    table = read(content)
    assert [table.values(row) for row in table.rows()] == POINTS
    assert "1 of its features are lines or areas" in table.notes[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (geojson(feature([-71.97, -13.51]), {"type": "Feature", "geometry": None}), "lat_deg .* is missing"),
        (geojson(feature([1, 2]), crs={"properties": {"name": "EPSG:32719"}}), "EPSG:32719"),
        (geojson(feature([[1, 2], [3, 4]], "LineString")), "no points"),
        ('[{"lat": 1, "lon": 2}]', "not GeoJSON"),
        (geojson(feature([1, 2]))[:-9], "not valid JSON"),
        ('<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>', "DTD"),
        ('<?xml version="1.0"?><gpx/>', "not KML"),
        (KML.replace("<Folder>", "<Folder><NetworkLink/>"), "links to other files"),
    ],
    ids=lambda each: each[:20],
)
def test_a_gis_file_that_would_lose_a_site_is_refused(values, content, message):
    with pytest.raises(InputError, match=message):
        values(content)


_KEYS = st.sampled_from(["type", "features", "geometry", "geometries", "coordinates", "properties", "crs"])
_LEAVES = st.none() | st.integers() | st.sampled_from(["Point", "MultiPoint", "FeatureCollection"])


@given(st.dictionaries(_KEYS, st.recursive(_LEAVES, lambda x: st.lists(x) | st.dictionaries(_KEYS, x))))
def test_any_json_gives_rows_or_a_message(root):
    try:
        rows = points_of(json.dumps(root)).rows
    except InputError as error:
        rows = [str(error)]
    assert len({len(row) for row in rows}) == 1


@pytest.mark.parametrize(
    ("content", "sat_lon_deg", "mend"),
    [
        ("Lat,Lon\n-8.0,12.64\n-11.44,14.45\n-5.67,11.32", -15, {"rename": ["Lat=lon_deg", "Lon=lat_deg"]}),
        ("Lat,Lon\n-104.99,39.74\n-84.39,33.75", -100, {"rename": ["Lat=lon_deg", "Lon=lat_deg"]}),
        ('GPS\n"-8.0, 12.64"', -15, {"rename": ["GPS=lon/lat"]}),
    ],
)
def test_exchanged_coordinates_stop_the_run(values, content, sat_lon_deg, mend):
    satellite = {"sat_lon_deg": sat_lon_deg}
    with pytest.raises(InputError, match=r"swapped.*--at-sea") as refusal:
        values(content, given=satellite)
    assert all(option in str(refusal.value) for option in mend["rename"])
    assert values(content, given=satellite, **mend)[0]["lat_deg"] > 12


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("-8.0,12.64", {"at_sea": True}),
        ("-8.0,12.64", {"given": {"sat_lon_deg": 85}}),  # exchanged, it would not see the satellite
        ("56.5,3.2\n61.2,2.2", {}),  # platforms, at sea either way
        ("25.29,51.53\n26.23,50.59", {"given": {"sat_lon_deg": 26}}),  # Doha and Manama, on the shore
    ],
)
def test_sites_at_sea_or_beside_it_are_read_as_they_stand(values, content, options):
    assert values(f"Lat,Lon\n{content}", **options)[0]["lat_deg"] == float(content.split(",")[0])
