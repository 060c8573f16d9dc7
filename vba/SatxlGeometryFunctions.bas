Attribute VB_Name = "SatxlGeometryFunctions"
' Part of satxl. `satxl upgrade` replaces this module, which is generated from the catalogue.
Option Explicit

Public Function AZIMUTH(lat_deg As Variant, lon_deg As Variant, sat_lon_deg As Variant, _
        Optional alt_km As Variant) As Variant
Attribute AZIMUTH.VB_Description = "Bearing of a geostationary satellite, 0 to 360 clockwise from true north."
Attribute AZIMUTH.VB_ProcData.VB_Invoke_Func = " \n20"
    AZIMUTH = SatxlCall("AZIMUTH", Array(lat_deg, lon_deg, sat_lon_deg, alt_km))
End Function

Public Function COMPASS_BEARING(az_deg As Variant, declination_deg As Variant) As Variant
Attribute COMPASS_BEARING.VB_Description = "What a compass reads along a true azimuth, 0 to 360. A westerly declination adds to it."
Attribute COMPASS_BEARING.VB_ProcData.VB_Invoke_Func = " \n20"
    COMPASS_BEARING = SatxlCall("COMPASS_BEARING", Array(az_deg, declination_deg))
End Function

Public Function ELEVATION(lat_deg As Variant, lon_deg As Variant, sat_lon_deg As Variant, _
        Optional alt_km As Variant) As Variant
Attribute ELEVATION.VB_Description = "Elevation of a geostationary satellite, without refraction. Negative below the horizon."
Attribute ELEVATION.VB_ProcData.VB_Invoke_Func = " \n20"
    ELEVATION = SatxlCall("ELEVATION", Array(lat_deg, lon_deg, sat_lon_deg, alt_km))
End Function

Public Function GEO_ARC_EAST(lat_deg As Variant, lon_deg As Variant, Optional el_deg As Variant, _
        Optional alt_km As Variant) As Variant
Attribute GEO_ARC_EAST.VB_Description = "Longitude, -180 to 180, of the eastern end of the geostationary arc that a site can see."
Attribute GEO_ARC_EAST.VB_ProcData.VB_Invoke_Func = " \n20"
    GEO_ARC_EAST = SatxlCall("GEO_ARC_EAST", Array(lat_deg, lon_deg, el_deg, alt_km))
End Function

Public Function GEO_ARC_WEST(lat_deg As Variant, lon_deg As Variant, Optional el_deg As Variant, _
        Optional alt_km As Variant) As Variant
Attribute GEO_ARC_WEST.VB_Description = "Longitude, -180 to 180, of the western end of the geostationary arc that a site can see."
Attribute GEO_ARC_WEST.VB_ProcData.VB_Invoke_Func = " \n20"
    GEO_ARC_WEST = SatxlCall("GEO_ARC_WEST", Array(lat_deg, lon_deg, el_deg, alt_km))
End Function

Public Function MAG_DECLINATION(lat_deg As Variant, lon_deg As Variant, year_or_date As Variant) As Variant
Attribute MAG_DECLINATION.VB_Description = "Angle from true north to magnetic north at sea level, east positive, in a given year or on a date."
Attribute MAG_DECLINATION.VB_ProcData.VB_Invoke_Func = " \n20"
    MAG_DECLINATION = SatxlCall("MAG_DECLINATION", Array(lat_deg, lon_deg, year_or_date), hasTimes:=True)
End Function

Public Function MAG_LATITUDE(lat_deg As Variant, lon_deg As Variant, year_or_date As Variant) As Variant
Attribute MAG_LATITUDE.VB_Description = "Magnetic dip latitude at sea level, north positive. Scintillation is worst within 20 deg of zero."
Attribute MAG_LATITUDE.VB_ProcData.VB_Invoke_Func = " \n20"
    MAG_LATITUDE = SatxlCall("MAG_LATITUDE", Array(lat_deg, lon_deg, year_or_date), hasTimes:=True)
End Function

Public Function ORBIT_RANGE(el_deg As Variant, orbit_alt_km As Variant) As Variant
Attribute ORBIT_RANGE.VB_Description = "Distance to a satellite at any height, seen at a given elevation."
Attribute ORBIT_RANGE.VB_ProcData.VB_Invoke_Func = " \n20"
    ORBIT_RANGE = SatxlCall("ORBIT_RANGE", Array(el_deg, orbit_alt_km))
End Function

Public Function PATH_DELAY(range_km As Variant) As Variant
Attribute PATH_DELAY.VB_Description = "Time that a signal takes over a path. Add the uplink's and the downlink's ranges for one hop."
Attribute PATH_DELAY.VB_ProcData.VB_Invoke_Func = " \n20"
    PATH_DELAY = SatxlCall("PATH_DELAY", Array(range_km))
End Function

Public Function PLACE(name As Variant, Optional country As Variant) As Variant
Attribute PLACE.VB_Description = "Latitude and longitude of a town, from an offline list of about 12,900. An error if several match."
Attribute PLACE.VB_ProcData.VB_Invoke_Func = " \n20"
    PLACE = SatxlCall("PLACE", Array(name, country))
End Function

Public Function POL_SKEW(lat_deg As Variant, lon_deg As Variant, sat_lon_deg As Variant) As Variant
Attribute POL_SKEW.VB_Description = "Rotation of the feed for linear polarisation, -90 to 90, clockwise seen from behind the antenna."
Attribute POL_SKEW.VB_ProcData.VB_Invoke_Func = " \n20"
    POL_SKEW = SatxlCall("POL_SKEW", Array(lat_deg, lon_deg, sat_lon_deg))
End Function

Public Function POL_TILT(lat_deg As Variant, lon_deg As Variant, sat_lon_deg As Variant, _
        pol As Variant) As Variant
Attribute POL_TILT.VB_Description = "Tilt of a satellite's polarisation from the site's horizontal, 0 to 90: the pol of RAIN_ATTEN and XPD."
Attribute POL_TILT.VB_ProcData.VB_Invoke_Func = " \n20"
    POL_TILT = SatxlCall("POL_TILT", Array(lat_deg, lon_deg, sat_lon_deg, pol))
End Function

Public Function SAT_SEPARATION(lat_deg As Variant, lon_deg As Variant, sat_lon_deg As Variant, _
        other_lon_deg As Variant) As Variant
Attribute SAT_SEPARATION.VB_Description = "Angle between two geostationary satellites as a site sees them: about 1.1 times their spacing."
Attribute SAT_SEPARATION.VB_ProcData.VB_Invoke_Func = " \n20"
    SAT_SEPARATION = SatxlCall("SAT_SEPARATION", Array(lat_deg, lon_deg, sat_lon_deg, other_lon_deg))
End Function

Public Function SLANT_RANGE(lat_deg As Variant, lon_deg As Variant, sat_lon_deg As Variant, _
        Optional alt_km As Variant) As Variant
Attribute SLANT_RANGE.VB_Description = "Distance from a site to a geostationary satellite. An error if it is below the horizon."
Attribute SLANT_RANGE.VB_ProcData.VB_Invoke_Func = " \n20"
    SLANT_RANGE = SatxlCall("SLANT_RANGE", Array(lat_deg, lon_deg, sat_lon_deg, alt_km))
End Function
