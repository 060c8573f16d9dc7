Attribute VB_Name = "SatxlLinkFunctions"
' Part of satxl. `satxl upgrade` replaces this module, which is generated from the catalogue.
Option Explicit

Public Function COMBINE_DB(ParamArray ratio_db() As Variant) As Variant
Attribute COMBINE_DB.VB_Description = "Overall C/(N+I) of several C/N and C/I terms. In a sheet, every cell of every range is a term."
Attribute COMBINE_DB.VB_ProcData.VB_Invoke_Func = " \n20"
    Dim satxlRepeated As Variant
    satxlRepeated = ratio_db
    COMBINE_DB = SatxlCall("COMBINE_DB", Empty, satxlRepeated)
End Function

Public Function COMBINE_EACH_DB(first_db As Variant, second_db As Variant, Optional third_db As Variant, _
        Optional fourth_db As Variant) As Variant
Attribute COMBINE_EACH_DB.VB_Description = "COMBINE_DB element by element, so that columns of terms give a column of results."
Attribute COMBINE_EACH_DB.VB_ProcData.VB_Invoke_Func = " \n20"
    COMBINE_EACH_DB = SatxlCall("COMBINE_EACH_DB", Array(first_db, second_db, third_db, fourth_db))
End Function

Public Function C_OVER_N(eirp_dbw As Variant, gt_dbk As Variant, loss_db As Variant, _
        bw_mhz As Variant) As Variant
Attribute C_OVER_N.VB_Description = "Carrier-to-noise ratio of one hop."
Attribute C_OVER_N.VB_ProcData.VB_Invoke_Func = " \n20"
    C_OVER_N = SatxlCall("C_OVER_N", Array(eirp_dbw, gt_dbk, loss_db, bw_mhz))
End Function

Public Function C_OVER_N0(eirp_dbw As Variant, gt_dbk As Variant, loss_db As Variant) As Variant
Attribute C_OVER_N0.VB_Description = "Ratio of carrier power to noise density."
Attribute C_OVER_N0.VB_ProcData.VB_Invoke_Func = " \n20"
    C_OVER_N0 = SatxlCall("C_OVER_N0", Array(eirp_dbw, gt_dbk, loss_db))
End Function

Public Function EB_OVER_N0(cn_db As Variant, bw_mhz As Variant, rate_mbps As Variant) As Variant
Attribute EB_OVER_N0.VB_Description = "Eb/N0, the energy of an information bit over the noise density, from C/N."
Attribute EB_OVER_N0.VB_ProcData.VB_Invoke_Func = " \n20"
    EB_OVER_N0 = SatxlCall("EB_OVER_N0", Array(cn_db, bw_mhz, rate_mbps))
End Function

Public Function EIRP(power_w As Variant, gain_dbi As Variant, Optional loss_db As Variant) As Variant
Attribute EIRP.VB_Description = "Equivalent isotropically radiated power, from watts and antenna gain."
Attribute EIRP.VB_ProcData.VB_Invoke_Func = " \n20"
    EIRP = SatxlCall("EIRP", Array(power_w, gain_dbi, loss_db))
End Function

Public Function ES_OVER_N0(cn_db As Variant, bw_mhz As Variant, symbol_rate_msps As Variant) As Variant
Attribute ES_OVER_N0.VB_Description = "Es/N0, the energy of a symbol over the noise density, from C/N."
Attribute ES_OVER_N0.VB_ProcData.VB_Invoke_Func = " \n20"
    ES_OVER_N0 = SatxlCall("ES_OVER_N0", Array(cn_db, bw_mhz, symbol_rate_msps))
End Function

Public Function FSPL(range_km As Variant, f_ghz As Variant) As Variant
Attribute FSPL.VB_Description = "Free-space path loss between isotropic antennas."
Attribute FSPL.VB_ProcData.VB_Invoke_Func = " \n20"
    FSPL = SatxlCall("FSPL", Array(range_km, f_ghz))
End Function

Public Function REMOVE_DB(total_db As Variant, part_db As Variant) As Variant
Attribute REMOVE_DB.VB_Description = "The C/N that the rest of a link needs, to reach a total beside a known term. Undoes COMBINE_DB."
Attribute REMOVE_DB.VB_ProcData.VB_Invoke_Func = " \n20"
    REMOVE_DB = SatxlCall("REMOVE_DB", Array(total_db, part_db))
End Function

Public Function REQUIRED_CN(ebn0_db As Variant, bw_mhz As Variant, rate_mbps As Variant) As Variant
Attribute REQUIRED_CN.VB_Description = "The C/N that gives an Eb/N0. It also serves for an Es/N0, with the symbol rate as the rate."
Attribute REQUIRED_CN.VB_ProcData.VB_Invoke_Func = " \n20"
    REQUIRED_CN = SatxlCall("REQUIRED_CN", Array(ebn0_db, bw_mhz, rate_mbps))
End Function
