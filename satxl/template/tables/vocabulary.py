"""What people call each input in the headings of their tables. Every template answers to the same words."""

from typing import NamedTuple


class Term(NamedTuple):
    inputs: str  # the first that a template has is meant. `up_`, `down_` and `return_` go with a side's word
    words: str  # where two columns could give a site's name, the earlier word does
    with_unit: str = ""  # words that mean it only beside a unit


def _in_order(words: str) -> tuple[str, ...]:
    return tuple(words.split())


UP_WORDS = ("up", "uplink", "tx", "transmit", "transmitter", "transmitting", "return")
DOWN_WORDS = ("down", "downlink", "rx", "receive", "receiver", "receiving", "forward")
# They may stand before any word, or after it, and say nothing.
OF_THE_SITE = ("site", "station", "gps", "terminal")
FILLERS = ("decimal", "dec", "wgs84", "wgs", "nad83", "etrs89", "rated", "required", "requested")

TERMS = (
    Term(
        "site site_name",
        "site, name, site name, station, station name, location, city, town, place, nom, nombre, nome, naam, "
        "namn, navn, nazwa, standort, ort, stadt, ville, sitio, estación, ciudad, localidad, municipio, "
        "município, cidade, città, название, 名称, site id, station id, call sign",
    ),
    Term(
        "lat_deg station_lat_deg",
        "latitude, lat, latitud, latitudine, breite, breitengrad, breedtegraad, широта, 纬度, 緯度, "
        "latitude north positive",
    ),
    Term(
        "lon_deg station_lon_deg",
        "longitude, lon, long, lng, longitud, longitudine, länge, laenge, längengrad, lengtegraad, долгота, "
        "经度, 経度, longitude east positive",
    ),
    Term(
        "alt_km station_alt_km",
        "altitude, alt, height, elevation, elev, altitud, altitudine, altura, höhe, hoehe, высота, "
        "height above sea level, altitude amsl, height amsl, elevation amsl, ground elevation",
    ),
    Term(
        "site_dish_m dish_m station_dish_m",
        "dish, dish fitted, dish diameter, dish size, antenna diameter, antenna size",
        "antenna, antenne, antena, diameter, reflector, aperture",
    ),
    Term(
        "site_hpa_w hpa_w terminal_power_w",
        "hpa size, buc size, hpa power, buc power, hpa rating, buc rating, buc fitted, amplifier power, "
        "hpa, buc",
        "amplifier, sspa, amplifier size, tx power, transmit power",
    ),
    Term(
        "site_target_pct target_pct availability_pct wanted_pct ttc_availability_pct",
        "availability, target availability, availability target, avail, disponibilité, disponibilidad, "
        "disponibilidade, verfügbarkeit",
        "target, sla, uptime",
    ),
    # A bare EIRP or G/T could be the terminal's.
    Term(
        "site_eirp_dbw sat_eirp_dbw",
        "satellite eirp, sat eirp, downlink eirp, down eirp, dl eirp, forward eirp, footprint eirp, "
        "beam eirp",
    ),
    Term("site_gt_dbk sat_gt_dbk", "satellite g/t, sat g/t, uplink g/t, footprint g/t, beam g/t"),
    Term("eirp_offset_db", "eirp offset, delta eirp, footprint offset, delta footprint"),
    Term("gt_offset_db", "g/t offset, delta g/t"),
    Term(
        "site_min_el_deg min_el_deg",
        "elevation mask, el mask, mask angle, horizon mask, minimum elevation, min elevation, min elev, "
        "min el, lowest elevation, minimum elevation angle, min elevation angle",
        "mask",
    ),
    Term("el_given_deg", "elevation angle", "elevation"),
    Term("site_r001_mmh r001_mmh station_r001_mmh", "rain rate, r001, r0.01, rain rate 0.01 %"),
    Term("sat_lon_deg", "satellite longitude, sat longitude, sat lon, orbital position, orbital slot"),
    Term("f_ghz", "frequency", "freq"),
    Term("pol", "polarisation, polarization, pol"),
    Term("symbol_rate_msps", "symbol rate, baud rate", "sr"),
    Term("info_rate_mbps info_rate_kbps", "", "information rate, info rate, data rate, bit rate"),
    Term("modcod", "modcod"),
    Term("rolloff", "roll-off"),
    Term("inclination_deg", "inclination"),
    Term("orbit_alt_km", "", "orbit height, orbit altitude, perigee"),
    Term("efficiency", "antenna efficiency, dish efficiency, efficiency"),
)
# A row without coordinates is at its town. Where two columns could give one, the earlier word does.
TOWN_WORDS = _in_order(
    """town city town_city city_town town_or_city city_or_town town_name city_name nearest_town nearest_city
    village locality municipality ville stadt ort ciudad localidad municipio município cidade città plaats
    город 城市 location place standort"""
)
COUNTRY_WORDS = _in_order(
    """country country_name country_code country_iso iso_country country_region iso iso2 iso3 iso_code cc
    pays país pais paese land страна 国家"""
)
REGION_WORDS = _in_order(
    """state province state_province province_state state_region state_or_province state_code state_name
    estado provincia província bundesland region région región regione"""
)


def _each(words: str) -> frozenset[str]:
    return frozenset(words.split())


# A column of numbers with one of these in its heading is never passed over in silence...
TRADE_WORDS = _each(
    """eirp pire gt buc hpa amplifier sspa twta dish antenna antenne antena reflector diameter availability
    uptime sla outage frequency freq symbol baud rain mask gain power loss noise nf backoff ibo obo sfd
    efficiency pointing xpd footprint contour satellite slot orbit position ant dia diam ø diámetro diamètre
    durchmesser tsys fec horizon obstruction perigee apogee"""
)
HEIGHT_WORDS = _each("alt altitude elevation elev amsl asl msl")
POSITION_WORDS = _each("lat latitude lon longitude x y easting northing utm mgrs coordinates coord coords")
# ...unless it only counts, names or prices them, or says how the antenna is mounted.
HARMLESS_WORDS = _each(
    """id no nr number serial sn model make type code ref part count qty quantity price cost usd eur gbp year
    date last version mast tower building roof supply"""
)
MOUNTING_WORDS = _each("height agl azimuth az bearing skew weight")
# Names under these headings matter where they differ from row to row.
VARYING_WORDS = {"satellite": "sat_lon_deg", "band": "f_ghz"}
# Headings of a cell that holds a whole position.
PAIR_WORDS = _each(
    """coordinates coordinate coords coord position location gps latlon latlong latlng latitudelongitude
    lonlat longlat lnglat longitudelatitude geolocation geometry geom wkt point locator maidenhead grid
    gridsquare gridlocator qth qthlocator maidenheadlocator koordinaten coordonnées coordenadas"""
)
