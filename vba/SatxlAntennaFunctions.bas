Attribute VB_Name = "SatxlAntennaFunctions"
' Part of satxl. `satxl upgrade` replaces this module, which is generated from the catalogue.
Option Explicit

Public Function ANT_GAIN(dish_m As Variant, f_ghz As Variant, Optional efficiency As Variant) As Variant
Attribute ANT_GAIN.VB_Description = "Gain of a circular antenna on its axis."
Attribute ANT_GAIN.VB_ProcData.VB_Invoke_Func = " \n20"
    ANT_GAIN = SatxlCall("ANT_GAIN", Array(dish_m, f_ghz, efficiency))
End Function

Public Function AXIAL_RATIO_TO_XPD(ar_db As Variant) As Variant
Attribute AXIAL_RATIO_TO_XPD.VB_Description = "Cross-polar discrimination of a circularly polarised antenna, from its axial ratio. At most 100 dB."
Attribute AXIAL_RATIO_TO_XPD.VB_ProcData.VB_Invoke_Func = " \n20"
    AXIAL_RATIO_TO_XPD = SatxlCall("AXIAL_RATIO_TO_XPD", Array(ar_db))
End Function

Public Function BEAMWIDTH(dish_m As Variant, f_ghz As Variant) As Variant
Attribute BEAMWIDTH.VB_Description = "Full width of an antenna's beam between its half-power points: 70 lambda/D."
Attribute BEAMWIDTH.VB_ProcData.VB_Invoke_Func = " \n20"
    BEAMWIDTH = SatxlCall("BEAMWIDTH", Array(dish_m, f_ghz))
End Function

Public Function DISH_FOR_GAIN(gain_dbi As Variant, f_ghz As Variant, _
        Optional efficiency As Variant) As Variant
Attribute DISH_FOR_GAIN.VB_Description = "Diameter of the antenna that has a given gain."
Attribute DISH_FOR_GAIN.VB_ProcData.VB_Invoke_Func = " \n20"
    DISH_FOR_GAIN = SatxlCall("DISH_FOR_GAIN", Array(gain_dbi, f_ghz, efficiency))
End Function

Public Function DISH_FOR_GT(gt_dbk As Variant, f_ghz As Variant, tsys_k As Variant, _
        Optional efficiency As Variant) As Variant
Attribute DISH_FOR_GT.VB_Description = "Diameter of the antenna that has a given G/T."
Attribute DISH_FOR_GT.VB_ProcData.VB_Invoke_Func = " \n20"
    DISH_FOR_GT = SatxlCall("DISH_FOR_GT", Array(gt_dbk, f_ghz, tsys_k, efficiency))
End Function

Public Function FOOTPRINT_LEVEL(lat_deg As Variant, lon_deg As Variant, sat_lon_deg As Variant, _
        contour As Variant, contour_db As Variant, contour_lat_deg As Variant, _
        contour_lon_deg As Variant) As Variant
Attribute FOOTPRINT_LEVEL.VB_Description = "EIRP or G/T at a site from a footprint's contours, and the two that bracket it. An error outside them."
Attribute FOOTPRINT_LEVEL.VB_ProcData.VB_Invoke_Func = " \n20"
    FOOTPRINT_LEVEL = SatxlCall("FOOTPRINT_LEVEL", Array(lat_deg, lon_deg, sat_lon_deg, contour, contour_db, _
        contour_lat_deg, contour_lon_deg))
End Function

Public Function INCLINED_ORBIT_LOSS(lat_deg As Variant, lon_deg As Variant, sat_lon_deg As Variant, _
        f_ghz As Variant, dish_m As Variant, inclination_deg As Variant, _
        Optional allowed_db As Variant) As Variant
Attribute INCLINED_ORBIT_LOSS.VB_Description = "Pointing error, loss and usable hours of an antenna that does not track a satellite in inclined orbit."
Attribute INCLINED_ORBIT_LOSS.VB_ProcData.VB_Invoke_Func = " \n20"
    INCLINED_ORBIT_LOSS = SatxlCall("INCLINED_ORBIT_LOSS", Array(lat_deg, lon_deg, sat_lon_deg, f_ghz, _
        dish_m, inclination_deg, allowed_db))
End Function

Public Function OFF_AXIS_GAIN(dish_m As Variant, f_ghz As Variant, angle_deg As Variant, _
        Optional efficiency As Variant, Optional pattern As Variant) As Variant
Attribute OFF_AXIS_GAIN.VB_Description = "Gain of an antenna at an angle from its axis: the main lobe, then a sidelobe envelope."
Attribute OFF_AXIS_GAIN.VB_ProcData.VB_Invoke_Func = " \n20"
    OFF_AXIS_GAIN = SatxlCall("OFF_AXIS_GAIN", Array(dish_m, f_ghz, angle_deg, efficiency, pattern))
End Function

Public Function POINTING_LOSS(dish_m As Variant, f_ghz As Variant, error_deg As Variant) As Variant
Attribute POINTING_LOSS.VB_Description = "Loss from mispointing a dish: 12 (error / beamwidth)^2."
Attribute POINTING_LOSS.VB_ProcData.VB_Invoke_Func = " \n20"
    POINTING_LOSS = SatxlCall("POINTING_LOSS", Array(dish_m, f_ghz, error_deg))
End Function

Public Function POL_LOSS(angle_deg As Variant, Optional wave_ar_db As Variant, _
        Optional antenna_ar_db As Variant) As Variant
Attribute POL_LOSS.VB_Description = "Loss from a mismatch of polarisation, linear or elliptical of the same hand. At most 100 dB."
Attribute POL_LOSS.VB_ProcData.VB_Invoke_Func = " \n20"
    POL_LOSS = SatxlCall("POL_LOSS", Array(angle_deg, wave_ar_db, antenna_ar_db))
End Function
