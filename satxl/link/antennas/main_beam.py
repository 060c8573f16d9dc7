"""The main beam of a dish: gain, width, and what mispointing costs."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Number, Real, Result, Topic, Within, caution, function, step
from satxl.catalogue.quantities import (
    DEFAULT_EFFICIENCY,
    Db,
    Degrees,
    DishM,
    Efficiency,
    FrequencyGhz,
    GainDbi,
    GOverTDbk,
)
from satxl.link.budget import TV_CHAPTER, wavelength_m
from satxl.link.decibels import from_db, to_db
from satxl.link.noise import SystemTemperatureK

_BEAMWIDTH_FACTOR_DEG = 70.0
_ISOLATION_CEILING_DB = 100.0
_APERTURE = f"{TV_CHAPTER}, eq. 3.36"
_MAIN_LOBE = "Parabolic main lobe of a tapered dish, 70 λ/D wide"
_ELLIPSES = "Coupling between two polarisation ellipses"

Dbi = Annotated[Real, Result("dBi")]
Metres = Annotated[Real, Result("m")]
PointingErrorDeg = Annotated[Real, Number("deg", "Angle between the beam and the satellite.", Within(0, 90))]
AxialRatioDb = Annotated[Real, Number("dB", "Axial ratio: 0 for pure circular.", Within(0, 100))]
MisalignmentDeg = Annotated[
    Real, Number("deg", "Angle between the polarisations of the wave and the antenna.", Within(-180, 180))
]


@function(Topic.ANTENNA, source=_APERTURE, example=(1.2, 12.5))
def ant_gain(dish_m: DishM, f_ghz: FrequencyGhz, efficiency: Efficiency = DEFAULT_EFFICIENCY) -> Dbi:
    """Gain of a circular antenna on its axis."""
    return to_db(efficiency * (np.pi * _wavelengths_across(dish_m, f_ghz)) ** 2)


def _wavelengths_across(dish_m: Real, f_ghz: Real) -> Real:
    across = step("Diameter in wavelengths", dish_m / wavelength_m(f_ghz))
    caution(
        across < 2,
        "dish_m {dish:g} is only {across:.2g} wavelengths at f_ghz {f:g}: too small for aperture theory.",
        dish=dish_m,
        across=across,
        f=f_ghz,
    )
    return across


@function(Topic.ANTENNA, source=_APERTURE, example=(42, 12.5))
def dish_for_gain(
    gain_dbi: GainDbi, f_ghz: FrequencyGhz, efficiency: Efficiency = DEFAULT_EFFICIENCY
) -> Metres:
    """Diameter of the antenna that has a given gain."""
    dish_m: Real = wavelength_m(f_ghz) / np.pi * np.sqrt(from_db(gain_dbi) / efficiency)
    _wavelengths_across(dish_m, f_ghz)
    return dish_m


@function(Topic.ANTENNA, source=f"{_APERTURE} and 3.6", example=(20, 12.5, 120))
def dish_for_gt(
    gt_dbk: GOverTDbk,
    f_ghz: FrequencyGhz,
    tsys_k: SystemTemperatureK,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
) -> Metres:
    """Diameter of the antenna that has a given G/T."""
    return dish_for_gain(step("Gain needed", gt_dbk + to_db(tsys_k), "dBi"), f_ghz, efficiency)


@function(Topic.ANTENNA, source=_MAIN_LOBE, example=(1.2, 12.5))
def beamwidth(dish_m: DishM, f_ghz: FrequencyGhz) -> Degrees:
    """Full width of an antenna's beam between its half-power points: 70 λ/D."""
    return _BEAMWIDTH_FACTOR_DEG / _wavelengths_across(dish_m, f_ghz)


def main_lobe_fall_db(dish_m: Real, f_ghz: Real, angle_deg: Real) -> Real:
    return 12 * (angle_deg / step("Beamwidth", beamwidth(dish_m, f_ghz), "deg")) ** 2


@function(Topic.ANTENNA, source=_MAIN_LOBE, example=(1.2, 12.5, 0.2))
def pointing_loss(
    dish_m: DishM,
    f_ghz: FrequencyGhz,
    error_deg: PointingErrorDeg,
) -> Db:
    """Loss from mispointing a dish: 12 (error / beamwidth)²."""
    loss_db = main_lobe_fall_db(dish_m, f_ghz, error_deg)
    caution(
        loss_db > 12,
        "error_deg is {error:g}, more than a beamwidth: the main-lobe formula no longer holds.",
        error=error_deg,
    )
    return loss_db


@function(Topic.ANTENNA, source=_ELLIPSES, example=(5,))
def pol_loss(
    angle_deg: MisalignmentDeg,
    wave_ar_db: Annotated[AxialRatioDb, "Axial ratio of the wave: 0 for circular. Omit for linear."]
    | None = None,
    antenna_ar_db: Annotated[AxialRatioDb, "Axial ratio of the antenna: 0 for circular. Omit for linear."]
    | None = None,
) -> Db:
    """Loss from a mismatch of polarisation, linear or elliptical of the same hand. At most 100 dB."""
    wave, antenna = (0.0 if ratio is None else from_db(-ratio / 2) for ratio in (wave_ar_db, antenna_ar_db))
    angle = np.radians(angle_deg)
    coupled = ((1 + wave * antenna) * np.cos(angle)) ** 2 + ((wave + antenna) * np.sin(angle)) ** 2
    return isolation_db(step("Power coupled", coupled / ((1 + wave**2) * (1 + antenna**2))))


def isolation_db(coupled: Real) -> Real:
    """A fraction of power as positive dB, held to a ceiling where none is coupled."""
    return -to_db(np.clip(coupled, from_db(-_ISOLATION_CEILING_DB), 1))


@function(Topic.ANTENNA, source=_ELLIPSES, example=(1,))
def axial_ratio_to_xpd(ar_db: AxialRatioDb) -> Db:
    """Cross-polar discrimination of a circularly polarised antenna, from its axial ratio. At most 100 dB."""
    minor = from_db(-ar_db / 2)
    return isolation_db(((1 - minor) / (1 + minor)) ** 2)
