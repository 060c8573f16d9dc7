Attribute VB_Name = "SatxlMobileFunctions"
' Part of satxl. `satxl upgrade` replaces this module, which is generated from the catalogue.
Option Explicit

Public Function BUILDING_BLOCKAGE(f_ghz As Variant, el_deg As Variant, street_deg As Variant, _
        building_m As Variant, distance_m As Variant, Optional terminal_m As Variant, _
        Optional clearance As Variant) As Variant
Attribute BUILDING_BLOCKAGE.VB_Description = "Percentage of a city street on which buildings block the path. Their heights follow a Rayleigh law."
Attribute BUILDING_BLOCKAGE.VB_ProcData.VB_Invoke_Func = " \n20"
    BUILDING_BLOCKAGE = SatxlCall("BUILDING_BLOCKAGE", Array(f_ghz, el_deg, street_deg, building_m, _
        distance_m, terminal_m, clearance))
End Function

Public Function BUILDING_ENTRY_LOSS(f_ghz As Variant, el_deg As Variant, covered_pct As Variant, _
        Optional building As Variant) As Variant
Attribute BUILDING_ENTRY_LOSS.VB_Description = "Loss into a building that is not exceeded at covered_pct of the places inside: 50 for the median."
Attribute BUILDING_ENTRY_LOSS.VB_ProcData.VB_Invoke_Func = " \n20"
    BUILDING_ENTRY_LOSS = SatxlCall("BUILDING_ENTRY_LOSS", Array(f_ghz, el_deg, covered_pct, building), _
        perCent:="--%")
End Function

Public Function FOLIAGE_LOSS(f_ghz As Variant, depth_m As Variant) As Variant
Attribute FOLIAGE_LOSS.VB_Description = "Loss through the crown of a tree in leaf. Its range of frequency is not known."
Attribute FOLIAGE_LOSS.VB_ProcData.VB_Invoke_Func = " \n20"
    FOLIAGE_LOSS = SatxlCall("FOLIAGE_LOSS", Array(f_ghz, depth_m))
End Function

Public Function MOBILE_FADE_DURATION(distance_m As Variant) As Variant
Attribute MOBILE_FADE_DURATION.VB_Description = "Percentage of the fades under roadside trees, deeper than 5 dB, that last for more than distance_m."
Attribute MOBILE_FADE_DURATION.VB_ProcData.VB_Invoke_Func = " \n20"
    MOBILE_FADE_DURATION = SatxlCall("MOBILE_FADE_DURATION", Array(distance_m))
End Function

Public Function MOBILE_NONFADE_DURATION(distance_m As Variant, Optional shadowing As Variant) As Variant
Attribute MOBILE_NONFADE_DURATION.VB_Description = "Percentage of the clear spells between fades of 5 dB, under roadside trees, longer than distance_m."
Attribute MOBILE_NONFADE_DURATION.VB_ProcData.VB_Invoke_Func = " \n20"
    MOBILE_NONFADE_DURATION = SatxlCall("MOBILE_NONFADE_DURATION", Array(distance_m, shadowing))
End Function

Public Function MULTIPATH_FADE(f_ghz As Variant, el_deg As Variant, p_pct As Variant, _
        Optional terrain As Variant) As Variant
Attribute MULTIPATH_FADE.VB_Description = "Multipath fade, with the satellite in clear view, that is exceeded on p_pct of the road."
Attribute MULTIPATH_FADE.VB_ProcData.VB_Invoke_Func = " \n20"
    MULTIPATH_FADE = SatxlCall("MULTIPATH_FADE", Array(f_ghz, el_deg, p_pct, terrain), perCent:="--%")
End Function

Public Function MULTIPATH_OUTAGE(f_ghz As Variant, el_deg As Variant, atten_db As Variant, _
        Optional terrain As Variant) As Variant
Attribute MULTIPATH_OUTAGE.VB_Description = "Percentage of the road on which multipath exceeds atten_db: MULTIPATH_FADE in reverse."
Attribute MULTIPATH_OUTAGE.VB_ProcData.VB_Invoke_Func = " \n20"
    MULTIPATH_OUTAGE = SatxlCall("MULTIPATH_OUTAGE", Array(f_ghz, el_deg, atten_db, terrain))
End Function

Public Function ROADSIDE_FADE(f_ghz As Variant, el_deg As Variant, p_pct As Variant) As Variant
Attribute ROADSIDE_FADE.VB_Description = "Fade from roadside trees that is exceeded on p_pct of a road with 55 to 75 % of its sky in shadow."
Attribute ROADSIDE_FADE.VB_ProcData.VB_Invoke_Func = " \n20"
    ROADSIDE_FADE = SatxlCall("ROADSIDE_FADE", Array(f_ghz, el_deg, p_pct), perCent:="--%")
End Function

Public Function ROADSIDE_OUTAGE(f_ghz As Variant, el_deg As Variant, atten_db As Variant) As Variant
Attribute ROADSIDE_OUTAGE.VB_Description = "Percentage of a tree-lined road on which the fade exceeds atten_db: ROADSIDE_FADE in reverse."
Attribute ROADSIDE_OUTAGE.VB_ProcData.VB_Invoke_Func = " \n20"
    ROADSIDE_OUTAGE = SatxlCall("ROADSIDE_OUTAGE", Array(f_ghz, el_deg, atten_db))
End Function

Public Function SEA_REFLECTION_FADE(f_ghz As Variant, el_deg As Variant, p_pct As Variant, _
        gain_dbi As Variant, Optional diffuse_db As Variant) As Variant
Attribute SEA_REFLECTION_FADE.VB_Description = "Unconfirmed model. Fade at sea from the wave that the water scatters, for circular polarisation and waves of 1 to 3 m."
Attribute SEA_REFLECTION_FADE.VB_ProcData.VB_Invoke_Func = " \n20"
    SEA_REFLECTION_FADE = SatxlCall("SEA_REFLECTION_FADE", Array(f_ghz, el_deg, p_pct, gain_dbi, _
        diffuse_db), perCent:="--%")
End Function

Public Function SINGLE_TREE_LOSS(f_ghz As Variant, Optional foliage As Variant) As Variant
Attribute SINGLE_TREE_LOSS.VB_Description = "Unconfirmed model. Typical loss through one whole tree: 11 dB at 0.87 GHz, rising as the root of the frequency."
Attribute SINGLE_TREE_LOSS.VB_ProcData.VB_Invoke_Func = " \n20"
    SINGLE_TREE_LOSS = SatxlCall("SINGLE_TREE_LOSS", Array(f_ghz, foliage))
End Function

Public Function WOODLAND_LOSS(f_ghz As Variant, depth_m As Variant) As Variant
Attribute WOODLAND_LOSS.VB_Description = "Loss to a terminal that stands within a wood. It levels off with the depth."
Attribute WOODLAND_LOSS.VB_ProcData.VB_Invoke_Func = " \n20"
    WOODLAND_LOSS = SatxlCall("WOODLAND_LOSS", Array(f_ghz, depth_m))
End Function
