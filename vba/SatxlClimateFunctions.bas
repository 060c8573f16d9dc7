Attribute VB_Name = "SatxlClimateFunctions"
' Part of satxl. `satxl upgrade` replaces this module, which is generated from the catalogue.
Option Explicit

Public Function CLOUD_WATER(lat_deg As Variant, lon_deg As Variant, p_pct As Variant, _
        Optional edition As Variant) As Variant
Attribute CLOUD_WATER.VB_Description = "Liquid water in the clouds above a site, exceeded for p_pct of an average year."
Attribute CLOUD_WATER.VB_ProcData.VB_Invoke_Func = " \n20"
    CLOUD_WATER = SatxlCall("CLOUD_WATER", Array(lat_deg, lon_deg, p_pct, edition), perCent:="--%")
End Function

Public Function MEAN_TEMPERATURE(lat_deg As Variant, lon_deg As Variant, _
        Optional month_number As Variant) As Variant
Attribute MEAN_TEMPERATURE.VB_Description = "Mean temperature of the air 2 m above the ground, over the year or one month."
Attribute MEAN_TEMPERATURE.VB_ProcData.VB_Invoke_Func = " \n20"
    MEAN_TEMPERATURE = SatxlCall("MEAN_TEMPERATURE", Array(lat_deg, lon_deg, month_number))
End Function

Public Function NWET(lat_deg As Variant, lon_deg As Variant, Optional p_pct As Variant) As Variant
Attribute NWET.VB_Description = "Wet term of the surface refractivity. Its median, the default, drives scintillation."
Attribute NWET.VB_ProcData.VB_Invoke_Func = " \n20"
    NWET = SatxlCall("NWET", Array(lat_deg, lon_deg, p_pct), perCent:="--%")
End Function

Public Function RAINFALL(lat_deg As Variant, lon_deg As Variant, _
        Optional month_number As Variant) As Variant
Attribute RAINFALL.VB_Description = "Mean total rainfall, over the year or one month."
Attribute RAINFALL.VB_ProcData.VB_Invoke_Func = " \n20"
    RAINFALL = SatxlCall("RAINFALL", Array(lat_deg, lon_deg, month_number))
End Function

Public Function RAIN_HEIGHT(lat_deg As Variant, lon_deg As Variant) As Variant
Attribute RAIN_HEIGHT.VB_Description = "Mean annual rain height above mean sea level: 0.36 km above the 0 degC isotherm."
Attribute RAIN_HEIGHT.VB_ProcData.VB_Invoke_Func = " \n20"
    RAIN_HEIGHT = SatxlCall("RAIN_HEIGHT", Array(lat_deg, lon_deg))
End Function

Public Function RAIN_PROBABILITY(lat_deg As Variant, lon_deg As Variant) As Variant
Attribute RAIN_PROBABILITY.VB_Description = "Percentage of an average year for which it rains at the site."
Attribute RAIN_PROBABILITY.VB_ProcData.VB_Invoke_Func = " \n20"
    RAIN_PROBABILITY = SatxlCall("RAIN_PROBABILITY", Array(lat_deg, lon_deg))
End Function

Public Function RAIN_RATE(lat_deg As Variant, lon_deg As Variant, Optional p_pct As Variant) As Variant
Attribute RAIN_RATE.VB_Description = "Rain rate, over one minute, exceeded for a percentage of an average year."
Attribute RAIN_RATE.VB_ProcData.VB_Invoke_Func = " \n20"
    RAIN_RATE = SatxlCall("RAIN_RATE", Array(lat_deg, lon_deg, p_pct), perCent:="--%")
End Function

Public Function SITE_ALTITUDE(lat_deg As Variant, lon_deg As Variant) As Variant
Attribute SITE_ALTITUDE.VB_Description = "Height of the ground above mean sea level, from ITU's map. Negative below it."
Attribute SITE_ALTITUDE.VB_ProcData.VB_Invoke_Func = " \n20"
    SITE_ALTITUDE = SatxlCall("SITE_ALTITUDE", Array(lat_deg, lon_deg))
End Function

Public Function STANDARD_ATMOSPHERE(height_km As Variant, Optional atmosphere As Variant) As Variant
Attribute STANDARD_ATMOSPHERE.VB_Description = "Pressure, temperature and water vapour density of a reference atmosphere, side by side."
Attribute STANDARD_ATMOSPHERE.VB_ProcData.VB_Invoke_Func = " \n20"
    STANDARD_ATMOSPHERE = SatxlCall("STANDARD_ATMOSPHERE", Array(height_km, atmosphere))
End Function

Public Function SURFACE_WEATHER(lat_deg As Variant, lon_deg As Variant, Optional p_pct As Variant, _
        Optional alt_km As Variant) As Variant
Attribute SURFACE_WEATHER.VB_Description = "Pressure, temperature, vapour density and vapour content at a station, side by side."
Attribute SURFACE_WEATHER.VB_ProcData.VB_Invoke_Func = " \n20"
    SURFACE_WEATHER = SatxlCall("SURFACE_WEATHER", Array(lat_deg, lon_deg, p_pct, alt_km), perCent:="--%")
End Function

Public Function VAPOUR_CONTENT(lat_deg As Variant, lon_deg As Variant, p_pct As Variant, _
        Optional alt_km As Variant, Optional edition As Variant) As Variant
Attribute VAPOUR_CONTENT.VB_Description = "Water vapour in the column above the station, exceeded for p_pct of an average year."
Attribute VAPOUR_CONTENT.VB_ProcData.VB_Invoke_Func = " \n20"
    VAPOUR_CONTENT = SatxlCall("VAPOUR_CONTENT", Array(lat_deg, lon_deg, p_pct, alt_km, edition), _
        perCent:="--%")
End Function

Public Function VAPOUR_CONTENT_WEIBULL(p_pct As Variant, scale_kgm2 As Variant, _
        shape As Variant) As Variant
Attribute VAPOUR_CONTENT_WEIBULL.VB_Description = "Water vapour in the column, exceeded for p_pct of the time, from a Weibull fit to its statistics."
Attribute VAPOUR_CONTENT_WEIBULL.VB_ProcData.VB_Invoke_Func = " \n20"
    VAPOUR_CONTENT_WEIBULL = SatxlCall("VAPOUR_CONTENT_WEIBULL", Array(p_pct, scale_kgm2, shape), _
        perCent:="%")
End Function

Public Function VAPOUR_DENSITY(lat_deg As Variant, lon_deg As Variant, p_pct As Variant, _
        Optional alt_km As Variant, Optional edition As Variant) As Variant
Attribute VAPOUR_DENSITY.VB_Description = "Density of water vapour at the station, exceeded for p_pct of an average year."
Attribute VAPOUR_DENSITY.VB_ProcData.VB_Invoke_Func = " \n20"
    VAPOUR_DENSITY = SatxlCall("VAPOUR_DENSITY", Array(lat_deg, lon_deg, p_pct, alt_km, edition), _
        perCent:="--%")
End Function

Public Function ZONE_RAIN_RATE(zone As Variant, Optional p_pct As Variant) As Variant
Attribute ZONE_RAIN_RATE.VB_Description = "Rain rate exceeded for p_pct of the year, in a climate zone of ITU-R P.837-1 or of Crane."
Attribute ZONE_RAIN_RATE.VB_ProcData.VB_Invoke_Func = " \n20"
    ZONE_RAIN_RATE = SatxlCall("ZONE_RAIN_RATE", Array(zone, p_pct), perCent:="-%")
End Function
