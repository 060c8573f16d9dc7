"""Zenith attenuation by ITU-R P.676-13 Annex 2, the gas model of edition P.618-14."""

import numpy as np

from satxl.catalogue import Real, anywhere, step
from satxl.maps import downloaded
from satxl.maps.digital_map import DigitalMap
from satxl.propagation.climate.air import vapour_pressure_hpa
from satxl.propagation.gas.specific import vapour_dbkm

# fi, ai, bi of eq. 37.
_VAPOUR_LINES = ((22.235080, 2.6846, 2.7649), (183.310087, 5.8905, 4.9219), (325.152888, 2.9810, 3.0748))


def oxygen_height_km(f_ghz: Real, pressure_hpa: Real, temp_k: Real, vapour_gm3: Real) -> Real:
    a, b, c, d = _coefficients(downloaded.OXYGEN_TABLE, f_ghz)
    height_km: Real = np.maximum(a + b * temp_k + c * pressure_hpa + d * vapour_gm3, 0.0)
    return step("Equivalent height of oxygen ho", height_km, "km", "P.676-13 eq. 31, 34")


def vapour_height_km(f_ghz: Real) -> Real:
    lines = sum(a / ((f_ghz - line) ** 2 + b) for line, a, b in _VAPOUR_LINES)
    height_km = 5.6585e-5 * f_ghz + 1.8348 + lines
    return step("Equivalent height of water vapour hw", height_km, "km", "P.676-13 eq. 37")


def column_coefficient(f_ghz: Real, pressure_hpa: Real, temp_k: Real, vapour_gm3: Real) -> Real:
    """KV: the zenith attenuation for each kg/m² of water vapour in the column."""
    a, b, c, d = _coefficients(downloaded.VAPOUR_TABLE, f_ghz)
    coefficient: Real = np.maximum(a + b * vapour_gm3 + c * temp_k + d * pressure_hpa, 0.0)
    if anywhere((f_ghz < 1) | (f_ghz > 350)):
        # ITU's table ends here, so its last value is carried on in step with the spectrum.
        damp_gm3 = np.maximum(vapour_gm3, 1e-9)
        air = (pressure_hpa - vapour_pressure_hpa(damp_gm3, temp_k), temp_k, damp_gm3)
        coefficient = coefficient * (vapour_dbkm(f_ghz, *air) / vapour_dbkm(np.clip(f_ghz, 1, 350), *air))
    return step("Coefficient KV", coefficient, "dB per kg/m²", "P.676-13 Annex 2 §2, data file Part 2")


def _coefficients(table: DigitalMap, f_ghz: Real) -> list[Real]:
    frequencies_ghz, *columns = table.whole()[0]
    return [np.interp(f_ghz, frequencies_ghz, column) for column in columns]
