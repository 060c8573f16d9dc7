"""Zenith attenuation by ITU-R P.676-12 Annex 2, the gas model of edition P.618-13."""

import numpy as np

from satxl.catalogue import Real, anywhere, caution, step
from satxl.catalogue.constants import ZERO_CELSIUS_K
from satxl.propagation.climate.air import vapour_pressure_hpa
from satxl.propagation.gas.specific import oxygen_dbkm, vapour_dbkm, vapour_ratio

# Table 3: fi, ci.
_OXYGEN_LINES = (
    (118.750334, 0.1597),
    (368.498246, 0.1066),
    (424.763020, 0.1325),
    (487.249273, 0.1242),
    (715.392902, 0.0938),
    (773.839490, 0.1448),
    (834.145546, 0.1374),
)
# Table 4: fi, ai, bi.
_VAPOUR_LINES = (
    (22.235080, 1.52, 2.56),
    (183.310087, 7.62, 10.2),
    (325.152888, 1.56, 2.70),
    (380.197353, 4.15, 5.70),
    (439.150807, 0.20, 0.91),
    (448.001085, 1.63, 2.46),
    (474.689092, 0.76, 2.22),
    (488.490108, 0.26, 2.49),
    (556.935985, 7.81, 10.0),
    (620.70087, 1.25, 2.35),
    (752.033113, 16.2, 20.0),
    (916.171582, 1.47, 2.58),
    (970.315022, 1.36, 2.44),
    (987.926764, 1.60, 1.86),
)
_DRIEST_KGM2 = 1e-3  # below this the reference temperature heads for absolute zero


def oxygen_zenith_db(f_ghz: Real, dry_hpa: Real, temp_k: Real, vapour_gm3: Real) -> Real:
    gamma = step("Oxygen γo", oxygen_dbkm(f_ghz, dry_hpa, temp_k, vapour_gm3), "dB/km", "P.676-12 eq. 1")
    rp = _pressure_ratio(dry_hpa, temp_k, vapour_gm3)
    f = np.maximum(f_ghz, 1.0)  # t3 has a pole at 0.7 GHz
    t1 = 5.1040 / (1 + 0.066 * rp**-2.3) * np.exp(-(((f - 59.7) / (2.87 + 12.4 * np.exp(-7.9 * rp))) ** 2))
    width = 0.025 * np.exp(2.2 * rp)
    t2 = np.exp(2.12 * rp) * sum(c / ((f - line) ** 2 + width) for line, c in _OXYGEN_LINES)
    fit = (15.02 * f**2 - 1353 * f + 5.333e4) / (f**3 - 151.3 * f**2 + 9629 * f - 6803)
    t3 = 0.0114 * f * fit / (1 + 0.14 * rp**-2.6)
    a = 0.7832 + 0.00709 * (temp_k - ZERO_CELSIUS_K)
    height_km = 6.1 * a / (1 + 0.17 * rp**-1.1) * (1 + t1 + t2 + t3)
    capped_km: Real = np.where(f < 70, np.minimum(height_km, 10.7 * rp**0.3), height_km)[()]
    return gamma * step("Equivalent height of oxygen ho", capped_km, "km", "P.676-12 eq. 30")


def column_zenith_db(f_ghz: Real, vapour_kgm2: Real, alt_km: Real) -> Real:
    """Water vapour, from the content of the column."""
    reference_gm3 = np.maximum(vapour_kgm2, _DRIEST_KGM2) / 2.38
    reference_k = 14 * np.log(0.22 * reference_gm3) + 3 + ZERO_CELSIUS_K
    step("Reference temperature", reference_k, "K", "P.676-12 Annex 2")
    zenith_db = 0.0176 * vapour_kgm2 * vapour_ratio(f_ghz, 20.6, 845.0, reference_k, reference_gm3)
    if not anywhere(f_ghz >= 20):
        return zenith_db
    a = (
        0.2048 * np.exp(-(((f_ghz - 22.43) / 3.097) ** 2))
        + 0.2326 * np.exp(-(((f_ghz - 183.5) / 4.096) ** 2))
        + 0.2073 * np.exp(-(((f_ghz - 325) / 3.651) ** 2))
        - 0.1113
    )
    b = 8.741e4 * np.exp(-0.587 * f_ghz) + 312.2 * f_ghz**-2.38 + 0.723
    factor: Real = np.where(f_ghz >= 20, a * np.minimum(np.maximum(alt_km, 0.0), 4.0) ** b + 1, 1.0)[()]
    return zenith_db * step("Correction for height", factor, "", "P.676-12 Annex 2")


def surface_zenith_db(f_ghz: Real, dry_hpa: Real, temp_k: Real, vapour_gm3: Real) -> Real:
    """Water vapour, from its density at the surface."""
    gamma = step(
        "Water vapour γw", vapour_dbkm(f_ghz, dry_hpa, temp_k, vapour_gm3), "dB/km", "P.676-12 eq. 1"
    )
    temp_c = temp_k - ZERO_CELSIUS_K
    a = 1.9298 - 0.04166 * temp_c + 0.0517 * vapour_gm3
    b = 1.1674 - 0.00622 * temp_c + 0.0063 * vapour_gm3
    sigma = 1.013 / (1 + np.exp(-8.6 * (_pressure_ratio(dry_hpa, temp_k, vapour_gm3) - 0.57)))
    lines = sum(ai * sigma / ((f_ghz - line) ** 2 + bi * sigma) for line, ai, bi in _VAPOUR_LINES)
    caution(
        (a < 0.5) & (vapour_gm3 > 0),
        "In air so hot and dry P.676-12 understates the water vapour. Give vapour_kgm2, or use P.618-14.",
    )
    height_km: Real = np.maximum(a + b * lines, 0.0)
    return gamma * step("Equivalent height of water vapour hw", height_km, "km", "P.676-12 eq. 35b")


def _pressure_ratio(dry_hpa: Real, temp_k: Real, vapour_gm3: Real) -> Real:
    return (dry_hpa + vapour_pressure_hpa(vapour_gm3, temp_k)) / 1013.25
