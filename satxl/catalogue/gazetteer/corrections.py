"""What cityloc 0.1.3 lacks or has wrong. A new version of it needs a new look."""

COUNTRY_CODES = {"XR": "SJ"}  # Svalbard, under a code that is not ISO's
NAMES = {"City of Milford (balance)": "Milford", "Żebbuġ (Ghawdex)": "Gozo"}  # of towns and regions

# Second records of a town, which would make it ambiguous: name, region, country.
REPEATED = {
    ("Gitega", "Mwaro", "BI"),
    ("Kaédi", "Matam", "SN"),
    ("Kapan", "Zəngilan", "AZ"),
    ("Qabala", "", "AZ"),
    ("Rustavi", "Kvemo Kartli", "GE"),
    ("Uppsala", "Stockholm", "SE"),
}

# GeoNames has the best-known town of that name and country over 30 km from the list's only one.
MISPLACED = {
    "BR": "Aripuana",
    "CD": "Kalima, Kenge",
    "CN": "Hechi, Huanghua, Linxi, Shaoyang, Shizuishan, Wuchuan",
    "MZ": "Mocuba",
    "PH": "Koronadal",
    "PK": "Sahiwal",
    "RU": "Krasnogorsk, Severnyy",
    "TZ": "Mahonda",
    "US": "Anchorage",
}

# Another name = the list's. Without them, Hanover would be in Pennsylvania beyond doubt.
OTHER_NAMES = {
    "AD": "Andorra la Vella=Andorra",
    "AE": "Al Ain=Al Ayn",
    "AT": "Wien=Vienna",
    "BD": "Chattogram=Chittagong",
    "BE": "Antwerp=Antwerpen, Ghent=Gent, Bruxelles=Brussels",
    "CA": "Quebec City=Québec",
    "CH": "Genève=Geneva",
    "CZ": "Praha=Prague",
    "DE": "Frankfurt am Main=Frankfurt, Hanover=Hannover, Köln=Cologne, München=Munich, Nuremberg=Nürnberg",
    "DK": "Copenhagen=København",
    "EG": "Giza=El Giza, Port Said=Bur Said",
    "ES": "Sevilla=Seville",
    "GT": "Guatemala City=Guatemala",
    "ID": "Makassar=Ujungpandang, Banjarmasin=Bandjarmasin",
    "IL": "Tel Aviv=Tel Aviv-Yafo",
    "IN": "Bengaluru=Bangalore, Bombay=Mumbai, Calcutta=Kolkata, Madras=Chennai, Cochin=Kochi, "
    "Mysuru=Mysore, Gurugram=Gurgaon, Prayagraj=Allahabad, Puducherry=Pondicherry, Nashik=Nasik, "
    "Visakhapatnam=Vishakhapatnam, Bhubaneswar=Bhubaneshwar, Jalandhar=Jullundur",
    "IQ": "Erbil=Irbil",
    "IT": "Roma=Rome, Milano=Milan, Napoli=Naples, Torino=Turin, Firenze=Florence, Genova=Genoa, "
    "Venezia=Venice",
    "JO": "Zarqa=Az Zarqa",
    "KW": "Kuwait City=Kuwait",
    "KZ": "Nur-Sultan=Astana",
    "LY": "Benghazi=Banghazi",
    "MA": "Marrakech=Marrakesh, Fes=Fez",
    "MM": "Yangon=Rangoon, Nay Pyi Taw=Naypyidaw",
    "MN": "Ulan Bator=Ulaanbaatar",
    "MX": "Ciudad de México=Mexico City",
    "PH": "Cebu City=Cebu",
    "PL": "Warszawa=Warsaw",
    "PT": "Lisboa=Lisbon",
    "RU": "Rostov-on-Don=Rostov",
    "SA": "Mecca=Makkah, Madinah=Medina, Dammam=Ad Damman, Taif=At Taif",
    "SE": "Gothenburg=Göteborg",
    "SY": "Homs=Hims, Latakia=Al Ladhiqiyah",
    "UA": "Kyiv=Kiev, Odesa=Odessa, Lviv=Lvov",
    "US": "New York City=New York",
    "VN": "Saigon=Ho Chi Minh City",
    "YE": "Taiz=Taizz",
    "ZA": "Gqeberha=Port Elizabeth",
}
