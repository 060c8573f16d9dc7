"""The part of the Earth that a map shows, and its land, from ITU's map of heights."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from satxl.catalogue.library import find
from satxl.catalogue.python_call import python_function

_NODES_PER_DEG, _FIRST_NODE_DEG = 12, 0.125  # of ITU-R P.1511. At a node the sea is exactly 0
_CASPIAN = (36.0, 47.2, 46.5, 54.5)  # below sea level, like the polders, but water
_LEAST_SPAN_DEG, _BORDER = 12.0, 1.3
_SAMPLE_POINTS = 2.0  # on the page

Line = list[tuple[float, float] | None]  # longitude and latitude. None lifts the pen


class View(NamedTuple):
    """Longitudes run on past 180°. East and north have one scale at the middle latitude."""

    west: float
    east: float
    south: float
    north: float

    @property
    def middle(self) -> float:
        return (self.west + self.east) / 2

    def unwrapped(self, lon_deg: Any) -> Any:
        return (lon_deg - self.middle + 180) % 360 - 180 + self.middle

    def holds(self, lon_deg: Any, lat_deg: Any) -> Any:
        return (
            (abs(lon_deg - self.middle) <= self.east - self.middle)
            & (self.south <= lat_deg)
            & (lat_deg <= self.north)
        )


def view_of(lat_deg: Any, lon_deg: Any, aspect: float, border: float = _BORDER) -> View:
    """Round some places, on a page that is `aspect` times as wide as it is high."""
    ordered = np.unique(np.asarray(lon_deg, float) % 360)
    gaps = np.diff(ordered, append=ordered[0] + 360)
    west, across = ordered[(np.argmax(gaps) + 1) % len(ordered)], 360 - gaps.max()
    middle_lon, middle_lat = (west + across / 2 + 180) % 360 - 180, (np.min(lat_deg) + np.max(lat_deg)) / 2
    high = max(np.ptp(lat_deg), _LEAST_SPAN_DEG / _BORDER) * border
    for _ in range(3):  # the scale depends on the middle, which a pole may push aside
        middle_lat = np.clip(middle_lat, min(0, high / 2 - 90), max(0, 90 - high / 2))
        squeeze = math.cos(math.radians(middle_lat))
        high = max(high, min(360, across * border) * squeeze / aspect)
    wide = high * aspect / squeeze
    edges = (middle_lon - wide / 2, middle_lon + wide / 2, middle_lat - high / 2, middle_lat + high / 2)
    return View(*(round(float(edge), 3) for edge in edges))


@lru_cache(maxsize=8)
def land(view: View, width: float, height: float) -> tuple[Line, Line, float]:
    """The coasts; strokes from coast to coast that fill the land; and their width. Sizes are in points."""
    from contourpy import contour_generator
    from scipy.ndimage import gaussian_filter

    lons = np.linspace(view.west, view.east, round(width / _SAMPLE_POINTS))
    lats = np.linspace(view.south, view.north, round(height / _SAMPLE_POINTS))
    # Blurred by half a node or sample, whichever is larger, so that a coast is no staircase.
    blur = [max(0.55, 0.5 / _NODES_PER_DEG / (each[1] - each[0])) for each in (lats, lons)]
    share = gaussian_filter(is_land(*np.meshgrid(lats, lons, indexing="ij")).astype(float), blur)
    coasts: Line = []
    lines: Any = contour_generator(lons, lats, share).lines(0.42)
    for points in lines:
        kept = [*points[: -1 : 2 if len(points) > 12 else 1], points[-1]]
        coasts += [*((round(float(lon), 3), round(float(lat), 3)) for lon, lat in kept), None]
    strokes: Line = []
    edges = np.linspace(view.west, view.east, len(lons) + 1).round(3).tolist()
    for lat, row in zip(lats.round(3).tolist(), share > 0.42, strict=True):
        for start, end in np.flatnonzero(np.diff(row, prepend=False, append=False)).reshape(-1, 2):
            strokes += [(edges[start], lat), (edges[end], lat), None]
    return coasts, strokes, 1.25 * height / (len(lats) - 1)


def is_land(lat_deg: Any, lon_deg: Any) -> Any:
    lat, lon = (
        np.round((each - _FIRST_NODE_DEG) * _NODES_PER_DEG) / _NODES_PER_DEG + _FIRST_NODE_DEG
        for each in (lat_deg.clip(-89.9, 89.9), lon_deg)
    )
    lon = (lon + 180) % 360 - 180
    height_km = python_function(find("SITE_ALTITUDE"))(lat, lon)
    south, north, west, east = _CASPIAN
    is_caspian = (south < lat) & (lat < north) & (west < lon) & (lon < east)
    return (abs(lat_deg) <= 90) & ((height_km > 1e-6) | ((height_km < -1e-6) & ~is_caspian))
