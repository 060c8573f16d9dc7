"""The fields of orbit mean-elements messages (OMM), from CSV, JSON, XML, KVN or a sheet's cells."""

import ast
import csv
import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from satxl.catalogue import InputError
from satxl.orbit.tle_lists import holds_elements

Fields = dict[str, str]
_Pairs = Iterable[tuple[Any, Any]]

_MIXED = "tle holds both OMM and TLEs. List the OMM with TLE_TABLE, and add the TLEs to that."
_TELLING = ("CCSDS_OMM_VERS", "MEAN_MOTION", "RA_OF_ASC_NODE", "ARG_OF_PERICENTER", "MEAN_ANOMALY")
_NUMBER = r"[-+]?[\d.,]+(?:E[-+]?\d+)?"
_BELOW_ONE = r"[-+]?(?:0*[.,]\d+|0+|[\d.,]+E-\d+)"
# The keywords that are used, and what a cell under each looks like.
_FORMS = {
    "CCSDS_OMM_VERS": r"\d(?:\.\d)?",
    "OBJECT_NAME": r".+",
    "OBJECT_ID": r"\d{4}-\d{3}[A-Z]*|\d{5}[A-Z]{1,3}|UNKNOWN",
    **dict.fromkeys(("CENTER_NAME", "REF_FRAME", "TIME_SYSTEM", "MEAN_ELEMENT_THEORY"), r"[A-Z].*"),
    "EPOCH": r"\d{4}-(?:\d\d-|\d{3}T\d).*|\d{5}(?:\.\d+)?",
    **dict.fromkeys(("MEAN_MOTION", "INCLINATION", "RA_OF_ASC_NODE", "ARG_OF_PERICENTER"), _NUMBER),
    **dict.fromkeys(("MEAN_ANOMALY", "ELEMENT_SET_NO", "REV_AT_EPOCH", "BSTAR", "MEAN_MOTION_DOT"), _NUMBER),
    **dict.fromkeys(("ECCENTRICITY", "MEAN_MOTION_DDOT"), _BELOW_ONE),
    "EPOCH_MICROSECONDS": r"\d+",
    "EPHEMERIS_TYPE": r"\d",
    "CLASSIFICATION_TYPE": r"[A-Z]",
    "NORAD_CAT_ID": r"[A-Z]?\d+",
}
_USED = {*_FORMS, "DECAY_DATE"}
_KEYWORDS = "|".join([*_FORMS, "COMMENT", "GM", "BTERM", "AGOM", r"USER_DEFINED_\w+"])
_KVN = re.compile(
    r"\b(?:EPOCH|MEAN_ANOMALY)\s*=|^(?:EPOCH|MEAN_ANOMALY)\s+[\d.]", re.MULTILINE | re.IGNORECASE
)
# A sheet that splits the lines at "=" drops that sign.
_KVN_KEYWORD = re.compile(
    rf"(?<!\S)([A-Z][A-Z\d_]*)\s*=|^({_KEYWORDS}|[A-Z]+_[A-Z_]+(?=\n[\d.-]))\b", re.MULTILINE
)
_NUMBERS = re.compile(rf"^(?:{_NUMBER}\n){{5,}}", re.MULTILINE | re.IGNORECASE)
_FRACTION = re.compile(rf"^{_BELOW_ONE}$", re.MULTILINE | re.IGNORECASE)


def is_omm(text: str) -> bool:
    capitals = text.upper()
    return sum(keyword in capitals for keyword in _TELLING) > 1


def messages_in(text: str) -> Iterator[Fields]:
    """The fields of each element set, less the blank ones. A value may end in its unit, as [deg]."""
    lines = list(filter(None, map(str.strip, text.splitlines())))
    if lines[0].startswith(("[", "{")):
        found = _from_json(lines)
    elif lines[0].startswith("<"):
        found = _from_xml("\n".join(lines))
    elif any(map(holds_elements, lines)) and "TLE_LINE" not in text.upper():
        raise InputError(_MIXED)
    elif _KVN.search("\n".join(lines)):
        found = _from_kvn(lines)
    elif "MEAN_ANOMALY" in map(str.upper, lines):
        found = _from_cells(lines)
    else:
        found = _from_csv(text.splitlines())
    for pairs in found:
        yield {
            keyword: words
            for key, value in pairs
            if (keyword := str(key).strip().upper()) in _USED
            and value is not None
            and (words := str(value).strip())
        }


def _from_json(lines: list[str]) -> Iterator[_Pairs]:
    # A line break means nothing in JSON, and a long line may have been cut anywhere to fit into cells.
    text, place, decoder = "".join(lines), 0, json.JSONDecoder()
    try:
        if text.startswith("{'"):  # Python's own dictionaries, which reach a model as text
            yield from _objects([ast.literal_eval(line) for line in lines])
            return
        while place < len(text):
            document, place = decoder.raw_decode(text, place)
            yield from _objects(document)
            while text[place : place + 1] in (" ", ","):
                place += 1
    except json.JSONDecodeError as error:
        near = text[max(error.pos - 20, 0) : error.pos + 20]
        raise InputError(
            f'tle is JSON that is damaged or cut short, near "{near}". A cell holds 32,767 characters.'
        ) from None
    except (ValueError, SyntaxError, TypeError, RecursionError):
        raise InputError("tle starts like JSON, but is no list of OMM keywords and plain values.") from None


def _objects(value: Any) -> Iterator[_Pairs]:
    """At any depth, for some services wrap each message in an object of their own."""
    if isinstance(value, dict):
        if any(str(key).upper() in _TELLING[1:] for key in value):
            yield value.items()
            return
        value = list(value.values())
    for inner in value if isinstance(value, list) else ():
        yield from _objects(inner)


def _from_xml(text: str) -> Iterator[_Pairs]:
    from lxml import etree

    if "<!DOCTYPE" in text:
        raise InputError("tle is XML with a DOCTYPE, which no OMM has. Its entities are not expanded.")
    # Under one root, so that several files may follow each other.
    documents = re.sub(r"<\?xml[^<>]*\?>", "", text)
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        root = etree.fromstring(f"<all>{documents}</all>".encode(errors="replace"), parser)
    except etree.XMLSyntaxError as error:
        raise InputError(f"tle is XML that is damaged or cut short, at its line {error.lineno}.") from None
    if any(holds_elements(line) for each in root for line in (each.tail or "").splitlines()):
        raise InputError(_MIXED)
    for segment in root.iter("{*}segment"):
        fields = {}
        for each in segment.iter():
            keyword = "DECAY_DATE" if each.get("parameter") == "DECAY_DATE" else each.tag.rpartition("}")[2]
            unit = each.get("units")
            fields[keyword] = f"{each.text} [{unit}]" if unit else each.text
        yield fields.items()


def _from_kvn(lines: list[str]) -> Iterator[_Pairs]:
    text = "\n".join(line for line in lines if not line.startswith(("COMMENT ", "META_")))
    _, *parts = _KVN_KEYWORD.split(text)
    fields: Fields = {}
    for signed, bare, value in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        keyword = (signed or bare).replace("USER_DEFINED_DECAY", "DECAY")
        if keyword in fields or (keyword == "CCSDS_OMM_VERS" and fields):
            yield fields.items()
            fields = {}
        if keyword in _USED:
            fields[keyword] = " ".join(value.split())
    if fields:
        yield fields.items()


def _from_csv(lines: list[str]) -> Iterator[_Pairs]:
    header: list[str] = []
    separator = ","
    for line in lines:
        is_header = "_" in line and is_omm(line)
        if is_header:
            separator = max(",;\t|", key=line.count)
        elif not header or line.startswith("#") or not line.strip(f"{separator} "):
            continue
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            raise InputError(f'tle has the line "{line[:24]}...", which is no row of CSV.') from None
        if is_header:
            header = cells
        elif len(cells) == len(header):
            yield zip(header, cells, strict=True)
        else:
            raise InputError(
                f'tle has {len(header)} headings, but {len(cells)} values in the row "{line[:24]}...".'
            )


def _from_cells(cells: list[str]) -> Iterator[_Pairs]:
    """A table with a value in each cell. A range comes without its blanks, so a row is known by its form."""
    headings: list[str] = []
    start = next(place for place, cell in enumerate(cells) if cell.upper() in _FORMS)
    for cell in map(str.upper, cells[start:]):
        if re.fullmatch(_NUMBER, cell):
            break
        headings.append(cell)
    while headings and headings[-1] not in _FORMS:
        headings.pop()
    forms = (f"(?:({_FORMS.get(each, '.+')})\n){'?' * (each == 'OBJECT_ID')}" for each in headings)
    row = re.compile("^" + "".join(forms), re.MULTILINE | re.IGNORECASE)
    body = "".join(f"{cell}\n" for cell in cells[start + len(headings) :])
    # The same headings may stand above each of several tables; others would put values in the wrong place.
    body = body.replace("".join(f"{cell}\n" for cell in cells[start : start + len(headings)]), "")
    if re.search(r"^MEAN_ANOMALY$", body, re.MULTILINE | re.IGNORECASE):
        raise InputError("tle holds tables of OMM with different headings. Give them the same columns.")
    parts = row.split(body)
    most_unused = start + parts[0].count("\n") if len(parts) > 1 else 0  # the columns before and after
    for place in range(0, len(parts), len(headings) + 1):
        # The unused headings of a later table stand between two rows as well.
        between = parts[place].removesuffix(parts[0]) if place else parts[0]
        if _holds_a_row(between, most_unused if place else 0):
            raise InputError(
                f"Row {place // (len(headings) + 1) + 1} of the OMM table in tle has a blank cell, or a "
                "value that does not fit its heading."
            )
        if values := parts[place + 1 : place + 1 + len(headings)]:
            yield zip(headings, values, strict=True)


def _holds_a_row(cells: str, most_unused: int) -> bool:
    """Whether the cells between two rows are more than unused columns, such as a period and a file number."""
    runs = _NUMBERS.findall(cells)
    return bool(runs) and (cells.count("\n") > most_unused or any(map(_FRACTION.search, runs)))
