"""A ray traced through up to 922 layers of a reference atmosphere: ITU-R P.676-13 Annex 1 §2.2.1."""

import math
from functools import lru_cache
from typing import Annotated, NamedTuple

import numpy as np

from satxl.catalogue import Array, Real, Topic, caution_outside, function, refuse, step
from satxl.catalogue.quantities import Db, ElevationDeg, FrequencyGhz
from satxl.propagation.climate.air import vapour_pressure_hpa
from satxl.propagation.climate.standard_atmosphere import GLOBAL, Atmosphere, HeightKm, air_at
from satxl.propagation.gas.specific import VapourGm3, oxygen_dbkm, vapour_dbkm

_MEAN_EARTH_RADIUS_KM = 6371.0
_SPACE_KM = 100.0
_GROWTH = math.expm1(0.01)  # each layer is 1 % thicker than the one below


class _Layers(NamedTuple):
    radius_km: Array  # of the bottom
    thickness_km: Array
    refractive_index: Array
    gamma_dbkm: Array


def _boundaries_km(bottom_km: float, top_km: float) -> Array:
    if (bottom_km, top_km) == (0, _SPACE_KM):
        return 1e-4 * np.expm1(np.arange(923) / 100) / _GROWTH  # eq. 15
    sunk_km = min(bottom_km, 0)  # below sea level the layers start afresh from the station
    lower, upper = (100 * math.log1p(1e4 * (km - sunk_km) * _GROWTH) for km in (bottom_km, top_km))
    count = max(math.ceil(upper) - math.floor(lower), 1)  # eq. 16
    rise = np.expm1(np.arange(count + 1) / 100)
    boundaries_km: Array = bottom_km + (top_km - bottom_km) * rise / rise[-1]  # eq. 16
    return boundaries_km


@lru_cache(maxsize=64)  # a column of elevations shares its layers
def _layers(
    f_ghz: float, bottom_km: float, top_km: float, atmosphere: str, sea_level_gm3: float | None
) -> _Layers:
    boundaries_km = _boundaries_km(bottom_km, top_km)
    thickness_km = np.diff(boundaries_km)
    pressure_hpa, temp_k, vapour_gm3 = air_at(
        boundaries_km[:-1] + thickness_km / 2, atmosphere, sea_level_gm3
    )
    e_hpa = vapour_pressure_hpa(vapour_gm3, temp_k)
    air = (pressure_hpa - e_hpa, temp_k, vapour_gm3)
    refractivity = (77.6 * air[0] + 72 * e_hpa + 3.75e5 * e_hpa / temp_k) / temp_k  # P.453-14 eq. 2
    return _Layers(
        _MEAN_EARTH_RADIUS_KM + boundaries_km[:-1],
        thickness_km,
        np.asarray(1 + 1e-6 * refractivity),
        np.asarray(oxygen_dbkm(f_ghz, *air) + vapour_dbkm(f_ghz, *air)),
    )


def _ray(layers: _Layers, el_deg: float) -> tuple[float, float, float]:
    """The attenuation, length and bending of one ray. They are NaN for a ray that a duct turns back."""
    r, delta, n, gamma = layers
    sin_entry = n[0] * r[0] / (n * r) * math.cos(math.radians(el_deg))  # eq. 19b
    rise = r * np.sqrt((1 - sin_entry) * (1 + sin_entry))
    chord = delta * (2 * r + delta)
    length_km = chord / (rise + np.sqrt(rise**2 + chord) + 1e-300)  # eq. 17, without its cancellation
    bending = np.arcsin(sin_entry[1:]) - np.arcsin(sin_entry * r / (r + delta))[:-1]  # eq. 18b
    return float(length_km @ gamma), float(length_km.sum()), math.degrees(bending.sum())  # eq. 13


@function(Topic.ATMOSPHERE, source="ITU-R P.676-13 Annex 1 §2.2.1; P.835-6", example=(28, 30, 1.3))
def gas_atten_line_by_line(
    f_ghz: FrequencyGhz,
    el_deg: Annotated[ElevationDeg, "Apparent elevation at the station: with refraction."],
    alt_km: Annotated[HeightKm, "Height of the station above mean sea level."] = 0.0,
    top_km: Annotated[HeightKm, "Height of the far end of the path. 100 stands for space."] = _SPACE_KM,
    atmosphere: Atmosphere = GLOBAL,
    vapour_gm3: Annotated[VapourGm3, "Water vapour density at sea level. Omit for the atmosphere's own."]
    | None = None,
) -> Db:
    """Attenuation by oxygen and water vapour, traced layer by layer through a reference atmosphere.

    Unlike GAS_ATTEN it holds down to the horizon, up to 1000 GHz, on the spectral lines themselves, and
    from an aircraft or a balloon; but it knows nothing of the site's climate.
    """
    caution_outside("f_ghz", f_ghz, 1, 1000, "P.676 Annex 1")
    refuse(
        top_km < alt_km, "top_km is {top:g}, but must be at least alt_km, {alt:g}.", top=top_km, alt=alt_km
    )

    def trace(f: float, el: float, bottom: float, top: float, vapour: float) -> tuple[float, float, float]:
        return _ray(_layers(f, bottom, top, atmosphere, None if vapour_gm3 is None else vapour), el)

    traced = np.vectorize(trace, otypes="ddd")(
        f_ghz, el_deg, alt_km, top_km, 0 if vapour_gm3 is None else vapour_gm3
    )
    refuse(
        np.isnan(traced[0]),
        "At el_deg {el:g} air this humid bends the ray back to the ground. Raise el_deg or lower vapour_gm3.",
        el=el_deg,
    )
    step("Length of the ray", traced[1][()], "km", "P.676-13 eq. 17")
    step("Bending of the ray", traced[2][()], "deg", "P.676-13 Annex 1 §2.2.4")
    gas_db: Real = traced[0][()]
    return step("Gas attenuation", gas_db, "dB", "P.676-13 eq. 13")
