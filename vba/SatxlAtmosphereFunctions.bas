Attribute VB_Name = "SatxlAtmosphereFunctions"
' Part of satxl. `satxl upgrade` replaces this module, which is generated from the catalogue.
Option Explicit

Public Function CLOUD_ATTEN(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, el_deg As Variant, _
        p_pct As Variant, Optional edition As Variant) As Variant
Attribute CLOUD_ATTEN.VB_Description = "Attenuation by clouds, exceeded for p_pct of an average year."
Attribute CLOUD_ATTEN.VB_ProcData.VB_Invoke_Func = " \n20"
    CLOUD_ATTEN = SatxlCall("CLOUD_ATTEN", Array(lat_deg, lon_deg, f_ghz, el_deg, p_pct, edition), _
        perCent:="----%")
End Function

Public Function CLOUD_ATTEN_LOGNORMAL(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, _
        el_deg As Variant, p_pct As Variant, Optional edition As Variant, Optional log_mean As Variant, _
        Optional log_sigma As Variant, Optional cloudy_pct As Variant) As Variant
Attribute CLOUD_ATTEN_LOGNORMAL.VB_Description = "Attenuation by clouds, from a log-normal fit to the statistics of their water."
Attribute CLOUD_ATTEN_LOGNORMAL.VB_ProcData.VB_Invoke_Func = " \n20"
    CLOUD_ATTEN_LOGNORMAL = SatxlCall("CLOUD_ATTEN_LOGNORMAL", Array(lat_deg, lon_deg, f_ghz, el_deg, p_pct, _
        edition, log_mean, log_sigma, cloudy_pct), perCent:="----%---%")
End Function

Public Function CLOUD_COEFFICIENT(f_ghz As Variant, Optional temp_c As Variant) As Variant
Attribute CLOUD_COEFFICIENT.VB_Description = "Attenuation for each kilometre of cloud or fog that holds 1 g/m^3 of liquid water."
Attribute CLOUD_COEFFICIENT.VB_ProcData.VB_Invoke_Func = " \n20"
    CLOUD_COEFFICIENT = SatxlCall("CLOUD_COEFFICIENT", Array(f_ghz, temp_c))
End Function

Public Function FOG_ATTEN(f_ghz As Variant, el_deg As Variant, visibility_km As Variant, _
        depth_km As Variant, Optional temp_c As Variant, Optional model As Variant) As Variant
Attribute FOG_ATTEN.VB_Description = "Attenuation through a layer of fog that lies on the station."
Attribute FOG_ATTEN.VB_ProcData.VB_Invoke_Func = " \n20"
    FOG_ATTEN = SatxlCall("FOG_ATTEN", Array(f_ghz, el_deg, visibility_km, depth_km, temp_c, model))
End Function

Public Function FOG_WATER(visibility_km As Variant) As Variant
Attribute FOG_WATER.VB_Description = "Liquid water in a fog, from the visibility."
Attribute FOG_WATER.VB_ProcData.VB_Invoke_Func = " \n20"
    FOG_WATER = SatxlCall("FOG_WATER", Array(visibility_km))
End Function

Public Function GAS_ATTEN(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, el_deg As Variant, _
        p_pct As Variant, Optional alt_km As Variant, Optional edition As Variant) As Variant
Attribute GAS_ATTEN.VB_Description = "Attenuation by oxygen and water vapour, exceeded for p_pct of an average year."
Attribute GAS_ATTEN.VB_ProcData.VB_Invoke_Func = " \n20"
    GAS_ATTEN = SatxlCall("GAS_ATTEN", Array(lat_deg, lon_deg, f_ghz, el_deg, p_pct, alt_km, edition), _
        perCent:="----%")
End Function

Public Function GAS_ATTEN_LINE_BY_LINE(f_ghz As Variant, el_deg As Variant, Optional alt_km As Variant, _
        Optional top_km As Variant, Optional atmosphere As Variant, _
        Optional vapour_gm3 As Variant) As Variant
Attribute GAS_ATTEN_LINE_BY_LINE.VB_Description = "Attenuation by oxygen and water vapour, traced layer by layer through a reference atmosphere."
Attribute GAS_ATTEN_LINE_BY_LINE.VB_ProcData.VB_Invoke_Func = " \n20"
    GAS_ATTEN_LINE_BY_LINE = SatxlCall("GAS_ATTEN_LINE_BY_LINE", Array(f_ghz, el_deg, alt_km, top_km, _
        atmosphere, vapour_gm3))
End Function

Public Function GAS_ATTEN_WEATHER(f_ghz As Variant, el_deg As Variant, temp_c As Variant, _
        humidity_pct As Variant, pressure_hpa As Variant, Optional vapour_kgm2 As Variant, _
        Optional alt_km As Variant, Optional edition As Variant) As Variant
Attribute GAS_ATTEN_WEATHER.VB_Description = "Attenuation by oxygen and water vapour, from the weather measured at the station."
Attribute GAS_ATTEN_WEATHER.VB_ProcData.VB_Invoke_Func = " \n20"
    GAS_ATTEN_WEATHER = SatxlCall("GAS_ATTEN_WEATHER", Array(f_ghz, el_deg, temp_c, humidity_pct, _
        pressure_hpa, vapour_kgm2, alt_km, edition), perCent:="---%")
End Function

Public Function GAS_FROM_ZENITH(zenith_db As Variant, el_deg As Variant) As Variant
Attribute GAS_FROM_ZENITH.VB_Description = "Gas attenuation on a slant path from that at the zenith, by the cosecant of the elevation."
Attribute GAS_FROM_ZENITH.VB_ProcData.VB_Invoke_Func = " \n20"
    GAS_FROM_ZENITH = SatxlCall("GAS_FROM_ZENITH", Array(zenith_db, el_deg))
End Function

Public Function GAS_SPECIFIC_ATTEN(f_ghz As Variant, Optional temp_c As Variant, _
        Optional vapour_gm3 As Variant, Optional pressure_hpa As Variant) As Variant
Attribute GAS_SPECIFIC_ATTEN.VB_Description = "Attenuation for each kilometre of air: oxygen, water vapour and their sum, side by side."
Attribute GAS_SPECIFIC_ATTEN.VB_ProcData.VB_Invoke_Func = " \n20"
    GAS_SPECIFIC_ATTEN = SatxlCall("GAS_SPECIFIC_ATTEN", Array(f_ghz, temp_c, vapour_gm3, pressure_hpa))
End Function

Public Function LOW_ANGLE_FADE(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, el_deg As Variant, _
        p_pct As Variant, dish_m As Variant, gradient_pct As Variant, Optional efficiency As Variant, _
        Optional water_fraction As Variant, Optional alt_km As Variant, _
        Optional period As Variant) As Variant
Attribute LOW_ANGLE_FADE.VB_Description = "Fade by scintillation, multipath and beam spreading at any elevation, those below 5 deg included."
Attribute LOW_ANGLE_FADE.VB_ProcData.VB_Invoke_Func = " \n20"
    LOW_ANGLE_FADE = SatxlCall("LOW_ANGLE_FADE", Array(lat_deg, lon_deg, f_ghz, el_deg, p_pct, dish_m, _
        gradient_pct, efficiency, water_fraction, alt_km, period), perCent:="----%-%")
End Function

Public Function SCINT_FADE(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, el_deg As Variant, _
        p_pct As Variant, dish_m As Variant, Optional efficiency As Variant) As Variant
Attribute SCINT_FADE.VB_Description = "Tropospheric scintillation fade exceeded for p_pct of an average year."
Attribute SCINT_FADE.VB_ProcData.VB_Invoke_Func = " \n20"
    SCINT_FADE = SatxlCall("SCINT_FADE", Array(lat_deg, lon_deg, f_ghz, el_deg, p_pct, dish_m, efficiency), _
        perCent:="----%")
End Function

Public Function SCINT_FADE_WEATHER(f_ghz As Variant, el_deg As Variant, p_pct As Variant, dish_m As Variant, _
        temp_c As Variant, humidity_pct As Variant, Optional efficiency As Variant, _
        Optional pressure_hpa As Variant) As Variant
Attribute SCINT_FADE_WEATHER.VB_Description = "Tropospheric scintillation fade from the mean temperature and humidity of a month or longer."
Attribute SCINT_FADE_WEATHER.VB_ProcData.VB_Invoke_Func = " \n20"
    SCINT_FADE_WEATHER = SatxlCall("SCINT_FADE_WEATHER", Array(f_ghz, el_deg, p_pct, dish_m, temp_c, _
        humidity_pct, efficiency, pressure_hpa), perCent:="--%--%")
End Function

Public Function TOTAL_ATTEN(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, el_deg As Variant, _
        p_pct As Variant, dish_m As Variant, Optional efficiency As Variant, Optional pol As Variant, _
        Optional alt_km As Variant, Optional r001_mmh As Variant, Optional edition As Variant) As Variant
Attribute TOTAL_ATTEN.VB_Description = "Attenuation by rain, gas, cloud and scintillation together, exceeded for p_pct of an average year."
Attribute TOTAL_ATTEN.VB_ProcData.VB_Invoke_Func = " \n20"
    TOTAL_ATTEN = SatxlCall("TOTAL_ATTEN", Array(lat_deg, lon_deg, f_ghz, el_deg, p_pct, dish_m, efficiency, _
        pol, alt_km, r001_mmh, edition), perCent:="----%")
End Function

Public Function TOTAL_ATTEN_TERMS(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, _
        el_deg As Variant, p_pct As Variant, dish_m As Variant, Optional efficiency As Variant, _
        Optional pol As Variant, Optional alt_km As Variant, Optional r001_mmh As Variant, _
        Optional edition As Variant) As Variant
Attribute TOTAL_ATTEN_TERMS.VB_Description = "The terms of TOTAL_ATTEN side by side: gas, cloud, rain, scintillation and the total."
Attribute TOTAL_ATTEN_TERMS.VB_ProcData.VB_Invoke_Func = " \n20"
    TOTAL_ATTEN_TERMS = SatxlCall("TOTAL_ATTEN_TERMS", Array(lat_deg, lon_deg, f_ghz, el_deg, p_pct, dish_m, _
        efficiency, pol, alt_km, r001_mmh, edition), perCent:="----%")
End Function

Public Function TOTAL_OUTAGE(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, el_deg As Variant, _
        atten_db As Variant, dish_m As Variant, Optional efficiency As Variant, Optional pol As Variant, _
        Optional alt_km As Variant, Optional r001_mmh As Variant, Optional edition As Variant) As Variant
Attribute TOTAL_OUTAGE.VB_Description = "Percentage of an average year for which total attenuation exceeds atten_db: TOTAL_ATTEN in reverse."
Attribute TOTAL_OUTAGE.VB_ProcData.VB_Invoke_Func = " \n20"
    TOTAL_OUTAGE = SatxlCall("TOTAL_OUTAGE", Array(lat_deg, lon_deg, f_ghz, el_deg, atten_db, dish_m, _
        efficiency, pol, alt_km, r001_mmh, edition))
End Function
