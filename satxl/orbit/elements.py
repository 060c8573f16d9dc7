"""From the elements of an orbit to its TLE and back, and what follows from its height alone."""

import math
from typing import Annotated, NamedTuple

import numpy as np

from satxl.catalogue import (
    Choice,
    InputError,
    Number,
    Real,
    Table,
    Topic,
    Within,
    function,
    refuse,
    step,
)
from satxl.catalogue.constants import EARTH_MU_KM3_S2, EARTH_RADIUS_KM
from satxl.catalogue.quantities import (
    Degrees,
    ElevationDeg,
    Km,
    LongitudeDeg,
    Minutes,
    OrbitAltitudeKm,
    Percent,
    Words,
)
from satxl.catalogue.times import TimeUtc, Utc, new_year, years
from satxl.numerics.elementwise import one_by_one
from satxl.orbit.earth import sidereal_deg
from satxl.orbit.satellites import OneTleText, TleText, newest_tles, only_satellite, read_satellites, text_of
from satxl.orbit.tle import DESIGN_MARK, EXAMPLE_TLE, epoch_of
from satxl.orbit.tle_lists import MOST_SATELLITES

_KEPLER = "Kepler's third law"
_TLE_FORMAT = "The two-line element format, through the sgp4 library"
_SGP4_DAY_0_UTC = new_year(1950) - 1

MinElevationDeg = Annotated[ElevationDeg, "Lowest elevation at which the link is used."]
ApogeeKm = Annotated[OrbitAltitudeKm, "Height of the apogee. Omit for a circular orbit."]
PerigeeKm = Annotated[OrbitAltitudeKm, "Height of the orbit, or of its perigee, above the equator's radius."]
_ORBITS_OF_SGP4 = Within(120, 100_000)
_Angle = Annotated[Real, Number("deg", "An angle.", Within(-360, 360))]
_Count = Annotated[Real, Number("", "A count.", Within(1, 1000, whole=True))]


class Elements(NamedTuple):
    epoch_utc: Utc
    perigee_km: Km
    apogee_km: Km
    inclination_deg: Degrees
    raan_deg: Degrees
    perigee_arg_deg: Degrees
    anomaly_deg: Degrees
    period_min: Minutes


class Footprint(NamedTuple):
    radius_km: Km
    central_deg: Degrees
    nadir_deg: Degrees
    earth_pct: Percent
    overhead_min: Minutes


@function(Topic.ORBIT, source=_KEPLER, example=(550,))
def orbit_period(orbit_alt_km: PerigeeKm, apogee_km: ApogeeKm | None = None) -> Minutes:
    """Time that a satellite takes for one orbit."""
    top_km = orbit_alt_km if apogee_km is None else apogee_km
    refuse(
        top_km < orbit_alt_km,
        "apogee_km is {top:g}, but must be at least orbit_alt_km, the perigee, which is {low:g}.",
        top=top_km,
        low=orbit_alt_km,
    )
    axis_km = step("Semi-major axis", EARTH_RADIUS_KM + (orbit_alt_km + top_km) / 2, "km")
    return 2 * np.pi * np.sqrt(axis_km**3 / EARTH_MU_KM3_S2) / 60


@function(Topic.ORBIT, source="Law of sines, on a sphere of the equatorial radius", example=(550, 25))
def footprint(orbit_alt_km: OrbitAltitudeKm, min_el_deg: MinElevationDeg = 0.0) -> Footprint:
    """What a satellite covers: ground radius, angle at the Earth's centre and from nadir, share, minutes.

    The share is of the Earth's surface. The minutes are those of an overhead pass in a circular orbit,
    without the turning of the Earth.
    """
    el = np.radians(min_el_deg)
    nadir = np.arcsin(np.cos(el) * EARTH_RADIUS_KM / (EARTH_RADIUS_KM + orbit_alt_km))
    central = np.maximum(np.pi / 2 - el - nadir, 0.0)
    return Footprint(
        EARTH_RADIUS_KM * central,
        np.degrees(central),
        np.degrees(nadir),
        50 * (1 - np.cos(central)),
        orbit_period(orbit_alt_km) * central / np.pi,
    )


def _written(epoch_utc: float, period_min: float, eccentricity: float, *angles_deg: float) -> str:
    from sgp4.api import WGS72, Satrec
    from sgp4.exporter import export_tle

    inclination, raan, perigee_arg, anomaly = (math.radians(round(angle, 4) % 360) for angle in angles_deg)
    shape = eccentricity, perigee_arg, inclination, anomaly, 2 * math.pi / period_min, raan
    record = Satrec()
    record.sgp4init(WGS72, "i", 1, epoch_utc - _SGP4_DAY_0_UTC, 0.0, 0.0, 0.0, *shape)
    record.intldesg = DESIGN_MARK
    return " ".join(export_tle(record))


@function(Topic.ORBIT, source=f"{_KEPLER}; {_TLE_FORMAT.lower()}", example=("2026-01-01", 550, 53))
def make_tle(
    epoch_utc: Annotated[TimeUtc, "Time at which the elements hold, in UTC.", years(1957, 2056)],
    orbit_alt_km: Annotated[PerigeeKm, _ORBITS_OF_SGP4],
    inclination_deg: Annotated[_Angle, "Inclination. Above 90 is retrograde.", Within(0, 180)],
    apogee_km: Annotated[ApogeeKm, _ORBITS_OF_SGP4] | None = None,
    raan_deg: Annotated[_Angle, "Right ascension of the ascending node. Omit for 0."] | None = None,
    perigee_arg_deg: Annotated[_Angle, "Argument of perigee: 270 puts the apogee in the north."] = 0.0,
    anomaly_deg: Annotated[_Angle, "Mean anomaly at the epoch."] = 0.0,
    node_lon_deg: Annotated[LongitudeDeg, "Longitude of the node at the epoch, instead of raan_deg."]
    | None = None,
) -> Words:
    """The TLE of a planned orbit, in one cell, for any function that takes a tle.

    The orbit has no drag, as if it were kept at its height, and is never stale. The elements are SGP4's mean
    ones, so the true height swings about them by some kilometres.
    """
    if node_lon_deg is not None:
        if raan_deg is not None:
            raise InputError("raan_deg and node_lon_deg both place the ascending node: give only one.")
        raan_deg = step("Right ascension of the node", (node_lon_deg + sidereal_deg(epoch_utc)) % 360, "deg")
    top_km = orbit_alt_km if apogee_km is None else apogee_km
    period_min = step("Period", orbit_period(orbit_alt_km, top_km), "min")
    eccentricity = step(
        "Eccentricity", (top_km - orbit_alt_km) / (top_km + orbit_alt_km + 2 * EARTH_RADIUS_KM)
    )
    angles_deg = inclination_deg, 0.0 if raan_deg is None else raan_deg, perigee_arg_deg, anomaly_deg
    return one_by_one(_written, epoch_utc, period_min, eccentricity, *angles_deg)


@function(Topic.ORBIT, source="Walker's notation, total/planes/phasing", example=(EXAMPLE_TLE, 6, 11, 2))
def walker(
    tle: Annotated[TleText, "The TLE or OMM of the first satellite."],
    planes: Annotated[_Count, "Number of orbital planes."],
    per_plane: Annotated[_Count, "Satellites in each plane."],
    phasing: Annotated[
        _Count, "Each plane leads the last by this times 360 deg over the total.", Within(0, 999, whole=True)
    ] = 0.0,
    pattern: Annotated[
        str,
        Choice("Delta spreads the planes over 360 deg; Star, for polar orbits, over 180.", ("Delta", "Star")),
    ] = "Delta",
) -> Words:
    """A Walker constellation, in one cell, for any function that takes a tle. TLE_TABLE lists its TLEs."""
    (first,), total = newest_tles([only_satellite(tle)]), planes * per_plane
    refuse(
        phasing >= planes, "phasing is {f:g}, but must be below planes, which is {p:g}.", f=phasing, p=planes
    )
    refuse(
        total > MOST_SATELLITES,
        f"planes times per_plane is {{total:g}}, but must be at most {MOST_SATELLITES}.",
        total=total,
    )

    def written(*counts: float) -> str:
        return f"Walker {pattern} {'/'.join(f'{count:.0f}' for count in counts)} {first.line1} {first.line2}"

    return one_by_one(written, total, planes, phasing)


@function(Topic.ORBIT, source=_TLE_FORMAT, example=(EXAMPLE_TLE,))
def tle_elements(tle: OneTleText) -> Elements:
    """Epoch, perigee, apogee, inclination, node, argument of perigee, mean anomaly and period of a TLE.

    Of several epochs it takes the newest.
    """
    record = newest_tles([only_satellite(tle)])[0].record()
    axis_km = math.cbrt(EARTH_MU_KM3_S2 / (record.no_kozai / 60) ** 2)
    return Elements(
        epoch_of(record),
        axis_km * (1 - record.ecco) - EARTH_RADIUS_KM,
        axis_km * (1 + record.ecco) - EARTH_RADIUS_KM,
        math.degrees(record.inclo),
        math.degrees(record.nodeo),
        math.degrees(record.argpo),
        math.degrees(record.mo),
        2 * math.pi / record.no_kozai,
    )


@function(Topic.ORBIT, source=_TLE_FORMAT, example=(EXAMPLE_TLE,))
def tle_table(tle: TleText) -> Table:
    """The name and the two lines of every satellite in a list of TLEs, an OMM or a WALKER constellation.

    Of several epochs it takes the newest. A satellite that is left out keeps its row, with no lines.
    """
    tles = newest_tles(read_satellites(text_of(tle)))
    rows = [(each.name, "", "") if each.flaw else (each.name, each.line1, each.line2) for each in tles]
    return Table(("Name", "Line 1", "Line 2"), rows)


@function(Topic.ORBIT, source=_TLE_FORMAT, example=(EXAMPLE_TLE,))
def tle_check(tle: TleText) -> Words:
    """OK, or the reason why a TLE or OMM is refused: its length, a checksum, a field, swapped lines, decay.

    A list is OK if any of its satellites can be used. A caution names the others.
    """
    try:
        newest_tles(read_satellites(text_of(tle)))
    except InputError as error:
        return str(error)
    return "OK"
