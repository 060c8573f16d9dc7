"""Files that are not workbooks, are damaged, or are too large."""

import io
import random
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from satxl import InputError
from satxl.engine import recalculate
from satxl.files import limits
from satxl.files.package import Package

from support.small_workbooks import SHEET_PART, with_rows, workbook

GOOD = recalculate(
    workbook({"A1": 2, "A2": "a", "B1:B2": "{=A1:A2&n}", "C1": "=A1"}, {"n": "S!$A$1"})
).content
COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600)


def zipped(parts):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def changed(part, old, new):
    parts = Package(GOOD).parts
    assert old in parts[part]
    return zipped(parts | {part: parts[part].replace(old, new, 1)})


REFUSED = {
    "It is empty": b"",
    "not an .xlsx": b"lat,lon\n1,2\n",
    r"\(.xls\).*save it as .xlsx": COMPOUND_FILE,
    "without the password": COMPOUND_FILE + "EncryptedPackage".encode("utf-16-le"),
    r"\(.ods\)": zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}),
    "not an Excel workbook": zipped({"a.txt": "a"}),
    "cut short": GOOD[:-40],
    "Strict Open XML": changed(
        "xl/workbook.xml", b"schemas.openxmlformats.org/spreadsheetml", b"purl.oclc.org"
    ),
    "precision as displayed": changed("xl/workbook.xml", b"<calcPr", b'<calcPr fullPrecision="0"'),
    "is not XML": changed(SHEET_PART, b"</row>", b""),
    "has a DTD": changed(SHEET_PART, b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'),
    "is missing": zipped({part: data for part, data in Package(GOOD).parts.items() if part != SHEET_PART}),
    "It is damaged .could not": with_rows('<row r="1"><c r="A1"><v>1,5</v></c></row>'),
    "cells filled by formulas": workbook({"A1:XFD1048576": "{=1}"}),
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_file_that_cannot_be_used_gets_a_message(message):
    with pytest.raises(InputError, match=message):
        recalculate(REFUSED[message])


@pytest.mark.parametrize("limit", ["UNZIPPED_BYTES", "PARTS", "CELLS", "FORMULAS"])
def test_each_limit_is_kept(limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match="at most 1"):
        recalculate(GOOD)


def test_the_zip_carries_no_date_or_system():
    members = zipfile.ZipFile(io.BytesIO(GOOD)).infolist()
    assert {(member.date_time, member.create_system) for member in members} == {((1980, 1, 1, 0, 0, 0), 0)}
    assert Package(zipped(dict(reversed(Package(GOOD).parts.items())))).content() == GOOD


@settings(max_examples=300)
@given(st.sampled_from([SHEET_PART, "xl/workbook.xml", None]), st.integers())
def test_damage_gives_a_result_or_a_message(part, seed):
    choose = random.Random(seed)
    parts = Package(GOOD).parts
    data = bytearray(parts[part] if part else GOOD)
    start = choose.randrange(len(data))
    data[start : start + choose.randrange(3)] = choose.choice([b"", b"0", b"9", b"Z", b"-", b'"', b"\xff"])
    try:
        result = recalculate(zipped(parts | {part: bytes(data)}) if part else bytes(data))
    except InputError as error:
        message = str(error)
    else:
        message = "It is whole" if Package(result.content).parts else ""
    assert message.startswith("It ")
