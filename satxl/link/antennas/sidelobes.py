"""Gain of an earth station away from its axis, by the ITU-R reference patterns."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Choice, Number, Real, Topic, Within, caution, caution_outside, function, step
from satxl.catalogue.quantities import DEFAULT_EFFICIENCY, DishM, Efficiency, FrequencyGhz
from satxl.link.antennas.main_beam import Dbi, ant_gain
from satxl.link.budget import wavelength_m

_AT_ONE_DEGREE_DBI = {"S.465": 32.0, "S.580": 29.0}
_MAIN_LOBE_DB = 2.5e-3
_SLOPE_DB = 25.0
_S580_END_DEG, _S580_SHELF_END_DEG, _BACK_DEG = 20.0, 26.3, 48.0

OffAxisDeg = Annotated[Real, Number("deg", "Angle from the axis of the beam.", Within(0, 180))]
Pattern = Annotated[
    str,
    Choice(
        "Sidelobe envelope: S.465 is 32 - 25 log, and S.580 is 29 - 25 log.",
        tuple(_AT_ONE_DEGREE_DBI),
        {"S.465-6": "S.465", "S.580-6": "S.580"},
    ),
]


def _first_sidelobe_dbi(across: Real) -> Real:
    decades: Real = np.log10(across)
    return 2 + 15 * decades


def _envelope_dbi(angle_deg: Real, pattern: str) -> Real:
    fall_db = _SLOPE_DB * np.log10(angle_deg + 1e-100)
    s465_dbi = np.where(angle_deg < _BACK_DEG, _AT_ONE_DEGREE_DBI["S.465"] - fall_db, -10.0)
    if pattern == "S.465":
        return s465_dbi
    near_dbi = np.where(angle_deg <= _S580_END_DEG, _AT_ONE_DEGREE_DBI["S.580"] - fall_db, -3.5)
    return np.where(angle_deg <= _S580_SHELF_END_DEG, near_dbi, s465_dbi)


def pattern_dbi(peak_dbi: Real, across: Real, angle_deg: Real, pattern: str) -> Real:
    """The gain of an antenna that is `across` wavelengths wide."""
    main_dbi = step("Main lobe", peak_dbi - _MAIN_LOBE_DB * (across * angle_deg) ** 2, "dBi")
    sidelobe_dbi = np.minimum(_envelope_dbi(angle_deg, pattern), _first_sidelobe_dbi(across))
    gain_dbi: Real = np.minimum(
        peak_dbi, np.maximum(main_dbi, step("Sidelobes", sidelobe_dbi, "dBi", pattern))
    )
    return gain_dbi


def corners_deg(across: Real, pattern: str, error_deg: Real) -> list[Real]:
    """Where a pattern, turned by `error_deg`, can stand highest above a fall of 25 log(angle)."""
    shoulder_deg = np.sqrt(_SLOPE_DB / (2 * _MAIN_LOBE_DB * np.log(10))) / across
    sidelobe_end_deg = 10 ** ((_AT_ONE_DEGREE_DBI[pattern] - _first_sidelobe_dbi(across)) / _SLOPE_DB)
    own_deg = (sidelobe_end_deg, _S580_END_DEG, _S580_SHELF_END_DEG, _BACK_DEG)
    return [error_deg / 2 + np.hypot(error_deg / 2, shoulder_deg), *(each + error_deg for each in own_deg)]


def checked_across(dish_m: Real, f_ghz: Real, pattern: str) -> Real:
    """The diameter in wavelengths, with a caution where the pattern is not meant for it."""
    across = dish_m / wavelength_m(f_ghz)
    caution_outside("f_ghz", f_ghz, 2, 31, "S.465")
    caution(
        (pattern == "S.580") & (across < 50),
        "dish_m {dish:g} is {across:.0f} wavelengths, but S.580 is for 50 or more: use S.465.",
        dish=dish_m,
        across=across,
    )
    return across


@function(
    Topic.ANTENNA,
    source="ITU-R S.465-6 and S.580-6; Radio Regulations Appendix 8 near the axis",
    example=(1.2, 14.25, 2.2),
)
def off_axis_gain(
    dish_m: DishM,
    f_ghz: FrequencyGhz,
    angle_deg: OffAxisDeg,
    efficiency: Efficiency = DEFAULT_EFFICIENCY,
    pattern: Pattern = "S.465",
) -> Dbi:
    """Gain of an antenna at an angle from its axis: the main lobe, then a sidelobe envelope.

    The Recommendations define nothing near the axis, where a small antenna sees its neighbours. There the
    gain is the main lobe, Gmax - 0.0025 (angle D/λ)², down to a first sidelobe of 2 + 15 log(D/λ).
    From 20° S.580 is taken as -3.5 dBi to 26.3°, then S.465: the higher of two published readings.
    """
    across = checked_across(dish_m, f_ghz, pattern)
    peak_dbi = step("Gain on the axis", ant_gain(dish_m, f_ghz, efficiency), "dBi")
    return pattern_dbi(peak_dbi, across, angle_deg, pattern)
