"""When satellites rise and set."""

import functools
import math
from collections.abc import Iterator
from typing import Annotated

import numpy as np

from satxl.catalogue import Array, Number, Real, Table, Topic, Within, function, refuse
from satxl.catalogue.quantities import LatitudeDeg, LongitudeDeg
from satxl.catalogue.times import MINUTES_PER_DAY, SECONDS_PER_DAY, TimeUtc
from satxl.link.geometry import HeightKm
from satxl.numerics.roots import find_root
from satxl.orbit.elements import EXAMPLE_TLE, MinElevationDeg
from satxl.orbit.fleet import SGP4, Fleet, fleet_of
from satxl.orbit.tle import TleText, text_of

_STEPS_IN_AN_ORBIT = 40
_MOST_SATELLITE_DAYS = 20_000
_TOLERANCE_DAYS = 1e-4 / SECONDS_PER_DAY
_HALF_A_SECOND = 0.5 / SECONDS_PER_DAY
_HEADER = (
    *("Rise, UTC", "Peak, UTC", "Set, UTC", "Duration, min", "Peak elevation, deg"),
    *("Rise azimuth, deg", "Set azimuth, deg", "Whole", "Satellite"),
)

PeriodDays = Annotated[Real, Number("days", "Length of the period.", Within(0, 366, above=True))]
_Row = tuple[float | str, ...]


def _passes_of_one(
    one: Fleet, site: tuple[float, float, float], start_utc: float, end_utc: float, min_el_deg: float
) -> Iterator[_Row]:
    def clearance_deg(time_utc: Real) -> Array:
        return np.asarray(one.sight(*site, np.ravel(time_utc)).el_deg - min_el_deg)

    def climb_deg(time_utc: Real) -> Array:
        return clearance_deg(time_utc + _HALF_A_SECOND) - clearance_deg(time_utc - _HALF_A_SECOND)

    # Fine enough for the dash past perigee. With its turning points added, no pass can hide between samples.
    record = one.records[0]
    quickest_days = 2 * math.pi / record.no_kozai * (1 - record.ecco) ** 1.5 / MINUTES_PER_DAY
    count = math.ceil((end_utc - start_utc) * _STEPS_IN_AN_ORBIT / min(quickest_days, 1.0))
    times_utc = np.linspace(start_utc, end_utc, count + 2)
    turns = np.flatnonzero(np.diff(climb_deg(times_utc) > 0))
    if len(turns):
        turning_utc = find_root(
            climb_deg, times_utc[turns], times_utc[turns + 1], tolerance=_TOLERANCE_DAYS
        ).x
        times_utc = np.sort(np.append(times_utc, turning_utc))

    above_deg = clearance_deg(times_utc)
    edges = np.flatnonzero(np.diff(above_deg > 0, prepend=False, append=False))
    if not len(edges):
        return
    before, after = np.maximum(edges - 1, 0), np.minimum(edges, len(times_utc) - 1)
    ends_utc = np.asarray(
        find_root(clearance_deg, times_utc[before], times_utc[after], tolerance=_TOLERANCE_DAYS).x
    )
    az_deg = np.asarray(one.sight(*site, ends_utc).az_deg)
    for rise in range(0, len(edges), 2):
        (first, last), (rise_utc, set_utc) = edges[rise : rise + 2], ends_utc[rise : rise + 2]
        peak = first + np.argmax(above_deg[first:last])
        yield (
            *(rise_utc, times_utc[peak], set_utc, (set_utc - rise_utc) * MINUTES_PER_DAY),
            *(above_deg[peak] + min_el_deg, *az_deg[rise : rise + 2]),
            *("Yes" if first > 0 and last < len(times_utc) else "No", one.tles[0].name),
        )


@functools.lru_cache(maxsize=8)  # a sheet asks again for every cell of the table
def _passes(fleet: Fleet, site: tuple[float, float, float], *window: float) -> list[_Row]:
    return sorted(row for tle in fleet.tles for row in _passes_of_one(Fleet((tle,)), site, *window))


@function(Topic.ORBIT, source=SGP4, example=(30, -75, EXAMPLE_TLE, "2026-01-01", 1, 10))
def sat_passes(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    tle: TleText,
    start_utc: Annotated[TimeUtc, "Start of the period, in UTC."],
    period_days: PeriodDays = 1.0,
    min_el_deg: MinElevationDeg = 0.0,
    alt_km: HeightKm = 0.0,
) -> Table:
    """Every pass over a site in a period: rise, peak, set, duration, peak elevation and azimuths.

    A pass that is under way at either end of the period is cut there, and is not marked as whole. With no
    pass there are only the headings.
    """
    fleet, end_utc = fleet_of(text_of(tle)), start_utc + period_days
    refuse(
        len(fleet.tles) * period_days > _MOST_SATELLITE_DAYS,
        "period_days is {days:g}, but must be at most {most:.3g} for so many satellites.",
        days=period_days,
        most=_MOST_SATELLITE_DAYS / len(fleet.tles),
    )
    fleet.vouch_for(np.array([start_utc, end_utc]))
    site = float(lat_deg), float(lon_deg), float(alt_km)
    return Table(_HEADER, _passes(fleet, site, float(start_utc), float(end_utc), float(min_el_deg)))
