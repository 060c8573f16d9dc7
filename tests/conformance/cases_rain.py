"""Rain, XPD, scintillation, diversity and fade dynamics."""

import numpy as np
import openpyxl
import pandas as pd

import satxl
from satxl.propagation.climate.site import full_rain_rate_mmh

from conformance.harness import FOLDER, case
from support.editions import install_p618_14
from support.reference import reference_path

WORKBOOK = "CG-3M3J-13-ValEx-Rev8.3.0.xlsx"
WASHINGTON_AT_20_GHZ = (39, -77, 20, 10)


@case("p838_specific.csv", "RAIN_K, RAIN_ALPHA, RAIN_SPECIFIC_ATTEN")
def specific_attenuation(rows):
    path = rows.f_GHz, rows.el_deg, rows.tau_deg
    yield satxl.rain_k(*path), rows.k
    yield satxl.rain_alpha(*path), rows.alpha
    yield satxl.rain_specific_atten(*path[:2], rows.R_mmh, *path[2:]), rows.gammaR_dBkm


def _rain_atten(rows, *climate):
    site = rows.lat_deg, rows.lon_deg
    return satxl.rain_atten(*site, rows.f_GHz, rows.el_deg, rows.p_pct, rows.tau_deg, rows.hs_km, *climate)


@case("p618_rain.csv", "RAIN_ATTEN")
def rain(rows):
    yield _rain_atten(rows, rows.R001_mmh), rows.Ar_dB


@case(
    "p618_rain.csv",
    "RAIN_ATTEN, R0.01 omitted",
    tolerance=4e-4,
    note="The default is ITU's R0.01 map; the rows take R0.01 from the full P.837 iteration.",
)
def rain_from_the_map(rows):
    yield _rain_atten(rows), rows.Ar_dB


@case("p618_rain.csv", "RAIN_OUTAGE")
def rain_outage(rows):
    path = rows.lat_deg, rows.lon_deg, rows.f_GHz, rows.el_deg
    yield satxl.rain_outage(*path, rows.Ar_dB, rows.tau_deg, rows.hs_km, rows.R001_mmh), rows.p_pct


@case("p618_total.csv", "TOTAL_OUTAGE")
@case("p618_total_ccdf.csv", "TOTAL_OUTAGE")
def total_outage(rows):
    install_p618_14()
    with np.errstate(all="ignore"):
        r001_mmh = full_rain_rate_mmh(rows.lat_deg.to_numpy(), rows.lon_deg.to_numpy(), 0.01)
    path = rows.lat_deg, rows.lon_deg, rows.f_GHz, rows.el_deg
    station = rows.D_m, rows.eta, rows.tau_deg, rows.hs_km
    yield satxl.total_outage(*path, rows.At_dB, *station, r001_mmh, "P.618-14"), rows.p_pct


@case("p618_rain_probability.csv", "RAIN_ATTEN_PROBABILITY")
def rain_probability(rows):
    yield satxl.rain_atten_probability(rows.lat_deg, rows.lon_deg, rows.el_deg, rows.hs_km), rows.PA_pct


@case("p618_xpd.csv", "XPD, XPD_TERMS")
def xpd(rows):
    arguments = rows.Ap_dB, rows.f_GHz, rows.el_deg, rows.p_pct, rows.tau_deg
    yield satxl.xpd(*arguments), rows.XPD_dB
    ice_db = rows.Cice_dB.round(12)  # at 0.001 % it is 0, and a rounding error in the file
    yield from zip(satxl.xpd_terms(*arguments), (rows.XPDrain_dB, ice_db, rows.XPD_dB), strict=True)


@case("p618_scintillation.csv", "SCINT_FADE")
def scintillation(rows):
    site = rows.lat_deg, rows.lon_deg
    yield satxl.scint_fade(*site, rows.f_GHz, rows.el_deg, rows.p_pct, rows.D_m, rows.eta), rows.As_dB


def _low_angle_fade(rows, dish_m, efficiency):
    path = rows.lat_deg, rows.lon_deg, rows.f_GHz, rows.el_free_deg, rows.p_pct
    return satxl.low_angle_fade(
        *path, dish_m, rows.pL_pct, efficiency, (rows.C0 - 76) / 6, _implied_alt_km(rows)
    )


def _implied_alt_km(rows):
    """The rows give no height but both elevations, and P.834's refraction is a quadratic in the height."""
    el = rows.el_free_deg
    a, b = 0.01727 + 0.008288 * el, 0.1815 + 0.06272 * el + 0.0138 * el**2
    c = 1.728 + 0.5411 * el + 0.03723 * el**2 - 1 / (rows.el_apparent_deg - el)
    return (np.sqrt(b**2 - 4 * a * c) - b) / (2 * a)


_IMPLIED = "The station height is the one that the row's two elevations imply."


@case("p618_scint_deep.csv", "LOW_ANGLE_FADE", note=_IMPLIED)
def deep_fading(rows):
    yield _low_angle_fade(rows, 1, 0.65), rows.As_dB


@case("p618_scint_shallow.csv", "LOW_ANGLE_FADE", note=_IMPLIED)
def shallow_fading(rows):
    yield _low_angle_fade(rows, rows.D_m, rows.eta), rows.As_dB


@case("p618_diversity_gain.csv", "DIVERSITY_GAIN")
def diversity_gain(rows):
    yield satxl.diversity_gain(rows.A_dB, rows.d_km, rows.f_GHz, rows.el_deg, rows.psi_deg), rows.G_dB


@case("p618_diversity_outage.csv", "DIVERSITY_OUTAGE")
def diversity_outage(rows):
    sites = rows.lat1_deg, rows.lon1_deg, rows.lat2_deg, rows.lon2_deg
    first, second = (rows.el1_deg, rows.a1_dB), (rows.el2_deg, rows.a2_dB)
    joint_pct = satxl.diversity_outage(
        *sites, rows.f_GHz, *first, rows.tau_deg, *second, rows.hs1_km, rows.hs2_km
    )
    yield joint_pct, rows.P_joint_pct


@case("p1623_fade_duration_a.csv", "FADE_DURATION")
@case("p1623_fade_duration_b.csv", "FADE_DURATION")
def fade_duration(rows):
    found = satxl.fade_duration(rows.A_dB, rows.f_GHz, rows.el_deg, rows.p_pct, rows.D_s)
    yield from zip(found, (rows.N, rows.T_s, 100 * rows.P, 100 * rows.F), strict=True)


@case(
    "p1623_fade_slope.csv",
    "FADE_SLOPE",
    note="The density column is not compared: it integrates to 0.178, not 1.",
)
def fade_slope(rows):
    found = satxl.fade_slope(rows.A_dB, rows.zeta_dBs, rows.fB_Hz, rows.dt_s)
    yield found.sigma_dbs, rows.sigma_dBs
    yield found.exceeded_pct, 100 * rows.ccdf
    yield found.either_way_pct, 100 * rows.ccdf_abs


def _scaling_table(header_row, first_row):
    """One of the workbook's two tables of 20 by 20, a row for each cell."""
    book = openpyxl.load_workbook(reference_path(*FOLDER, WORKBOOK), read_only=True, data_only=True)
    cells = list(
        book["P.618-14 Freq Scaling"].iter_rows(min_col=28, max_col=48, max_row=80, values_only=True)
    )
    book.close()
    across = cells[header_row - 1][1:]
    values = [
        (line[0], column, value)
        for line in cells[first_row - 1 : first_row + 19]
        for column, value in zip(across, line[1:], strict=True)
    ]
    return pd.DataFrame(values, columns=["down", "across", "value"])


@case("Workbook: Freq Scaling", "RAIN_SCALE_RISK", read=lambda: _scaling_table(29, 30))
def scaling_risk(rows):
    risk_pct = satxl.rain_scale_risk(
        *WASHINGTON_AT_20_GHZ, rows.down, 30, rows.across, "C", 0.077019531249994
    )
    yield risk_pct, 100 * rows.value


@case("Workbook: Freq Scaling", "RAIN_SCALE_AT_RISK", read=lambda: _scaling_table(54, 55))
def scaling_at_risk(rows):
    path = *WASHINGTON_AT_20_GHZ, rows.across, 30
    yield satxl.rain_scale_at_risk(*path, 100 * rows.down, "C", 0.077019531249994), rows.value
