"""Rain attenuation by ITU-R P.618 §2.2.1.1, which is the same in editions 13 and 14."""

import numpy as np

from satxl.catalogue import Real, anywhere, caution, caution_outside, step
from satxl.propagation.rain.path import RainPath, slant_length_km

LEAST_PCT, MOST_PCT = 0.001, 5.0
_MODEL = "the P.618 rain model"
_STEP_7 = "P.618-14 §2.2.1.1 step 7"


def attenuation_db(path: RainPath, p_pct: Real) -> Real:
    caution_outside("f_ghz", path.f_ghz, 1, 55, _MODEL)
    caution_outside("p_pct", p_pct, LEAST_PCT, MOST_PCT, _MODEL)
    return at_percentage_db(a001_db(path), path.lat_deg, path.el_deg, p_pct)


def a001_db(path: RainPath) -> Real:
    """Steps 1 to 9: the attenuation exceeded for 0.01 % of the year."""
    f_ghz, el_deg = path.f_ghz, path.el_deg
    el = np.radians(el_deg)
    sin_el = np.sin(el)
    depth_km = path.depth_km()
    slant_km = slant_length_km(depth_km, el_deg)
    ground_km = step("Horizontal projection LG", slant_km * np.cos(el), "km", "P.618-14 eq. 3")

    r001_mmh = path.rate_mmh()
    k, alpha = path.power_law()
    gamma = step("Specific attenuation γR", k * r001_mmh**alpha, "dB/km", "P.618-14 eq. 4")

    reduction = 1 / (1 + 0.78 * np.sqrt(ground_km * gamma / f_ghz) - 0.38 * (1 - np.exp(-2 * ground_km)))
    step("Horizontal reduction r0.01", reduction, "", "P.618-14 eq. 5")

    # The test of ζ against θ picks the shorter way out of the cell: through its side or through its top.
    in_rain_km = step("Length in rain LR", np.fmin(slant_km * reduction, depth_km / sin_el), "km", _STEP_7)
    chi_deg = step("Latitude term χ", np.maximum(36 - np.abs(path.lat_deg), 0.0), "deg", _STEP_7)
    growth = 31 * (1 - np.exp(-el_deg / (1 + chi_deg))) * np.sqrt(in_rain_km * gamma) / f_ghz**2
    adjustment = step("Vertical adjustment v0.01", 1 / (1 + np.sqrt(sin_el) * (growth - 0.45)), "", _STEP_7)

    effective_km = step("Effective length LE", in_rain_km * adjustment, "km", "P.618-14 eq. 6")
    fade_db: Real = gamma * effective_km
    return step("Attenuation A0.01", fade_db, "dB", "P.618-14 eq. 7")


def at_percentage_db(a001_db: Real, lat_deg: Real, el_deg: Real, p_pct: Real) -> Real:
    """Step 10: from 0.01 % of the year to any other percentage."""
    sin_el = np.sin(np.radians(el_deg))
    tropical = (p_pct < 1) & (np.abs(lat_deg) < 36)
    beta = tropical * (-0.005 * (np.abs(lat_deg) - 36) + (el_deg < 25) * (1.8 - 4.25 * sin_el))
    step("Coefficient β", beta + 0.0, "", "P.618-14 §2.2.1.1 step 10")
    # With no rain on the path any finite exponent gives no fade.
    log_a001 = np.log(a001_db + (a001_db == 0))

    if anywhere(p_pct < 0.01):
        # Eq. 8 is close to a parabola in ln p, and past its top the fade would shrink as it gets rarer.
        top_pct = 0.1 * np.exp((0.045 * log_a001 + beta * sin_el - 0.655) / 0.066)
        caution(
            (p_pct < top_pct) & (a001_db > 0),
            "p_pct is {p:.6g}, but on this path P.618 eq. 8 stops rising at {top:.2g} %: "
            "the fade is understated.",
            p=p_pct,
            top=top_pct,
        )
        p_pct = np.maximum(p_pct, np.minimum(top_pct, LEAST_PCT))

    exponent = 0.655 + 0.033 * np.log(p_pct) - 0.045 * log_a001 - beta * (1 - p_pct) * sin_el
    fade_db: Real = a001_db * (p_pct / 0.01) ** -exponent
    return step("Rain attenuation Ap", fade_db, "dB", "P.618-14 eq. 8")
