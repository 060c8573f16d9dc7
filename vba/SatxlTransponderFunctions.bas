Attribute VB_Name = "SatxlTransponderFunctions"
' Part of satxl. `satxl upgrade` replaces this module, which is generated from the catalogue.
Option Explicit

Public Function AMPLIFIER_CIM(obo_db As Variant, carriers As Variant, Optional amplifier As Variant, _
        Optional modcod As Variant) As Variant
Attribute AMPLIFIER_CIM.VB_Description = "C/IM of the middle carrier in an HPA or BUC, from its type and back-off. 100 stands for none."
Attribute AMPLIFIER_CIM.VB_ProcData.VB_Invoke_Func = " \n20"
    AMPLIFIER_CIM = SatxlCall("AMPLIFIER_CIM", Array(obo_db, carriers, amplifier, modcod))
End Function

Public Function BEST_SATURATED_MODCOD(esn0_db As Variant, Optional ibo_db As Variant, _
        Optional predistortion As Variant, Optional standard As Variant, Optional reserve_db As Variant, _
        Optional covered_db As Variant) As Variant
Attribute BEST_SATURATED_MODCOD.VB_Description = "BEST_MODCOD for one carrier near saturation, where each MODCOD needs its own NONLINEAR_LOSS more."
Attribute BEST_SATURATED_MODCOD.VB_ProcData.VB_Invoke_Func = " \n20"
    BEST_SATURATED_MODCOD = SatxlCall("BEST_SATURATED_MODCOD", Array(esn0_db, ibo_db, predistortion, _
        standard, reserve_db, covered_db))
End Function

Public Function C_OVER_IM(obo_db As Variant, ref_cim_db As Variant, ref_obo_db As Variant) As Variant
Attribute C_OVER_IM.VB_Description = "Carrier-to-intermodulation ratio, scaled from a data sheet's figure at 2 dB for each dB of back-off."
Attribute C_OVER_IM.VB_ProcData.VB_Invoke_Func = " \n20"
    C_OVER_IM = SatxlCall("C_OVER_IM", Array(obo_db, ref_cim_db, ref_obo_db))
End Function

Public Function EFFECTIVE_SFD(sfd_dbwm2 As Variant, gt_dbk As Variant, Optional ref_gt_dbk As Variant, _
        Optional pad_db As Variant) As Variant
Attribute EFFECTIVE_SFD.VB_Description = "Saturation flux density from a site, given its G/T contour and the transponder's pad."
Attribute EFFECTIVE_SFD.VB_ProcData.VB_Invoke_Func = " \n20"
    EFFECTIVE_SFD = SatxlCall("EFFECTIVE_SFD", Array(sfd_dbwm2, gt_dbk, ref_gt_dbk, pad_db))
End Function

Public Function EIRP_FOR_FLUX(flux_dbwm2 As Variant, range_km As Variant, _
        Optional loss_db As Variant) As Variant
Attribute EIRP_FOR_FLUX.VB_Description = "The EIRP that makes a flux density at a distance. With the SFD, it is the EIRP that saturates."
Attribute EIRP_FOR_FLUX.VB_ProcData.VB_Invoke_Func = " \n20"
    EIRP_FOR_FLUX = SatxlCall("EIRP_FOR_FLUX", Array(flux_dbwm2, range_km, loss_db))
End Function

Public Function FLUX_DENSITY(eirp_dbw As Variant, range_km As Variant, _
        Optional loss_db As Variant) As Variant
Attribute FLUX_DENSITY.VB_Description = "Power flux density that an EIRP makes at a distance."
Attribute FLUX_DENSITY.VB_ProcData.VB_Invoke_Func = " \n20"
    FLUX_DENSITY = SatxlCall("FLUX_DENSITY", Array(eirp_dbw, range_km, loss_db))
End Function

Public Function FLUX_TO_CN(flux_dbwm2 As Variant, gt_dbk As Variant, f_ghz As Variant, _
        bw_mhz As Variant) As Variant
Attribute FLUX_TO_CN.VB_Description = "C/N of an uplink, from the flux density that reaches the satellite."
Attribute FLUX_TO_CN.VB_ProcData.VB_Invoke_Func = " \n20"
    FLUX_TO_CN = SatxlCall("FLUX_TO_CN", Array(flux_dbwm2, gt_dbk, f_ghz, bw_mhz))
End Function

Public Function HPA_SIZE(eirp_dbw As Variant, gain_dbi As Variant, Optional loss_db As Variant, _
        Optional obo_db As Variant, Optional upc_db As Variant, Optional carriers As Variant) As Variant
Attribute HPA_SIZE.VB_Description = "Saturated power, in watts, of the HPA that an uplink needs."
Attribute HPA_SIZE.VB_ProcData.VB_Invoke_Func = " \n20"
    HPA_SIZE = SatxlCall("HPA_SIZE", Array(eirp_dbw, gain_dbi, loss_db, obo_db, upc_db, carriers))
End Function

Public Function INPUT_BACKOFF(flux_dbwm2 As Variant, sfd_dbwm2 As Variant) As Variant
Attribute INPUT_BACKOFF.VB_Description = "Input back-off of a carrier: how far its flux density is below saturation. Negative in overdrive."
Attribute INPUT_BACKOFF.VB_ProcData.VB_Invoke_Func = " \n20"
    INPUT_BACKOFF = SatxlCall("INPUT_BACKOFF", Array(flux_dbwm2, sfd_dbwm2))
End Function

Public Function NONLINEAR_LOSS(modcod As Variant, ibo_db As Variant, _
        Optional predistortion As Variant) As Variant
Attribute NONLINEAR_LOSS.VB_Description = "Extra C/N that one carrier needs in a typical TWTA, beyond TWTA_OBO. 100 if no C/N is enough."
Attribute NONLINEAR_LOSS.VB_ProcData.VB_Invoke_Func = " \n20"
    NONLINEAR_LOSS = SatxlCall("NONLINEAR_LOSS", Array(modcod, ibo_db, predistortion))
End Function

Public Function OUTPUT_BACKOFF(ibo_db As Variant, total_ibo_db As Variant, _
        total_obo_db As Variant) As Variant
Attribute OUTPUT_BACKOFF.VB_Description = "Output back-off of one carrier among many: dB for dB from the transponder's operating point."
Attribute OUTPUT_BACKOFF.VB_ProcData.VB_Invoke_Func = " \n20"
    OUTPUT_BACKOFF = SatxlCall("OUTPUT_BACKOFF", Array(ibo_db, total_ibo_db, total_obo_db))
End Function

Public Function POWER_EQUIV_BW(obo_db As Variant, total_obo_db As Variant, _
        transponder_mhz As Variant) As Variant
Attribute POWER_EQUIV_BW.VB_Description = "Power-equivalent bandwidth of a carrier. Lease the larger of this and the allocated bandwidth."
Attribute POWER_EQUIV_BW.VB_ProcData.VB_Invoke_Func = " \n20"
    POWER_EQUIV_BW = SatxlCall("POWER_EQUIV_BW", Array(obo_db, total_obo_db, transponder_mhz))
End Function

Public Function POWER_SHARE(obo_db As Variant, total_obo_db As Variant) As Variant
Attribute POWER_SHARE.VB_Description = "Percentage of a transponder's usable power that a carrier takes."
Attribute POWER_SHARE.VB_ProcData.VB_Invoke_Func = " \n20"
    POWER_SHARE = SatxlCall("POWER_SHARE", Array(obo_db, total_obo_db))
End Function

Public Function STANDARD_HPA(needed_w As Variant, f_ghz As Variant, Optional rating As Variant, _
        Optional sizes_w As Variant) As Variant
Attribute STANDARD_HPA.VB_Description = "Rating of the smallest standard HPA or BUC that has a saturated power. An error beyond the largest."
Attribute STANDARD_HPA.VB_ProcData.VB_Invoke_Func = " \n20"
    STANDARD_HPA = SatxlCall("STANDARD_HPA", Array(needed_w, f_ghz, rating, sizes_w))
End Function

Public Function TWTA_CIM(ibo_db As Variant) As Variant
Attribute TWTA_CIM.VB_Description = "C/IM at the centre of a typical TWTA that is evenly filled with many carriers."
Attribute TWTA_CIM.VB_ProcData.VB_Invoke_Func = " \n20"
    TWTA_CIM = SatxlCall("TWTA_CIM", Array(ibo_db))
End Function

Public Function TWTA_IBO(obo_db As Variant) As Variant
Attribute TWTA_IBO.VB_Description = "Input back-off that gives an output back-off, in a typical TWTA with a single carrier."
Attribute TWTA_IBO.VB_ProcData.VB_Invoke_Func = " \n20"
    TWTA_IBO = SatxlCall("TWTA_IBO", Array(obo_db))
End Function

Public Function TWTA_MULTI_OBO(ibo_db As Variant) As Variant
Attribute TWTA_MULTI_OBO.VB_Description = "Output back-off of many carriers together in a typical TWTA, not counting their intermodulation."
Attribute TWTA_MULTI_OBO.VB_ProcData.VB_Invoke_Func = " \n20"
    TWTA_MULTI_OBO = SatxlCall("TWTA_MULTI_OBO", Array(ibo_db))
End Function

Public Function TWTA_OBO(ibo_db As Variant) As Variant
Attribute TWTA_OBO.VB_Description = "Output back-off of a typical TWTA with a single carrier (AM/AM), from its input back-off."
Attribute TWTA_OBO.VB_ProcData.VB_Invoke_Func = " \n20"
    TWTA_OBO = SatxlCall("TWTA_OBO", Array(ibo_db))
End Function

Public Function TWTA_PHASE(ibo_db As Variant) As Variant
Attribute TWTA_PHASE.VB_Description = "Phase shift of a typical TWTA with a single carrier (AM/PM), from its small-signal phase."
Attribute TWTA_PHASE.VB_ProcData.VB_Invoke_Func = " \n20"
    TWTA_PHASE = SatxlCall("TWTA_PHASE", Array(ibo_db))
End Function

Public Function TWTA_TWO_TONE_CIM(ibo_db As Variant, Optional order As Variant) As Variant
Attribute TWTA_TWO_TONE_CIM.VB_Description = "Ratio of one of two equal carriers to one intermodulation product, in a typical TWTA."
Attribute TWTA_TWO_TONE_CIM.VB_ProcData.VB_Invoke_Func = " \n20"
    TWTA_TWO_TONE_CIM = SatxlCall("TWTA_TWO_TONE_CIM", Array(ibo_db, order))
End Function

Public Function TWTA_TWO_TONE_OBO(ibo_db As Variant) As Variant
Attribute TWTA_TWO_TONE_OBO.VB_Description = "Output back-off of two equal carriers together in a typical TWTA, without their intermodulation."
Attribute TWTA_TWO_TONE_OBO.VB_ProcData.VB_Invoke_Func = " \n20"
    TWTA_TWO_TONE_OBO = SatxlCall("TWTA_TWO_TONE_OBO", Array(ibo_db))
End Function

Public Function UNIT_AREA_GAIN(f_ghz As Variant) As Variant
Attribute UNIT_AREA_GAIN.VB_Description = "Gain of an ideal antenna of 1 m^2. Flux density less this is what an isotropic one receives."
Attribute UNIT_AREA_GAIN.VB_ProcData.VB_Invoke_Func = " \n20"
    UNIT_AREA_GAIN = SatxlCall("UNIT_AREA_GAIN", Array(f_ghz))
End Function
