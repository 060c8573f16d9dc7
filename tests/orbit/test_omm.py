"""Orbit mean-elements messages, in each form in which they are published or pasted."""

import csv
import datetime
import io
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sgp4.tests import MARIO_CSV, MARIO_TLE, MARIO_XML
from skyfield.api import EarthSatellite, load, wgs84

import satxl

from support.cautions import NO_CAUTIONS, quietly
from support.orbits import ISS

pytestmark = NO_CAUTIONS
TIMESCALE = load.timescale(builtin=True)
SITE, DAY = (-1.3, 36.8), "2014-01-21"
# In the columns and the spelling of CelesTrak.
HERON = {
    "OBJECT_NAME": "HERON 2",
    "OBJECT_ID": "2013-777B",
    "EPOCH": "2014-01-20T07:12:45.123456",
    "MEAN_MOTION": "14.91234567",
    "ECCENTRICITY": ".00123456",
    "INCLINATION": "97.7123",
    "RA_OF_ASC_NODE": "211.5",
    "ARG_OF_PERICENTER": "33.25",
    "MEAN_ANOMALY": "301.75",
    "EPHEMERIS_TYPE": "0",
    "CLASSIFICATION_TYPE": "U",
    "NORAD_CAT_ID": "123456",
    "ELEMENT_SET_NO": "999",
    "REV_AT_EPOCH": "4321",
    "BSTAR": ".21234567E-3",
    "MEAN_MOTION_DOT": "-.15E-5",
    "MEAN_MOTION_DDOT": "0",
}
STRAY = HERON | {"OBJECT_NAME": "UNKNOWN", "OBJECT_ID": "", "NORAD_CAT_ID": "81234", "INCLINATION": "28.5"}
OF_SGP4 = {"CENTER_NAME": "EARTH", "REF_FRAME": "TEME", "TIME_SYSTEM": "UTC", "MEAN_ELEMENT_THEORY": "SGP4"}


def of_space_track(fields):
    names = {key: fields[key] for key in ("OBJECT_NAME", "OBJECT_ID")}
    before = {"CCSDS_OMM_VERS": "3.0", "COMMENT": "A, B", "CREATION_DATE": "2014-01-20T09:00:00", **names}
    sizes = {"SEMIMAJOR_AXIS": "6972.1", "PERIOD": "96.6", "APOAPSIS": "602.6", "PERIAPSIS": "585.4"}
    after = {
        "RCS_SIZE": "",
        "DECAY_DATE": "",
        "FILE": "7",
        "GP_ID": "8",
        "TLE_LINE1": ISS[0],
        "TLE_LINE2": ISS[1],
    }
    return before | OF_SGP4 | fields | sizes | after


def as_rows(messages):
    return [list(messages[0]), *(list(each.values()) for each in messages)]


def as_csv(messages, **options):
    out = io.StringIO()
    csv.writer(out, **options).writerows(as_rows(messages))
    return out.getvalue()


def as_cells(messages):
    def typed(text):
        try:
            return float(text)
        except ValueError:
            return text or None

    return [[typed(cell) for cell in row] for row in as_rows(messages)]


def as_kvn(messages):
    units = {"MEAN_MOTION": " [rev/day]", "INCLINATION": " [deg]", "BSTAR": " [1/ER]"}
    return "".join(
        f"COMMENT {value} EPOCH = soon\r\n"
        if key == "COMMENT"
        else f"{key:19} = {value}{units.get(key, '')}\r\n"
        for each in messages
        for key, value in ({"CCSDS_OMM_VERS": "2.0", "ORIGINATOR": ""} | each).items()
    )


def as_xml(messages, root="<ndm>"):
    segments = ("\n".join(f"<{key}>{value}</{key}>" for key, value in each.items()) for each in messages)
    body = "".join(f"<omm><body><segment><data>{each}</data></segment></body></omm>" for each in segments)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{root}{body}</ndm>'


def skyfields(fields):
    return EarthSatellite.from_omm(TIMESCALE, fields)


FORMS = {
    "CSV": as_csv,
    "CSV, quoted, after a byte order mark": lambda each: "\ufeff" + as_csv(each, quoting=csv.QUOTE_ALL),
    "CSV with semicolons": lambda each: as_csv(each, delimiter=";"),
    "CSV with tabs": lambda each: as_csv(each, delimiter="\t"),
    "CSV, a line to a cell": lambda each: [[line] for line in as_csv(each).splitlines()],
    "CSV files end to end": lambda each: [as_csv([one]) for one in each],
    "a table": as_cells,
    "a table under a title": lambda each: [["Our fleet", *[None] * (len(each[0]) - 1)], *as_cells(each)],
    "tables end to end": lambda each: [row for one in each for row in as_cells([one])],
    "JSON": json.dumps,
    "JSON of numbers and nulls": lambda each: json.dumps(
        [dict(zip(*as_cells([one]), strict=True)) for one in each]
    ),
    "JSON, a line to a cell": lambda each: json.dumps(each, indent=2).splitlines(),
    "JSON, an object to a cell": lambda each: [json.dumps({"orbit": one}) for one in each],
    "JSON, cut in a number": lambda each: json.dumps(each).replace("14.912", "14.9|12").split("|"),
    "dictionaries": list,
    "KVN": as_kvn,
    "KVN, split at the sign": lambda each: [
        [*line.split("=", 1), None][:2] for line in as_kvn(each).splitlines()
    ],
    "XML": as_xml,
    "XML with a namespace": lambda each: as_xml(each, '<ndm xmlns="urn:ccsds:schema:ndmxml">'),
    "XML, a line to a cell": lambda each: as_xml(each).splitlines(),
    "XML files end to end": lambda each: [as_xml([one]) for one in each],
}


@pytest.fixture(scope="module")
def highest():
    moments = TIMESCALE.utc(2014, 1, 21, range(24))
    seen = [(skyfields(each) - wgs84.latlon(*SITE)).at(moments).altaz() for each in (HERON, STRAY)]
    el_deg = np.array([el.degrees for el, _, _ in seen])
    return moments.utc_datetime(), el_deg.max(axis=0), el_deg.argmax(axis=0) + 1


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("source", [dict, of_space_track], ids=["CelesTrak", "Space-Track"])
def test_each_form_gives_skyfields_look_angles(highest, source, form):
    times, el_deg, numbers = highest
    text = FORMS[form]([source(HERON), source(STRAY)])
    look = satxl.sat_look(*SITE, text, times)
    assert look.el_deg == pytest.approx(el_deg, abs=0.005)
    assert list(look.satellite) == list(numbers)
    assert list(satxl.tle_table(text)["Name"]) == ["HERON 2", "UNKNOWN"]


@pytest.mark.parametrize("text", [MARIO_CSV, MARIO_XML], ids=["CSV", "XML"])
def test_a_published_omm_gives_its_published_tle(text):
    assert satxl.tle_table(text).iloc[0].tolist() == [line.strip() for line in MARIO_TLE.splitlines()]


@given(
    st.datetimes(datetime.datetime(1957, 10, 4), datetime.datetime(2056, 12, 30)),
    st.floats(1, 15),
    st.floats(0, 0.02),
    st.floats(1, 179),
    st.lists(st.floats(-360, 360), min_size=3, max_size=3),
    st.floats(-1e-3, 1e-3) | st.floats(-1e-9, 1e-9),
)
def test_any_elements_put_the_satellite_where_skyfield_does(epoch, motion, shape, tilt, angles, drag):
    keys = "MEAN_MOTION", "ECCENTRICITY", "INCLINATION", "RA_OF_ASC_NODE", "ARG_OF_PERICENTER", "MEAN_ANOMALY"
    values = round(motion, 8), round(shape, 7), *(round(angle, 4) for angle in (tilt, *angles))
    fields = (
        HERON
        | dict(zip(keys, values, strict=True))
        | {"BSTAR": drag, "EPOCH": f"{epoch:%Y-%m-%dT%H:%M:%S.%f}"}
    )
    ours, theirs = (
        EarthSatellite(*satxl.tle_table(json.dumps(fields)).iloc[0, 1:], ts=TIMESCALE),
        skyfields(fields),
    )
    later = theirs.epoch + 1
    assert ours.at(later).position.km == pytest.approx(theirs.at(later).position.km, abs=0.01)


@pytest.mark.parametrize(
    "epoch",
    [
        "2014-01-20T18:00:00",
        "2014-01-20T18:00:00.000000000Z",
        "2014-020T18:00:00",
        "2014-01-20T21:00:00+03:00",
        datetime.datetime(2014, 1, 20, 18, tzinfo=datetime.UTC),
        41_659.75,
    ],
)
def test_each_way_to_write_the_epoch(epoch):
    found = satxl.tle_elements(as_rows([HERON | {"EPOCH": epoch}])).epoch_utc
    assert found == datetime.datetime(2014, 1, 20, 18, tzinfo=datetime.UTC)


def test_the_fraction_of_a_second_may_have_its_own_column():
    found = satxl.tle_elements(
        as_csv([HERON | {"EPOCH": "2014-01-20 18:00:00", "EPOCH_MICROSECONDS": "864000"}])
    )
    assert found.epoch_utc == datetime.datetime(2014, 1, 20, 18, 0, 0, 864_000, tzinfo=datetime.UTC)


def test_only_the_elements_are_needed_in_any_order_or_case():
    keys = "BSTAR", "MEAN_ANOMALY", "ARG_OF_PERICENTER", "RA_OF_ASC_NODE", "INCLINATION", "ECCENTRICITY"
    least = {key.lower(): HERON[key].replace(".", ",") for key in (*keys, "MEAN_MOTION", "EPOCH")}
    for text in (as_csv([least], delimiter=";"), as_rows([least])):
        assert satxl.tle_elements(text)[3:] == pytest.approx(
            (97.7123, 211.5, 33.25, 301.75, 1440 / 14.91234567)
        )


def test_kvn_whose_lines_were_joined():
    assert satxl.tle_elements(" ".join(as_kvn([HERON]).split())).inclination_deg == pytest.approx(97.7123)


def test_catalogue_numbers_too_long_for_a_tle_still_tell_satellites_apart():
    numbers = "799500001", "799500002", "799500001", "270001"
    messages = [HERON | {"NORAD_CAT_ID": number} for number in numbers]
    assert [line[2:7] for line in satxl.tle_table(as_csv(messages))["Line 1"]] == ["00000", "00000", "T0001"]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"MEAN_ELEMENT_THEORY": "SGP4-XP", "BSTAR": ""}, "for SGP4-XP"),
        ({"EPHEMERIS_TYPE": "4"}, "for SGP4-XP"),
        ({"MEAN_ELEMENT_THEORY": "DSST"}, "for DSST"),
        ({"REF_FRAME": "EME2000"}, "REF_FRAME is EME2000"),
        ({"TIME_SYSTEM": "TAI"}, "TIME_SYSTEM is TAI"),
        ({"CENTER_NAME": "MOON"}, "CENTER_NAME is MOON"),
        ({"DECAY_DATE": "2014-01-21"}, "decayed"),
        ({"USER_DEFINED_DECAY_DATE": "2014-01-21"}, "decayed"),
    ],
)
def test_what_sgp4_cannot_fly_is_refused_alone_and_left_out_of_a_list(change, reason):
    with pytest.raises(satxl.InputError, match=reason):
        satxl.sat_look(*SITE, as_kvn([STRAY | change]), DAY)
    with pytest.warns(satxl.ValidityWarning, match=f"{reason}.*: UNKNOWN"):
        look = satxl.sat_look(*SITE, as_kvn([STRAY | change, HERON]), DAY)
    assert look == (*satxl.sat_look(*SITE, as_kvn([HERON]), DAY)[:-1], 2)


def test_xml_gives_the_date_of_decay_as_a_parameter():
    decay = '<USER_DEFINED parameter="DECAY_DATE">2014-01-21</USER_DEFINED></data>'
    with pytest.raises(satxl.InputError, match="decayed"):
        satxl.sat_position(as_xml([HERON]).replace("</data>", decay), DAY)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (as_csv([HERON | {"BSTAR": ""}]), "OMM of HERON 2 cannot be used: it has no BSTAR"),
        (as_csv([HERON | {"ECCENTRICITY": "12345"}]), 'ECCENTRICITY reads "12345"'),
        (as_csv([HERON | {"MEAN_MOTION": "nan"}]), "MEAN_MOTION reads"),
        (as_kvn([HERON | {"MEAN_ANOMALY": "1.5 [rad]"}]), "from -360 to 360 deg"),
        (as_xml([HERON]).replace("<INCLINATION>", '<INCLINATION units="rad">'), "INCLINATION reads"),
        (as_csv([HERON | {"EPOCH": "1/2/2014 07:12"}]), "EPOCH reads"),
        (as_csv([HERON | {"EPOCH": "27001.5"}]), "EPOCH reads"),
        (as_csv([HERON | {"EPOCH": "2014-366T00:00:00"}]), "EPOCH reads"),
        (as_csv([HERON, STRAY])[:-20], "17 headings, but 15 values"),
        (as_csv([HERON]).splitlines()[0], "no values"),
        (as_csv([HERON]).splitlines()[1], "needs its headings"),
        (json.dumps([HERON, STRAY])[:-30], "cut short"),
        (as_xml([HERON])[:-30], "cut short"),
        (as_xml([HERON | {"BSTAR": "&b;"}], '<!DOCTYPE ndm [<!ENTITY b "0">]><ndm>'), "not expanded"),
        ([as_kvn([HERON]), *ISS], "both OMM and TLEs"),
        ([as_xml([HERON]), *ISS], "both OMM and TLEs"),
        (as_cells([HERON]) + as_cells([dict(reversed(STRAY.items()))]), "different headings"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 60 else "",
)
def test_a_damaged_omm_is_refused_with_the_reason(text, reason):
    assert reason in satxl.tle_check(text)


@pytest.mark.parametrize("source", [dict, of_space_track])
@pytest.mark.parametrize("keyword", list(HERON)[2:])
def test_a_blank_cell_never_lets_its_neighbour_slide_into_its_place(source, keyword):
    for row, messages in enumerate(([HERON | {keyword: ""}, STRAY], [STRAY, HERON | {keyword: ""}]), 1):
        assert f"Row {row} of the OMM table" in satxl.tle_check(as_cells(list(map(source, messages))))


@given(
    st.sampled_from([as_csv, as_kvn, as_xml, json.dumps]),
    st.integers(0, 900),
    st.integers(0, 40),
    st.sampled_from(["", "\n", '"', ",", "<", "=", "[", "E9", "-", "²", "\0"]),
)
def test_any_damage_gives_an_answer_and_no_crash(form, start, length, insert):
    text = form([HERON, STRAY])
    with quietly():
        assert satxl.tle_check(text[:start] + insert + text[start + length :])
