"""Climate, gas, cloud and the total."""

import numpy as np

import satxl
from satxl.propagation.climate.site import full_rain_rate_mmh
from satxl.propagation.gas import p676_12, p676_13

from conformance.harness import case
from support.editions import install_p618_14

CURRENT = "P.618-14"
MONTHS = range(1, 13)
FROM_THE_MAP = "The default is ITU's R0.01 map; the rows take R0.01 from the full P.837 iteration."
FEW_LEVELS = "Left out: rows under 5 %, for which the copy of the P.2145 file used in testing has no maps."


def _site(rows):
    return rows.lat_deg, rows.lon_deg


def _full_r001_mmh(lat_deg, lon_deg):
    with np.errstate(all="ignore"):
        return full_rain_rate_mmh(lat_deg.to_numpy(), lon_deg.to_numpy(), 0.01)


@case("p1510_temperature.csv", "MEAN_TEMPERATURE")
def temperature(rows):
    yield satxl.mean_temperature(*_site(rows)), rows.T_K
    for month in MONTHS:
        yield satxl.mean_temperature(*_site(rows), month), rows[f"T{month:02}_K"]


@case("p1511_topo.csv", "SITE_ALTITUDE", note="The geoid column is not checked: no function uses it.")
def altitude(rows):
    yield satxl.site_altitude(*_site(rows)), rows.hs_m / 1000


@case("p453_nwet.csv", "NWET")
def nwet(rows):
    yield satxl.nwet(*_site(rows)), rows.Nwet_median


@case("p839_rain_height.csv", "RAIN_HEIGHT")
def rain_height(rows):
    yield satxl.rain_height(*_site(rows)), rows.hR_km


@case("p837_r001_map.csv", "RAIN_RATE")
def r001(rows):
    yield satxl.rain_rate(*_site(rows)), rows.R001_map_mmh


@case("p837_rain_rate.csv", "RAIN_PROBABILITY, RAINFALL, MEAN_TEMPERATURE")
def rainy_time(rows):
    yield satxl.rain_probability(*_site(rows)), rows.P0_pct
    for month in MONTHS:
        yield satxl.rainfall(*_site(rows), month), rows[f"MT{month:02}_mm"]
        yield satxl.mean_temperature(*_site(rows), month), rows[f"t{month:02}_degC"] + 273.15


@case(
    "p837_rain_rate.csv",
    "RAIN_RATE, full method",
    tolerance=1e-5,
    note="The published rates come from a search that stops short of the root; satxl finds it.",
)
def rain_rate(rows):
    at_001 = rows.p_pct == 0.01
    rate_mmh = np.where(at_001, _full_r001_mmh(*_site(rows)), satxl.rain_rate(*_site(rows), rows.p_pct))
    yield rate_mmh, rows.Rp_mmh


@case("p836_rho_annual.csv", "VAPOUR_DENSITY")
def vapour_density(rows):
    yield satxl.vapour_density(*_site(rows), rows.p_pct, rows.hs_m / 1000), rows.rho_gm3


@case("p836_V_annual.csv", "VAPOUR_CONTENT")
def vapour_content(rows):
    yield satxl.vapour_content(*_site(rows), rows.p_pct), rows.V_kgm2


@case(
    "p2145_annual.csv",
    "SURFACE_WEATHER, means",
    note="The Weibull columns are not checked: their maps are not among the four files.",
)
def mean_weather(rows):
    install_p618_14()
    published = rows.P_mean_hPa, rows.T_mean_K, rows.rho_mean_gm3, rows.V_mean_kgm2
    yield from zip(satxl.surface_weather(*_site(rows), None, rows.hs_km), published, strict=True)


@case(
    "p2145_annual.csv",
    "SURFACE_WEATHER, VAPOUR_DENSITY, VAPOUR_CONTENT",
    only=lambda rows: rows.p_pct >= 5,
    note=FEW_LEVELS,
)
def weather(rows):
    install_p618_14()
    station = *_site(rows), rows.p_pct, rows.hs_km
    published = rows.P_p_hPa, rows.T_p_K, rows.rho_p_gm3, rows.V_p_kgm2
    yield from zip(satxl.surface_weather(*station), published, strict=True)
    yield satxl.vapour_density(*station, CURRENT), rows.rho_p_gm3
    yield satxl.vapour_content(*station, CURRENT), rows.V_p_kgm2


@case("p676_specific.csv", "GAS_SPECIFIC_ATTEN")
def specific_attenuation(rows):
    total_hpa = 1013.25 + 7.5 * 288.15 / 216.7  # the file's pressure is that of the dry air
    published = rows.gamma_o_dBkm, rows.gamma_w_dBkm, rows.gamma_dBkm
    yield from zip(satxl.gas_specific_atten(rows.f_GHz, 15, 7.5, total_hpa), published, strict=True)


@case("p676_annex1_slant.csv", "GAS_ATTEN_LINE_BY_LINE")
def line_by_line(rows):
    paths = rows[["f_GHz", "el_deg", "h_lower_km", "h_upper_km"]].to_numpy()
    yield satxl.gas_atten_line_by_line(*paths.T), rows.A_dB
    workings = [satxl.satxl_explain("GAS_ATTEN_LINE_BY_LINE", *path).to_numpy() for path in paths]
    bending_deg = [next(row[1] for row in each if row[0] == "Bending of the ray") for each in workings]
    yield np.radians(bending_deg), rows.bending_rad


@case("p676_annex2_instant.csv", "GAS_ATTEN_WEATHER")
def measured_weather(rows):
    install_p618_14()
    weather = rows.T_K - 273.15, rows.RH_pct, rows.P_total_hPa
    yield satxl.gas_atten_weather(rows.f_GHz, rows.el_deg, *weather, edition=CURRENT), rows.Ag_dB


@case("p676_annex2_statistical.csv", "GAS_ATTEN", only=lambda rows: rows.p_pct >= 5, note=FEW_LEVELS)
def gas(rows):
    install_p618_14()
    yield satxl.gas_atten(*_site(rows), rows.f_GHz, rows.el_deg, rows.p_pct, rows.hs_km, CURRENT), rows.Ag_dB


def _column_coefficient(rows):
    install_p618_14()
    pressure_hpa, temp_k, vapour_gm3, _ = satxl.surface_weather(*_site(rows), None, rows.hs_km)
    return p676_13.column_coefficient(rows.f_GHz, pressure_hpa, temp_k, vapour_gm3)


@case("p676_annex2_statistical.csv", "The formulas of GAS_ATTEN, on each row's own weather at p")
def gas_formulas(rows):
    db_per_kgm2 = _column_coefficient(rows)
    mean = rows.T_mean_K - 273.15, rows.rho_mean_gm3, rows.P_mean_hPa
    gamma = satxl.gas_specific_atten(rows.f_GHz, *mean).oxygen_dbkm
    height_km = p676_13.oxygen_height_km(rows.f_GHz, rows.P_p_hPa, rows.T_p_K, rows.rho_p_gm3)
    yield from ((gamma, rows.gamma_o_dBkm), (height_km, rows.ho_km), (db_per_kgm2, rows.KV))
    yield (gamma * height_km + db_per_kgm2 * rows.V_p_kgm2) / np.sin(np.radians(rows.el_deg)), rows.Ag_dB


@case(
    "p676_annex2_weibull.csv",
    "VAPOUR_CONTENT_WEIBULL, with the KV of GAS_ATTEN",
    note="At the zenith, with each row's own Weibull parameters.",
)
def weibull(rows):
    vapour_kgm2 = satxl.vapour_content_weibull(rows.p_pct, rows.lambdaV, rows.kV)
    yield _column_coefficient(rows) * vapour_kgm2, rows.Aw_zenith_dB


@case("p840_L_annual.csv", "CLOUD_WATER")
def cloud_water(rows):
    install_p618_14()
    yield satxl.cloud_water(*_site(rows), rows.p_pct, CURRENT), rows.L_kgm2


@case("p840_cloud.csv", "CLOUD_ATTEN")
def cloud(rows):
    install_p618_14()
    yield satxl.cloud_atten(*_site(rows), rows.f_GHz, rows.el_deg, rows.p_pct, CURRENT), rows.Ac_dB


@case(
    "p840_cloud_lognormal.csv",
    "CLOUD_ATTEN_LOGNORMAL",
    note="With each row's own parameters: their P.840-9 maps are not among the four files.",
)
def cloud_lognormal(rows):
    path, fit = (*_site(rows), rows.f_GHz, rows.el_deg, rows.p_pct), (rows.mL, rows.sL, rows.PL_pct)
    yield satxl.cloud_atten_lognormal(*path, CURRENT, *fit), rows.Ac_dB


def _total_arguments(rows):
    install_p618_14()
    return *_site(rows), rows.f_GHz, rows.el_deg, rows.p_pct, rows.D_m, rows.eta, rows.tau_deg, rows.hs_km


@case("p618_total.csv", "TOTAL_ATTEN, TOTAL_ATTEN_TERMS")
@case("p618_total_ccdf.csv", "TOTAL_ATTEN, TOTAL_ATTEN_TERMS")
def total(rows):
    arguments = *_total_arguments(rows), _full_r001_mmh(*_site(rows)), CURRENT
    yield satxl.total_atten(*arguments), rows.At_dB
    published = rows.Ag_dB, rows.Ac_dB, rows.Ar_dB, rows.As_dB, rows.At_dB
    yield from zip(satxl.total_atten_terms(*arguments), published, strict=True)


@case("p618_total.csv", "TOTAL_ATTEN, R0.01 omitted", tolerance=4e-4, note=FROM_THE_MAP)
def total_from_the_map(rows):
    yield satxl.total_atten(*_total_arguments(rows), edition=CURRENT), rows.At_dB


@case("ITURP618-13_A_total.csv", "TOTAL_ATTEN, TOTAL_ATTEN_TERMS, GAS_ATTEN, CLOUD_ATTEN")
def earlier_total(rows):
    path = rows.lat, rows.lon, rows.f, rows.el, rows.p
    arguments = *path, rows.D, rows.eta, rows.tau, rows.hs, _full_r001_mmh(rows.lat, rows.lon)
    yield satxl.total_atten(*arguments), rows.A_total
    published = rows.A_gas_1, rows.A_clouds_1, rows.A_rain, rows.A_scin, rows.A_total
    yield from zip(satxl.total_atten_terms(*arguments), published, strict=True)
    yield satxl.gas_atten(*path, rows.hs), rows.A_gas
    yield satxl.cloud_atten(*path), rows.A_clouds


@case("ITURP618-13_A_total.csv", "TOTAL_ATTEN, R0.01 omitted", tolerance=4e-4, note=FROM_THE_MAP)
def earlier_total_from_the_map(rows):
    path = rows.lat, rows.lon, rows.f, rows.el, rows.p
    yield satxl.total_atten(*path, rows.D, rows.eta, rows.tau), rows.A_total


@case("ITURP676-12_A_gas.csv", "The formulas of GAS_ATTEN, on each row's own weather")
def earlier_gas(rows):
    f, dry_hpa, temp_k, rho, column, alt = rows[["f", "P", "T", "rho", "V_t", "h"]].to_numpy().T
    oxygen_db = p676_12.oxygen_zenith_db(f, dry_hpa, temp_k, rho)
    yield (oxygen_db + p676_12.column_zenith_db(f, column, alt)) / np.sin(np.radians(rows.el)), rows.A_gas


@case("ITURP676-12_zenith_attenuation.csv", "The water vapour term of GAS_ATTEN")
def earlier_zenith(rows):
    yield p676_12.column_zenith_db(*rows[["f", "V_t", "h"]].to_numpy().T), rows.Aw


@case("ITURP840-8_cloud_attenuation.csv", "CLOUD_ATTEN")
def earlier_cloud(rows):
    yield satxl.cloud_atten(rows.lat, rows.lon, rows.f, rows.el, rows.p), rows.Ac


@case("ITURP840-8_columnar_content_reduced_liquid.csv", "CLOUD_WATER")
def earlier_cloud_water(rows):
    yield satxl.cloud_water(rows.lat, rows.lon, rows.p), rows.Lred
