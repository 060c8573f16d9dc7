"""Specific attenuation of oxygen and water vapour, line by line: ITU-R P.676 Annex 1 §1."""

from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

import numpy as np

from satxl.catalogue import Number, Real, Result, Topic, Within, caution_outside, function, refuse, step
from satxl.catalogue.constants import ZERO_CELSIUS_K
from satxl.catalogue.quantities import AirPressureHpa, AirTemperatureC, FrequencyGhz
from satxl.propagation.climate.air import vapour_pressure_hpa
from satxl.propagation.gas import spectral_lines

_OXYGEN = np.array(spectral_lines.OXYGEN).T.copy()
_WATER_VAPOUR = np.array(spectral_lines.WATER_VAPOUR).T.copy()
_SLICE = 320  # elements at a time, so that the arrays of lines by elements stay in the CPU cache

DbPerKm = Annotated[Real, Result("dB/km")]
VapourGm3 = Annotated[Real, Number("g/m³", "Density of water vapour.", Within(0, 100))]


def oxygen_dbkm(f_ghz: Real, dry_hpa: Real, temp_k: Real, vapour_gm3: Real) -> Real:
    """γo: the oxygen lines and the dry continuum."""
    theta, e_hpa = 300 / temp_k, vapour_pressure_hpa(vapour_gm3, temp_k)
    collisions = 1e-4 * (dry_hpa + e_hpa) * theta**0.8
    broadening = 1e-4 * (dry_hpa * theta**0.8 + 1.1 * e_hpa * theta)
    lines = _summed(_oxygen_lines, _OXYGEN, f_ghz, theta, broadening, collisions)
    debye_ghz = 5.6 * collisions  # eq. 9
    debye = 6.14e-5 / (debye_ghz * (1 + (f_ghz / debye_ghz) ** 2))
    nitrogen = 1.4e-12 * dry_hpa * theta**1.5 / (1 + 1.9e-5 * f_ghz**1.5)
    return 0.1820 * f_ghz**2 * dry_hpa * theta**2 * (1e-7 * theta * lines + debye + nitrogen)  # eq. 1, 8


def vapour_dbkm(f_ghz: Real, dry_hpa: Real, temp_k: Real, vapour_gm3: Real) -> Real:
    """γw: the water vapour lines."""
    theta, e_hpa = 300 / temp_k, vapour_pressure_hpa(vapour_gm3, temp_k)
    lines = _summed(_vapour_lines, _WATER_VAPOUR, f_ghz, theta, dry_hpa, e_hpa)
    return 0.1820 * f_ghz**2 * 0.1 * e_hpa * theta**3.5 * lines  # eq. 1, 3


def vapour_ratio(f_ghz: Real, reference_ghz: float, dry_hpa: Real, temp_k: Real, vapour_gm3: Real) -> Real:
    """γw at one frequency over γw at another. The lines' strengths and widths are worked out once."""

    def ratio(table: Any, f: Any, theta: Any, p: Any, e: Any) -> Any:
        strength, width = _vapour_strength_and_width(table, theta, p, e)
        strength *= width
        width *= width
        here, there = (_vapour_sum(table[0], each, strength, width) for each in (f, reference_ghz))
        return here / there

    e_hpa = vapour_pressure_hpa(vapour_gm3, temp_k)
    return (f_ghz / reference_ghz) ** 2 * _summed(ratio, _WATER_VAPOUR, f_ghz, 300 / temp_k, dry_hpa, e_hpa)


def _oxygen_lines(table: Any, f: Any, theta: Any, broadening: Any, collisions: Any) -> Any:
    """Σ Si Fi, without the factors that all the lines share."""
    f0, a1, a2, a3, a5, a6 = table
    strength = a1 / f0 * np.exp(a2 * (1 - theta))  # eq. 3
    width_squared = a3**2 * broadening**2 + 2.25e-6  # eq. 6
    width = np.sqrt(width_squared)
    mixing = (a5 + a6 * theta) * collisions  # eq. 7
    below, above = f0 - f, f0 + f
    shape = (width - mixing * below) / (below**2 + width_squared)  # eq. 5
    shape += (width - mixing * above) / (above**2 + width_squared)
    shape *= strength
    return shape.sum(axis=0)


def _vapour_lines(table: Any, f: Any, theta: Any, p: Any, e: Any) -> Any:
    strength, width = _vapour_strength_and_width(table, theta, p, e)
    return _vapour_sum(table[0], f, strength * width, width * width)


def _vapour_strength_and_width(table: Any, theta: Any, p: Any, e: Any) -> tuple[Any, Any]:
    f0, b1, b2, b3, b4, b5, b6 = table
    log_theta = np.log(theta)
    width = 1e-4 * b3 * (p * np.exp(b4 * log_theta) + b5 * e * np.exp(b6 * log_theta))  # eq. 6a
    width = 0.535 * width + np.sqrt(0.217 * width**2 + 2.1316e-12 * f0**2 * (1 / theta))  # eq. 6b
    return b1 / f0 * np.exp(b2 * (1 - theta)), width  # eq. 3


def _vapour_sum(f0: Any, f: Any, strength_by_width: Any, width_squared: Any) -> Any:
    shape = strength_by_width / ((f0 - f) ** 2 + width_squared)  # eq. 5
    shape += strength_by_width / ((f0 + f) ** 2 + width_squared)
    return shape.sum(axis=0)


def _summed(over_lines: Callable[..., Any], table: Any, f_ghz: Real, *air: Real) -> Real:
    """Run a sum over the lines for every element. The lines lie along the first axis."""
    if all(isinstance(value, float) for value in (f_ghz, *air)):
        total: Real = over_lines(table, f_ghz, *air)
        return total
    spread = np.broadcast_arrays(f_ghz, *air)
    f_flat, *air_flat = (each.ravel() for each in spread)
    columns, totals = tuple(table[..., np.newaxis]), np.empty(f_flat.shape)
    for start in range(0, len(totals), _SLICE):
        part = slice(start, start + _SLICE)
        f = f_flat[part] if np.ndim(f_ghz) else f_ghz
        totals[part] = over_lines(columns, f, *(each[part] for each in air_flat))
    return totals.reshape(spread[0].shape)


def dry_pressure_hpa(pressure_hpa: Real, temp_k: Real, vapour_gm3: Real) -> Real:
    e_hpa = vapour_pressure_hpa(vapour_gm3, temp_k)
    refuse(
        e_hpa >= pressure_hpa,
        "The water vapour alone has a pressure of {e:.4g} hPa, but pressure_hpa is only {total:.4g}.",
        e=e_hpa,
        total=pressure_hpa,
    )
    return step("Pressure of the dry air", pressure_hpa - e_hpa, "hPa", "P.676 eq. 4")


class SpecificAttenuation(NamedTuple):
    oxygen_dbkm: DbPerKm
    vapour_dbkm: DbPerKm
    total_dbkm: DbPerKm


@function(Topic.ATMOSPHERE, source="ITU-R P.676-13 Annex 1 §1", example=(20,))
def gas_specific_atten(
    f_ghz: FrequencyGhz,
    temp_c: Annotated[AirTemperatureC, Within(-150, 60)] = 15.0,
    vapour_gm3: VapourGm3 = 7.5,
    pressure_hpa: Annotated[AirPressureHpa, Within(1e-4, 1100)] = 1013.25,
) -> SpecificAttenuation:
    """Attenuation for each kilometre of air: oxygen, water vapour and their sum, side by side.

    pressure_hpa is what a barometer reads: the dry air and the water vapour together. The defaults are the
    standard atmosphere at sea level.
    """
    caution_outside("f_ghz", f_ghz, 1, 1000, "P.676 Annex 1")
    temp_k = temp_c + ZERO_CELSIUS_K
    air = (dry_pressure_hpa(pressure_hpa, temp_k, vapour_gm3), temp_k, vapour_gm3)
    oxygen = step("Oxygen γo", oxygen_dbkm(f_ghz, *air), "dB/km", "P.676-13 eq. 1, 2a")
    vapour = step("Water vapour γw", vapour_dbkm(f_ghz, *air), "dB/km", "P.676-13 eq. 1, 2b")
    return SpecificAttenuation(oxygen, vapour, oxygen + vapour)
