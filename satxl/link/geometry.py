"""Where a satellite stands as seen from a site on the WGS-84 ellipsoid."""

from typing import Annotated, NamedTuple

import numpy as np

from satxl.catalogue import Real, Topic, function, refuse, step
from satxl.catalogue.constants import EARTH_FLATTENING, EARTH_RADIUS_KM, GEO_RADIUS_KM
from satxl.catalogue.quantities import (
    AltitudeKm,
    Degrees,
    ElevationDeg,
    Km,
    LatitudeDeg,
    LongitudeDeg,
    OrbitAltitudeKm,
    SatLongitudeDeg,
)

WGS84 = "Vector geometry on the WGS-84 ellipsoid"
_ECCENTRICITY_SQUARED = EARTH_FLATTENING * (2 - EARTH_FLATTENING)
LONDON_TO_ASTRA = (51.5, -0.14, 28.2)

HeightKm = Annotated[AltitudeKm, "Height of the station."]


class LineOfSight(NamedTuple):
    """The vector from a site to a satellite, in the site's own horizon."""

    east_km: Real
    north_km: Real
    up_km: Real

    @property
    def range_km(self) -> Real:
        return np.sqrt(self.east_km**2 + self.north_km**2 + self.up_km**2)

    @property
    def el_deg(self) -> Real:
        el: Real = np.arctan2(self.up_km, np.hypot(self.east_km, self.north_km))
        return np.degrees(el)

    @property
    def az_deg(self) -> Real:
        az: Real = np.arctan2(self.east_km, self.north_km)
        # Twice, since a hair below zero rounds up to 360 the first time.
        az_deg: Real = np.degrees(az) % 360 % 360
        return az_deg


def site_in_earth_axes_km(lat_deg: Real, alt_km: Real) -> tuple[Real, Real]:
    """How far a site is from the Earth's axis, and north of the equator's plane."""
    sin_lat, cos_lat = np.sin(np.radians(lat_deg)), np.cos(np.radians(lat_deg))
    normal_km = EARTH_RADIUS_KM / np.sqrt(1 - _ECCENTRICITY_SQUARED * sin_lat**2)
    return (normal_km + alt_km) * cos_lat, (normal_km * (1 - _ECCENTRICITY_SQUARED) + alt_km) * sin_lat


def line_of_sight(lat_deg: Real, alt_km: Real, x_km: Real, y_km: Real, z_km: Real) -> LineOfSight:
    """To a point given in Earth-centred axes: x through the site's meridian, y east of it, z north."""
    sin_lat, cos_lat = np.sin(np.radians(lat_deg)), np.cos(np.radians(lat_deg))
    from_axis_km, north_km = site_in_earth_axes_km(lat_deg, alt_km)
    outward_km, axial_km = x_km - from_axis_km, z_km - north_km
    return LineOfSight(
        y_km, cos_lat * axial_km - sin_lat * outward_km, cos_lat * outward_km + sin_lat * axial_km
    )


def geo_line_of_sight(lat_deg: Real, lon_deg: Real, sat_lon_deg: Real, alt_km: Real) -> LineOfSight:
    apart_deg = step("Satellite east of the site", (sat_lon_deg - lon_deg + 180) % 360 - 180, "deg")
    x_km, y_km = GEO_RADIUS_KM * np.cos(np.radians(apart_deg)), GEO_RADIUS_KM * np.sin(np.radians(apart_deg))
    sight = line_of_sight(lat_deg, alt_km, x_km, y_km, 0.0)
    for direction, distance_km in zip(("east", "north", "up"), sight, strict=True):
        step(f"Line of sight, {direction}", distance_km, "km", "WGS-84")
    return sight


@function(Topic.GEOMETRY, source=WGS84, example=LONDON_TO_ASTRA)
def slant_range(
    lat_deg: LatitudeDeg, lon_deg: LongitudeDeg, sat_lon_deg: SatLongitudeDeg, alt_km: HeightKm = 0.0
) -> Km:
    """Distance from a site to a geostationary satellite. An error if it is below the horizon."""
    sight = geo_line_of_sight(lat_deg, lon_deg, sat_lon_deg, alt_km)
    refuse(
        sight.up_km < 0,
        "With sat_lon_deg {sat:g} the satellite is {depth:.1f} deg below the horizon at lat_deg {lat:g}, "
        "lon_deg {lon:g}, but must be above it. West longitudes are negative.",
        sat=sat_lon_deg,
        depth=-sight.el_deg,
        lat=lat_deg,
        lon=lon_deg,
    )
    return sight.range_km


@function(Topic.GEOMETRY, source=WGS84, example=LONDON_TO_ASTRA)
def elevation(
    lat_deg: LatitudeDeg, lon_deg: LongitudeDeg, sat_lon_deg: SatLongitudeDeg, alt_km: HeightKm = 0.0
) -> Degrees:
    """Elevation of a geostationary satellite, without refraction. Negative below the horizon."""
    return geo_line_of_sight(lat_deg, lon_deg, sat_lon_deg, alt_km).el_deg


@function(Topic.GEOMETRY, source=WGS84, example=LONDON_TO_ASTRA)
def azimuth(
    lat_deg: LatitudeDeg, lon_deg: LongitudeDeg, sat_lon_deg: SatLongitudeDeg, alt_km: HeightKm = 0.0
) -> Degrees:
    """Bearing of a geostationary satellite, 0 to 360 clockwise from true north."""
    return geo_line_of_sight(lat_deg, lon_deg, sat_lon_deg, alt_km).az_deg


@function(Topic.GEOMETRY, source=WGS84, example=LONDON_TO_ASTRA)
def pol_skew(lat_deg: LatitudeDeg, lon_deg: LongitudeDeg, sat_lon_deg: SatLongitudeDeg) -> Degrees:
    """Rotation of the feed for linear polarisation, -90 to 90, clockwise seen from behind the antenna.

    It is the angle between the local vertical and the Earth's axis, both seen along the path. Add any
    offset that the operator publishes for the satellite.
    """
    sight = geo_line_of_sight(lat_deg, lon_deg, sat_lon_deg, 0.0)
    az, el, lat = np.radians(sight.az_deg), np.radians(sight.el_deg), np.radians(lat_deg)
    axis_right = -np.cos(lat) * np.sin(az)
    axis_up = np.sin(lat) * np.cos(el) - np.cos(lat) * np.sin(el) * np.cos(az)
    skew_deg = np.degrees(np.arctan2(axis_right, axis_up))
    # A feed turned half a circle is the same feed. On the equator, rounding must not pick the sign.
    turned = np.abs(skew_deg) > 90 + 1e-9
    folded_deg: Real = np.clip(np.where(turned, skew_deg - np.copysign(180, skew_deg), skew_deg), -90, 90)
    return folded_deg


@function(Topic.GEOMETRY, source="Law of cosines, on a sphere of the equatorial radius", example=(10, 550))
def orbit_range(el_deg: ElevationDeg, orbit_alt_km: OrbitAltitudeKm) -> Km:
    """Distance to a satellite at any height, seen at a given elevation."""
    el = np.radians(el_deg)
    orbit_radius_km = step("Orbit radius", EARTH_RADIUS_KM + orbit_alt_km, "km")
    return np.sqrt(orbit_radius_km**2 - (EARTH_RADIUS_KM * np.cos(el)) ** 2) - EARTH_RADIUS_KM * np.sin(el)
