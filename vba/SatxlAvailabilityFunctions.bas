Attribute VB_Name = "SatxlAvailabilityFunctions"
' Part of satxl. `satxl upgrade` replaces this module, which is generated from the catalogue.
Option Explicit

Public Function AVAILABILITY(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, el_deg As Variant, _
        margin_db As Variant, dish_m As Variant, Optional tsys_k As Variant, Optional efficiency As Variant, _
        Optional pol As Variant, Optional alt_km As Variant, Optional r001_mmh As Variant, _
        Optional edition As Variant, Optional least_xpd_db As Variant, _
        Optional ci_margin_db As Variant) As Variant
Attribute AVAILABILITY.VB_Description = "Percentage of an average year for which a margin over clear sky is enough: CN_DEGRADATION in reverse."
Attribute AVAILABILITY.VB_ProcData.VB_Invoke_Func = " \n20"
    AVAILABILITY = SatxlCall("AVAILABILITY", Array(lat_deg, lon_deg, f_ghz, el_deg, margin_db, dish_m, _
        tsys_k, efficiency, pol, alt_km, r001_mmh, edition, least_xpd_db, ci_margin_db))
End Function

Public Function CN_DEGRADATION(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, el_deg As Variant, _
        p_pct As Variant, dish_m As Variant, Optional tsys_k As Variant, Optional efficiency As Variant, _
        Optional pol As Variant, Optional alt_km As Variant, Optional r001_mmh As Variant, _
        Optional edition As Variant) As Variant
Attribute CN_DEGRADATION.VB_Description = "Fall of a hop's C/N below clear sky that is exceeded for p_pct of the year: the fade and its noise."
Attribute CN_DEGRADATION.VB_ProcData.VB_Invoke_Func = " \n20"
    CN_DEGRADATION = SatxlCall("CN_DEGRADATION", Array(lat_deg, lon_deg, f_ghz, el_deg, p_pct, dish_m, _
        tsys_k, efficiency, pol, alt_km, r001_mmh, edition), perCent:="----%")
End Function

Public Function COMBINE_AVAILABILITY(up_pct As Variant, down_pct As Variant, _
        Optional weather As Variant) As Variant
Attribute COMBINE_AVAILABILITY.VB_Description = "Availability of a link that needs both its uplink and its downlink."
Attribute COMBINE_AVAILABILITY.VB_ProcData.VB_Invoke_Func = " \n20"
    COMBINE_AVAILABILITY = SatxlCall("COMBINE_AVAILABILITY", Array(up_pct, down_pct, weather), _
        perCent:="%%")
End Function

Public Function DISH_MARGIN(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, el_deg As Variant, _
        p_pct As Variant, dish_m As Variant, eirp_dbw As Variant, loss_db As Variant, bw_mhz As Variant, _
        required_db As Variant, tsys_k As Variant, Optional other_db As Variant, _
        Optional efficiency As Variant, Optional pol As Variant, Optional alt_km As Variant, _
        Optional r001_mmh As Variant, Optional edition As Variant, _
        Optional error_deg As Variant) As Variant
Attribute DISH_MARGIN.VB_Description = "Overall margin with a given receiving antenna, in the downlink fade exceeded for p_pct of the year."
Attribute DISH_MARGIN.VB_ProcData.VB_Invoke_Func = " \n20"
    DISH_MARGIN = SatxlCall("DISH_MARGIN", Array(lat_deg, lon_deg, f_ghz, el_deg, p_pct, dish_m, eirp_dbw, _
        loss_db, bw_mhz, required_db, tsys_k, other_db, efficiency, pol, alt_km, r001_mmh, edition, _
        error_deg), perCent:="----%")
End Function

Public Function FADE_CAUTION(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, el_deg As Variant, _
        p_pct As Variant, dish_m As Variant, Optional efficiency As Variant, Optional pol As Variant, _
        Optional alt_km As Variant, Optional r001_mmh As Variant, Optional edition As Variant, _
        Optional least_xpd_db As Variant) As Variant
Attribute FADE_CAUTION.VB_Description = "The models of a hop's fade that are outside their range and can matter, each with its effect. Or empty."
Attribute FADE_CAUTION.VB_ProcData.VB_Invoke_Func = " \n20"
    FADE_CAUTION = SatxlCall("FADE_CAUTION", Array(lat_deg, lon_deg, f_ghz, el_deg, p_pct, dish_m, _
        efficiency, pol, alt_km, r001_mmh, edition, least_xpd_db), perCent:="----%")
End Function

Public Function FORWARD_AVAILABILITY(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, _
        el_deg As Variant, dish_m As Variant, tsys_k As Variant, cn_db As Variant, ci_db As Variant, _
        hub_p_pct As Variant, hub_db As Variant, required_db As Variant, Optional drop_db As Variant, _
        Optional correlation As Variant, Optional cross_db As Variant, Optional efficiency As Variant, _
        Optional pol As Variant, Optional alt_km As Variant, Optional r001_mmh As Variant, _
        Optional edition As Variant) As Variant
Attribute FORWARD_AVAILABILITY.VB_Description = "End-to-end availability of a forward link, from a hub to a site: FORWARD_CNI in reverse."
Attribute FORWARD_AVAILABILITY.VB_ProcData.VB_Invoke_Func = " \n20"
    FORWARD_AVAILABILITY = SatxlCall("FORWARD_AVAILABILITY", Array(lat_deg, lon_deg, f_ghz, el_deg, dish_m, _
        tsys_k, cn_db, ci_db, hub_p_pct, hub_db, required_db, drop_db, correlation, cross_db, efficiency, _
        pol, alt_km, r001_mmh, edition), perCent:="--------%")
End Function

Public Function FORWARD_CNI(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, el_deg As Variant, _
        dish_m As Variant, tsys_k As Variant, cn_db As Variant, ci_db As Variant, hub_p_pct As Variant, _
        hub_db As Variant, availability_pct As Variant, Optional drop_db As Variant, _
        Optional correlation As Variant, Optional cross_db As Variant, Optional efficiency As Variant, _
        Optional pol As Variant, Optional alt_km As Variant, Optional r001_mmh As Variant, _
        Optional edition As Variant) As Variant
Attribute FORWARD_CNI.VB_Description = "C/(N+I) that a forward link, from a hub to a site, holds for an end-to-end availability."
Attribute FORWARD_CNI.VB_ProcData.VB_Invoke_Func = " \n20"
    FORWARD_CNI = SatxlCall("FORWARD_CNI", Array(lat_deg, lon_deg, f_ghz, el_deg, dish_m, tsys_k, cn_db, _
        ci_db, hub_p_pct, hub_db, availability_pct, drop_db, correlation, cross_db, efficiency, pol, alt_km, _
        r001_mmh, edition), perCent:="--------%-%")
End Function

Public Function FORWARD_EFFICIENCY(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, _
        el_deg As Variant, dish_m As Variant, tsys_k As Variant, cn_db As Variant, ci_db As Variant, _
        hub_p_pct As Variant, hub_db As Variant, thresholds_db As Variant, bits As Variant, _
        Optional drop_db As Variant, Optional correlation As Variant, Optional cross_db As Variant, _
        Optional most_bits As Variant, Optional pol As Variant, Optional alt_km As Variant, _
        Optional r001_mmh As Variant, Optional edition As Variant) As Variant
Attribute FORWARD_EFFICIENCY.VB_Description = "Mean information bits in a symbol of an ACM forward link, over an average year, with both hops fading."
Attribute FORWARD_EFFICIENCY.VB_ProcData.VB_Invoke_Func = " \n20"
    FORWARD_EFFICIENCY = SatxlCall("FORWARD_EFFICIENCY", Array(lat_deg, lon_deg, f_ghz, el_deg, dish_m, _
        tsys_k, cn_db, ci_db, hub_p_pct, hub_db, thresholds_db, bits, drop_db, correlation, cross_db, _
        most_bits, pol, alt_km, r001_mmh, edition), perCent:="--------%")
End Function

Public Function HOP_MARGIN(cn_db As Variant, required_db As Variant, _
        Optional other_db As Variant) As Variant
Attribute HOP_MARGIN.VB_Description = "How far one hop's C/N may fall before the link fails, while the rest of the link stays as it is."
Attribute HOP_MARGIN.VB_ProcData.VB_Invoke_Func = " \n20"
    HOP_MARGIN = SatxlCall("HOP_MARGIN", Array(cn_db, required_db, other_db))
End Function

Public Function IBO_FOR_MARGIN(carrier_number As Variant, figure_names As Variant, figures As Variant, _
        ibo_db As Variant, p_pct As Variant, up_fade_db As Variant, down_fade_db As Variant, _
        Optional noise_rise_db As Variant, Optional up_xpd_db As Variant, _
        Optional down_xpd_db As Variant) As Variant
Attribute IBO_FOR_MARGIN.VB_Description = "Input back-off at which a carrier of geo-link has its target_margin_db, with the least power."
Attribute IBO_FOR_MARGIN.VB_ProcData.VB_Invoke_Func = " \n20"
    IBO_FOR_MARGIN = SatxlCall("IBO_FOR_MARGIN", Array(carrier_number, figure_names, figures, ibo_db, p_pct, _
        up_fade_db, down_fade_db, noise_rise_db, up_xpd_db, down_xpd_db), perCent:="----%")
End Function

Public Function LEAST_LEASE(carrier_number As Variant, figure_names As Variant, figures As Variant, _
        ibo_db As Variant, p_pct As Variant, up_fade_db As Variant, down_fade_db As Variant, _
        esn0_db As Variant, bits_per_symbol As Variant, Optional modcods As Variant, _
        Optional families As Variant, Optional noise_rise_db As Variant, Optional up_xpd_db As Variant, _
        Optional down_xpd_db As Variant) As Variant
Attribute LEAST_LEASE.VB_Description = "Which MODCOD of a list gives a carrier of geo-link the least lease, and that lease."
Attribute LEAST_LEASE.VB_ProcData.VB_Invoke_Func = " \n20"
    LEAST_LEASE = SatxlCall("LEAST_LEASE", Array(carrier_number, figure_names, figures, ibo_db, p_pct, _
        up_fade_db, down_fade_db, esn0_db, bits_per_symbol, modcods, families, noise_rise_db, up_xpd_db, _
        down_xpd_db), perCent:="----%")
End Function

Public Function LINK_AVAILABILITY(p_pct As Variant, up_db As Variant, down_db As Variant, _
        required_db As Variant, Optional drop_db As Variant, Optional correlation As Variant, _
        Optional payload As Variant) As Variant
Attribute LINK_AVAILABILITY.VB_Description = "End-to-end availability of two hops, with lesser fades that add and weather that the ends share."
Attribute LINK_AVAILABILITY.VB_ProcData.VB_Invoke_Func = " \n20"
    LINK_AVAILABILITY = SatxlCall("LINK_AVAILABILITY", Array(p_pct, up_db, down_db, required_db, drop_db, _
        correlation, payload), perCent:="%")
End Function

Public Function LINK_CNI(p_pct As Variant, up_db As Variant, down_db As Variant, _
        availability_pct As Variant, Optional drop_db As Variant, Optional correlation As Variant, _
        Optional payload As Variant) As Variant
Attribute LINK_CNI.VB_Description = "Overall C/(N+I) that two hops hold for an end-to-end availability: LINK_AVAILABILITY in reverse."
Attribute LINK_CNI.VB_ProcData.VB_Invoke_Func = " \n20"
    LINK_CNI = SatxlCall("LINK_CNI", Array(p_pct, up_db, down_db, availability_pct, drop_db, correlation, _
        payload), perCent:="%--%")
End Function

Public Function MAX_RAIN_FADE(margin_db As Variant, tsys_k As Variant, Optional medium_k As Variant, _
        Optional clear_sky_k As Variant) As Variant
Attribute MAX_RAIN_FADE.VB_Description = "The rain fade that, with its noise, uses up a downlink's margin: 0 if none. See RAIN_OUTAGE."
Attribute MAX_RAIN_FADE.VB_ProcData.VB_Invoke_Func = " \n20"
    MAX_RAIN_FADE = SatxlCall("MAX_RAIN_FADE", Array(margin_db, tsys_k, medium_k, clear_sky_k))
End Function

Public Function MIN_DISH(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, el_deg As Variant, _
        p_pct As Variant, eirp_dbw As Variant, loss_db As Variant, bw_mhz As Variant, _
        required_db As Variant, tsys_k As Variant, Optional other_db As Variant, _
        Optional efficiency As Variant, Optional pol As Variant, Optional alt_km As Variant, _
        Optional r001_mmh As Variant, Optional edition As Variant, _
        Optional error_deg As Variant) As Variant
Attribute MIN_DISH.VB_Description = "Smallest receiving antenna that is out for no more than p_pct of the year. 110 stands for ""no antenna""."
Attribute MIN_DISH.VB_ProcData.VB_Invoke_Func = " \n20"
    MIN_DISH = SatxlCall("MIN_DISH", Array(lat_deg, lon_deg, f_ghz, el_deg, p_pct, eirp_dbw, loss_db, _
        bw_mhz, required_db, tsys_k, other_db, efficiency, pol, alt_km, r001_mmh, edition, error_deg), _
        perCent:="----%")
End Function

Public Function MIN_LINK_DISH(f_ghz As Variant, p_pct As Variant, up_db As Variant, unit_cn_db As Variant, _
        other_db As Variant, required_db As Variant, availability_pct As Variant, ci_db As Variant, _
        Optional drop_db As Variant, Optional ci_drop_db As Variant, Optional correlation As Variant, _
        Optional up_p_pct As Variant, Optional from_m As Variant, Optional quoted_m As Variant, _
        Optional neighbour_deg As Variant, Optional excess_db As Variant, Optional efficiency As Variant, _
        Optional error_deg As Variant) As Variant
Attribute MIN_LINK_DISH.VB_Description = "Smallest receiving antenna with which a bent pipe holds an end-to-end availability."
Attribute MIN_LINK_DISH.VB_ProcData.VB_Invoke_Func = " \n20"
    MIN_LINK_DISH = SatxlCall("MIN_LINK_DISH", Array(f_ghz, p_pct, up_db, unit_cn_db, other_db, required_db, _
        availability_pct, ci_db, drop_db, ci_drop_db, correlation, up_p_pct, from_m, quoted_m, _
        neighbour_deg, excess_db, efficiency, error_deg), perCent:="-%----%----%")
End Function

Public Function MIN_RECEIVE_DISH(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, _
        el_deg As Variant, p_pct As Variant, unit_cn_db As Variant, required_db As Variant, _
        tsys_k As Variant, ci_db As Variant, Optional other_db As Variant, Optional quoted_m As Variant, _
        Optional neighbour_deg As Variant, Optional excess_db As Variant, Optional efficiency As Variant, _
        Optional pol As Variant, Optional alt_km As Variant, Optional r001_mmh As Variant, _
        Optional edition As Variant, Optional error_deg As Variant) As Variant
Attribute MIN_RECEIVE_DISH.VB_Description = "MIN_DISH with interference that follows the antenna, as in C_OVER_I_DISH. 110 means ""no antenna""."
Attribute MIN_RECEIVE_DISH.VB_ProcData.VB_Invoke_Func = " \n20"
    MIN_RECEIVE_DISH = SatxlCall("MIN_RECEIVE_DISH", Array(lat_deg, lon_deg, f_ghz, el_deg, p_pct, _
        unit_cn_db, required_db, tsys_k, ci_db, other_db, quoted_m, neighbour_deg, excess_db, efficiency, _
        pol, alt_km, r001_mmh, edition, error_deg), perCent:="----%")
End Function

Public Function MIN_TRANSMIT_DISH(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, _
        el_deg As Variant, p_pct As Variant, power_dbw As Variant, unit_cn_db As Variant, bw_mhz As Variant, _
        required_db As Variant, other_db As Variant, Optional steady_db As Variant, _
        Optional control As Variant, Optional efficiency As Variant, Optional pol As Variant, _
        Optional alt_km As Variant, Optional r001_mmh As Variant, Optional edition As Variant, _
        Optional error_deg As Variant, Optional mask As Variant) As Variant
Attribute MIN_TRANSMIT_DISH.VB_Description = "Smallest antenna whose uplink closes through a bent pipe with a given HPA. 110 stands for ""no antenna""."
Attribute MIN_TRANSMIT_DISH.VB_ProcData.VB_Invoke_Func = " \n20"
    MIN_TRANSMIT_DISH = SatxlCall("MIN_TRANSMIT_DISH", Array(lat_deg, lon_deg, f_ghz, el_deg, p_pct, _
        power_dbw, unit_cn_db, bw_mhz, required_db, other_db, steady_db, control, efficiency, pol, alt_km, _
        r001_mmh, edition, error_deg, mask), perCent:="----%")
End Function

Public Function OUTAGE_HOURS(p_pct As Variant, Optional period_days As Variant) As Variant
Attribute OUTAGE_HOURS.VB_Description = "Hours of outage in an average year, or in any other period."
Attribute OUTAGE_HOURS.VB_ProcData.VB_Invoke_Func = " \n20"
    OUTAGE_HOURS = SatxlCall("OUTAGE_HOURS", Array(p_pct, period_days), perCent:="%")
End Function

Public Function RETURN_AVAILABILITY(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, _
        el_deg As Variant, dish_m As Variant, uplink_db As Variant, hub_p_pct As Variant, hub_db As Variant, _
        required_db As Variant, Optional range_db As Variant, Optional error_db As Variant, _
        Optional cim_db As Variant, Optional correlation As Variant, Optional cross_db As Variant, _
        Optional efficiency As Variant, Optional pol As Variant, Optional alt_km As Variant, _
        Optional r001_mmh As Variant, Optional edition As Variant, _
        Optional hub_column As Variant) As Variant
Attribute RETURN_AVAILABILITY.VB_Description = "End-to-end availability of a return link, from a site to a hub: RETURN_CNI in reverse."
Attribute RETURN_AVAILABILITY.VB_ProcData.VB_Invoke_Func = " \n20"
    RETURN_AVAILABILITY = SatxlCall("RETURN_AVAILABILITY", Array(lat_deg, lon_deg, f_ghz, el_deg, dish_m, _
        uplink_db, hub_p_pct, hub_db, required_db, range_db, error_db, cim_db, correlation, cross_db, _
        efficiency, pol, alt_km, r001_mmh, edition, hub_column), perCent:="------%")
End Function

Public Function RETURN_CNI(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, el_deg As Variant, _
        dish_m As Variant, uplink_db As Variant, hub_p_pct As Variant, hub_db As Variant, _
        availability_pct As Variant, Optional range_db As Variant, Optional error_db As Variant, _
        Optional cim_db As Variant, Optional correlation As Variant, Optional cross_db As Variant, _
        Optional efficiency As Variant, Optional pol As Variant, Optional alt_km As Variant, _
        Optional r001_mmh As Variant, Optional edition As Variant, _
        Optional hub_column As Variant) As Variant
Attribute RETURN_CNI.VB_Description = "C/(N+I) that a return link, from a site to a hub, holds for an end-to-end availability."
Attribute RETURN_CNI.VB_ProcData.VB_Invoke_Func = " \n20"
    RETURN_CNI = SatxlCall("RETURN_CNI", Array(lat_deg, lon_deg, f_ghz, el_deg, dish_m, uplink_db, _
        hub_p_pct, hub_db, availability_pct, range_db, error_db, cim_db, correlation, cross_db, efficiency, _
        pol, alt_km, r001_mmh, edition, hub_column), perCent:="------%-%")
End Function

Public Function SMALLEST_ANTENNAS(carrier_number As Variant, figure_names As Variant, figures As Variant, _
        ibo_db As Variant, p_pct As Variant, up_fade_db As Variant, down_fade_db As Variant, _
        Optional noise_rise_db As Variant, Optional up_xpd_db As Variant, Optional down_xpd_db As Variant, _
        Optional up_site_pct As Variant, Optional down_site_pct As Variant) As Variant
Attribute SMALLEST_ANTENNAS.VB_Description = "Smallest antenna at each end of a carrier of geo-link, with the other end as it is. 110 is ""none""."
Attribute SMALLEST_ANTENNAS.VB_ProcData.VB_Invoke_Func = " \n20"
    SMALLEST_ANTENNAS = SatxlCall("SMALLEST_ANTENNAS", Array(carrier_number, figure_names, figures, ibo_db, _
        p_pct, up_fade_db, down_fade_db, noise_rise_db, up_xpd_db, down_xpd_db, up_site_pct, down_site_pct), _
        perCent:="----%-----%%")
End Function

Public Function SMALLEST_HPA(carrier_number As Variant, figure_names As Variant, figures As Variant, _
        ibo_db As Variant, p_pct As Variant, up_fade_db As Variant, down_fade_db As Variant, _
        Optional noise_rise_db As Variant, Optional up_xpd_db As Variant, _
        Optional down_xpd_db As Variant) As Variant
Attribute SMALLEST_HPA.VB_Description = "Least saturated power of a carrier's HPA in geo-link, with which all its carriers keep their margins."
Attribute SMALLEST_HPA.VB_ProcData.VB_Invoke_Func = " \n20"
    SMALLEST_HPA = SatxlCall("SMALLEST_HPA", Array(carrier_number, figure_names, figures, ibo_db, p_pct, _
        up_fade_db, down_fade_db, noise_rise_db, up_xpd_db, down_xpd_db), perCent:="----%")
End Function
