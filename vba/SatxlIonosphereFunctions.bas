Attribute VB_Name = "SatxlIonosphereFunctions"
' Part of satxl. `satxl upgrade` replaces this module, which is generated from the catalogue.
Option Explicit

Public Function AURORAL_ABSORPTION(f_ghz As Variant, el_deg As Variant, p_pct As Variant) As Variant
Attribute AURORAL_ABSORPTION.VB_Description = "Absorption on a path through the auroral zone, exceeded for p_pct of the time."
Attribute AURORAL_ABSORPTION.VB_ProcData.VB_Invoke_Func = " \n20"
    AURORAL_ABSORPTION = SatxlCall("AURORAL_ABSORPTION", Array(f_ghz, el_deg, p_pct), perCent:="--%")
End Function

Public Function FARADAY_LOSS(rotation_deg As Variant, Optional basis As Variant) As Variant
Attribute FARADAY_LOSS.VB_Description = "Loss between two aligned linear antennas when the wave is rotated. At most 100 dB, in a null."
Attribute FARADAY_LOSS.VB_ProcData.VB_Invoke_Func = " \n20"
    FARADAY_LOSS = SatxlCall("FARADAY_LOSS", Array(rotation_deg, basis))
End Function

Public Function FARADAY_ROTATION(f_ghz As Variant, slant_tecu As Variant, _
        Optional field_ut As Variant) As Variant
Attribute FARADAY_ROTATION.VB_Description = "Angle through which the ionosphere turns a linear polarisation. It can be many turns."
Attribute FARADAY_ROTATION.VB_ProcData.VB_Invoke_Func = " \n20"
    FARADAY_ROTATION = SatxlCall("FARADAY_ROTATION", Array(f_ghz, slant_tecu, field_ut))
End Function

Public Function FARADAY_XPD(rotation_deg As Variant, Optional basis As Variant) As Variant
Attribute FARADAY_XPD.VB_Description = "XPD of a linear polarisation that is rotated: negative beyond 45 deg, and held within +/-100 dB."
Attribute FARADAY_XPD.VB_ProcData.VB_Invoke_Func = " \n20"
    FARADAY_XPD = SatxlCall("FARADAY_XPD", Array(rotation_deg, basis))
End Function

Public Function IONO_ABSORPTION(f_ghz As Variant, el_deg As Variant, _
        Optional zenith_db As Variant) As Variant
Attribute IONO_ABSORPTION.VB_Description = "Everyday ionospheric absorption at middle latitudes, one way."
Attribute IONO_ABSORPTION.VB_ProcData.VB_Invoke_Func = " \n20"
    IONO_ABSORPTION = SatxlCall("IONO_ABSORPTION", Array(f_ghz, el_deg, zenith_db))
End Function

Public Function IONO_DELAY(f_ghz As Variant, slant_tecu As Variant) As Variant
Attribute IONO_DELAY.VB_Description = "Group delay that the ionosphere adds, one way."
Attribute IONO_DELAY.VB_ProcData.VB_Invoke_Func = " \n20"
    IONO_DELAY = SatxlCall("IONO_DELAY", Array(f_ghz, slant_tecu))
End Function

Public Function IONO_DISPERSION(f_ghz As Variant, slant_tecu As Variant, _
        Optional bw_mhz As Variant) As Variant
Attribute IONO_DISPERSION.VB_Description = "How much later the lower edge of a band arrives than its upper edge, from the slope of the delay."
Attribute IONO_DISPERSION.VB_ProcData.VB_Invoke_Func = " \n20"
    IONO_DISPERSION = SatxlCall("IONO_DISPERSION", Array(f_ghz, slant_tecu, bw_mhz))
End Function

Public Function IONO_MIDLAT_FADE(f_ghz As Variant, p_pct As Variant) As Variant
Attribute IONO_MIDLAT_FADE.VB_Description = "Ionospheric scintillation fade at middle latitudes, exceeded for p_pct of the time."
Attribute IONO_MIDLAT_FADE.VB_ProcData.VB_Invoke_Func = " \n20"
    IONO_MIDLAT_FADE = SatxlCall("IONO_MIDLAT_FADE", Array(f_ghz, p_pct), perCent:="-%")
End Function

Public Function IONO_PHASE_ADVANCE(f_ghz As Variant, slant_tecu As Variant) As Variant
Attribute IONO_PHASE_ADVANCE.VB_Description = "Advance of the carrier's phase through the ionosphere, one way."
Attribute IONO_PHASE_ADVANCE.VB_ProcData.VB_Invoke_Func = " \n20"
    IONO_PHASE_ADVANCE = SatxlCall("IONO_PHASE_ADVANCE", Array(f_ghz, slant_tecu))
End Function

Public Function IONO_RANGE_ERROR(f_ghz As Variant, slant_tecu As Variant) As Variant
Attribute IONO_RANGE_ERROR.VB_Description = "How much longer the ionosphere makes a path seem to a ranging code, one way."
Attribute IONO_RANGE_ERROR.VB_ProcData.VB_Invoke_Func = " \n20"
    IONO_RANGE_ERROR = SatxlCall("IONO_RANGE_ERROR", Array(f_ghz, slant_tecu))
End Function

Public Function IONO_SCINT_FADE(s4_index As Variant, p_pct As Variant, _
        Optional model As Variant) As Variant
Attribute IONO_SCINT_FADE.VB_Description = "Fade below the mean power that is exceeded for p_pct of a spell of ionospheric scintillation."
Attribute IONO_SCINT_FADE.VB_ProcData.VB_Invoke_Func = " \n20"
    IONO_SCINT_FADE = SatxlCall("IONO_SCINT_FADE", Array(s4_index, p_pct, model), perCent:="-%")
End Function

Public Function IONO_SCINT_LOSS(s4_index As Variant) As Variant
Attribute IONO_SCINT_LOSS.VB_Description = "Allowance for ionospheric scintillation in a 3GPP budget: the peak-to-peak swing over sqrt2."
Attribute IONO_SCINT_LOSS.VB_ProcData.VB_Invoke_Func = " \n20"
    IONO_SCINT_LOSS = SatxlCall("IONO_SCINT_LOSS", Array(s4_index))
End Function

Public Function IONO_SCINT_PEAK(s4_index As Variant) As Variant
Attribute IONO_SCINT_PEAK.VB_Description = "Peak-to-peak swing of the signal in ionospheric scintillation."
Attribute IONO_SCINT_PEAK.VB_ProcData.VB_Invoke_Func = " \n20"
    IONO_SCINT_PEAK = SatxlCall("IONO_SCINT_PEAK", Array(s4_index))
End Function

Public Function IONO_SCINT_SCALE(s4_index As Variant, f_ghz As Variant, to_f_ghz As Variant) As Variant
Attribute IONO_SCINT_SCALE.VB_Description = "S4 at another frequency, as f to the power -1.5. It saturates at 1."
Attribute IONO_SCINT_SCALE.VB_ProcData.VB_Invoke_Func = " \n20"
    IONO_SCINT_SCALE = SatxlCall("IONO_SCINT_SCALE", Array(s4_index, f_ghz, to_f_ghz))
End Function

Public Function IONO_SCINT_SLANT(s4_index As Variant, el_deg As Variant) As Variant
Attribute IONO_SCINT_SLANT.VB_Description = "Unconfirmed model. S4 on a slant path from that at the zenith. It saturates at 1."
Attribute IONO_SCINT_SLANT.VB_ProcData.VB_Invoke_Func = " \n20"
    IONO_SCINT_SLANT = SatxlCall("IONO_SCINT_SLANT", Array(s4_index, el_deg))
End Function

Public Function POLAR_CAP_ABSORPTION(f_ghz As Variant, el_deg As Variant) As Variant
Attribute POLAR_CAP_ABSORPTION.VB_Description = "Absorption to allow for in a polar-cap event: ITU's one figure, for 30 deg, scaled as sec i / f^2."
Attribute POLAR_CAP_ABSORPTION.VB_ProcData.VB_Invoke_Func = " \n20"
    POLAR_CAP_ABSORPTION = SatxlCall("POLAR_CAP_ABSORPTION", Array(f_ghz, el_deg))
End Function

Public Function POLAR_CAP_EVENT(f_ghz As Variant, el_deg As Variant, day_pfu As Variant, _
        night_pfu As Variant, sun_el_deg As Variant) As Variant
Attribute POLAR_CAP_EVENT.VB_Description = "Polar-cap absorption for a flux of solar protons. Derived: D-RAP at 30 MHz, scaled as sec i / f^2."
Attribute POLAR_CAP_EVENT.VB_ProcData.VB_Invoke_Func = " \n20"
    POLAR_CAP_EVENT = SatxlCall("POLAR_CAP_EVENT", Array(f_ghz, el_deg, day_pfu, night_pfu, sun_el_deg))
End Function

Public Function SLANT_TEC(vertical_tecu As Variant, el_deg As Variant, _
        Optional shell_km As Variant) As Variant
Attribute SLANT_TEC.VB_Description = "Electron content along a slant path through the whole ionosphere. 1 TECU is 1e16 electrons/m^2."
Attribute SLANT_TEC.VB_ProcData.VB_Invoke_Func = " \n20"
    SLANT_TEC = SatxlCall("SLANT_TEC", Array(vertical_tecu, el_deg, shell_km))
End Function
