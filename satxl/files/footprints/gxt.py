"""ITU's GIMS .gxt files. They look like INI files, but with several beams their sections repeat."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from satxl.catalogue.errors import InputError
from satxl.files.footprints.beams import Beam, Contour, Footprint, Place, checked_level, checked_place

_HEADING = re.compile(r"\[\s*(\w+)\s*\]")
_POINT_KEY = re.compile(r"p\d*")


class _Section(NamedTuple):
    name: str
    line: int
    values: dict[str, str]
    places: list[Place]

    def __str__(self) -> str:
        return f"[{self.name.upper()}] on line {self.line}"


def is_gxt(text: str) -> bool:
    return bool(re.search(r"^[ \t]*\[[ \t]*(GeoMain|COHeader|FormatInfo)", text[:10_000], re.I | re.M))


def read_gxt(text: str) -> Footprint:
    beams: list[Beam] = []
    headers: list[_Section] = []
    main = _Section("GeoMain", 1, {}, [])
    for section in _sections(text):
        if section.name == "geomain":
            main = section
        elif section.name == "coheader":
            name = section.values.get("beam_id") or str(len(beams) + 1)
            is_taken = any(beam.name == name for beam in beams[-1000:])
            beams.append(Beam(f"{name} ({len(beams) + 1})" if is_taken else name))
            beams[-1].receives = section.values.get("emi_rcp", "").upper() == "R"
            headers.append(section)
        elif re.fullmatch(r"[bc]\d+", section.name):
            if not beams:
                raise InputError(f"{section} stands before any [COHeader].")
            _add(beams[-1], section)
    for beam, header in zip(beams, headers, strict=True):
        _require_count(header, "n_cont", len(beam.contours), "contours")
        # A contour of one point would be taken for a peak.
        beam.contours = [contour for contour in beam.contours if len(contour.places) > 1]
    _require_count(main, "n_diag", len(beams), "beams")
    longitude = main.values.get("long_nom")
    return Footprint(beams, checked_place(longitude, 0, "long_nom")[1] if longitude else None)


def _add(beam: Beam, section: _Section) -> None:
    contour = Contour(checked_level(section.values.get("gain", ""), str(section)), section.places)
    if section.name.startswith("b"):
        if len(section.places) != 1:
            raise InputError(f"{section} must have one point, and has {len(section.places)}.")
        beam.peaks.append(contour)
    else:
        _require_count(section, "n_point", len(section.places), "points")
        beam.contours.append(contour)


def _require_count(section: _Section, key: str, found: int, what: str) -> None:
    """A file that was cut short would otherwise read as one with an open contour."""
    stated = section.values.get(key, str(found))
    if stated.lstrip("+0") != str(found).lstrip("0"):
        raise InputError(f"{section} announces {stated[:20]} {what}, but has {found}. Is the file cut short?")


def _sections(text: str) -> Iterator[_Section]:
    section = _Section("", 0, {}, [])
    for number, whole in enumerate(text.split("\n"), 1):
        if not (line := whole.partition("#")[0].strip()):
            continue
        if heading := _HEADING.fullmatch(line):
            yield section
            section = _Section(heading[1].lower(), number, {}, [])
            continue
        key, mark, value = (part.strip() for part in line.partition("="))
        if not mark:
            raise InputError(f'Line {number}, "{line[:40]}", is neither a [section] nor key=value.')
        if _POINT_KEY.fullmatch(key.lower()):
            lon, _, lat = value.partition(";")
            section.places.append(checked_place(lon, lat, f"Line {number}"))
        elif section.values.setdefault(key.lower(), value) != value:
            raise InputError(f"Line {number} gives {key[:20]} again. Is a [section] missing before it?")
    yield section
