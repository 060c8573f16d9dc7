"""Latitudes and longitudes in each other's column, found by where they put the sites."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from satxl.catalogue.library import find
from satxl.catalogue.sheet_call import call_from_sheet

_OFFSHORE_DEG = 0.15  # the map is coarse, and a port may lie in its sea
_AROUND = ((0, 0), (1, 0), (-1, 0), (0, 1), (0, -1))
_FURTHEST_SOUTH_DEG = -60.0  # an American longitude, as a latitude, is in Antarctica
_LOWEST_ELEVATION_DEG = 5.0


def are_exchanged(positions: Sequence[tuple[float, float]], sat_lon_deg: float | None) -> bool:
    """Whether at least half of the sites move from the open sea to land that sees the satellite."""
    first, second = np.array(positions).T
    as_given = _near_land(first, second)
    if as_given.mean() > 0.5:
        return False
    exchanged = _near_land(second, first)
    if sat_lon_deg is not None:
        exchanged &= (
            _each("ELEVATION", second, first, np.full_like(first, sat_lon_deg)) > _LOWEST_ELEVATION_DEG
        )
    return bool(exchanged.mean() >= max(0.75, as_given.mean() + 0.5))


def _near_land(lat_deg: Any, lon_deg: Any) -> Any:
    heights_km = [
        _each("SITE_ALTITUDE", lat_deg + north * _OFFSHORE_DEG, lon_deg + east * _OFFSHORE_DEG)
        for north, east in _AROUND
    ]
    return (np.abs(heights_km) > 1e-4).any(axis=0) & (lat_deg > _FURTHEST_SOUTH_DEG)


def _each(name: str, *columns: Any) -> Any:
    """NaN for an impossible position."""
    arguments = [[[value] for value in column.tolist()] for column in columns]
    return np.ravel(call_from_sheet(find(name), arguments, encode=lambda _: np.nan).value)
