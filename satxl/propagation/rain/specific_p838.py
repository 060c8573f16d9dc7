"""Specific attenuation of rain: ITU-R P.838-3, or an older set of coefficients."""

from functools import lru_cache
from typing import Annotated, NamedTuple

import numpy as np

from satxl.catalogue import Choice, Real, Result, Topic, caution, caution_outside, function, step
from satxl.catalogue.quantities import (
    CIRCULAR_TILT_DEG,
    ElevationDeg,
    FrequencyGhz,
    Polarisation,
    RainRateMmh,
)
from satxl.propagation.rain.older_coefficients import OLDER_SETS

_SOURCE = "ITU-R P.838-3"
CURRENT_SET = "P.838-3"

Coefficients = Annotated[str, Choice("Source of k and alpha.", (CURRENT_SET, *OLDER_SETS))]


class _Fit(NamedTuple):
    """Gaussians (a, b, c) on a straight line in log f: eq. 2 and 3."""

    gaussians: tuple[tuple[float, float, float], ...]
    slope: float
    intercept: float

    def at(self, log_f: Real) -> Real:
        total = self.slope * log_f + self.intercept
        for a, b, c in self.gaussians:
            total = total + a * np.exp(-(((log_f - b) / c) ** 2))
        return total


# Tables 1 to 4.
_LOG_K_H = _Fit(
    (
        (-5.33980, -0.10008, 1.13098),
        (-0.35351, 1.26970, 0.45400),
        (-0.23789, 0.86036, 0.15354),
        (-0.94158, 0.64552, 0.16817),
    ),
    -0.18961,
    0.71147,
)
_LOG_K_V = _Fit(
    (
        (-3.80595, 0.56934, 0.81061),
        (-3.44965, -0.22911, 0.51059),
        (-0.39902, 0.73042, 0.11899),
        (0.50167, 1.07319, 0.27195),
    ),
    -0.16398,
    0.63297,
)
_ALPHA_H = _Fit(
    (
        (-0.14318, 1.82442, -0.55187),
        (0.29591, 0.77564, 0.19822),
        (0.32177, 0.63773, 0.13164),
        (-5.37610, -0.96230, 1.47828),
        (16.1721, -3.29980, 3.43990),
    ),
    0.67849,
    -1.95537,
)
_ALPHA_V = _Fit(
    (
        (-0.07771, 2.33840, -0.76284),
        (0.56727, 0.95545, 0.54039),
        (-0.20238, 1.14520, 0.26809),
        (-48.2991, 0.791669, 0.116226),
        (48.5833, 0.791459, 0.116479),
    ),
    -0.053739,
    0.83433,
)


def _horizontal_and_vertical(f_ghz: Real) -> tuple[Real, Real, Real, Real]:
    # The fits end at 1 GHz and run wild below it. Drops that small absorb as the square of the frequency.
    log_f = np.log10(np.maximum(f_ghz, 1.0))
    below_fit = np.minimum(f_ghz, 1.0) ** 2
    k_h, k_v = below_fit * 10 ** _LOG_K_H.at(log_f), below_fit * 10 ** _LOG_K_V.at(log_f)
    return k_h, k_v, _ALPHA_H.at(log_f), _ALPHA_V.at(log_f)


# A workbook asks for the same few frequencies in cell after cell.
_at_one_frequency = lru_cache(maxsize=256)(_horizontal_and_vertical)


def _mixed(coefficients: tuple[Real, Real, Real, Real], el_deg: Real, tilt_deg: Real) -> tuple[Real, Real]:
    k_h, k_v, alpha_h, alpha_v = coefficients
    leaning = np.cos(np.radians(el_deg)) ** 2 * np.cos(np.radians(2 * tilt_deg))
    k = (k_h + k_v + (k_h - k_v) * leaning) / 2
    return k, (k_h * alpha_h + k_v * alpha_v + (k_h * alpha_h - k_v * alpha_v) * leaning) / (2 * k)


def power_law(f_ghz: Real, el_deg: Real, tilt_deg: Real) -> tuple[Real, Real]:
    """k and α on a path."""
    fitted = _at_one_frequency(f_ghz) if isinstance(f_ghz, float) else _horizontal_and_vertical(f_ghz)
    return _mixed(fitted, el_deg, tilt_deg)


def shown_power_law(
    f_ghz: Real, el_deg: Real, tilt_deg: Real, coefficients: str = CURRENT_SET
) -> tuple[Real, Real]:
    """k and α, with their steps and cautions."""
    if coefficients == CURRENT_SET:
        caution_outside("f_ghz", f_ghz, 1, 1000, "P.838")
        k, alpha = power_law(f_ghz, el_deg, tilt_deg)
        return step("Coefficient k", k, "", "P.838-3 eq. 4"), step("Exponent α", alpha, "", "P.838-3 eq. 5")
    older = OLDER_SETS[coefficients]
    caution_outside("f_ghz", f_ghz, 1, older.most_ghz, f"the {coefficients} coefficients")
    caution(
        (not older.polarised) & (tilt_deg != CIRCULAR_TILT_DEG),
        f"pol has no effect: the {coefficients} coefficients are for round drops.",
    )
    k, alpha = _mixed(older.at(np.maximum(f_ghz, 1.0)), el_deg, tilt_deg)
    k = k * np.minimum(f_ghz, 1.0) ** 2
    return step("Coefficient k", k, "", coefficients), step("Exponent α", alpha, "", coefficients)


@function(Topic.RAIN, source=_SOURCE, example=(14.25, 31, "H"))
def rain_k(
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    coefficients: Coefficients = CURRENT_SET,
) -> Annotated[Real, Result("dB/km at 1 mm/h")]:
    """Coefficient k of the specific attenuation of rain, k R^alpha."""
    return shown_power_law(f_ghz, el_deg, pol, coefficients)[0]


@function(Topic.RAIN, source=_SOURCE, example=(14.25, 31, "H"))
def rain_alpha(
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    coefficients: Coefficients = CURRENT_SET,
) -> Annotated[Real, Result("")]:
    """Exponent alpha of the specific attenuation of rain, k R^alpha."""
    return shown_power_law(f_ghz, el_deg, pol, coefficients)[1]


@function(Topic.RAIN, source=_SOURCE, example=(14.25, 31, 26.5, "H"))
def rain_specific_atten(
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    rain_mmh: RainRateMmh,
    pol: Polarisation = CIRCULAR_TILT_DEG,
    coefficients: Coefficients = CURRENT_SET,
) -> Annotated[Real, Result("dB/km")]:
    """Attenuation for each kilometre of rain that falls at a given rate.

    For the horizontal or vertical figure just as a table has it, give el_deg 0.
    """
    k, alpha = shown_power_law(f_ghz, el_deg, pol, coefficients)
    return step("Specific attenuation", k * rain_mmh**alpha, "dB/km", "P.838-3 eq. 1")
