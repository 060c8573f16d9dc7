"""PLACE, against GeoNames' coordinates, which are independent of the list that it reads."""

import re
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import satxl
from satxl.catalogue.gazetteer import find_town
from satxl.catalogue.gazetteer.corrections import MISPLACED, OTHER_NAMES
from satxl.catalogue.gazetteer.towns import towns_by_name

MILAN, PORTLAND = (45.46, 9.19), (45.52, -122.68)


def near(position):
    return pytest.approx(position, abs=0.1)


@pytest.mark.parametrize(
    ("name", "country", "position"),
    [
        *(("Milan", country, MILAN) for country in ("IT", "ita", "Italy")),
        *((name, None, MILAN) for name in ("milan, ITALY", "Milan (Italy)", "Milan Italy", "Milano")),
        *((name, None, PORTLAND) for name in ("Portland, Oregon", "Portland, OR, USA")),
        ("Naples, Florida, US", None, (26.14, -81.80)),
        ("SAO PAULO", None, (-23.55, -46.64)),
        ("Lodz", None, (51.77, 19.47)),
        ("Duesseldorf", None, (51.22, 6.78)),
        ("N’Djaména", None, (12.11, 15.04)),
        ("Kyiv", None, (50.45, 30.52)),
        ("Saint Petersburg", "Russia", (59.94, 30.31)),
        ("Windhoek", "NA", (-22.56, 17.08)),
        ("Andorra la Vella", "AND", (42.51, 1.52)),
        ("Abidjan", "Ivory Coast", (5.35, -4.00)),
        ("Kinshasa", "Congo", (-4.33, 15.31)),
        ("Tbilisi, Georgia", None, (41.69, 44.83)),
        ("Belfast", "UK", (54.60, -5.93)),  # listed twice
        ("Longyearbyen", "Norway", (78.22, 15.65)),
    ],
)
def test_a_town_is_found_as_people_write_it(name, country, position):
    assert satxl.place(name, country) == near(position)


@pytest.mark.parametrize(
    ("name", "country", "reason"),
    [
        ("Milan", None, r'could be 4 towns.*"Milan, Italy" \(45\.\d\d° N, 9\.\d\d° E\)'),
        ("Portland", "US", "Portland, Maine, United States"),
        ("Hanover", None, "Hannover, Germany"),
        ("Saint Petersburg", None, "could be 2 towns"),
        ("Nairobbi", None, 'nearest spelling is "Nairobi, Kenya"'),
        ("Niamey", "Nigeria", 'It has "Niamey, Niger"'),
        ("Bissau", "Guinea", "Guinea-Bissau"),
        ("Brazzaville", "DR Congo", "not in the list"),
        ("Milan, Italy", "US", "not in the list"),
        ("Bangor, Wales", None, "not in the list"),
        ("Portland", "Oregon", "not the name or the ISO code of a country"),
        ("Milan", "Itly", "Did you mean Italy"),
        ("Mexico", None, "is a country"),
        ("Anchorage", "US", "doubtful position"),
    ],
)
def test_a_doubt_is_refused(name, country, reason):
    with pytest.raises(satxl.InputError, match=reason):
        satxl.place(name, country)


def test_a_small_town_without_its_country_is_a_caution():
    with pytest.warns(satxl.ValidityWarning, match="Sale, Victoria, AU"):
        satxl.place("Sale")
    assert not find_town("Sale", "AU").doubt


def test_a_range_gives_a_row_for_each_town():
    lat_deg, lon_deg = satxl.place(["Milan", "Portland, Oregon"], ["IT", ""])
    assert list(zip(lat_deg, lon_deg, strict=True)) == [near(MILAN), near(PORTLAND)]


def test_each_correction_names_a_town_of_the_list():
    listed = {(town.name, town.country) for towns in towns_by_name().values() for town in towns}
    for corrections in (MISPLACED, OTHER_NAMES):
        names = {(n.split("=")[-1], code) for code, text in corrections.items() for n in text.split(", ")}
        assert names <= listed


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.integers(0, 10**6))
def test_what_a_refusal_offers_finds_that_town(number):
    shared = [towns for towns in towns_by_name().values() if len(towns) > 1]
    with pytest.raises(satxl.InputError, match="could be") as refusal:
        find_town(shared[number % len(shared)][0].name.upper())
    offers = re.findall(r'"([^"]+)" \((.*?)\)', str(refusal.value))
    assert len(offers) > 1
    assert all(find_town(text).town.position == position for text, position in offers)


def test_the_list_is_not_loaded_at_start_up():
    code = "import sys, satxl.link.places; sys.exit(bool({'cityloc', 'iso3166'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
