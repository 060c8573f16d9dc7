"""The map: what it shows, and that its proportions and its coasts are true."""

import io
import math

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from satxl.engine import LiveWorkbook
from satxl.files.package import Package
from satxl.template.report.land import View, is_land, land, view_of
from satxl.workbook.building import build

from support.templates import changed, example_inputs

PLACES = st.lists(st.tuples(st.floats(-80, 80), st.floats(-80, 80)), min_size=1, max_size=6)
PACIFIC = {"site": ["Nukuʻalofa", "Apia", "Wellington"], "lat_deg": [-21.14, -13.83, -41.29]}
PACIFIC |= {"lon_deg": [-175.2, -171.76, 174.78], "sat_lon_deg": 172, "site_dish_m": [1.8, 0.3, 1.8]}


@given(PLACES, st.floats(-180, 360), st.floats(0.8, 2.2))
def test_a_view_holds_its_places_in_true_proportions(places, middle, aspect):
    lats, lons = np.array(places).T + np.array([[0], [middle]])
    view = view_of(lats, lons, aspect)
    assert view.holds(view.unwrapped(lons), lats).all()
    wide = (view.east - view.west) * math.cos(math.radians((view.north + view.south) / 2))
    assert wide / (view.north - view.south) == pytest.approx(aspect, rel=1e-3)


def test_a_view_goes_the_short_way_across_180():
    view = view_of([-18, -14], [178, -172], 1.7)
    assert view.east - view.west < 30


@pytest.mark.parametrize(
    ("lat", "lon", "expected"),
    [
        pytest.param(48.86, 2.35, True, id="Paris"),
        pytest.param(52.5, 5.6, True, id="Flevoland, below the sea"),
        pytest.param(-17.8, 178.0, True, id="Viti Levu"),
        pytest.param(-13.6, 187.6, True, id="Savaiʻi, counted on past 180"),
        pytest.param(42.0, 50.5, False, id="the Caspian"),
        pytest.param(35.0, 18.0, False, id="the Mediterranean"),
        pytest.param(95.0, 0.0, False, id="beyond the pole"),
    ],
)
def test_land_is_land(lat, lon, expected):
    assert is_land(np.array([lat]), np.array([lon]))[0] == expected


def test_the_coast_passes_the_capes():
    coast = np.array([point for point in land(View(-20, 20, 30, 50), 444, 254)[0] if point])
    for lon, lat in ((-9.0, 37.02), (-9.27, 42.88), (15.08, 36.65)):  # St Vincent, Finisterre, Passero
        assert np.hypot(*(coast - (lon, lat)).T).min() < 0.3


def drawn(workbook, legend):
    """The points of a map's series that lie inside its axes, and their share of the way across and up."""
    package = Package(workbook.content())
    charts = (package.xml(part) for part in package.parts if part.startswith("xl/charts/chart"))
    chart = next(each for each in charts if legend in etree.tostring(each, encoding="unicode"))
    series = next(each for each in chart.iter("{*}ser") if each.findtext("{*}tx/{*}v") == legend)
    x, y = (np.ravel(workbook.value(series.findtext(f"{{*}}{side}Val//{{*}}f"))) for side in "xy")
    (west, east), (south, north) = (
        [float(axis.find(f".//{{*}}{end}").get("val")) for end in ("min", "max")]
        for axis in chart.iter("{*}valAx")
    )
    return [(a % 360, b) for a, b in zip(x, y, strict=True) if west < a < east and south < b < north]


@pytest.fixture(scope="module")
def pacific():
    blanks = dict.fromkeys(("eirp_offset_db", "gt_offset_db"), "")
    return build(example_inputs("network", **PACIFIC, **blanks)).workbook


def test_sites_are_drawn_by_verdict_on_both_sides_of_180(pacific):
    assert np.array(drawn(pacific, "Site closes")) == pytest.approx(
        np.array([[184.8, -21.14], [174.78, -41.29]])
    )
    assert np.array(drawn(pacific, "Site does not close")) == pytest.approx(np.array([[188.24, -13.83]]))


def test_the_dots_follow_the_verdict(pacific):
    with changed(pacific, sat_eirp_dbw=20):
        assert (len(drawn(pacific, "Site closes")), len(drawn(pacific, "Site does not close"))) == (0, 3)


def test_a_site_that_leaves_the_map_is_not_lost_in_silence(pacific):
    def texts():
        sheet = openpyxl.load_workbook(io.BytesIO(pacific.content()), data_only=True)["Report"]
        return " ".join(str(cell) for row in sheet.values for cell in row)

    assert "outside this map" not in texts()
    with changed(pacific, **{str(pacific.cells("lat_deg")[0]): 35.0}):
        assert "outside this map" in texts()


def test_a_long_table_is_drawn_whole():
    lats = np.linspace(-25, -5, 260).round(3).tolist()
    blanks = dict.fromkeys(("site", "eirp_offset_db", "gt_offset_db", "site_dish_m"), "")
    workbook = LiveWorkbook(build(example_inputs("network", **blanks, lat_deg=lats, lon_deg=-50)).content)
    points = drawn(workbook, "Site closes") + drawn(workbook, "Site does not close")
    assert sorted(lat for _, lat in points) == lats
