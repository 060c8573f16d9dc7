"""Cross-polar discrimination in rain and ice by ITU-R P.618 §4.1, the same in editions 13 and 14."""

import numpy as np

from satxl.catalogue import Real, anywhere, caution_outside, step
from satxl.propagation.rain.specific_p838 import power_law

_MODEL = "the P.618 XPD model"
_LOWEST_GHZ = 6.0
# Of the rain that carries a C-band fade up to 6 GHz. The ratio of the two fades depends little on it.
_TYPICAL_RAIN_MMH = 30.0


def tilt_improvement_db(tilt_deg: Real) -> Real:
    """Eq. 73: 0 for circular polarisation, 15 dB for horizontal or vertical."""
    improvement_db: Real = -10 * np.log10(1 - 0.484 * (1 + np.cos(np.radians(4 * tilt_deg))))
    return improvement_db


def canting_spread_deg(p_pct: Real) -> Real:
    """0, 5, 10 and 15° at 1, 0.1, 0.01 and 0.001 % lie on one line in log p."""
    spread_deg: Real = np.maximum(-5 * np.log10(np.maximum(p_pct, 0.001)), 0.0)
    return spread_deg


def ice_term_db(rain_db: Real, p_pct: Real) -> Real:
    """Eq. 77: what ice takes from the XPD in rain."""
    ice_db: Real = np.maximum(rain_db, 0.0) * (0.3 + 0.1 * np.log10(np.maximum(p_pct, 0.001))) / 2
    return ice_db


def carried_up(
    lowest_ghz: float, atten_db: Real, f_ghz: Real, el_deg: Real, p_pct: Real, tilt_deg: Real
) -> tuple[Real, Real, Real]:
    """The fade and frequency at which a model works, and the dB that scale its XPD back down to f_ghz."""
    if not anywhere(f_ghz < lowest_ghz):
        return atten_db, f_ghz, 0.0
    worked_ghz = np.maximum(f_ghz, lowest_ghz)
    atten_db = atten_db * _fade_ratio(f_ghz, worked_ghz, el_deg, p_pct, tilt_deg)
    step(f"Rain attenuation at {lowest_ghz:g} GHz", atten_db, "dB", "P.838-3 eq. 1, P.618-14 eq. 8")
    scaling_db = 20 * np.log10(worked_ghz / f_ghz)
    return atten_db, worked_ghz, step(f"Scaling from {lowest_ghz:g} GHz", scaling_db, "dB", "P.618-14 eq. 79")


def rain_and_ice_db(
    atten_db: Real, f_ghz: Real, el_deg: Real, p_pct: Real, tilt_deg: Real
) -> tuple[Real, Real]:
    """XPD in rain alone, and with ice. Neither has a ceiling or a floor yet."""
    caution_outside("f_ghz", f_ghz, 4, 55, _MODEL)
    caution_outside("el_deg", el_deg, 0, 60, _MODEL)
    caution_outside("p_pct", p_pct, 0.001, 1, _MODEL)
    atten_db, f_ghz, scaling_db = carried_up(_LOWEST_GHZ, atten_db, f_ghz, el_deg, p_pct, tilt_deg)

    log_f = np.log10(f_ghz)
    c_f = np.where(f_ghz < 9, 60 * log_f - 28.3, np.where(f_ghz < 36, 26 * log_f + 4.1, 35.9 * log_f - 11.3))
    step("Frequency term Cf", c_f, "dB", "P.618-14 eq. 71")
    v_below_20 = np.where(f_ghz < 9, 30.8 * f_ghz**-0.21, 12.8 * f_ghz**0.19)
    v = np.where(f_ghz < 20, v_below_20, np.where(f_ghz < 40, 22.6, 13.0 * f_ghz**0.15))
    # The floor keeps every step finite; a fade that small is far beyond the ceiling of the result.
    c_a = step("Attenuation term CA", v * np.log10(np.maximum(atten_db, 1e-30)), "dB", "P.618-14 eq. 72")
    c_tilt = step("Polarisation term Cτ", tilt_improvement_db(tilt_deg), "dB", "P.618-14 eq. 73")
    c_el = step("Elevation term Cθ", -40 * np.log10(np.cos(np.radians(el_deg))), "dB", "P.618-14 eq. 74")

    canting_deg = step("Spread of canting σ", canting_spread_deg(p_pct), "deg", "P.618-14 §4.1 step 5")
    c_canting = step("Canting term Cσ", 0.0053 * canting_deg**2, "dB", "P.618-14 eq. 75")

    rain_db = step("XPD in rain", c_f - c_a + c_tilt + c_el + c_canting, "dB", "P.618-14 eq. 76")
    c_ice = step("Ice term Cice", ice_term_db(rain_db, p_pct), "dB", "P.618-14 eq. 77")
    with_ice_db = step("XPD with ice", rain_db - c_ice, "dB", "P.618-14 eq. 78")
    return rain_db + scaling_db, with_ice_db + scaling_db


def _fade_ratio(f_ghz: Real, to_ghz: Real, el_deg: Real, p_pct: Real, tilt_deg: Real) -> Real:
    """Below 6 GHz the method needs the fade at 6 GHz, which is several times the one given."""
    k, alpha = power_law(f_ghz, el_deg, tilt_deg)
    to_k, to_alpha = power_law(to_ghz, el_deg, tilt_deg)
    ratio_001 = to_k / k * _TYPICAL_RAIN_MMH ** (to_alpha - alpha)
    # By eq. 8, a fade at any percentage goes as this power of the fade at 0.01 %.
    ratio: Real = ratio_001 ** (1 + 0.045 * np.log(np.maximum(p_pct, 0.001) / 0.01))
    return ratio
