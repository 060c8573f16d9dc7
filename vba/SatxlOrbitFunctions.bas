Attribute VB_Name = "SatxlOrbitFunctions"
' Part of satxl. `satxl upgrade` replaces this module, which is generated from the catalogue.
Option Explicit

Public Function DOPPLER_SHIFT(range_rate_kms As Variant, f_ghz As Variant) As Variant
Attribute DOPPLER_SHIFT.VB_Description = "Doppler shift of one path: positive while the satellite approaches."
Attribute DOPPLER_SHIFT.VB_ProcData.VB_Invoke_Func = " \n20"
    DOPPLER_SHIFT = SatxlCall("DOPPLER_SHIFT", Array(range_rate_kms, f_ghz))
End Function

Public Function ELEVATION_SHARE(lat_deg As Variant, lon_deg As Variant, tle As Variant, _
        min_el_deg As Variant, Optional max_el_deg As Variant, Optional alt_km As Variant, _
        Optional start_utc As Variant, Optional period_days As Variant, _
        Optional step_s As Variant) As Variant
Attribute ELEVATION_SHARE.VB_Description = "Percentage of all time for which a satellite, or the highest of several, is in a band of elevations."
Attribute ELEVATION_SHARE.VB_ProcData.VB_Invoke_Func = " \n20"
    ELEVATION_SHARE = SatxlCall("ELEVATION_SHARE", Array(lat_deg, lon_deg, tle, min_el_deg, max_el_deg, _
        alt_km, start_utc, period_days, step_s), hasTimes:=True)
End Function

Public Function FOOTPRINT(orbit_alt_km As Variant, Optional min_el_deg As Variant) As Variant
Attribute FOOTPRINT.VB_Description = "What a satellite covers: ground radius, angle at the Earth's centre and from nadir, share, minutes."
Attribute FOOTPRINT.VB_ProcData.VB_Invoke_Func = " \n20"
    FOOTPRINT = SatxlCall("FOOTPRINT", Array(orbit_alt_km, min_el_deg))
End Function

Public Function MAKE_TLE(epoch_utc As Variant, orbit_alt_km As Variant, inclination_deg As Variant, _
        Optional apogee_km As Variant, Optional raan_deg As Variant, Optional perigee_arg_deg As Variant, _
        Optional anomaly_deg As Variant, Optional node_lon_deg As Variant) As Variant
Attribute MAKE_TLE.VB_Description = "The TLE of a planned orbit, in one cell, for any function that takes a tle."
Attribute MAKE_TLE.VB_ProcData.VB_Invoke_Func = " \n20"
    MAKE_TLE = SatxlCall("MAKE_TLE", Array(epoch_utc, orbit_alt_km, inclination_deg, apogee_km, raan_deg, _
        perigee_arg_deg, anomaly_deg, node_lon_deg), hasTimes:=True)
End Function

Public Function NGSO_MAX_LOSS(lat_deg As Variant, lon_deg As Variant, tle As Variant, f_ghz As Variant, _
        min_el_deg As Variant, p_pct As Variant, Optional dish_m As Variant, Optional airless_k As Variant, _
        Optional efficiency As Variant, Optional pol As Variant, Optional alt_km As Variant, _
        Optional r001_mmh As Variant, Optional model As Variant, Optional zone As Variant, _
        Optional edition As Variant, Optional start_utc As Variant, Optional period_days As Variant, _
        Optional step_s As Variant, Optional least_xpd_db As Variant, _
        Optional ci_margin_db As Variant) As Variant
Attribute NGSO_MAX_LOSS.VB_Description = "Loss that a link to moving satellites must bear, to be out for only p_pct: NGSO_OUTAGE in reverse."
Attribute NGSO_MAX_LOSS.VB_ProcData.VB_Invoke_Func = " \n20"
    NGSO_MAX_LOSS = SatxlCall("NGSO_MAX_LOSS", Array(lat_deg, lon_deg, tle, f_ghz, min_el_deg, p_pct, _
        dish_m, airless_k, efficiency, pol, alt_km, r001_mmh, model, zone, edition, start_utc, period_days, _
        step_s, least_xpd_db, ci_margin_db), perCent:="-----%", hasTimes:=True)
End Function

Public Function NGSO_OUTAGE(lat_deg As Variant, lon_deg As Variant, tle As Variant, f_ghz As Variant, _
        min_el_deg As Variant, max_loss_db As Variant, Optional dish_m As Variant, _
        Optional airless_k As Variant, Optional efficiency As Variant, Optional pol As Variant, _
        Optional alt_km As Variant, Optional r001_mmh As Variant, Optional model As Variant, _
        Optional zone As Variant, Optional edition As Variant, Optional start_utc As Variant, _
        Optional period_days As Variant, Optional step_s As Variant, Optional least_xpd_db As Variant, _
        Optional ci_margin_db As Variant) As Variant
Attribute NGSO_OUTAGE.VB_Description = "Outage of a link to a moving satellite, or the highest of several, in % of the time above min_el_deg."
Attribute NGSO_OUTAGE.VB_ProcData.VB_Invoke_Func = " \n20"
    NGSO_OUTAGE = SatxlCall("NGSO_OUTAGE", Array(lat_deg, lon_deg, tle, f_ghz, min_el_deg, max_loss_db, _
        dish_m, airless_k, efficiency, pol, alt_km, r001_mmh, model, zone, edition, start_utc, period_days, _
        step_s, least_xpd_db, ci_margin_db), hasTimes:=True)
End Function

Public Function NGSO_OUTAGE_AT(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, el_deg As Variant, _
        range_km As Variant, max_loss_db As Variant, Optional dish_m As Variant, _
        Optional airless_k As Variant, Optional efficiency As Variant, Optional pol As Variant, _
        Optional alt_km As Variant, Optional r001_mmh As Variant, Optional model As Variant, _
        Optional zone As Variant, Optional edition As Variant, Optional least_xpd_db As Variant, _
        Optional ci_margin_db As Variant) As Variant
Attribute NGSO_OUTAGE_AT.VB_Description = "Annualised outage at one point of a pass: that of a year, if the satellite stood still there."
Attribute NGSO_OUTAGE_AT.VB_ProcData.VB_Invoke_Func = " \n20"
    NGSO_OUTAGE_AT = SatxlCall("NGSO_OUTAGE_AT", Array(lat_deg, lon_deg, f_ghz, el_deg, range_km, _
        max_loss_db, dish_m, airless_k, efficiency, pol, alt_km, r001_mmh, model, zone, edition, _
        least_xpd_db, ci_margin_db))
End Function

Public Function NGSO_RAIN_OUTAGE(lat_deg As Variant, lon_deg As Variant, f_ghz As Variant, _
        el_deg As Variant, time_pct As Variant, margin_db As Variant, orbit_alt_km As Variant, _
        Optional pol As Variant, Optional alt_km As Variant, Optional r001_mmh As Variant, _
        Optional model As Variant, Optional zone As Variant) As Variant
Attribute NGSO_RAIN_OUTAGE.VB_Description = "Rain outage for your own distribution of elevation, on a circular orbit, as in ITU's worked example."
Attribute NGSO_RAIN_OUTAGE.VB_ProcData.VB_Invoke_Func = " \n20"
    NGSO_RAIN_OUTAGE = SatxlCall("NGSO_RAIN_OUTAGE", Array(lat_deg, lon_deg, f_ghz, el_deg, time_pct, _
        margin_db, orbit_alt_km, pol, alt_km, r001_mmh, model, zone), perCent:="----%")
End Function

Public Function ORBIT_PERIOD(orbit_alt_km As Variant, Optional apogee_km As Variant) As Variant
Attribute ORBIT_PERIOD.VB_Description = "Time that a satellite takes for one orbit."
Attribute ORBIT_PERIOD.VB_ProcData.VB_Invoke_Func = " \n20"
    ORBIT_PERIOD = SatxlCall("ORBIT_PERIOD", Array(orbit_alt_km, apogee_km))
End Function

Public Function SAT_LOOK(lat_deg As Variant, lon_deg As Variant, tle As Variant, time_utc As Variant, _
        Optional alt_km As Variant) As Variant
Attribute SAT_LOOK.VB_Description = "Azimuth, elevation, range, range rate, delay and number of a moving satellite, side by side."
Attribute SAT_LOOK.VB_ProcData.VB_Invoke_Func = " \n20"
    SAT_LOOK = SatxlCall("SAT_LOOK", Array(lat_deg, lon_deg, tle, time_utc, alt_km), hasTimes:=True)
End Function

Public Function SAT_PASS(lat_deg As Variant, lon_deg As Variant, tle As Variant, start_utc As Variant, _
        Optional pass_number As Variant, Optional period_days As Variant, Optional min_el_deg As Variant, _
        Optional alt_km As Variant) As Variant
Attribute SAT_PASS.VB_Description = "One row of SAT_PASSES, by its number. A column of numbers gives a table of a fixed size."
Attribute SAT_PASS.VB_ProcData.VB_Invoke_Func = " \n20"
    SAT_PASS = SatxlCall("SAT_PASS", Array(lat_deg, lon_deg, tle, start_utc, pass_number, period_days, _
        min_el_deg, alt_km), hasTimes:=True)
End Function

Public Function SAT_PASSES(lat_deg As Variant, lon_deg As Variant, tle As Variant, start_utc As Variant, _
        Optional period_days As Variant, Optional min_el_deg As Variant, _
        Optional alt_km As Variant) As Variant
Attribute SAT_PASSES.VB_Description = "Every pass over a site in a period: rise, peak, set, duration, peak elevation and azimuths."
Attribute SAT_PASSES.VB_ProcData.VB_Invoke_Func = " \n20"
    SAT_PASSES = SatxlCall("SAT_PASSES", Array(lat_deg, lon_deg, tle, start_utc, period_days, min_el_deg, _
        alt_km), hasTimes:=True)
End Function

Public Function SAT_POSITION(tle As Variant, time_utc As Variant) As Variant
Attribute SAT_POSITION.VB_Description = "Latitude and longitude below a satellite, its height and its orbital speed, side by side."
Attribute SAT_POSITION.VB_ProcData.VB_Invoke_Func = " \n20"
    SAT_POSITION = SatxlCall("SAT_POSITION", Array(tle, time_utc), hasTimes:=True)
End Function

Public Function SUN_DECLINATION(day_of_year As Variant, Optional calendar_year As Variant) As Variant
Attribute SUN_DECLINATION.VB_Description = "Angle of the Sun north of the equator on a day of the year."
Attribute SUN_DECLINATION.VB_ProcData.VB_Invoke_Func = " \n20"
    SUN_DECLINATION = SatxlCall("SUN_DECLINATION", Array(day_of_year, calendar_year))
End Function

Public Function SUN_NOISE(dish_m As Variant, f_ghz As Variant, Optional offset_deg As Variant, _
        Optional sun_k As Variant, Optional beam_efficiency As Variant) As Variant
Attribute SUN_NOISE.VB_Description = "Rise of an antenna's noise temperature with the Sun in or near its main beam."
Attribute SUN_NOISE.VB_ProcData.VB_Invoke_Func = " \n20"
    SUN_NOISE = SatxlCall("SUN_NOISE", Array(dish_m, f_ghz, offset_deg, sun_k, beam_efficiency))
End Function

Public Function SUN_OUTAGE(lat_deg As Variant, lon_deg As Variant, sat_lon_deg As Variant, f_ghz As Variant, _
        dish_m As Variant, tsys_k As Variant, margin_db As Variant, start_utc As Variant, _
        Optional sun_k As Variant, Optional beam_efficiency As Variant) As Variant
Attribute SUN_OUTAGE.VB_Description = "One day's pass of the Sun behind a GEO satellite: peak, start, end, minutes out, C/N loss, offset."
Attribute SUN_OUTAGE.VB_ProcData.VB_Invoke_Func = " \n20"
    SUN_OUTAGE = SatxlCall("SUN_OUTAGE", Array(lat_deg, lon_deg, sat_lon_deg, f_ghz, dish_m, tsys_k, _
        margin_db, start_utc, sun_k, beam_efficiency), hasTimes:=True)
End Function

Public Function SUN_OUTAGE_SEASON(lat_deg As Variant, lon_deg As Variant, sat_lon_deg As Variant, _
        f_ghz As Variant, dish_m As Variant, tsys_k As Variant, margin_db As Variant, _
        calendar_year As Variant, equinox As Variant, Optional sun_k As Variant, _
        Optional beam_efficiency As Variant) As Variant
Attribute SUN_OUTAGE_SEASON.VB_Description = "The sun outages of one equinox: days, first, last, worst, its C/N loss, longest and total minutes."
Attribute SUN_OUTAGE_SEASON.VB_ProcData.VB_Invoke_Func = " \n20"
    SUN_OUTAGE_SEASON = SatxlCall("SUN_OUTAGE_SEASON", Array(lat_deg, lon_deg, sat_lon_deg, f_ghz, dish_m, _
        tsys_k, margin_db, calendar_year, equinox, sun_k, beam_efficiency), hasTimes:=True)
End Function

Public Function SUN_OUTAGE_TABLE(lat_deg As Variant, lon_deg As Variant, sat_lon_deg As Variant, _
        f_ghz As Variant, dish_m As Variant, tsys_k As Variant, margin_db As Variant, _
        calendar_year As Variant, Optional sun_k As Variant, _
        Optional beam_efficiency As Variant) As Variant
Attribute SUN_OUTAGE_TABLE.VB_Description = "Every sun outage of a GEO downlink in a year, one to a row. Only the headings, if there is none."
Attribute SUN_OUTAGE_TABLE.VB_ProcData.VB_Invoke_Func = " \n20"
    SUN_OUTAGE_TABLE = SatxlCall("SUN_OUTAGE_TABLE", Array(lat_deg, lon_deg, sat_lon_deg, f_ghz, dish_m, _
        tsys_k, margin_db, calendar_year, sun_k, beam_efficiency))
End Function

Public Function SUN_POSITION(lat_deg As Variant, lon_deg As Variant, time_utc As Variant) As Variant
Attribute SUN_POSITION.VB_Description = "Azimuth and elevation of the Sun's centre, side by side, without refraction."
Attribute SUN_POSITION.VB_ProcData.VB_Invoke_Func = " \n20"
    SUN_POSITION = SatxlCall("SUN_POSITION", Array(lat_deg, lon_deg, time_utc), hasTimes:=True)
End Function

Public Function SUN_TEMP(f_ghz As Variant, Optional model As Variant) As Variant
Attribute SUN_TEMP.VB_Description = "Brightness temperature of the quiet Sun in one polarisation. An active Sun is hotter."
Attribute SUN_TEMP.VB_ProcData.VB_Invoke_Func = " \n20"
    SUN_TEMP = SatxlCall("SUN_TEMP", Array(f_ghz, model))
End Function

Public Function TLE_CHECK(tle As Variant) As Variant
Attribute TLE_CHECK.VB_Description = "OK, or the reason why a TLE or OMM is refused: its length, a checksum, a field, swapped lines, decay."
Attribute TLE_CHECK.VB_ProcData.VB_Invoke_Func = " \n20"
    TLE_CHECK = SatxlCall("TLE_CHECK", Array(tle))
End Function

Public Function TLE_ELEMENTS(tle As Variant) As Variant
Attribute TLE_ELEMENTS.VB_Description = "Epoch, perigee, apogee, inclination, node, argument of perigee, mean anomaly and period of a TLE."
Attribute TLE_ELEMENTS.VB_ProcData.VB_Invoke_Func = " \n20"
    TLE_ELEMENTS = SatxlCall("TLE_ELEMENTS", Array(tle), hasTimes:=True)
End Function

Public Function TLE_TABLE(tle As Variant) As Variant
Attribute TLE_TABLE.VB_Description = "The name and the two lines of every satellite in a list of TLEs, an OMM or a WALKER constellation."
Attribute TLE_TABLE.VB_ProcData.VB_Invoke_Func = " \n20"
    TLE_TABLE = SatxlCall("TLE_TABLE", Array(tle))
End Function

Public Function WALKER(tle As Variant, planes As Variant, per_plane As Variant, Optional phasing As Variant, _
        Optional pattern As Variant) As Variant
Attribute WALKER.VB_Description = "A Walker constellation, in one cell, for any function that takes a tle. TLE_TABLE lists its TLEs."
Attribute WALKER.VB_ProcData.VB_Invoke_Func = " \n20"
    WALKER = SatxlCall("WALKER", Array(tle, planes, per_plane, phasing, pattern))
End Function
