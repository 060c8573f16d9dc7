"""Fading by reflection from the sea."""

from typing import Annotated, Any

import numpy as np

from satxl.catalogue import Real, Topic, Within, caution_outside, function, step
from satxl.catalogue.constants import SPEED_OF_LIGHT_M_S
from satxl.catalogue.quantities import Db, ElevationDeg, FrequencyGhz, GainDbi, RatioDb, TimePct
from satxl.numerics.normal import q_inverse

_SEA_PERMITTIVITY, _SEA_S_PER_M = 80.0, 4.0
_NEARLY_GAUSSIAN = 1e-4  # scattered power below which the Rice law is its normal limit


@function(
    Topic.MOBILE,
    source="ITU-R P.680",
    example=(1.54, 10, 1, 12),
    unconfirmed="It could not be checked against P.680, whose graph of diffuse scatter was not found.",
)
def sea_reflection_fade(
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    p_pct: Annotated[TimePct, "Percentage of the time for which the fade is exceeded."],
    gain_dbi: Annotated[GainDbi, "Peak gain of the ship's antenna. At 0 or less it sees the sea in full."],
    diffuse_db: Annotated[RatioDb, "Diffuse scatter over that of a smooth sea.", Within(-40, 10)] = 0.0,
) -> Db:
    """Fade at sea from the wave that the water scatters, for circular polarisation and waves of 1 to 3 m."""
    from scipy.special import chndtrix

    caution_outside("f_ghz", f_ghz, 0.8, 8, "the sea reflection model")
    caution_outside("el_deg", el_deg, 5, 20, "the sea reflection model")
    pattern_db = -4e-4 * np.maximum(10 ** (gain_dbi / 10) - 1, 0.0) * (2 * el_deg) ** 2
    step("Relative gain towards the reflection G", pattern_db, "dB")
    reflected = step("Power that the sea reflects", _sea_reflectance(f_ghz, el_deg), "", "Fresnel")
    scattered = step("Scattered over direct power", reflected * 10 ** ((pattern_db + diffuse_db) / 10))

    rice: Any = np.maximum(scattered, _NEARLY_GAUSSIAN)
    power = chndtrix(p_pct / 100, 2, 2 / rice) * rice / 2
    faint_power = (1 + scattered / 4 - q_inverse(p_pct / 100) * np.sqrt(scattered / 2)) ** 2
    fade_db: Real = np.maximum(
        -10 * np.log10(np.where(scattered < _NEARLY_GAUSSIAN, faint_power, power)), 0.0
    )
    return fade_db


def _sea_reflectance(f_ghz: Real, el_deg: Real) -> Real:
    """Into the same hand of circular polarisation."""
    permittivity = _SEA_PERMITTIVITY - 60j * _SEA_S_PER_M * SPEED_OF_LIGHT_M_S / (f_ghz * 1e9)
    sin_el = np.sin(np.radians(el_deg))
    root = np.sqrt(permittivity - 1 + sin_el**2)
    horizontal = (sin_el - root) / (sin_el + root)
    vertical = (permittivity * sin_el - root) / (permittivity * sin_el + root)
    reflectance: Real = np.abs((horizontal + vertical) / 2) ** 2
    return reflectance
