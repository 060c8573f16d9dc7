"""The definitions in a portable copy, and whether they are as satxl wrote them.

A hidden sheet has a fingerprint of each: of a LAMBDA's text, and of the values in a range. Where all that a
function rests on is intact, the Python model that it was compiled from is run in its place, which is quicker.
"""

import hashlib
import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from satxl.catalogue.definition import Function
from satxl.engine.book import Book
from satxl.engine.cells import Area
from satxl.engine.syntax import Address, parse

HELPER_PREFIX = "SATXL."
CLIMATE_PREFIX, FIXED_PREFIX = f"{HELPER_PREFIX}climate.", f"{HELPER_PREFIX}fixed."
LATITUDES, LONGITUDES = f"{CLIMATE_PREFIX}lat_deg", f"{CLIMATE_PREFIX}lon_deg"
FINGERPRINTS = f"{HELPER_PREFIX}fingerprints"
ABSENT = "#N/A"  # the definition of a map that the copy does not have

_SPELLING = re.compile(r"\s|_XL(?:FN|WS|PM)\.")
_NUMBER = re.compile(r"(?<![\w.])\d+\.?\d*(?:E[-+]?\d+)?")
_HELPER = re.compile(r"satxl\.[\w.]+")


def fingerprint(definition: str | Iterable[Any]) -> str:
    """Of a formula or of values, whichever way a program has saved their numbers."""
    if isinstance(definition, str):
        text = _NUMBER.sub(lambda number: _rounded(float(number[0])), _SPELLING.sub("", definition.upper()))
    else:
        text = "\n".join(
            _rounded(each) if isinstance(each, int | float) else str(each or "") for each in definition
        )
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:7]


def _rounded(number: float) -> str:
    return f"{float(f'{number:.15g}') + 0.0:.11g}"


def positions(function: Function, arguments: list[Any]) -> Iterator[tuple[float, float]]:
    """The sites that a call names."""
    given = {p.name: value for p, value in zip(function.parameters, arguments, strict=False) if not p.series}
    for name in given:
        if re.fullmatch(r"\w*lat\d?_deg", name) and (other := name.replace("lat", "lon")) in given:
            try:
                pairs = np.broadcast(np.asarray(given[name], object), np.asarray(given[other], object))
            except ValueError:
                continue
            yield from (pair for pair in pairs if type(pair[0]) is type(pair[1]) is float)


class Compiled:
    def __init__(self, book: Book) -> None:
        self._book = book
        self._rests_on: dict[str, set[str]] = {}

    def area(self, name: str) -> Area | None:
        tree = parse(self._text(name) if "(" not in self._text(name) else "0")
        sheet = self._book.sheets.get(tree.sheet.lower()) if isinstance(tree, Address) else None
        return Area(sheet, *tree.bounds) if sheet and isinstance(tree, Address) else None

    def _text(self, name: str) -> str:
        return self._book.names.get((None, name.lower())) or "0"

    @cached_property
    def recorded(self) -> dict[str, str]:
        """The fingerprint of each name that satxl wrote. Empty for any other workbook."""
        area = self.area(FINGERPRINTS)
        words = " ".join(map(str, area.load().flat)).split() if area else []
        return {name: mark for name, _, mark in (word.partition(":") for word in words) if mark}

    @cached_property
    def altered(self) -> list[str]:
        hidden = {key for scope, key in self._book.names if scope}  # by a name of one sheet
        return [
            name
            for name, mark in self.recorded.items()
            if name.lower() in hidden
            or mark != fingerprint(area.load().flat if (area := self.area(name)) else self._text(name))
        ]

    def rests_on(self, name: str) -> set[str]:
        """A name and all that it uses, in lower case."""
        if name not in self._rests_on:
            found, waiting = set(), [name.lower()]
            while waiting:
                if (each := waiting.pop()) not in found:
                    found.add(each)
                    waiting += set(_HELPER.findall(self._text(each).lower()))
            self._rests_on[name] = found
        return self._rests_on[name]

    def is_intact(self, name: str) -> bool:
        """Whether a function was compiled from its model, and is unchanged."""
        if name not in self.recorded:
            return False
        own = self.rests_on(name)
        return f"{FIXED_PREFIX}{name}".lower() not in own and own.isdisjoint(map(str.lower, self.altered))

    def has_climate_for(self, function: Function, arguments: list[Any]) -> bool:
        own = self.rests_on(function.name)
        if not any(each.startswith(CLIMATE_PREFIX.lower()) for each in own):
            return True
        if any(self._text(each) == ABSENT for each in own):
            cells = (cell for each in arguments for cell in np.asarray(each, object).flat)
            if function.needs_data or any(isinstance(cell, str) and cell.endswith("14") for cell in cells):
                return False
        return all(tuple(map(_rounded, each)) in self._sites for each in positions(function, arguments))

    @cached_property
    def _sites(self) -> set[tuple[str, ...]]:
        rows = [area.load().flat if (area := self.area(name)) else () for name in (LATITUDES, LONGITUDES)]
        return {
            tuple(map(_rounded, pair)) for pair in zip(*rows, strict=False) if {*map(type, pair)} == {float}
        }
