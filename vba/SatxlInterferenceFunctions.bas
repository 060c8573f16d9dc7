Attribute VB_Name = "SatxlInterferenceFunctions"
' Part of satxl. `satxl upgrade` replaces this module, which is generated from the catalogue.
Option Explicit

Public Function C_OVER_ACI(symbol_rate_msps As Variant, rolloff As Variant, spacing_mhz As Variant, _
        Optional other_msps As Variant, Optional excess_db As Variant, Optional regrowth_db As Variant, _
        Optional neighbours As Variant) As Variant
Attribute C_OVER_ACI.VB_Description = "C/I from the adjacent carriers, through a matched filter. 100 dB if nothing overlaps."
Attribute C_OVER_ACI.VB_ProcData.VB_Invoke_Func = " \n20"
    C_OVER_ACI = SatxlCall("C_OVER_ACI", Array(symbol_rate_msps, rolloff, spacing_mhz, other_msps, _
        excess_db, regrowth_db, neighbours))
End Function

Public Function C_OVER_ASI_DOWN(eirp_dbw As Variant, bw_mhz As Variant, other_dbwhz As Variant, _
        gain_dbi As Variant, off_axis_dbi As Variant, Optional isolation_db As Variant) As Variant
Attribute C_OVER_ASI_DOWN.VB_Description = "Downlink C/I from one adjacent satellite whose carriers cover the wanted one."
Attribute C_OVER_ASI_DOWN.VB_ProcData.VB_Invoke_Func = " \n20"
    C_OVER_ASI_DOWN = SatxlCall("C_OVER_ASI_DOWN", Array(eirp_dbw, bw_mhz, other_dbwhz, gain_dbi, _
        off_axis_dbi, isolation_db))
End Function

Public Function C_OVER_ASI_UP(eirp_dbw As Variant, bw_mhz As Variant, other_dbwhz As Variant, _
        off_axis_dbi As Variant, Optional isolation_db As Variant) As Variant
Attribute C_OVER_ASI_UP.VB_Description = "Uplink C/I from one station of an adjacent satellite's network whose carrier covers the wanted one."
Attribute C_OVER_ASI_UP.VB_ProcData.VB_Invoke_Func = " \n20"
    C_OVER_ASI_UP = SatxlCall("C_OVER_ASI_UP", Array(eirp_dbw, bw_mhz, other_dbwhz, off_axis_dbi, _
        isolation_db))
End Function

Public Function C_OVER_I_DISH(dish_m As Variant, f_ghz As Variant, ci_db As Variant, _
        Optional quoted_m As Variant, Optional neighbour_deg As Variant, Optional excess_db As Variant, _
        Optional efficiency As Variant, Optional error_deg As Variant) As Variant
Attribute C_OVER_I_DISH.VB_Description = "Downlink C/I with another dish: a smaller one hears more of the adjacent satellites."
Attribute C_OVER_I_DISH.VB_ProcData.VB_Invoke_Func = " \n20"
    C_OVER_I_DISH = SatxlCall("C_OVER_I_DISH", Array(dish_m, f_ghz, ci_db, quoted_m, neighbour_deg, _
        excess_db, efficiency, error_deg))
End Function

Public Function C_OVER_XPI(antenna_db As Variant, satellite_db As Variant, Optional rain_db As Variant, _
        Optional error_deg As Variant, Optional excess_db As Variant, _
        Optional addition As Variant) As Variant
Attribute C_OVER_XPI.VB_Description = "C/I from the opposite polarisation on one hop: antenna, satellite, rain and feed alignment together."
Attribute C_OVER_XPI.VB_ProcData.VB_Invoke_Func = " \n20"
    C_OVER_XPI = SatxlCall("C_OVER_XPI", Array(antenna_db, satellite_db, rain_db, error_deg, excess_db, _
        addition))
End Function

Public Function OFF_AXIS_LIMIT(f_ghz As Variant, angle_deg As Variant, mask As Variant, _
        ref_khz As Variant) As Variant
Attribute OFF_AXIS_LIMIT.VB_Description = "Highest EIRP density that a mask allows at an angle from the axis. An error where it has no limit."
Attribute OFF_AXIS_LIMIT.VB_ProcData.VB_Invoke_Func = " \n20"
    OFF_AXIS_LIMIT = SatxlCall("OFF_AXIS_LIMIT", Array(f_ghz, angle_deg, mask, ref_khz))
End Function

Public Function OFF_AXIS_MARGIN(eirp_dbw As Variant, bw_mhz As Variant, dish_m As Variant, f_ghz As Variant, _
        mask As Variant, Optional efficiency As Variant, Optional pattern As Variant, _
        Optional error_deg As Variant) As Variant
Attribute OFF_AXIS_MARGIN.VB_Description = "Margin of an uplink under an off-axis EIRP mask, at the worst angle. An error if it has no limit."
Attribute OFF_AXIS_MARGIN.VB_ProcData.VB_Invoke_Func = " \n20"
    OFF_AXIS_MARGIN = SatxlCall("OFF_AXIS_MARGIN", Array(eirp_dbw, bw_mhz, dish_m, f_ghz, mask, efficiency, _
        pattern, error_deg))
End Function

Public Function OFF_AXIS_VERDICT(eirp_dbw As Variant, bw_mhz As Variant, dish_m As Variant, _
        f_ghz As Variant, mask As Variant, Optional efficiency As Variant, Optional pattern As Variant, _
        Optional error_deg As Variant) As Variant
Attribute OFF_AXIS_VERDICT.VB_Description = "OFF_AXIS_MARGIN in words: Within limit, Exceeds limit, or No limit in table."
Attribute OFF_AXIS_VERDICT.VB_ProcData.VB_Invoke_Func = " \n20"
    OFF_AXIS_VERDICT = SatxlCall("OFF_AXIS_VERDICT", Array(eirp_dbw, bw_mhz, dish_m, f_ghz, mask, _
        efficiency, pattern, error_deg))
End Function

Public Function PFD_LIMIT(f_ghz As Variant, el_deg As Variant, ref_khz As Variant, Optional mask As Variant, _
        Optional satellites As Variant, Optional region As Variant, Optional in_view As Variant, _
        Optional co_frequency As Variant) As Variant
Attribute PFD_LIMIT.VB_Description = "Highest flux density allowed at the ground, by angle of arrival. An error where the table sets none."
Attribute PFD_LIMIT.VB_ProcData.VB_Invoke_Func = " \n20"
    PFD_LIMIT = SatxlCall("PFD_LIMIT", Array(f_ghz, el_deg, ref_khz, mask, satellites, region, in_view, _
        co_frequency))
End Function

Public Function PFD_MARGIN(eirp_dbw As Variant, bw_mhz As Variant, range_km As Variant, f_ghz As Variant, _
        el_deg As Variant, Optional mask As Variant, Optional satellites As Variant, _
        Optional region As Variant, Optional in_view As Variant, _
        Optional co_frequency As Variant) As Variant
Attribute PFD_MARGIN.VB_Description = "Free-space margin of a downlink under the flux limit at one site. An error where the table sets none."
Attribute PFD_MARGIN.VB_ProcData.VB_Invoke_Func = " \n20"
    PFD_MARGIN = SatxlCall("PFD_MARGIN", Array(eirp_dbw, bw_mhz, range_km, f_ghz, el_deg, mask, satellites, _
        region, in_view, co_frequency))
End Function

Public Function PFD_VERDICT(eirp_dbw As Variant, bw_mhz As Variant, range_km As Variant, f_ghz As Variant, _
        el_deg As Variant, Optional mask As Variant, Optional satellites As Variant, _
        Optional region As Variant, Optional in_view As Variant, _
        Optional co_frequency As Variant) As Variant
Attribute PFD_VERDICT.VB_Description = "PFD_MARGIN in words: Within limit, Exceeds limit, or No limit in table."
Attribute PFD_VERDICT.VB_ProcData.VB_Invoke_Func = " \n20"
    PFD_VERDICT = SatxlCall("PFD_VERDICT", Array(eirp_dbw, bw_mhz, range_km, f_ghz, el_deg, mask, _
        satellites, region, in_view, co_frequency))
End Function

Public Function POWER_DENSITY(power_dbw As Variant, bw_mhz As Variant, ref_khz As Variant) As Variant
Attribute POWER_DENSITY.VB_Description = "The part of a carrier's power in a reference bandwidth: all of it, if the carrier is narrower."
Attribute POWER_DENSITY.VB_ProcData.VB_Invoke_Func = " \n20"
    POWER_DENSITY = SatxlCall("POWER_DENSITY", Array(power_dbw, bw_mhz, ref_khz))
End Function
