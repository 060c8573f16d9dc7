"""The antenna needed across a footprint: the template's own answer, for a site at each place of a grid."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from satxl.catalogue.library import find
from satxl.catalogue.sheet_call import call_from_sheet
from satxl.engine import LiveWorkbook
from satxl.template.inputs import Inputs, check_inputs
from satxl.template.render import render
from satxl.template.report.land import View, is_land, view_of
from satxl.template.report.map_chart import plot_size
from satxl.template.report.maps import COVERAGE_SIZE, Coverage, contour_points, footprints_of
from satxl.template.tables.footprints import footprint_inputs

_SIZES_M = (0.45, 0.6, 0.75, 0.9, 1.2, 1.5, 1.8, 2.4, 3.0, 3.7, 4.5, 6.0)
_MOST_CLASSES = 6  # whose shades can be told apart
# Each place of `dth` is a calculation of its own, where `vsat` takes all at once.
_MOST_PLACES = {"dth": 120, "vsat": 400}
_FINEST, _TRIAL, _COARSEST = 9, 12, 40  # steps of the grid, in points on the page
_SPOTS = np.array([[0, -1, -1, 1, 1], [0, -1, 1, -1, 1]]) / 3  # of a square: its middle and its corners
_OF_THE_HOME = ("sat_eirp_dbw", "alt_km", "r001_mmh", "fspl_given_db")
_BAR_THE_SEARCH = ("gt_given_dbk", "fade_given_db", "opaque_given_k")

_Answer = tuple[float, str] | None  # what to sort a class by, and its name


class _Place(NamedTuple):
    x_deg: float  # on the map, which runs on past 180
    lon_deg: float
    lat_deg: float
    eirp_dbw: float


def coverage(inputs: Inputs) -> Coverage | None:
    name = inputs.template.name
    # With a given G/T or fade, `dth` does not solve for the antenna.
    is_barred = name == "dth" and not all(map(inputs.is_blank, _BAR_THE_SEARCH))
    if name not in _MOST_PLACES or "eirp" not in footprints_of(inputs) or is_barred:
        return None
    points, (width, height) = contour_points(inputs, "eirp"), plot_size(*COVERAGE_SIZE)
    view = view_of(points[:, 2], points[:, 3], width / height, 1.12)
    step = _TRIAL * math.sqrt(len(_grid(inputs, view, _TRIAL)) / _MOST_PLACES[name])
    step = min(max(math.ceil(step), _FINEST), _COARSEST)
    if not (places := _grid(inputs, view, step)):
        return None
    found = defaultdict(list)
    for place, answer in zip(places, (_kits if name == "vsat" else _dishes)(inputs, places), strict=True):
        found[answer].append((place.x_deg, place.lat_deg))
    classes = {answer[1]: found[answer] for answer in sorted(filter(None, found))}
    return Coverage(view, step, classes, found[None])


def _grid(inputs: Inputs, view: View, step: int) -> list[_Place]:
    """The middles of the squares that are in the footprint."""
    width, height = plot_size(*COVERAGE_SIZE)
    wide_deg, high_deg = (view.east - view.west) * step / width, (view.north - view.south) * step / height
    xs, lats = (
        each.round(3).ravel()
        for each in np.meshgrid(
            view.west + (np.arange(width // step) + 0.5) * wide_deg,
            view.south + (np.arange(height // step) + 0.5) * high_deg,
        )
    )
    is_wanted = np.abs(lats) < 90
    if inputs.template.name == "dth":  # homes are on land
        spots = (lats[:, np.newaxis] + _SPOTS[1] * high_deg, xs[:, np.newaxis] + _SPOTS[0] * wide_deg)
        is_wanted &= is_land(*spots).any(axis=1)
    xs, lats, lons = xs[is_wanted], lats[is_wanted], (xs[is_wanted] + 180) % 360 - 180
    sites = [each[:, np.newaxis].tolist() for each in (lats, lons)]
    contours = contour_points(inputs, "eirp").T[:, :, np.newaxis].tolist()
    given = [*sites, inputs.values["sat_lon_deg"], *contours]
    rows = call_from_sheet(find("FOOTPRINT_LEVEL"), given).value if len(xs) else None
    column = int(inputs.values["footprint_reading"] == "Lower contour")
    places = zip(
        xs.tolist(), lons.tolist(), lats.tolist(), rows if isinstance(rows, list) else (), strict=False
    )
    return [_Place(x, lon, lat, row[column]) for x, lon, lat, row in places if isinstance(row[column], float)]


def _kits(inputs: Inputs, places: Sequence[_Place]) -> Iterator[_Answer]:
    template, values = inputs.template, inputs.values
    given = {key: value for key, value in values.items() if template.inputs[key].per != ("site",)}
    given |= {"lon_deg": [each.lon_deg for each in places], "lat_deg": [each.lat_deg for each in places]}
    workbook = LiveWorkbook(render(check_inputs(template, given)))
    for _, (status,), (dish_m,) in zip(
        places, workbook.value("status"), workbook.value("fitted_m"), strict=False
    ):
        yield (dish_m, f"{dish_m:g} m") if status == "Pass" else None


def _dishes(inputs: Inputs, places: Sequence[_Place]) -> list[_Answer]:
    """The levels are typed in, since reading a large footprint for each place would take long."""
    left_out = (*_OF_THE_HOME, *footprint_inputs("eirp"))
    given = {key: value for key, value in inputs.values.items() if key not in left_out}
    workbook, needed_m = LiveWorkbook(render(check_inputs(inputs.template, given))), []
    for place in places:
        for name, value in zip(("lon_deg", "lat_deg", "sat_eirp_dbw"), place[1:], strict=True):
            workbook.set(name, value)
        dish_m = workbook.value("min_dish_m")
        needed_m.append(dish_m if isinstance(dish_m, float) else math.inf)
    sizes_m = sorted({size for each in needed_m for size in [size for size in _SIZES_M if size >= each][:1]})
    sizes_m = sizes_m if len(sizes_m) <= _MOST_CLASSES else [*sizes_m[: _MOST_CLASSES - 1], sizes_m[-1]]
    return [next(((size, f"{size:g} m") for size in sizes_m if size >= each), None) for each in needed_m]
