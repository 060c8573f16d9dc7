"""Units as people write them, and how each turns into another of its kind."""

import math
import re
from collections.abc import Callable

from satxl.files.text import tidied

METRES = {"mm": 0.001, "cm": 0.01, "m": 1.0, "km": 1000.0, "ft": 0.3048, "in": 0.0254}
_WATTS = {"mw": 1e-3, "w": 1.0, "kw": 1e3}
_DECIBEL_WATTS = {"dbw": 0.0, "dbm": -30.0}
# Units that convert into each other, each with its size.
_FAMILIES = (
    METRES,
    _WATTS,
    {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9},
    {"bps": 1.0, "kbps": 1e3, "mbps": 1e6, "gbps": 1e9},
    {"sps": 1.0, "ksps": 1e3, "msps": 1e6, "gsps": 1e9},
)
_PREFIXES = ("", "k", "m", "g")
_UNIT_WORDS = {
    **dict.fromkeys(("metre", "metres", "meter", "meters", "masl", "mamsl", "metros", "mètres", "м"), "m"),
    **dict.fromkeys(("centimetre", "centimetres", "centimeter", "centimeters"), "cm"),
    **dict.fromkeys(("kilometre", "kilometres", "kilometer", "kilometers"), "km"),
    **dict.fromkeys(("foot", "feet"), "ft"),
    **dict.fromkeys(("inch", "inches"), "in"),
    **dict.fromkeys(("watt", "watts"), "w"),
    **dict.fromkeys(("°", "degree", "degrees", "dd", "dms", "decimaldegrees"), "deg"),
    **dict.fromkeys(("%", "percent"), "pct"),
    **{prefix + word: f"{prefix}bps" for prefix in _PREFIXES for word in ("bits", "bit", "bs")},
    **{
        prefix + word: f"{prefix}sps"
        for prefix in _PREFIXES
        for word in ("syms", "sym", "symbolss", "symps", "ss", "baud", "bd")
    },
    "dbik": "dbk",
    "dbmw": "dbm",
    "mmhr": "mmh",
}


def unit_word(text: str) -> str:
    """One spelling for each unit: that which ends a name."""
    word = re.sub(r"[\s/._]", "", tidied(text))
    return _UNIT_WORDS.get(word, word)


def is_convertible(unit: str) -> bool:
    return any(unit in sizes for sizes in (*_FAMILIES, _DECIBEL_WATTS))


def conversion(unit: str, wanted: str) -> Callable[[float], float] | None:
    """None for units of different kinds. A power with no level in dB gives one that no input takes."""
    if unit == wanted:
        return lambda number: number
    for sizes in _FAMILIES:
        if unit in sizes and wanted in sizes:
            factor = sizes[unit] / sizes[wanted]
            return lambda number: number * factor
    if unit in _DECIBEL_WATTS and wanted in _DECIBEL_WATTS:
        return lambda level: round(level + _DECIBEL_WATTS[unit] - _DECIBEL_WATTS[wanted], 12)
    if unit in _DECIBEL_WATTS and wanted in _WATTS:
        return lambda level: 10 ** (min(level + _DECIBEL_WATTS[unit], 3000) / 10) / _WATTS[wanted]
    if unit in _WATTS and wanted in _DECIBEL_WATTS:
        return lambda power: (
            10 * math.log10(power * _WATTS[unit]) - _DECIBEL_WATTS[wanted] if power > 1e-300 else -math.inf
        )
    return None
