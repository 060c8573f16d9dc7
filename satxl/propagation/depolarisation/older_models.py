"""The XPD models of older budgets. Each gives XPD in rain alone and with ice, with no ceiling or floor."""

import numpy as np

from satxl.catalogue import Real, caution, caution_outside, step
from satxl.propagation.depolarisation.p618 import (
    canting_spread_deg,
    carried_up,
    ice_term_db,
    tilt_improvement_db,
)

_PRATT = "Pratt's XPD model"
_LEAST_DB = 1e-30  # keeps every step finite; far beyond the ceiling of the result
_CHU_ICE_DB = 2.0


def pratt_db(atten_db: Real, f_ghz: Real, el_deg: Real, p_pct: Real, tilt_deg: Real) -> tuple[Real, Real]:
    """P.618-6, by Pratt, Bostian and Allnutt, Satellite Communications, eq. 8.30 to 8.39."""
    caution_outside("f_ghz", f_ghz, 4, 50, _PRATT)
    caution_outside("el_deg", el_deg, 0, 60, _PRATT)
    caution_outside("p_pct", p_pct, 0.001, 1, _PRATT)
    amended = f_ghz > 35
    caution(amended, "f_ghz is {f:.6g}: above 35 GHz Pratt's XPD rests on unpublished results.", f=f_ghz)
    caution(
        f_ghz < 8,
        "f_ghz is {f:.6g}: Pratt needs the fade at 8 GHz, and its estimate can put XPD a few dB out. "
        "Take RAIN_ATTEN and XPD at 8 GHz, and then XPD_SCALE.",
        f=f_ghz,
    )
    atten_db, f_ghz, scaling_db = carried_up(8.0, atten_db, f_ghz, el_deg, p_pct, tilt_deg)

    c_f = step("Frequency term Cf", np.where(amended, 25, 30) * np.log10(f_ghz), "dB", "Pratt eq. 8.30, 8.39")
    v = np.where(amended, 20, np.where(f_ghz <= 20, 12.8 * f_ghz**0.19, 22.6))
    c_a = step("Attenuation term CA", v * np.log10(np.maximum(atten_db, _LEAST_DB)), "dB", "Pratt eq. 8.31")
    c_tilt = step("Polarisation term Cτ", tilt_improvement_db(tilt_deg), "dB", "Pratt eq. 8.32")
    c_el = step("Elevation term Cθ", -40 * np.log10(np.cos(np.radians(el_deg))), "dB", "Pratt eq. 8.33")
    c_canting = step("Canting term Cσ", 0.0052 * canting_spread_deg(p_pct) ** 2, "dB", "Pratt eq. 8.34")
    rain_db = step("XPD in rain", c_f - c_a + c_tilt + c_el + c_canting, "dB", "Pratt eq. 8.35")
    c_ice = step("Ice term Cice", ice_term_db(rain_db, p_pct), "dB", "Pratt eq. 8.36")
    return rain_db + scaling_db, step("XPD with ice", rain_db - c_ice, "dB", "Pratt eq. 8.37") + scaling_db


def chu_db(atten_db: Real, f_ghz: Real, el_deg: Real, p_pct: Real, tilt_deg: Real) -> tuple[Real, Real]:
    """Chu (1982), unconfirmed. It does not depend on the percentage."""
    cos_el, tilt = np.cos(np.radians(el_deg)), np.radians(tilt_deg)
    per_db = 0.075 * cos_el**2 * np.cos(2 * tilt)
    # Near vertical polarisation the formula turns, and XPD would rise again in fades of over 115 dB.
    fade_db = np.clip(atten_db, _LEAST_DB, np.where(per_db < 0, -20 / np.log(10) / per_db, np.inf))
    c_tilt = step("Polarisation term", -10 * np.log10((1 - 0.978 * np.cos(4 * tilt)) / 2), "dB", "Chu")
    c_a = step("Attenuation term", 20 * np.log10(fade_db) + per_db * fade_db, "dB", "Chu")
    rain_db = 11.5 + 20 * np.log10(f_ghz) - 40 * np.log10(cos_el) + c_tilt - c_a
    return step("XPD in rain", rain_db, "dB", "Chu"), step("XPD with ice", rain_db - _CHU_ICE_DB, "dB", "Chu")
