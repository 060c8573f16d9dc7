Attribute VB_Name = "SatxlSpacecraftFunctions"
' Part of satxl. `satxl upgrade` replaces this module, which is generated from the catalogue.
Option Explicit

Public Function BATTERY_CAPACITY(load_w As Variant, eclipse_min As Variant, depth As Variant, _
        Optional efficiency As Variant) As Variant
Attribute BATTERY_CAPACITY.VB_Description = "Capacity of the battery that carries a load through an eclipse. Divide by its voltage for Ah."
Attribute BATTERY_CAPACITY.VB_ProcData.VB_Invoke_Func = " \n20"
    BATTERY_CAPACITY = SatxlCall("BATTERY_CAPACITY", Array(load_w, eclipse_min, depth, efficiency))
End Function

Public Function BATTERY_RECHARGE(energy_wh As Variant, charge_w As Variant, _
        Optional efficiency As Variant) As Variant
Attribute BATTERY_RECHARGE.VB_Description = "Hours that a battery takes to recharge at a steady power."
Attribute BATTERY_RECHARGE.VB_ProcData.VB_Invoke_Func = " \n20"
    BATTERY_RECHARGE = SatxlCall("BATTERY_RECHARGE", Array(energy_wh, charge_w, efficiency))
End Function

Public Function CHANNEL_CENTRE(channel As Variant, start_mhz As Variant, channel_mhz As Variant, _
        guard_mhz As Variant, Optional plan As Variant) As Variant
Attribute CHANNEL_CENTRE.VB_Description = "Centre frequency of a transponder. With two polarisations, odd and even channels take one each."
Attribute CHANNEL_CENTRE.VB_ProcData.VB_Invoke_Func = " \n20"
    CHANNEL_CENTRE = SatxlCall("CHANNEL_CENTRE", Array(channel, start_mhz, channel_mhz, guard_mhz, plan))
End Function

Public Function CHANNEL_COUNT(band_mhz As Variant, channel_mhz As Variant, guard_mhz As Variant, _
        Optional plan As Variant, Optional beams As Variant) As Variant
Attribute CHANNEL_COUNT.VB_Description = "Number of transponders that fit a band, with half a guard band at each of its edges. 0 if none does."
Attribute CHANNEL_COUNT.VB_ProcData.VB_Invoke_Func = " \n20"
    CHANNEL_COUNT = SatxlCall("CHANNEL_COUNT", Array(band_mhz, channel_mhz, guard_mhz, plan, beams))
End Function

Public Function CHANNEL_PLAN(start_mhz As Variant, band_mhz As Variant, channel_mhz As Variant, _
        guard_mhz As Variant, translation_mhz As Variant, Optional plan As Variant) As Variant
Attribute CHANNEL_PLAN.VB_Description = "Every transponder of a band: its polarisation, A or B, its two centres and its downlink edges."
Attribute CHANNEL_PLAN.VB_ProcData.VB_Invoke_Func = " \n20"
    CHANNEL_PLAN = SatxlCall("CHANNEL_PLAN", Array(start_mhz, band_mhz, channel_mhz, guard_mhz, _
        translation_mhz, plan))
End Function

Public Function COMMAND_MARGIN(eirp_dbw As Variant, gain_dbi As Variant, loss_db As Variant, _
        threshold_dbm As Variant) As Variant
Attribute COMMAND_MARGIN.VB_Description = "Margin of a command uplink over the threshold of the satellite's receiver."
Attribute COMMAND_MARGIN.VB_ProcData.VB_Invoke_Func = " \n20"
    COMMAND_MARGIN = SatxlCall("COMMAND_MARGIN", Array(eirp_dbw, gain_dbi, loss_db, threshold_dbm))
End Function

Public Function EARTH_VIEW_FACTOR(orbit_alt_km As Variant, Optional surface As Variant) As Variant
Attribute EARTH_VIEW_FACTOR.VB_Description = "Share of a surface's view that the Earth fills. Times the Earth's infrared, it gives infrared_wm2."
Attribute EARTH_VIEW_FACTOR.VB_ProcData.VB_Invoke_Func = " \n20"
    EARTH_VIEW_FACTOR = SatxlCall("EARTH_VIEW_FACTOR", Array(orbit_alt_km, surface))
End Function

Public Function EQUILIBRIUM_TEMP(heat_w As Variant, area_m2 As Variant, emissivity As Variant, _
        absorptivity As Variant, sunlight_wm2 As Variant, Optional infrared_wm2 As Variant) As Variant
Attribute EQUILIBRIUM_TEMP.VB_Description = "Temperature at which a surface radiates all the heat that it is given and absorbs."
Attribute EQUILIBRIUM_TEMP.VB_ProcData.VB_Invoke_Func = " \n20"
    EQUILIBRIUM_TEMP = SatxlCall("EQUILIBRIUM_TEMP", Array(heat_w, area_m2, emissivity, absorptivity, _
        sunlight_wm2, infrared_wm2))
End Function

Public Function FIT_TO_MTBF(fit As Variant) As Variant
Attribute FIT_TO_MTBF.VB_Description = "Mean time between failures, in hours, from a failure rate in FIT."
Attribute FIT_TO_MTBF.VB_ProcData.VB_Invoke_Func = " \n20"
    FIT_TO_MTBF = SatxlCall("FIT_TO_MTBF", Array(fit))
End Function

Public Function GEO_ECLIPSE(day_of_year As Variant, Optional shadow As Variant, _
        Optional calendar_year As Variant) As Variant
Attribute GEO_ECLIPSE.VB_Description = "Minutes that a geostationary satellite spends in the Earth's shadow on a day: up to 72, at an equinox."
Attribute GEO_ECLIPSE.VB_ProcData.VB_Invoke_Func = " \n20"
    GEO_ECLIPSE = SatxlCall("GEO_ECLIPSE", Array(day_of_year, shadow, calendar_year))
End Function

Public Function HEATER_POWER(heat_w As Variant, area_m2 As Variant, temp_k As Variant, _
        emissivity As Variant, absorptivity As Variant, sunlight_wm2 As Variant, _
        Optional infrared_wm2 As Variant) As Variant
Attribute HEATER_POWER.VB_Description = "Heater power that holds a radiator at a temperature. 0 if it is warm enough without."
Attribute HEATER_POWER.VB_ProcData.VB_Invoke_Func = " \n20"
    HEATER_POWER = SatxlCall("HEATER_POWER", Array(heat_w, area_m2, temp_k, emissivity, absorptivity, _
        sunlight_wm2, infrared_wm2))
End Function

Public Function IM_COUNT(carriers As Variant, slot As Variant) As Variant
Attribute IM_COUNT.VB_Description = "Third-order products on one of equally spaced carriers: 2 f1 - f2 and f1 + f2 - f3, side by side."
Attribute IM_COUNT.VB_ProcData.VB_Invoke_Func = " \n20"
    IM_COUNT = SatxlCall("IM_COUNT", Array(carriers, slot))
End Function

Public Function IM_PRODUCTS(carriers_mhz As Variant, Optional order As Variant) As Variant
Attribute IM_PRODUCTS.VB_Description = "Every intermodulation product of one order around a set of carriers, from the lowest frequency up."
Attribute IM_PRODUCTS.VB_ProcData.VB_Invoke_Func = " \n20"
    IM_PRODUCTS = SatxlCall("IM_PRODUCTS", Array(carriers_mhz, order))
End Function

Public Function MEAN_SUNLIGHT(mounting As Variant, Optional sun_angle_deg As Variant, _
        Optional flux_wm2 As Variant) As Variant
Attribute MEAN_SUNLIGHT.VB_Description = "Sunlight on each square metre of a flat panel, or of a spinning drum's wall, which gets 1/pi of it."
Attribute MEAN_SUNLIGHT.VB_ProcData.VB_Invoke_Func = " \n20"
    MEAN_SUNLIGHT = SatxlCall("MEAN_SUNLIGHT", Array(mounting, sun_angle_deg, flux_wm2))
End Function

Public Function MODULATION_LOSS(index_rad As Variant, Optional waveform As Variant) As Variant
Attribute MODULATION_LOSS.VB_Description = "How far the data's power is below a phase-modulated carrier's total: 2 J1^2 of the index, or its sin^2."
Attribute MODULATION_LOSS.VB_ProcData.VB_Invoke_Func = " \n20"
    MODULATION_LOSS = SatxlCall("MODULATION_LOSS", Array(index_rad, waveform))
End Function

Public Function MTBF_TO_FIT(mtbf_h As Variant) As Variant
Attribute MTBF_TO_FIT.VB_Description = "Failure rate in FIT, failures in 109 hours, from a mean time between failures."
Attribute MTBF_TO_FIT.VB_ProcData.VB_Invoke_Func = " \n20"
    MTBF_TO_FIT = SatxlCall("MTBF_TO_FIT", Array(mtbf_h))
End Function

Public Function ORBIT_ECLIPSE(orbit_alt_km As Variant, Optional beta_deg As Variant, _
        Optional shadow As Variant) As Variant
Attribute ORBIT_ECLIPSE.VB_Description = "Minutes of each circular orbit that are spent in the Earth's shadow, with the Sun standing still."
Attribute ORBIT_ECLIPSE.VB_ProcData.VB_Invoke_Func = " \n20"
    ORBIT_ECLIPSE = SatxlCall("ORBIT_ECLIPSE", Array(orbit_alt_km, beta_deg, shadow))
End Function

Public Function POINTING_DRIFT(torque_nm As Variant, momentum_nms As Variant, _
        Optional duration_h As Variant) As Variant
Attribute POINTING_DRIFT.VB_Description = "Angle through which a steady torque turns a spin axis, in a day unless a time is given."
Attribute POINTING_DRIFT.VB_ProcData.VB_Invoke_Func = " \n20"
    POINTING_DRIFT = SatxlCall("POINTING_DRIFT", Array(torque_nm, momentum_nms, duration_h))
End Function

Public Function RADIATOR_AREA(heat_w As Variant, temp_k As Variant, emissivity As Variant, _
        absorptivity As Variant, sunlight_wm2 As Variant, Optional infrared_wm2 As Variant) As Variant
Attribute RADIATOR_AREA.VB_Description = "Area of the radiator that rejects a heat at a temperature. An error if it is hotter with none."
Attribute RADIATOR_AREA.VB_ProcData.VB_Invoke_Func = " \n20"
    RADIATOR_AREA = SatxlCall("RADIATOR_AREA", Array(heat_w, temp_k, emissivity, absorptivity, sunlight_wm2, _
        infrared_wm2))
End Function

Public Function RANGE_FROM_DELAY(round_trip_ms As Variant, Optional equipment_ms As Variant) As Variant
Attribute RANGE_FROM_DELAY.VB_Description = "Distance to a satellite, from the round-trip delay of a ranging signal. The air's delay is left in."
Attribute RANGE_FROM_DELAY.VB_ProcData.VB_Invoke_Func = " \n20"
    RANGE_FROM_DELAY = SatxlCall("RANGE_FROM_DELAY", Array(round_trip_ms, equipment_ms))
End Function

Public Function RELIABILITY(mtbf_h As Variant, life_years As Variant, Optional units As Variant) As Variant
Attribute RELIABILITY.VB_Description = "Chance that a unit, or every one of several, still works after a time: exp(-t / MTBF)."
Attribute RELIABILITY.VB_ProcData.VB_Invoke_Func = " \n20"
    RELIABILITY = SatxlCall("RELIABILITY", Array(mtbf_h, life_years, units))
End Function

Public Function RELIABILITY_K_OF_N(unit_reliability As Variant, needed As Variant, _
        fitted As Variant) As Variant
Attribute RELIABILITY_K_OF_N.VB_Description = "Chance that enough of several like units work, where the spares run and age with the rest."
Attribute RELIABILITY_K_OF_N.VB_ProcData.VB_Invoke_Func = " \n20"
    RELIABILITY_K_OF_N = SatxlCall("RELIABILITY_K_OF_N", Array(unit_reliability, needed, fitted))
End Function

Public Function RELIABILITY_PARALLEL(ParamArray unit_reliability() As Variant) As Variant
Attribute RELIABILITY_PARALLEL.VB_Description = "Reliability of units that all run, where any one is enough. Terms are given as for COMBINE_DB."
Attribute RELIABILITY_PARALLEL.VB_ProcData.VB_Invoke_Func = " \n20"
    Dim satxlRepeated As Variant
    satxlRepeated = unit_reliability
    RELIABILITY_PARALLEL = SatxlCall("RELIABILITY_PARALLEL", Empty, satxlRepeated)
End Function

Public Function RELIABILITY_SERIES(ParamArray unit_reliability() As Variant) As Variant
Attribute RELIABILITY_SERIES.VB_Description = "Reliability of units that must all work. Terms are given as for COMBINE_DB."
Attribute RELIABILITY_SERIES.VB_ProcData.VB_Invoke_Func = " \n20"
    Dim satxlRepeated As Variant
    satxlRepeated = unit_reliability
    RELIABILITY_SERIES = SatxlCall("RELIABILITY_SERIES", Empty, satxlRepeated)
End Function

Public Function RELIABILITY_STANDBY(mtbf_h As Variant, life_years As Variant, needed As Variant, _
        fitted As Variant, Optional dormancy As Variant, Optional switch_success As Variant) As Variant
Attribute RELIABILITY_STANDBY.VB_Description = "Chance that enough of several like units work, where the spares wait switched off: cold standby."
Attribute RELIABILITY_STANDBY.VB_ProcData.VB_Invoke_Func = " \n20"
    RELIABILITY_STANDBY = SatxlCall("RELIABILITY_STANDBY", Array(mtbf_h, life_years, needed, fitted, _
        dormancy, switch_success))
End Function

Public Function RELIABILITY_SYSTEM(mtbf_h As Variant, life_years As Variant, Optional needed As Variant, _
        Optional fitted As Variant, Optional dormancy As Variant, _
        Optional switch_success As Variant) As Variant
Attribute RELIABILITY_SYSTEM.VB_Description = "Reliability of a list of groups that must all work, each with its spares as in RELIABILITY_STANDBY."
Attribute RELIABILITY_SYSTEM.VB_ProcData.VB_Invoke_Func = " \n20"
    RELIABILITY_SYSTEM = SatxlCall("RELIABILITY_SYSTEM", Array(mtbf_h, life_years, needed, fitted, dormancy, _
        switch_success))
End Function

Public Function REUSE_BW(band_mhz As Variant, plan As Variant, Optional beams As Variant) As Variant
Attribute REUSE_BW.VB_Description = "Effective bandwidth of a band that is used again on a second polarisation and in separate beams."
Attribute REUSE_BW.VB_ProcData.VB_Invoke_Func = " \n20"
    REUSE_BW = SatxlCall("REUSE_BW", Array(band_mhz, plan, beams))
End Function

Public Function SOLAR_ARRAY_AREA(power_w As Variant, efficiency As Variant, Optional mounting As Variant, _
        Optional sun_angle_deg As Variant, Optional derating As Variant, _
        Optional flux_wm2 As Variant) As Variant
Attribute SOLAR_ARRAY_AREA.VB_Description = "Area of the solar array that gives a power when new. With like cells, a drum's is pi times a sail's."
Attribute SOLAR_ARRAY_AREA.VB_ProcData.VB_Invoke_Func = " \n20"
    SOLAR_ARRAY_AREA = SatxlCall("SOLAR_ARRAY_AREA", Array(power_w, efficiency, mounting, sun_angle_deg, _
        derating, flux_wm2))
End Function

Public Function SOLAR_ARRAY_DEGRADATION(bol_w As Variant, eol_w As Variant, _
        life_years As Variant) As Variant
Attribute SOLAR_ARRAY_DEGRADATION.VB_Description = "Percentage of its power that a solar array loses in each year, from its first and last powers."
Attribute SOLAR_ARRAY_DEGRADATION.VB_ProcData.VB_Invoke_Func = " \n20"
    SOLAR_ARRAY_DEGRADATION = SatxlCall("SOLAR_ARRAY_DEGRADATION", Array(bol_w, eol_w, life_years))
End Function

Public Function SOLAR_ARRAY_EOL(bol_w As Variant, degradation_pct As Variant, _
        life_years As Variant) As Variant
Attribute SOLAR_ARRAY_EOL.VB_Description = "Power of a solar array at the end of life, or at any age, from its power when new."
Attribute SOLAR_ARRAY_EOL.VB_ProcData.VB_Invoke_Func = " \n20"
    SOLAR_ARRAY_EOL = SatxlCall("SOLAR_ARRAY_EOL", Array(bol_w, degradation_pct, life_years), _
        perCent:="-%")
End Function

Public Function SOLAR_ARRAY_POWER(area_m2 As Variant, efficiency As Variant, Optional mounting As Variant, _
        Optional sun_angle_deg As Variant, Optional derating As Variant, _
        Optional flux_wm2 As Variant) As Variant
Attribute SOLAR_ARRAY_POWER.VB_Description = "Power of a new solar array, on a sail that tracks the Sun or on a spinning drum."
Attribute SOLAR_ARRAY_POWER.VB_ProcData.VB_Invoke_Func = " \n20"
    SOLAR_ARRAY_POWER = SatxlCall("SOLAR_ARRAY_POWER", Array(area_m2, efficiency, mounting, sun_angle_deg, _
        derating, flux_wm2))
End Function

Public Function SOLAR_FLUX(day_of_year As Variant, Optional calendar_year As Variant) As Variant
Attribute SOLAR_FLUX.VB_Description = "Power of sunlight on each square metre above the air: 1361 W/m^2, at the Sun's distance on the day."
Attribute SOLAR_FLUX.VB_ProcData.VB_Invoke_Func = " \n20"
    SOLAR_FLUX = SatxlCall("SOLAR_FLUX", Array(day_of_year, calendar_year))
End Function

Public Function SOLAR_TORQUE(area_m2 As Variant, offset_m As Variant, reflectance As Variant, _
        Optional flux_wm2 As Variant) As Variant
Attribute SOLAR_TORQUE.VB_Description = "Torque of sunlight on a spacecraft whose centre of pressure is off its centre of mass."
Attribute SOLAR_TORQUE.VB_ProcData.VB_Invoke_Func = " \n20"
    SOLAR_TORQUE = SatxlCall("SOLAR_TORQUE", Array(area_m2, offset_m, reflectance, flux_wm2))
End Function

Public Function SPIN_MOMENTUM(inertia_kgm2 As Variant, spin_rpm As Variant) As Variant
Attribute SPIN_MOMENTUM.VB_Description = "Angular momentum of a spinning satellite or a momentum wheel."
Attribute SPIN_MOMENTUM.VB_ProcData.VB_Invoke_Func = " \n20"
    SPIN_MOMENTUM = SatxlCall("SPIN_MOMENTUM", Array(inertia_kgm2, spin_rpm))
End Function

Public Function TELEMETRY_MARGIN(eirp_dbw As Variant, gt_dbk As Variant, loss_db As Variant, _
        rate_kbps As Variant, ebn0_db As Variant, Optional modulation_db As Variant) As Variant
Attribute TELEMETRY_MARGIN.VB_Description = "Margin of a telemetry downlink over the Eb/N0 that it needs."
Attribute TELEMETRY_MARGIN.VB_ProcData.VB_Invoke_Func = " \n20"
    TELEMETRY_MARGIN = SatxlCall("TELEMETRY_MARGIN", Array(eirp_dbw, gt_dbk, loss_db, rate_kbps, ebn0_db, _
        modulation_db))
End Function
