"""Contours as the satellite sees them. There a beam has its true shape, and 180° is no seam."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from satxl.catalogue import Array, InputError, Real, muted, refuse
from satxl.catalogue.constants import GEO_RADIUS_KM
from satxl.link.geometry import geo_line_of_sight, site_in_earth_axes_km

_HORIZON_DEG = 1.0  # an edge that stays this low closes a polygon along the horizon
_FAR_SIDE_DEG = -10.0
_OFF_THE_EARTH = np.array([0.6 + 0.8j])
_SAMPLES, _MOST_ASTRAY = 40, 0.25  # real contours cross here and there
_TOUCHING = 3e-4  # radians. Polygons that are clipped to one edge run together along it
_PAIRS = 250_000  # of sites and edges, at a time
_NO_CONTOUR = "There is no contour of two points or more in view of the satellite."


def in_view(lat_deg: Real, lon_deg: Real, sat_lon_deg: Real) -> tuple[Any, Array]:
    """Each place as a complex number, east and north of the satellite's nadir, and its elevation."""
    outward_km, north_km = site_in_earth_axes_km(lat_deg, 0.0)
    apart = np.radians(lon_deg - sat_lon_deg)
    seen = (outward_km * np.sin(apart) + 1j * north_km) / (GEO_RADIUS_KM - outward_km * np.cos(apart))
    with muted():
        return np.atleast_1d(seen), np.atleast_1d(
            geo_line_of_sight(lat_deg, lon_deg, sat_lon_deg, 0.0).el_deg
        )


def _cross(first: Any, second: Any) -> Any:
    return first.real * second.imag - first.imag * second.real


def _keys(points: Any) -> Any:
    """A whole number for each point, which is the same for points that are drawn at one place."""
    return np.round(points.real * 1e7) * 1e7 + np.round(points.imag * 1e7)


def _in_blocks(work: Callable[..., Any], edge_count: int, *places: Any) -> Any:
    rows = max(1, _PAIRS // edge_count)
    starts = range(0, len(places[0]), rows)
    return np.concatenate([work(*(each[start : start + rows] for each in places)) for start in starts])


def _count_where(is_candidate: Any, holds: Callable[[Any, Any], Any]) -> Any:
    """In each row, the candidates for which `holds(rows, columns)`. They are few, so only they are tried."""
    rows, columns = np.nonzero(is_candidate)
    return np.bincount(rows[holds(rows, columns)], minlength=len(is_candidate))


class Edges(NamedTuple):
    """The straight pieces of all the contours of one level."""

    starts: Any
    ends: Any
    cuts: Any  # where one of them stops short of the horizon

    def crossings(self, origins: Any, places: Any) -> Any:
        """How many of them the straight line from each origin to its place crosses."""
        return _in_blocks(self._crossings, len(self.starts), origins + 0 * places, places)

    def _crossings(self, origins: Any, places: Any) -> Any:
        way = (places - origins)[:, np.newaxis]
        # A corner that lies on the line counts as to its right, so that its two edges count once.
        first, second = (_cross(way, each) > _cross(way, origins[:, np.newaxis]) for each in self[:2])

        def parts_them(rows: Any, edges: Any) -> Any:
            start, along = self.starts[edges], self.ends[edges] - self.starts[edges]
            return (_cross(along, origins[rows] - start) > 0) != (_cross(along, places[rows] - start) > 0)

        return _count_where(first != second, parts_them)

    def nearest(self, places: Any) -> Any:
        return _in_blocks(self._nearest, len(self.starts), places)

    def _nearest(self, places: Any) -> Any:
        def gaps(points: Any, starts: Any, ends: Any) -> Any:
            offsets, along = points - starts, ends - starts
            return offsets - np.clip((offsets / along).real, 0, 1) * along

        every = gaps(places[:, np.newaxis], self.starts, self.ends)
        least = np.argmin(every.real**2 + every.imag**2, axis=1)
        return places - gaps(places, self.starts[least], self.ends[least])

    def is_cut(self, points: Any) -> Any:
        return np.any(np.abs(points[:, np.newaxis] - self.cuts) < 1e-9, axis=1)


def _drawn_once(is_joined: Any, levels_db: Array, keys: Any) -> Any:
    """Which points to keep. A ring may come as an area and as its outline, or bound two filled bands."""
    is_first = np.append(True, ~is_joined)
    firsts = np.flatnonzero(is_first)

    def shape(first: Any, stop: Any) -> Any:
        own = np.unique(keys[first:stop])
        return np.sum((own % 999_983) * (own % 1009 + 1))

    shapes = np.array(list(map(shape, firsts, np.append(firsts, len(keys))[1:])))
    order = np.argsort(-levels_db[firsts], kind="stable")
    kept = order[np.unique(shapes[order], return_index=True)[1]]
    return np.isin(np.arange(len(firsts)), kept)[np.cumsum(is_first) - 1]


def _are_closed(starts: Any, ends: Any) -> bool:
    keys = np.sort(np.append(_keys(starts), _keys(ends)))
    return bool(np.all(keys[::2] == keys[1::2]))


class Contours:
    """One beam. A contour of one point is a peak."""

    def __init__(
        self, sat_lon_deg: float, number: Real, level_db: Real, lat_deg: Real, lon_deg: Real
    ) -> None:
        if any(np.size(each) != np.size(number) for each in (level_db, lat_deg, lon_deg)):
            raise InputError("The four columns of the contours must be of one length.")
        numbers, levels_db = np.ravel(number), np.ravel(level_db)
        seen, el_deg = in_view(np.ravel(lat_deg), np.ravel(lon_deg), sat_lon_deg)
        message = f"The contours lie far beyond the horizon of a satellite at {sat_lon_deg:g} deg."
        refuse(np.mean(el_deg < _FAR_SIDE_DEG) > 0.05, message)
        refuse(len(numbers) < 2, _NO_CONTOUR)
        is_joined = numbers[1:] == numbers[:-1]
        if np.any(is_joined & (levels_db[1:] != levels_db[:-1])):
            raise InputError("A contour has two levels. Give each contour its own number.")
        is_drawn = is_joined & _drawn_once(is_joined, levels_db, _keys(seen))[1:] & (seen[1:] != seen[:-1])
        is_edge = is_drawn & (np.maximum(el_deg[1:], el_deg[:-1]) > _HORIZON_DEG)
        refuse(not is_edge.any(), _NO_CONTOUR)
        self.levels_db = np.unique(levels_db[1:][is_edge])
        self.edges = cache(partial(_edges, seen, el_deg, is_edge, levels_db, self.levels_db))
        is_alone = ~np.append(is_joined, False) & ~np.append(False, is_joined)
        is_peak = is_alone & (levels_db >= self.levels_db[-1])
        self.has_peak, self.peaks, self.peaks_db = is_peak.any(), seen[is_peak], levels_db[is_peak]
        is_top = is_drawn & (levels_db[1:] == self.levels_db[-1])
        self.summit = (
            self.peaks[np.argmax(self.peaks_db)]
            if self.has_peak
            else _inside(seen[:-1][is_top], seen[1:][is_top])
        )
        for place in range(len(self.levels_db)):
            refuse(
                not self._encloses(place),
                f"The contours of {self.levels_db[place]:g} do not enclose the higher ones once. "
                "Are they of several beams, or has a level lost its sign?",
            )

    def _encloses(self, place: int) -> bool:
        """Each level must enclose the peak and the level above, or a count of crossings means nothing."""
        edges = self.edges(place)
        if _are_closed(*edges[:2]) and edges.crossings(self.summit, _OFF_THE_EARTH)[0] % 2 == 0:
            return False
        if place + 1 == len(self.levels_db):
            return True
        higher = self.edges(place + 1).starts
        sample = higher[np.arange(len(higher)) % max(1, len(higher) // _SAMPLES) == 0]
        is_apart = np.abs(edges.nearest(sample) - sample) > _TOUCHING
        return bool(np.mean(is_apart * (edges.crossings(self.summit, sample) % 2)) < _MOST_ASTRAY)


def _edges(seen: Any, el_deg: Array, is_edge: Any, levels_db: Array, each_db: Array, place: int) -> Edges:
    """Those of the level at that place among `each_db`."""
    is_own = is_edge & (levels_db[1:] == each_db[place])
    starts, ends = seen[:-1][is_own], seen[1:][is_own]
    corners, corners_deg = np.append(starts, ends), np.append(el_deg[:-1][is_own], el_deg[1:][is_own])
    order = np.argsort(_keys(corners), kind="stable")
    is_new = np.diff(_keys(corners)[order]) > 0
    is_cut = np.append(True, is_new) & np.append(is_new, True) & (corners_deg[order] > _HORIZON_DEG)
    return Edges(starts, ends, np.append(corners[order], _OFF_THE_EARTH)[np.append(is_cut, True)])


def _inside(starts: Any, ends: Any) -> Any:
    """The middle of the widest stretch that the top contour encloses, along a line through it."""
    refuse(
        not _are_closed(starts, ends),
        "The top contour is open, so the footprint needs a peak to tell its inside.",
    )

    def widest(north: float) -> tuple[float, float]:
        """Its width, or -1, and its middle."""
        met = (starts.imag > north) != (ends.imag > north)
        if met.sum() < 2:
            return -1.0, 0.0
        along = ends[met] - starts[met]
        easts = np.sort(starts[met].real + (north - starts[met].imag) * along.real / along.imag)
        pairs = easts[: len(easts) // 2 * 2]
        at = np.argmax(pairs[1::2] - pairs[::2])
        return pairs[2 * at + 1] - pairs[2 * at], (pairs[2 * at + 1] + pairs[2 * at]) / 2

    longest = np.argmax(np.abs(ends.imag - starts.imag))
    median, middle = np.median(starts.imag), (starts.imag[longest] + ends.imag[longest]) / 2
    (width, east), (other_width, other_east) = widest(median), widest(middle)
    refuse(max(width, other_width) < 0, "The top contour encloses nothing.")
    return east + 1j * median if width >= other_width else other_east + 1j * middle
