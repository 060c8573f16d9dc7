"""A moving satellite against time: where it is, where to point, and its Doppler shift."""

from typing import Annotated, NamedTuple

import numpy as np

from satxl.catalogue import Array, Number, Real, Result, Topic, Within, function, step
from satxl.catalogue.constants import (
    EARTH_FLATTENING,
    EARTH_RADIUS_KM,
    EARTH_ROTATION_RAD_S,
    SPEED_OF_LIGHT_M_S,
)
from satxl.catalogue.quantities import Degrees, FrequencyGhz, Km, LatitudeDeg, LongitudeDeg, wrong_unit
from satxl.catalogue.times import TimeUtc
from satxl.link.geometry import HeightKm, line_of_sight
from satxl.link.pointing import path_delay
from satxl.orbit.earth import sight_of, to_meridian
from satxl.orbit.fleet import SGP4, fleet_of
from satxl.orbit.satellites import OneTleText, TleText, only_satellite, text_of
from satxl.orbit.tle import EXAMPLE_TLE
from satxl.propagation.climate.station_height import caution_far_above_ground

KmPerSecond = Annotated[Real, Result("km/s")]


class Position(NamedTuple):
    lat_deg: Degrees
    lon_deg: Degrees
    orbit_alt_km: Km
    speed_kms: KmPerSecond


class Look(NamedTuple):
    az_deg: Degrees
    el_deg: Degrees
    range_km: Km
    range_rate_kms: KmPerSecond
    delay_ms: Annotated[Real, Result("ms")]
    satellite: Annotated[Real, Result("")]


@function(Topic.ORBIT, source=SGP4, example=(EXAMPLE_TLE, "2026-01-01 00:10"))
def sat_position(tle: OneTleText, time_utc: TimeUtc) -> Position:
    """Latitude and longitude below a satellite, its height and its orbital speed, side by side."""
    only_satellite(tle)
    fleet = fleet_of(text_of(tle))
    _, *vectors, losses = fleet.highest(0.0, 0.0, 0.0, np.ravel(time_utc))  # the only one, from any site
    fleet.vouch_for(time_utc, losses)
    position_km, velocity_kms = (each.reshape(3, *np.shape(time_utc)) for each in vectors)
    x_km, y_km = to_meridian(position_km[0], position_km[1], 0.0, time_utc)
    from_axis_km, z_km = np.hypot(x_km, y_km), position_km[2]
    lat_deg = np.degrees(np.arctan2(z_km, from_axis_km * (1 - EARTH_FLATTENING) ** 2))
    for _ in range(4):  # walk north until the satellite is overhead; each step gains two digits
        below = line_of_sight(lat_deg, 0.0, from_axis_km, 0.0, z_km)
        lat_deg = lat_deg + np.degrees(below.north_km / (EARTH_RADIUS_KM + below.up_km))
    speed_kms = np.linalg.norm(velocity_kms, axis=0)
    return Position(np.clip(lat_deg, -90, 90), np.degrees(np.arctan2(y_km, x_km)), below.up_km, speed_kms)


@function(Topic.ORBIT, source=SGP4, example=(30, -75, EXAMPLE_TLE, "2026-01-01 00:10"))
def sat_look(
    lat_deg: LatitudeDeg, lon_deg: LongitudeDeg, tle: TleText, time_utc: TimeUtc, alt_km: HeightKm = 0.0
) -> Look:
    """Azimuth, elevation, range, range rate, delay and number of a moving satellite, side by side.

    Of several satellites it takes the highest at each time, and the last value is its place in the list. The
    elevation is without refraction, and negative below the horizon. The range rate is positive going away.
    """
    fleet, site = fleet_of(text_of(tle)), (lat_deg, lon_deg, alt_km)
    caution_far_above_ground(*site)
    step("Time since the first TLE's epoch", time_utc - fleet.epochs_utc[fleet.sets_at(0, time_utc)], "days")
    shape = np.broadcast_shapes(*map(np.shape, (*site, time_utc)))
    highest = fleet.highest(*site, np.broadcast_to(time_utc, shape).ravel())
    fleet.vouch_for(time_utc, highest.losses)
    position_km: Array = highest.position_km.reshape(3, *shape)
    velocity_kms: Array = highest.velocity_kms.reshape(3, *shape)
    sight = sight_of(position_km, *site, time_utc)
    for direction, distance_km in zip(("east", "north", "up"), sight, strict=True):
        step(f"Line of sight, {direction}", distance_km, "km", "SGP4, WGS-84")

    # The line of sight is linear in the position, so a second's travel over the turning Earth is its rate.
    spin_kms = EARTH_ROTATION_RAD_S * np.array([position_km[1], -position_km[0], 0 * position_km[2]])
    ahead = sight_of(position_km + velocity_kms + spin_kms, *site, time_utc)
    rate_kms = sum(now * (then - now) for now, then in zip(sight, ahead, strict=True)) / sight.range_km
    number = highest.place.reshape(shape) + 1.0
    return Look(sight.az_deg, sight.el_deg, sight.range_km, rate_kms, path_delay(sight.range_km), number)


@function(Topic.ORBIT, source="First-order Doppler effect", example=(-6.5, 20))
def doppler_shift(
    range_rate_kms: Annotated[
        Real,
        Number(
            "km/s",
            "Rate at which the range grows, from SAT_LOOK.",
            Within(-100, 100),
            wrong_unit((-1e5, 1e5, "m/s", 1e-3)),
        ),
    ],
    f_ghz: FrequencyGhz,
) -> Annotated[Real, Result("kHz")]:
    """Doppler shift of one path: positive while the satellite approaches."""
    return -f_ghz * 1e6 * range_rate_kms * 1e3 / SPEED_OF_LIGHT_M_S
