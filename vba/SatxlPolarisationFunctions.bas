Attribute VB_Name = "SatxlPolarisationFunctions"
' Part of satxl. `satxl upgrade` replaces this module, which is generated from the catalogue.
Option Explicit

Public Function XPD(atten_db As Variant, f_ghz As Variant, el_deg As Variant, p_pct As Variant, _
        Optional pol As Variant, Optional model As Variant) As Variant
Attribute XPD.VB_Description = "Cross-polar discrimination in rain and ice, not exceeded for p_pct of the year. 100 dB with no fade."
Attribute XPD.VB_ProcData.VB_Invoke_Func = " \n20"
    XPD = SatxlCall("XPD", Array(atten_db, f_ghz, el_deg, p_pct, pol, model), perCent:="---%")
End Function

Public Function XPD_CN_LOSS(cn_db As Variant, xpd_db As Variant, _
        Optional compensation_db As Variant) As Variant
Attribute XPD_CN_LOSS.VB_Description = "How far C/N falls when a like carrier on the other polarisation leaks in, with or without a canceller."
Attribute XPD_CN_LOSS.VB_ProcData.VB_Invoke_Func = " \n20"
    XPD_CN_LOSS = SatxlCall("XPD_CN_LOSS", Array(cn_db, xpd_db, compensation_db))
End Function

Public Function XPD_ICE_LOSS(xpd_db As Variant, p_pct As Variant) As Variant
Attribute XPD_ICE_LOSS.VB_Description = "What ice crystals take from an XPD in rain alone: from 15 % of it at 1 % to nothing at 0.001 %."
Attribute XPD_ICE_LOSS.VB_ProcData.VB_Invoke_Func = " \n20"
    XPD_ICE_LOSS = SatxlCall("XPD_ICE_LOSS", Array(xpd_db, p_pct), perCent:="-%")
End Function

Public Function XPD_SCALE(xpd_db As Variant, f_ghz As Variant, to_f_ghz As Variant, Optional pol As Variant, _
        Optional to_pol As Variant) As Variant
Attribute XPD_SCALE.VB_Description = "XPD carried to another frequency and polarisation, on the same path and for the same percentage."
Attribute XPD_SCALE.VB_ProcData.VB_Invoke_Func = " \n20"
    XPD_SCALE = SatxlCall("XPD_SCALE", Array(xpd_db, f_ghz, to_f_ghz, pol, to_pol))
End Function

Public Function XPD_TERMS(atten_db As Variant, f_ghz As Variant, el_deg As Variant, p_pct As Variant, _
        Optional pol As Variant, Optional model As Variant) As Variant
Attribute XPD_TERMS.VB_Description = "XPD in rain alone, the loss to ice, and the XPD with both, side by side."
Attribute XPD_TERMS.VB_ProcData.VB_Invoke_Func = " \n20"
    XPD_TERMS = SatxlCall("XPD_TERMS", Array(atten_db, f_ghz, el_deg, p_pct, pol, model), perCent:="---%")
End Function
