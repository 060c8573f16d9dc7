"""Where the Sun stands, and the noise that it adds to an antenna."""

import functools
from typing import Annotated, NamedTuple

import numpy as np

from satxl.catalogue import (
    Array,
    Choice,
    Number,
    Real,
    Topic,
    Within,
    caution,
    caution_outside,
    function,
    step,
)
from satxl.catalogue.constants import ASTRONOMICAL_UNIT_KM
from satxl.catalogue.quantities import (
    Degrees,
    DishM,
    Efficiency,
    FrequencyGhz,
    Kelvin,
    LatitudeDeg,
    LongitudeDeg,
    NoiseTemperatureK,
)
from satxl.catalogue.times import TimeUtc
from satxl.link.antennas.main_beam import beamwidth
from satxl.orbit.earth import J2000_UTC, sight_of

S1525 = "ITU-R S.1525-1, from a published summary"
SUN_RADIUS_DEG = 0.53 / 2  # at radio wavelengths
_SURFACE_K = 5800.0
_KNOTS_GHZ, _KNOTS_K = (11.2, 37, 100), (11_757, 8100, 7300)

SunK = Annotated[
    NoiseTemperatureK,
    "Brightness temperature of the Sun. Omit for the quiet Sun of SUN_TEMP.",
    Within(1, 1e9),
]
BeamEfficiency = Annotated[Efficiency, "Share of the pattern that is in the main beam. 1 is the worst case."]


class Direction(NamedTuple):
    az_deg: Degrees
    el_deg: Degrees


def _mean_anomaly_rad(time_utc: Real) -> Real:
    return np.radians(357.528 + 0.9856003 * (time_utc - J2000_UTC))


def sun_distance_au(time_utc: Real) -> Real:
    anomaly = _mean_anomaly_rad(time_utc)
    return 1.00014 - 0.01671 * np.cos(anomaly) - 0.00014 * np.cos(2 * anomaly)


def sun_direction(time_utc: Real) -> tuple[Real, Real, Real]:
    """A unit vector in the axes of date: the Astronomical Almanac's short formula, good to 0.01°."""
    days = time_utc - J2000_UTC
    anomaly = _mean_anomaly_rad(time_utc)
    longitude = np.radians(280.460 + 0.9856474 * days + 1.915 * np.sin(anomaly) + 0.020 * np.sin(2 * anomaly))
    obliquity = np.radians(23.439 - 4e-7 * days)
    return np.cos(longitude), np.cos(obliquity) * np.sin(longitude), np.sin(obliquity) * np.sin(longitude)


@function(
    Topic.ORBIT,
    source="Low-precision solar coordinates of the Astronomical Almanac",
    example=(51.5, -0.14, "2026-06-21 12:00"),
)
def sun_position(lat_deg: LatitudeDeg, lon_deg: LongitudeDeg, time_utc: TimeUtc) -> Direction:
    """Azimuth and elevation of the Sun's centre, side by side, without refraction."""
    x_km, y_km, z_km = (ASTRONOMICAL_UNIT_KM * part for part in sun_direction(time_utc))
    sight = sight_of((x_km, y_km, z_km), lat_deg, lon_deg, 0.0, time_utc)
    return Direction(sight.az_deg, sight.el_deg)


@function(
    Topic.ORBIT,
    source="Zirin, Baumert and Hurford (1991); Kallunki and Tornikoski (2018); White and others (2017); "
    + S1525,
    example=(12,),
)
def sun_temp(
    f_ghz: FrequencyGhz,
    model: Annotated[
        str, Choice("Curve of the quiet Sun.", ("Measured", "S.1525"), {"S.1525-1": "S.1525"})
    ] = "Measured",
) -> Kelvin:
    """Brightness temperature of the quiet Sun in one polarisation. An active Sun is hotter.

    Measured is Zirin's fit, 10,880 + 140,077 f^-2.1, up to 11.2 GHz, and then power laws through 8,100 K at
    37 GHz and 7,300 K at 100 GHz. It is within 13 % of published measurements from 1.4 to 115 GHz.

    S.1525 is 60,000 f^-0.75, to match other tools: pass it to a sun outage function as sun_k. It is 1.9 dB
    too cold at 20 GHz, and above 22.5 GHz is held at the 5800 K of the Sun's surface, with a caution.
    """
    if model == "Measured":
        caution_outside("f_ghz", f_ghz, 1, 115, "the measurements of the quiet Sun")
        zirin_k = 10_880 + 140_077 * np.minimum(f_ghz, _KNOTS_GHZ[0]) ** -2.1
        falls = np.log(np.divide(_KNOTS_K, _KNOTS_K[0]))
        fall = np.exp(np.interp(np.log(f_ghz), np.log(_KNOTS_GHZ), falls))
        return step("Temperature of the quiet Sun", zirin_k * fall, "K")
    law_k: Real = 60_000 * f_ghz**-0.75
    caution(
        law_k < _SURFACE_K,
        f"At f_ghz {{f:g}} the quiet-Sun law is too cold, and {_SURFACE_K:g} K is only a lower bound.",
        f=f_ghz,
    )
    return step("Temperature of the quiet Sun", np.maximum(law_k, _SURFACE_K), "K", "S.1525-1")


@functools.cache
def _round_the_rim() -> tuple[Array, Array]:
    """Cosines and weights for a mean over half a circle. They crowd at the ends, as a narrow beam needs."""
    nodes, weights = np.polynomial.legendre.leggauss(64)
    return np.cos(np.pi * (nodes + 1) / 2), weights / 2


def share_of_beam(offset_deg: Real, beamwidth_deg: Real) -> Real:
    """The part of a Gaussian beam that the Sun's disc fills, as an integral round the disc's rim."""
    cosines, weights = _round_the_rim()
    offset, width = np.asarray(offset_deg)[..., None], np.asarray(beamwidth_deg)[..., None]
    to_rim_squared = SUN_RADIUS_DEG**2 + offset**2 + 2 * SUN_RADIUS_DEG * offset * cosines
    turning = SUN_RADIUS_DEG * (SUN_RADIUS_DEG + offset * cosines) / to_rim_squared
    fall = 4 * np.log(2) * to_rim_squared / width**2
    # Well outside the disc the turning sums to nothing, and leaving it out keeps the faint tail exact.
    enclosed = -np.where(offset > 2 * SUN_RADIUS_DEG + width / 2, np.exp(-fall), np.expm1(-fall))
    share: Real = np.clip((enclosed * turning * weights).sum(axis=-1), 0, 1)
    return share


@function(Topic.ORBIT, source=f"{S1525}; a uniform disc in a Gaussian beam", example=(1.2, 12, 0.5))
def sun_noise(
    dish_m: DishM,
    f_ghz: FrequencyGhz,
    offset_deg: Annotated[
        Real, Number("deg", "Angle from the beam to the Sun's centre.", Within(0, 180))
    ] = 0.0,
    sun_k: SunK | None = None,
    beam_efficiency: BeamEfficiency = 1.0,
) -> Kelvin:
    """Rise of an antenna's noise temperature with the Sun in or near its main beam.

    The Sun is a disc 0.53° wide. Sidelobes and the loss in the air are left out.
    """
    share = share_of_beam(offset_deg, step("Beamwidth", beamwidth(dish_m, f_ghz), "deg"))
    hot_k = sun_temp(f_ghz) if sun_k is None else sun_k
    return beam_efficiency * hot_k * step("Share of the beam that the Sun fills", share)
