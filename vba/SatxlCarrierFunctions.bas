Attribute VB_Name = "SatxlCarrierFunctions"
' Part of satxl. `satxl upgrade` replaces this module, which is generated from the catalogue.
Option Explicit

Public Function ALLOCATED_BW(symbol_rate_msps As Variant, spacing As Variant, _
        Optional step_mhz As Variant) As Variant
Attribute ALLOCATED_BW.VB_Description = "Bandwidth to allocate to a carrier, rounded up to the operator's step."
Attribute ALLOCATED_BW.VB_ProcData.VB_Invoke_Func = " \n20"
    ALLOCATED_BW = SatxlCall("ALLOCATED_BW", Array(symbol_rate_msps, spacing, step_mhz))
End Function

Public Function BEST_MODCOD(esn0_db As Variant, Optional standard As Variant, _
        Optional reserve_db As Variant) As Variant
Attribute BEST_MODCOD.VB_Description = "The most efficient MODCOD that an Es/N0 supports, or None if there is none."
Attribute BEST_MODCOD.VB_ProcData.VB_Invoke_Func = " \n20"
    BEST_MODCOD = SatxlCall("BEST_MODCOD", Array(esn0_db, standard, reserve_db))
End Function

Public Function CNC_MARGIN(modcod As Variant) As Variant
Attribute CNC_MARGIN.VB_Description = "Margin that a modem maker adds for carrier-in-carrier, with both carriers at one density."
Attribute CNC_MARGIN.VB_ProcData.VB_Invoke_Func = " \n20"
    CNC_MARGIN = SatxlCall("CNC_MARGIN", Array(modcod))
End Function

Public Function CODING_GAIN(ebn0_db As Variant, ber As Variant, Optional modulation As Variant) As Variant
Attribute CODING_GAIN.VB_Description = "The Eb/N0 that a code saves, against the uncoded modulation at the same bit error ratio."
Attribute CODING_GAIN.VB_ProcData.VB_Invoke_Func = " \n20"
    CODING_GAIN = SatxlCall("CODING_GAIN", Array(ebn0_db, ber, modulation))
End Function

Public Function EMISSION_DESIGNATOR(bandwidth_mhz As Variant, Optional modulation As Variant, _
        Optional signal As Variant) As Variant
Attribute EMISSION_DESIGNATOR.VB_Description = "Emission designator of a carrier, such as 36M0G7W: its bandwidth to three figures, and its class."
Attribute EMISSION_DESIGNATOR.VB_ProcData.VB_Invoke_Func = " \n20"
    EMISSION_DESIGNATOR = SatxlCall("EMISSION_DESIGNATOR", Array(bandwidth_mhz, modulation, signal))
End Function

Public Function INFO_RATE(symbol_rate_msps As Variant, bits_per_symbol As Variant, _
        Optional overhead_pct As Variant) As Variant
Attribute INFO_RATE.VB_Description = "Information rate that a symbol rate carries."
Attribute INFO_RATE.VB_ProcData.VB_Invoke_Func = " \n20"
    INFO_RATE = SatxlCall("INFO_RATE", Array(symbol_rate_msps, bits_per_symbol, overhead_pct), _
        perCent:="--%")
End Function

Public Function MODCOD_EFFICIENCY(modcod As Variant, Optional pilots As Variant) As Variant
Attribute MODCOD_EFFICIENCY.VB_Description = "Information bits in each symbol of a MODCOD, net of framing. 0 for None."
Attribute MODCOD_EFFICIENCY.VB_ProcData.VB_Invoke_Func = " \n20"
    MODCOD_EFFICIENCY = SatxlCall("MODCOD_EFFICIENCY", Array(modcod, pilots))
End Function

Public Function MODCOD_ESN0(modcod As Variant) As Variant
Attribute MODCOD_ESN0.VB_Description = "Es/N0 that a MODCOD needs. For DVB-S2, S2X and RCS2 it is ideal: add the modem's implementation loss."
Attribute MODCOD_ESN0.VB_ProcData.VB_Invoke_Func = " \n20"
    MODCOD_ESN0 = SatxlCall("MODCOD_ESN0", Array(modcod))
End Function

Public Function MODCOD_TABLE(Optional standard As Variant, Optional pilots As Variant) As Variant
Attribute MODCOD_TABLE.VB_Description = "Every MODCOD of a standard or a family of modem codes, with its efficiency and the Es/N0 that it needs."
Attribute MODCOD_TABLE.VB_ProcData.VB_Invoke_Func = " \n20"
    MODCOD_TABLE = SatxlCall("MODCOD_TABLE", Array(standard, pilots))
End Function

Public Function NOISE_BW(symbol_rate_msps As Variant, Optional factor As Variant) As Variant
Attribute NOISE_BW.VB_Description = "Noise bandwidth of a carrier: with a matched filter, the symbol rate, whatever the roll-off."
Attribute NOISE_BW.VB_ProcData.VB_Invoke_Func = " \n20"
    NOISE_BW = SatxlCall("NOISE_BW", Array(symbol_rate_msps, factor))
End Function

Public Function OCCUPIED_BW(symbol_rate_msps As Variant, rolloff As Variant) As Variant
Attribute OCCUPIED_BW.VB_Description = "Whole width of a carrier's spectrum: the symbol rate times (1 + roll-off)."
Attribute OCCUPIED_BW.VB_ProcData.VB_Invoke_Func = " \n20"
    OCCUPIED_BW = SatxlCall("OCCUPIED_BW", Array(symbol_rate_msps, rolloff))
End Function

Public Function SYMBOL_RATE(rate_mbps As Variant, bits_per_symbol As Variant, _
        Optional overhead_pct As Variant) As Variant
Attribute SYMBOL_RATE.VB_Description = "Symbol rate that carries an information rate."
Attribute SYMBOL_RATE.VB_ProcData.VB_Invoke_Func = " \n20"
    SYMBOL_RATE = SatxlCall("SYMBOL_RATE", Array(rate_mbps, bits_per_symbol, overhead_pct), perCent:="--%")
End Function

Public Function UNCODED_BER(ebn0_db As Variant, Optional modulation As Variant) As Variant
Attribute UNCODED_BER.VB_Description = "Bit error ratio at an Eb/N0, with no coding."
Attribute UNCODED_BER.VB_ProcData.VB_Invoke_Func = " \n20"
    UNCODED_BER = SatxlCall("UNCODED_BER", Array(ebn0_db, modulation))
End Function

Public Function UNCODED_EBN0(ber As Variant, Optional modulation As Variant) As Variant
Attribute UNCODED_EBN0.VB_Description = "The Eb/N0 that gives a bit error ratio, with no coding."
Attribute UNCODED_EBN0.VB_ProcData.VB_Invoke_Func = " \n20"
    UNCODED_EBN0 = SatxlCall("UNCODED_EBN0", Array(ber, modulation))
End Function
