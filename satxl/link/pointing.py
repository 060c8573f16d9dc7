"""What an installer needs: the visible arc, the polarisation's tilt, the delay."""

from typing import Annotated

import numpy as np

from satxl.catalogue import (
    Real,
    Result,
    Topic,
    function,
    refuse,
    step,
)
from satxl.catalogue.constants import GEO_RADIUS_KM, SPEED_OF_LIGHT_M_S
from satxl.catalogue.quantities import (
    CIRCULAR_TILT_DEG,
    Degrees,
    ElevationDeg,
    LatitudeDeg,
    LongitudeDeg,
    Polarisation,
    RangeKm,
    SatLongitudeDeg,
)
from satxl.link.geometry import LONDON_TO_ASTRA, WGS84, HeightKm, geo_line_of_sight, line_of_sight, pol_skew

LowestElevationDeg = Annotated[ElevationDeg, "Lowest usable elevation."]


def _wrapped_deg(lon_deg: Real) -> Real:
    return (lon_deg + 180) % 360 - 180


def _half_arc_deg(lat_deg: Real, el_deg: Real, alt_km: Real) -> Real:
    """Height above the horizon and range squared are both linear in the cosine of the longitude apart."""
    near, far = (line_of_sight(lat_deg, alt_km, x_km, 0.0, 0.0) for x_km in (GEO_RADIUS_KM, -GEO_RADIUS_KM))
    refuse(
        near.el_deg < el_deg,
        "From lat_deg {lat:g} the geostationary arc rises only to {top:.1f} deg, below el_deg {el:g}.",
        lat=lat_deg,
        top=near.el_deg,
        el=el_deg,
    )
    up_slope, up_mean = (near.up_km - far.up_km) / 2, (near.up_km + far.up_km) / 2
    square_slope, square_mean = (
        (near.range_km**2 - far.range_km**2) / 2,
        (near.range_km**2 + far.range_km**2) / 2,
    )
    # With u the height above the horizon: u² = sin²(el) (range² at u = 0, plus u times its slope)
    sin_squared, slope = np.sin(np.radians(el_deg)) ** 2, square_slope / up_slope
    half = sin_squared * slope / 2
    up_km = half + np.sqrt(half**2 + sin_squared * (square_mean - slope * up_mean))
    half_arc: Real = np.arccos(np.clip((up_km - up_mean) / up_slope, -1, 1))
    return step("Half of the visible arc", np.degrees(half_arc), "deg")


@function(Topic.GEOMETRY, source=WGS84, example=(39, -77, 5))
def geo_arc_east(
    lat_deg: LatitudeDeg, lon_deg: LongitudeDeg, el_deg: LowestElevationDeg = 5.0, alt_km: HeightKm = 0.0
) -> Degrees:
    """Longitude, -180 to 180, of the eastern end of the geostationary arc that a site can see."""
    return _wrapped_deg(lon_deg + _half_arc_deg(lat_deg, el_deg, alt_km))


@function(Topic.GEOMETRY, source=WGS84, example=(39, -77, 5))
def geo_arc_west(
    lat_deg: LatitudeDeg, lon_deg: LongitudeDeg, el_deg: LowestElevationDeg = 5.0, alt_km: HeightKm = 0.0
) -> Degrees:
    """Longitude, -180 to 180, of the western end of the geostationary arc that a site can see."""
    return _wrapped_deg(lon_deg - _half_arc_deg(lat_deg, el_deg, alt_km))


@function(Topic.GEOMETRY, source=WGS84, example=(*LONDON_TO_ASTRA, 26.2))
def sat_separation(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    sat_lon_deg: SatLongitudeDeg,
    other_lon_deg: Annotated[SatLongitudeDeg, "Longitude of the adjacent satellite."],
) -> Degrees:
    """Angle between two geostationary satellites as a site sees them: about 1.1 times their spacing."""
    sights = [geo_line_of_sight(lat_deg, lon_deg, lon, 0.0) for lon in (sat_lon_deg, other_lon_deg)]
    chord_squared = sum(
        (a / sights[0].range_km - b / sights[1].range_km) ** 2 for a, b in zip(*sights, strict=True)
    )
    half_angle: Real = np.arcsin(np.minimum(np.sqrt(chord_squared) / 2, 1.0))
    return 2 * np.degrees(half_angle)


@function(Topic.GEOMETRY, source=WGS84, example=(*LONDON_TO_ASTRA, "V"))
def pol_tilt(
    lat_deg: LatitudeDeg,
    lon_deg: LongitudeDeg,
    sat_lon_deg: SatLongitudeDeg,
    pol: Annotated[Polarisation, "Polarisation at the satellite: H, V, C, or degrees from the equator."],
) -> Degrees:
    """Tilt of a satellite's polarisation from the site's horizontal, 0 to 90: the pol of RAIN_ATTEN and XPD.

    An angle is clockwise from the equator's plane, seen from behind the antenna. Circular polarisation
    gives 45 everywhere, and so does a pol of exactly 45, which stands for it.
    """
    turned_deg = pol + step("Skew", pol_skew(lat_deg, lon_deg, sat_lon_deg), "deg")
    return np.where(pol == CIRCULAR_TILT_DEG, CIRCULAR_TILT_DEG, np.abs((turned_deg + 90) % 180 - 90))


@function(Topic.GEOMETRY, source="The speed of light", example=(38_500,))
def path_delay(range_km: RangeKm) -> Annotated[Real, Result("ms")]:
    """Time that a signal takes over a path. Add the uplink's and the downlink's ranges for one hop."""
    return range_km * 1e6 / SPEED_OF_LIGHT_M_S
