"""The reference atmospheres of ITU-R P.835-6, from the ground to 100 km."""

from collections.abc import Callable
from typing import Annotated, NamedTuple

import numpy as np
from numpy import exp

from satxl.catalogue import Choice, Number, Real, Topic, Within, anywhere, function
from satxl.catalogue.quantities import Kelvin, wrong_unit
from satxl.propagation.climate.air import Gm3, Hpa, vapour_pressure_hpa

GLOBAL = "global"
SEA_LEVEL_VAPOUR_GM3 = 7.5
_HYDROSTATIC_K_KM = 34.1632
_LEAST_MIXING_RATIO = 2e-6

# §1.1: the geopotential height at which a layer starts, its temperature and pressure there, its gradient.
_LAYERS = np.array(
    [
        (0, 288.15, 1013.25, -6.5),
        (11, 216.65, 226.3226, 0),
        (20, 216.65, 54.74980, 1),
        (32, 228.65, 8.680422, 2.8),
        (47, 270.65, 1.109106, 0),
        (51, 270.65, 0.6694167, -2.8),
        (71, 214.65, 0.03956649, -2),
    ]
)


class Air(NamedTuple):
    pressure_hpa: Hpa
    temp_k: Kelvin
    vapour_gm3: Gm3


class _Seasonal(NamedTuple):
    """One profile of §2 to §4. Polynomials in the height list their coefficients from the constant up."""

    temperature: tuple[tuple[float, Callable[[Real], Real]], ...]  # each from a height upwards
    pressure: tuple[float, float, float]  # to 10 km
    pressure_decay: tuple[float, float]  # per km, to 72 km and above it
    vapour_gm3: float
    vapour_exponent: tuple[float, ...]
    vapour_top_km: float


_SEASONAL = {
    "low latitude": _Seasonal(
        (
            (0, lambda h: 300.4222 - 6.3533 * h + 0.005886 * h**2),
            (17, lambda h: 194 + 2.533 * (h - 17)),
            (47, lambda h: 270),
            (52, lambda h: 270 - 3.0714 * (h - 52)),
            (80, lambda h: 184),
        ),
        (1012.0306, -109.0338, 3.6316),
        (0.147, 0.165),
        19.6542,
        (0, -0.2313, -0.1122, 0.01351, -0.0005923),
        15,
    ),
    "mid latitude summer": _Seasonal(
        (
            (0, lambda h: 294.9838 - 5.2159 * h - 0.07109 * h**2),
            (13, lambda h: 215.15),
            (17, lambda h: 215.15 * exp(0.008128 * (h - 17))),
            (47, lambda h: 275),
            (53, lambda h: 275 + 20 * (1 - exp(0.06 * (h - 53)))),
            (80, lambda h: 175),
        ),
        (1012.8186, -111.5569, 3.8646),
        (0.147, 0.165),
        14.3542,
        (0, -0.4174, -0.02290, 0.001007),
        15,
    ),
    "mid latitude winter": _Seasonal(
        (
            (0, lambda h: 272.7241 - 3.6217 * h - 0.1759 * h**2),
            (10, lambda h: 218),
            (33, lambda h: 218 + 3.3571 * (h - 33)),
            (47, lambda h: 265),
            (53, lambda h: 265 - 2.0370 * (h - 53)),
            (80, lambda h: 210),
        ),
        (1018.8627, -124.2954, 4.8307),
        (0.147, 0.155),
        3.4742,
        (0, -0.2697, -0.03604, 0.0004489),
        10,
    ),
    "high latitude summer": _Seasonal(
        (
            (0, lambda h: 286.8374 - 4.7805 * h - 0.1402 * h**2),
            (10, lambda h: 225),
            (23, lambda h: 225 * exp(0.008317 * (h - 23))),
            (48, lambda h: 277),
            (53, lambda h: 277 - 4.0769 * (h - 53)),
            (79, lambda h: 171),
        ),
        (1008.0278, -113.2494, 3.9408),
        (0.140, 0.165),
        8.988,
        (0, -0.3614, -0.005402, -0.001955),
        15,
    ),
    "high latitude winter": _Seasonal(
        (
            (0, lambda h: 257.4345 + 2.3474 * h - 1.5479 * h**2 + 0.08473 * h**3),
            (8.5, lambda h: 217.5),
            (30, lambda h: 217.5 + 2.125 * (h - 30)),
            (50, lambda h: 260),
            (54, lambda h: 260 - 1.667 * (h - 54)),
        ),
        (1010.8828, -122.2411, 4.554),
        (0.147, 0.150),
        1.2319,
        (0, 0.07481, -0.0981, 0.00281),
        10,
    ),
}

Atmosphere = Annotated[
    str,
    Choice("Reference atmosphere. Low latitudes are under 22°, high ones over 45°.", (GLOBAL, *_SEASONAL)),
]
HeightKm = Annotated[
    Real,
    Number("km", "Height above mean sea level.", Within(-0.5, 100), wrong_unit((-500, 1e5, "metres", 1e-3))),
]


def global_pressure_temperature(height_km: Real) -> tuple[Real, Real]:
    """§1.1, the mean annual global atmosphere, in hPa and K."""
    geopotential_km = 6356.766 * height_km / (6356.766 + height_km)
    if not anywhere(geopotential_km > 11):  # every station on the ground
        temp_k = 288.15 - 6.5 * geopotential_km
        return 1013.25 * (temp_k / 288.15) ** (_HYDROSTATIC_K_KM / 6.5), temp_k
    base_km, base_k, base_hpa, gradient = _LAYERS.T[:, np.searchsorted(_LAYERS[1:, 0], geopotential_km)]
    temp_k = base_k + gradient * (geopotential_km - base_km)
    folds = np.where(gradient == 0, (geopotential_km - base_km) / base_k, np.log(temp_k / base_k) / gradient)
    top_hpa = exp(_polynomial(height_km, (95.571899, -4.011801, 6.424731e-2, -4.789660e-4, 1.340543e-6)))
    top_k = 263.1905 - 76.3232 * np.sqrt(1 - (np.maximum(height_km - 91, 0) / 19.9429) ** 2)
    top = height_km >= 86
    return np.where(top, top_hpa, base_hpa * exp(-_HYDROSTATIC_K_KM * folds)), np.where(top, top_k, temp_k)


def air_at(height_km: Real, atmosphere: str, sea_level_gm3: Real | None = None) -> Air:
    """The profile, with its water vapour scaled to `sea_level_gm3` if that is given."""
    if atmosphere != GLOBAL:
        return _seasonal_air(height_km, _SEASONAL[atmosphere], sea_level_gm3)
    pressure_hpa, temp_k = global_pressure_temperature(height_km)
    vapour_gm3 = (SEA_LEVEL_VAPOUR_GM3 if sea_level_gm3 is None else sea_level_gm3) * exp(-height_km / 2)
    least_gm3 = _LEAST_MIXING_RATIO * pressure_hpa / vapour_pressure_hpa(1.0, temp_k)  # §1.2
    return Air(pressure_hpa, temp_k, np.maximum(vapour_gm3, least_gm3))


def _seasonal_air(height_km: Real, profile: _Seasonal, sea_level_gm3: Real | None) -> Air:
    temp_k = profile.temperature[0][1](height_km)
    for base_km, above in profile.temperature[1:]:
        temp_k = np.where(height_km >= base_km, above(height_km), temp_k)
    lower, upper = profile.pressure_decay
    folds = lower * np.clip(height_km - 10, 0, 62) + upper * np.maximum(height_km - 72, 0)
    pressure_hpa = _polynomial(np.minimum(height_km, 10), profile.pressure) * exp(-folds)
    share = np.where(
        height_km <= profile.vapour_top_km, exp(_polynomial(height_km, profile.vapour_exponent)), 0
    )
    return Air(pressure_hpa, temp_k, share * (profile.vapour_gm3 if sea_level_gm3 is None else sea_level_gm3))


def _polynomial(x: Real, coefficients: tuple[float, ...]) -> Real:
    return sum(coefficient * x**power for power, coefficient in enumerate(coefficients))


@function(Topic.CLIMATE, source="ITU-R P.835-6", example=(1.3,))
def standard_atmosphere(height_km: HeightKm, atmosphere: Atmosphere = GLOBAL) -> Air:
    """Pressure, temperature and water vapour density of a reference atmosphere, side by side."""
    return air_at(height_km, atmosphere)
