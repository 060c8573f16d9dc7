"""What a user says where a table is ambiguous: an option of a command, or a key of an input file."""

import re
from collections.abc import MutableMapping
from dataclasses import dataclass, fields
from typing import Any

from satxl.catalogue.errors import InputError
from satxl.files.typed_numbers import DecimalMark
from satxl.files.unit_words import unit_word

KEY_PREFIX = "table_"
_HEIGHT_UNITS = ("m", "km", "ft")
_DECIMAL_MARKS: dict[str, DecimalMark] = {"": "", "point": ".", ".": ".", "comma": ",", ",": ","}


@dataclass(frozen=True)
class TableOptions:
    encoding: str = ""
    sheet: str = ""
    decimal: DecimalMark = ""
    height_unit: str = ""
    columns: tuple[str, ...] = ()  # the headings of a table that has none
    rename: tuple[tuple[str, str], ...] = ()  # a heading, and what to read it as
    at_sea: bool = False  # so latitude and longitude are not taken for exchanged

    @classmethod
    def take(cls, given: MutableMapping[str, Any], **options: Any) -> "TableOptions":
        """Remove the `table_` keys from an input file's values. A command's options go before them."""
        raw = {}
        for field in fields(cls):
            in_file = given.pop(KEY_PREFIX + field.name, "")
            raw[field.name] = options.get(field.name) or in_file
        columns = raw["columns"]
        return cls(
            encoding=_encoding(str(raw["encoding"]).strip()),
            sheet=str(raw["sheet"]),
            decimal=_decimal(str(raw["decimal"])),
            height_unit=_height_unit(str(raw["height_unit"])),
            columns=_listed(columns.split(",") if columns and isinstance(columns, str) else columns),
            rename=tuple(map(_renaming, _listed(raw["rename"]))),
            at_sea=_is_set(raw["at_sea"]),
        )


def setting(name: str, example: str = "") -> str:
    """Both ways to give an option, for a message. A flag has no example."""
    flag = f"--{name.replace('_', '-')}"
    if not example:
        return f"{KEY_PREFIX}{name} = true in the input file, or {flag}"
    shown = example if re.fullmatch(r"[\w,=.-]+", example) else f'"{example}"'
    return f'{KEY_PREFIX}{name} = "{example}" in the input file, or {flag} {shown}'


def _is_set(value: Any) -> bool:
    if value not in ("", True, False):
        raise InputError(f"{KEY_PREFIX}at_sea is {value!r}, but must be true or false.")
    return bool(value)


def _listed(value: Any) -> tuple[str, ...]:
    items = value if isinstance(value, list | tuple) else [value] if value else []
    return tuple(str(item).strip() for item in items)


def _encoding(name: str) -> str:
    try:
        if name:
            "a".encode(name)
    except (LookupError, ValueError):
        raise InputError(f'There is no encoding "{name}". Some are utf-8, cp1251 and shift-jis.') from None
    return name


def _decimal(word: str) -> DecimalMark:
    if word.strip().lower() not in _DECIMAL_MARKS:
        raise InputError(f'The decimal mark is "{word}", but must be point or comma.')
    return _DECIMAL_MARKS[word.strip().lower()]


def _height_unit(word: str) -> str:
    if unit_word(word) not in ("", *_HEIGHT_UNITS):
        raise InputError(f'The height unit is "{word}", but must be one of {", ".join(_HEIGHT_UNITS)}.')
    return unit_word(word)


def _renaming(text: str) -> tuple[str, str]:
    heading, sign, key = text.rpartition("=")
    if not sign:
        raise InputError(f'To rename a column, give HEADING=INPUT, not "{text}".')
    return heading.strip(), key.strip()
