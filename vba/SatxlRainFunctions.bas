Attribute VB_Name = "SatxlRainFunctions"
' Part of satxl. `satxl upgrade` replaces this module, which is generated from the catalogue.
Option Explicit

Public Function MELTING_LAYER_ATTEN(f_ghz As Variant, el_deg As Variant, rain_mmh As Variant, _
        Optional pol As Variant, Optional model As Variant) As Variant
Attribute MELTING_LAYER_ATTEN.VB_Description = "What melting snow adds to the fade in light, widespread rain. Derived: not a published model."
Attribute MELTING_LAYER_ATTEN.VB_ProcData.VB_Invoke_Func = " \n20"
    MELTING_LAYER_ATTEN = SatxlCall("MELTING_LAYER_ATTEN", Array(f_ghz, el_deg, rain_mmh, pol, model))
End Function

Public Function RADOME_FILM(rain_mmh As Variant, radome_m As Variant, _
        Optional temp_c As Variant) As Variant
Attribute RADOME_FILM.VB_Description = "Thickness of the film of rain water that runs off a spherical radome."
Attribute RADOME_FILM.VB_ProcData.VB_Invoke_Func = " \n20"
    RADOME_FILM = SatxlCall("RADOME_FILM", Array(rain_mmh, radome_m, temp_c))
End Function

Public Function RAIN_ALPHA(f_ghz As Variant, el_deg As Variant, Optional pol As Variant, _
        Optional coefficients As Variant) As Variant
Attribute RAIN_ALPHA.VB_Description = "Exponent alpha of the specific attenuation of rain, k R^alpha."
Attribute RAIN_ALPHA.VB_ProcData.VB_Invoke_Func = " \n20"
    RAIN_ALPHA = SatxlCall("RAIN_ALPHA", Array(f_ghz, el_deg, pol, coefficients))
End Function

Public Function RAIN_ATTEN(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, el_deg As Variant, _
        p_pct As Variant, Optional pol As Variant, Optional alt_km As Variant, Optional r001_mmh As Variant, _
        Optional rain_height_km As Variant, Optional model As Variant, Optional zone As Variant, _
        Optional coefficients As Variant, Optional k As Variant, Optional alpha As Variant, _
        Optional rain_mmh As Variant) As Variant
Attribute RAIN_ATTEN.VB_Description = "Rain attenuation exceeded for p_pct of an average year."
Attribute RAIN_ATTEN.VB_ProcData.VB_Invoke_Func = " \n20"
    RAIN_ATTEN = SatxlCall("RAIN_ATTEN", Array(lat_deg, lon_deg, f_ghz, el_deg, p_pct, pol, alt_km, _
        r001_mmh, rain_height_km, model, zone, coefficients, k, alpha, rain_mmh), perCent:="----%")
End Function

Public Function RAIN_ATTEN_PROBABILITY(lat_deg As Variant, lon_deg As Variant, el_deg As Variant, _
        Optional alt_km As Variant, Optional rain_height_km As Variant, _
        Optional rain_pct As Variant) As Variant
Attribute RAIN_ATTEN_PROBABILITY.VB_Description = "Percentage of an average year for which there is rain anywhere on the path. 0 above the rain."
Attribute RAIN_ATTEN_PROBABILITY.VB_ProcData.VB_Invoke_Func = " \n20"
    RAIN_ATTEN_PROBABILITY = SatxlCall("RAIN_ATTEN_PROBABILITY", Array(lat_deg, lon_deg, el_deg, alt_km, _
        rain_height_km, rain_pct), perCent:="-----%")
End Function

Public Function RAIN_ATTEN_QV(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, el_deg As Variant, _
        p_pct As Variant, Optional pol As Variant, Optional alt_km As Variant, _
        Optional r001_mmh As Variant) As Variant
Attribute RAIN_ATTEN_QV.VB_Description = "Unconfirmed model. Rain attenuation in Q/V band as the mean of DAH, ExCell and P.618, with a caution if they disagree."
Attribute RAIN_ATTEN_QV.VB_ProcData.VB_Invoke_Func = " \n20"
    RAIN_ATTEN_QV = SatxlCall("RAIN_ATTEN_QV", Array(lat_deg, lon_deg, f_ghz, el_deg, p_pct, pol, alt_km, _
        r001_mmh), perCent:="----%")
End Function

Public Function RAIN_K(f_ghz As Variant, el_deg As Variant, Optional pol As Variant, _
        Optional coefficients As Variant) As Variant
Attribute RAIN_K.VB_Description = "Coefficient k of the specific attenuation of rain, k R^alpha."
Attribute RAIN_K.VB_ProcData.VB_Invoke_Func = " \n20"
    RAIN_K = SatxlCall("RAIN_K", Array(f_ghz, el_deg, pol, coefficients))
End Function

Public Function RAIN_MODELS() As Variant
Attribute RAIN_MODELS.VB_Description = "Every model of RAIN_ATTEN, with its source, its standing, its range and what it works from."
Attribute RAIN_MODELS.VB_ProcData.VB_Invoke_Func = " \n20"
    RAIN_MODELS = SatxlCall("RAIN_MODELS", Empty)
End Function

Public Function RAIN_OUTAGE(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, el_deg As Variant, _
        atten_db As Variant, Optional pol As Variant, Optional alt_km As Variant, _
        Optional r001_mmh As Variant, Optional rain_height_km As Variant, Optional model As Variant, _
        Optional zone As Variant, Optional coefficients As Variant, Optional k As Variant, _
        Optional alpha As Variant) As Variant
Attribute RAIN_OUTAGE.VB_Description = "Percentage of an average year for which rain attenuation exceeds atten_db: RAIN_ATTEN in reverse."
Attribute RAIN_OUTAGE.VB_ProcData.VB_Invoke_Func = " \n20"
    RAIN_OUTAGE = SatxlCall("RAIN_OUTAGE", Array(lat_deg, lon_deg, f_ghz, el_deg, atten_db, pol, alt_km, _
        r001_mmh, rain_height_km, model, zone, coefficients, k, alpha))
End Function

Public Function RAIN_SPECIFIC_ATTEN(f_ghz As Variant, el_deg As Variant, rain_mmh As Variant, _
        Optional pol As Variant, Optional coefficients As Variant) As Variant
Attribute RAIN_SPECIFIC_ATTEN.VB_Description = "Attenuation for each kilometre of rain that falls at a given rate."
Attribute RAIN_SPECIFIC_ATTEN.VB_ProcData.VB_Invoke_Func = " \n20"
    RAIN_SPECIFIC_ATTEN = SatxlCall("RAIN_SPECIFIC_ATTEN", Array(f_ghz, el_deg, rain_mmh, pol, _
        coefficients))
End Function

Public Function WATER_FILM_LOSS(f_ghz As Variant, film_mm As Variant, _
        Optional temp_c As Variant) As Variant
Attribute WATER_FILM_LOSS.VB_Description = "Loss through an unbroken film of water, reflection included."
Attribute WATER_FILM_LOSS.VB_ProcData.VB_Invoke_Func = " \n20"
    WATER_FILM_LOSS = SatxlCall("WATER_FILM_LOSS", Array(f_ghz, film_mm, temp_c))
End Function

Public Function WET_ANTENNA_ACTS(atten_db As Variant, beacon As Variant, _
        Optional basis As Variant) As Variant
Attribute WET_ANTENNA_ACTS.VB_Description = "Unconfirmed model. Wet-antenna loss of the ACTS propagation terminals: WET_ANTENNA_FIT with their coefficients."
Attribute WET_ANTENNA_ACTS.VB_ProcData.VB_Invoke_Func = " \n20"
    WET_ANTENNA_ACTS = SatxlCall("WET_ANTENNA_ACTS", Array(atten_db, beacon, basis))
End Function

Public Function WET_ANTENNA_FIT(atten_db As Variant, limit_db As Variant, growth_per_db As Variant, _
        Optional basis As Variant) As Variant
Attribute WET_ANTENNA_FIT.VB_Description = "Wet-antenna loss from the fade, by C (1 - exp(-d A)) fitted to your antenna. 0 with no fade."
Attribute WET_ANTENNA_FIT.VB_ProcData.VB_Invoke_Func = " \n20"
    WET_ANTENNA_FIT = SatxlCall("WET_ANTENNA_FIT", Array(atten_db, limit_db, growth_per_db, basis))
End Function

Public Function WET_ANTENNA_LOSS(f_ghz As Variant, rain_mmh As Variant, Optional temp_c As Variant, _
        Optional model As Variant) As Variant
Attribute WET_ANTENNA_LOSS.VB_Description = "Loss that rain adds on an antenna's flat cover or feed window, from the rain rate."
Attribute WET_ANTENNA_LOSS.VB_ProcData.VB_Invoke_Func = " \n20"
    WET_ANTENNA_LOSS = SatxlCall("WET_ANTENNA_LOSS", Array(f_ghz, rain_mmh, temp_c, model))
End Function

Public Function WET_RADOME_LOSS(f_ghz As Variant, rain_mmh As Variant, radome_m As Variant, _
        Optional temp_c As Variant) As Variant
Attribute WET_RADOME_LOSS.VB_Description = "Loss that rain adds on a spherical radome that wets evenly. A water-repellent one loses much less."
Attribute WET_RADOME_LOSS.VB_ProcData.VB_Invoke_Func = " \n20"
    WET_RADOME_LOSS = SatxlCall("WET_RADOME_LOSS", Array(f_ghz, rain_mmh, radome_m, temp_c))
End Function
