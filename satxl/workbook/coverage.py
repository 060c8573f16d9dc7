"""The antenna needed across a footprint: the template's own answer, for a site at each place of a grid."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import compress
from typing import Any

import numpy as np

from satxl.catalogue.library import find
from satxl.catalogue.sheet_call import call_from_sheet
from satxl.engine import LiveWorkbook
from satxl.template.inputs import Inputs, check_inputs, without_spare_rows
from satxl.template.render import render
from satxl.template.report.land import is_land, view_of
from satxl.template.report.map_chart import plot_size
from satxl.template.report.maps import COVERAGE_SIZE, Coverage, contour_points, footprints_of

_SIZES_M = (0.45, 0.6, 0.75, 0.9, 1.2, 1.5, 1.8, 2.4, 3.0, 3.7, 4.5, 6.0)
_MOST_CLASSES = 6  # whose shades can be told apart
# Each place of `dth` is a calculation of its own, where `vsat` takes all at once.
_MOST_PLACES = {"dth": 120, "vsat": 400}
_STEPS_POINTS = range(9, 40)
_SPOTS = np.array([[0, -1, -1, 1, 1], [0, -1, 1, -1, 1]]) / 3

_Answer = tuple[float, str] | None  # what to sort a class by, and its name


def coverage(inputs: Inputs) -> Coverage | None:
    name = inputs.template.name
    if name not in _MOST_PLACES or "eirp" not in footprints_of(inputs):
        return None
    points, (width, height) = contour_points(inputs, "eirp"), plot_size(*COVERAGE_SIZE)
    view = view_of(points[:, 2], points[:, 3], width / height, 1.12)
    wide_deg, high_deg = (view.east - view.west) / width, (view.north - view.south) / height  # of a point

    def grid(step: int) -> list[tuple[float, float]]:
        lons = view.west + np.arange(step / 2, width - step / 2, step) * wide_deg
        lats = view.south + np.arange(step / 2, height - step / 2, step) * high_deg
        places = [
            (round(lon, 3), round(lat, 3)) for lat in lats.tolist() for lon in lons.tolist() if abs(lat) < 90
        ]
        if name == "dth" and places:  # homes are on land: at the middle of a square, or towards a corner
            at = np.array(places)[:, :, np.newaxis] + _SPOTS * step * np.array([[wide_deg], [high_deg]])
            places = list(compress(places, is_land(at[:, 1], at[:, 0]).any(axis=1)))
        return _in_footprint(places, inputs.values["sat_lon_deg"], points)

    inside = len(grid(_STEPS_POINTS[3])) * _STEPS_POINTS[3] ** 2  # square points
    step = min(max(math.ceil(math.sqrt(inside / _MOST_PLACES[name])), _STEPS_POINTS[0]), _STEPS_POINTS[-1])
    if not (places := grid(step)):
        return None
    on_earth = [((lon + 180) % 360 - 180, lat) for lon, lat in places]
    found = defaultdict(list)
    for place, answer in zip(places, (_kits if name == "vsat" else _dishes)(inputs, on_earth), strict=True):
        found[answer].append(place)
    classes = {answer[1]: found[answer] for answer in sorted(filter(None, found))}
    return Coverage(view, step, classes, found[None])


def _in_footprint(
    places: list[tuple[float, float]], sat_lon_deg: float, points: Any
) -> list[tuple[float, float]]:
    if not places:
        return []
    lons, lats = [[(lon + 180) % 360 - 180] for lon, _ in places], [[lat] for _, lat in places]
    columns = [[[value] for value in column] for column in points.T.tolist()]
    levels = call_from_sheet(find("FOOTPRINT_LEVEL"), [lats, lons, sat_lon_deg, *columns]).value
    rows = levels if isinstance(levels, list) else []
    return [place for place, row in zip(places, rows, strict=False) if isinstance(row[0], float)]


def _kits(inputs: Inputs, places: Sequence[tuple[float, float]]) -> Iterator[_Answer]:
    template, values = inputs.template, without_spare_rows(inputs).values
    given = {key: value for key, value in values.items() if template.inputs[key].per != ("site",)}
    given |= {"lon_deg": [lon for lon, _ in places], "lat_deg": [lat for _, lat in places]}
    workbook = LiveWorkbook(render(check_inputs(template, given)))
    kits = {
        name: (dish_m, f"{dish_m:g} m")
        for name, dish_m in zip(values["kit_name"], values["kit_dish_m"], strict=True)
    }
    for _, (status,), (kit,) in zip(places, workbook.value("status"), workbook.value("kit"), strict=False):
        yield kits[kit] if status == "Pass" else None


def _dishes(inputs: Inputs, places: Sequence[tuple[float, float]]) -> list[_Answer]:
    workbook, needed_m = LiveWorkbook(render(inputs)), []
    for own in ("sat_eirp_dbw", "alt_km", "r001_mmh"):  # these are of the one site
        workbook.set(inputs.template.inputs[own].cell_name, None)
    for lon, lat in places:
        workbook.set("lon_deg", lon)
        workbook.set("lat_deg", lat)
        dish_m = workbook.value("min_dish_m")
        needed_m.append(dish_m if isinstance(dish_m, float) else math.inf)
    sizes_m = sorted(
        {next((size for size in _SIZES_M if size >= each), math.inf) for each in needed_m} - {math.inf}
    )
    sizes_m = sizes_m if len(sizes_m) <= _MOST_CLASSES else [*sizes_m[: _MOST_CLASSES - 1], sizes_m[-1]]
    return [next(((size, f"{size:g} m") for size in sizes_m if size >= each), None) for each in needed_m]
