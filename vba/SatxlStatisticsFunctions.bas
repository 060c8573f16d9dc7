Attribute VB_Name = "SatxlStatisticsFunctions"
' Part of satxl. `satxl upgrade` replaces this module, which is generated from the catalogue.
Option Explicit

Public Function ANNUAL_PCT(month_pct As Variant, Optional ratio_q1 As Variant, _
        Optional beta As Variant) As Variant
Attribute ANNUAL_PCT.VB_Description = "Percentage of the average year for which a fade is exceeded, from that of the worst month."
Attribute ANNUAL_PCT.VB_ProcData.VB_Invoke_Func = " \n20"
    ANNUAL_PCT = SatxlCall("ANNUAL_PCT", Array(month_pct, ratio_q1, beta), perCent:="%")
End Function

Public Function EQUIPROBABLE(rates_mmh As Variant, fades_db As Variant, p_pct As Variant) As Variant
Attribute EQUIPROBABLE.VB_Description = "Rain rate and fade that are each reached for p_pct of two measured series, side by side."
Attribute EQUIPROBABLE.VB_ProcData.VB_Invoke_Func = " \n20"
    EQUIPROBABLE = SatxlCall("EQUIPROBABLE", Array(rates_mmh, fades_db, p_pct), perCent:="--%")
End Function

Public Function EQUIPROBABLE_ATTEN(rates_mmh As Variant, fades_db As Variant, _
        rain_mmh As Variant) As Variant
Attribute EQUIPROBABLE_ATTEN.VB_Description = "Fade that is reached as often as a given rain rate, from two measured series."
Attribute EQUIPROBABLE_ATTEN.VB_ProcData.VB_Invoke_Func = " \n20"
    EQUIPROBABLE_ATTEN = SatxlCall("EQUIPROBABLE_ATTEN", Array(rates_mmh, fades_db, rain_mmh))
End Function

Public Function FADE_DURATION(atten_db As Variant, f_ghz As Variant, el_deg As Variant, p_pct As Variant, _
        duration_s As Variant) As Variant
Attribute FADE_DURATION.VB_Description = "Fades deeper than atten_db and longer than duration_s: how many a year, their time, their shares."
Attribute FADE_DURATION.VB_ProcData.VB_Invoke_Func = " \n20"
    FADE_DURATION = SatxlCall("FADE_DURATION", Array(atten_db, f_ghz, el_deg, p_pct, duration_s), _
        perCent:="---%")
End Function

Public Function FADE_SLOPE(atten_db As Variant, slope_dbs As Variant, cutoff_hz As Variant, _
        interval_s As Variant, Optional climate_factor As Variant, Optional model As Variant) As Variant
Attribute FADE_SLOPE.VB_Description = "How often a rain fade at a given depth changes faster than slope_dbs, and the spread of its slope."
Attribute FADE_SLOPE.VB_ProcData.VB_Invoke_Func = " \n20"
    FADE_SLOPE = SatxlCall("FADE_SLOPE", Array(atten_db, slope_dbs, cutoff_hz, interval_s, climate_factor, _
        model))
End Function

Public Function RAIN_AGREEMENT(atten_db As Variant, atten2_db As Variant, atten3_db As Variant) As Variant
Attribute RAIN_AGREEMENT.VB_Description = "Mean of three rain predictions, their spread, and whether it is 40 % or less, side by side."
Attribute RAIN_AGREEMENT.VB_ProcData.VB_Invoke_Func = " \n20"
    RAIN_AGREEMENT = SatxlCall("RAIN_AGREEMENT", Array(atten_db, atten2_db, atten3_db))
End Function

Public Function RAIN_SCALE(atten_db As Variant, f_ghz As Variant, to_f_ghz As Variant, _
        Optional model As Variant) As Variant
Attribute RAIN_SCALE.VB_Description = "Rain attenuation at another frequency, on the same path and for the same percentage of time."
Attribute RAIN_SCALE.VB_ProcData.VB_Invoke_Func = " \n20"
    RAIN_SCALE = SatxlCall("RAIN_SCALE", Array(atten_db, f_ghz, to_f_ghz, model))
End Function

Public Function RAIN_SCALE_AT_RISK(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, _
        el_deg As Variant, atten_db As Variant, to_f_ghz As Variant, risk_pct As Variant, _
        Optional pol As Variant, Optional alt_km As Variant, Optional r001_mmh As Variant) As Variant
Attribute RAIN_SCALE_AT_RISK.VB_Description = "Rain fade at a higher frequency, at the moment of a measured one, that is exceeded with a given risk."
Attribute RAIN_SCALE_AT_RISK.VB_ProcData.VB_Invoke_Func = " \n20"
    RAIN_SCALE_AT_RISK = SatxlCall("RAIN_SCALE_AT_RISK", Array(lat_deg, lon_deg, f_ghz, el_deg, atten_db, _
        to_f_ghz, risk_pct, pol, alt_km, r001_mmh), perCent:="------%")
End Function

Public Function RAIN_SCALE_ELEVATION(atten_db As Variant, el_deg As Variant, _
        to_el_deg As Variant) As Variant
Attribute RAIN_SCALE_ELEVATION.VB_Description = "Rain attenuation at another elevation from the same site, by the cosecant law."
Attribute RAIN_SCALE_ELEVATION.VB_ProcData.VB_Invoke_Func = " \n20"
    RAIN_SCALE_ELEVATION = SatxlCall("RAIN_SCALE_ELEVATION", Array(atten_db, el_deg, to_el_deg))
End Function

Public Function RAIN_SCALE_RISK(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, el_deg As Variant, _
        atten_db As Variant, to_f_ghz As Variant, to_atten_db As Variant, Optional pol As Variant, _
        Optional alt_km As Variant, Optional r001_mmh As Variant) As Variant
Attribute RAIN_SCALE_RISK.VB_Description = "Chance that the rain fade at a higher frequency exceeds to_atten_db, given the fade at a lower one."
Attribute RAIN_SCALE_RISK.VB_ProcData.VB_Invoke_Func = " \n20"
    RAIN_SCALE_RISK = SatxlCall("RAIN_SCALE_RISK", Array(lat_deg, lon_deg, f_ghz, el_deg, atten_db, _
        to_f_ghz, to_atten_db, pol, alt_km, r001_mmh))
End Function

Public Function RAIN_UNCERTAINTY(atten_db As Variant, Optional error_pct As Variant) As Variant
Attribute RAIN_UNCERTAINTY.VB_Description = "A predicted rain fade less and plus the error of the best models, 35 to 40 %, side by side."
Attribute RAIN_UNCERTAINTY.VB_ProcData.VB_Invoke_Func = " \n20"
    RAIN_UNCERTAINTY = SatxlCall("RAIN_UNCERTAINTY", Array(atten_db, error_pct), perCent:="-%")
End Function

Public Function WORST_MONTH_PCT(p_pct As Variant, Optional ratio_q1 As Variant, _
        Optional beta As Variant) As Variant
Attribute WORST_MONTH_PCT.VB_Description = "Percentage of the worst month for which a fade is exceeded, from that of the average year."
Attribute WORST_MONTH_PCT.VB_ProcData.VB_Invoke_Func = " \n20"
    WORST_MONTH_PCT = SatxlCall("WORST_MONTH_PCT", Array(p_pct, ratio_q1, beta), perCent:="%")
End Function

Public Function YEARLY_PCT_AT_RISK(p_pct As Variant, risk_pct As Variant, _
        climatic_ratio As Variant) As Variant
Attribute YEARLY_PCT_AT_RISK.VB_Description = "Outage in a bad year, where an average year has p_pct. A risk of 10 gives the one year in ten."
Attribute YEARLY_PCT_AT_RISK.VB_ProcData.VB_Invoke_Func = " \n20"
    YEARLY_PCT_AT_RISK = SatxlCall("YEARLY_PCT_AT_RISK", Array(p_pct, risk_pct, climatic_ratio), _
        perCent:="%%")
End Function

Public Function YEARLY_RISK(p_pct As Variant, year_pct As Variant, climatic_ratio As Variant) As Variant
Attribute YEARLY_RISK.VB_Description = "Chance that a fade exceeded for p_pct of an average year is exceeded for over year_pct of one year."
Attribute YEARLY_RISK.VB_ProcData.VB_Invoke_Func = " \n20"
    YEARLY_RISK = SatxlCall("YEARLY_RISK", Array(p_pct, year_pct, climatic_ratio), perCent:="%%")
End Function
