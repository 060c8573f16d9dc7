"""The MODCODs of DVB-S2 and DVB-S2X in normal frames: thresholds as published, efficiency from the frame."""

import functools
import math
import re
from fractions import Fraction
from typing import Annotated, NamedTuple

import numpy as np

from satxl.catalogue import Array, Choice, InputError, Real, Result, Table, Text, Topic, function, step
from satxl.catalogue.kinds import did_you_mean
from satxl.catalogue.quantities import Db, LossDb, RatioDb, Words

SOURCE = "ETSI EN 302 307-1 V1.4.1 table 13; draft EN 302 307-2 V1.2.1 table 20a"
NO_MODCOD = "None"

# Ideal Es/N0 in dB on a linear AWGN channel, by standard, modulation and code rate.
_THRESHOLDS = {
    "DVB-S2": {
        "QPSK": "1/4 -2.35, 1/3 -1.24, 2/5 -0.30, 1/2 1.00, 3/5 2.23, 2/3 3.10, 3/4 4.03, 4/5 4.68, "
        "5/6 5.18, 8/9 6.20, 9/10 6.42",
        "8PSK": "3/5 5.50, 2/3 6.62, 3/4 7.91, 5/6 9.35, 8/9 10.69, 9/10 10.98",
        "16APSK": "2/3 8.97, 3/4 10.21, 4/5 11.03, 5/6 11.61, 8/9 12.89, 9/10 13.13",
        "32APSK": "3/4 12.73, 4/5 13.64, 5/6 14.28, 8/9 15.69, 9/10 16.05",
    },
    "DVB-S2X": {
        "QPSK": "2/9 -2.85, 13/45 -2.03, 9/20 0.22, 11/20 1.45",
        "8APSK": "5/9-L 4.73, 26/45-L 5.13",
        "8PSK": "23/36 6.12, 25/36 7.02, 13/18 7.49",
        "16APSK": "1/2-L 5.97, 8/15-L 6.55, 5/9-L 6.84, 26/45 7.51, 3/5 7.80, 3/5-L 7.41, 28/45 8.10, "
        "23/36 8.38, 2/3-L 8.43, 25/36 9.27, 13/18 9.71, 7/9 10.65, 77/90 11.99",
        "32APSK": "2/3-L 11.10, 32/45 11.75, 11/15 12.17, 7/9 13.05",
        "64APSK": "32/45-L 13.98, 11/15 14.81, 7/9 15.47, 4/5 15.87, 5/6 16.55",
        "128APSK": "3/4 17.73, 7/9 18.53",
        "256APSK": "29/45-L 16.98, 2/3-L 17.24, 31/45-L 18.10, 32/45 18.59, 11/15-L 18.84, 3/4 19.57",
    },
}
_FRAME_BITS = 64_800
_BASEBAND_HEADER_BITS = 80
_SLOT_SYMBOLS = 90  # the physical-layer header is one slot more
_PILOT_SYMBOLS, _SLOTS_BETWEEN_PILOTS = 36, 16
# The outer BCH code spends 16 bits on each error that it corrects: 12 errors, but for these rates.
_BCH_ERRORS = {Fraction(2, 3): 10, Fraction(5, 6): 10, Fraction(8, 9): 8, Fraction(9, 10): 8}
_WITH_OWN_CODE = ("16APSK 2/3-L", "256APSK 2/3-L")  # their LDPC codes are not DVB-S2's rate 2/3


class Modcod(NamedTuple):
    name: str
    standard: str
    bits: int
    code_rate: Fraction
    esn0_db: float

    @property
    def constellation(self) -> str:
        """The nearest of those whose distortion is known."""
        return "PSK" if "APSK" not in self.name else "16APSK" if self.bits <= 4 else "32APSK"

    def efficiency(self, pilots: str) -> float:
        errors = 12 if self.name in _WITH_OWN_CODE else _BCH_ERRORS.get(self.code_rate, 12)
        payload_bits = _FRAME_BITS * self.code_rate - 16 * errors - _BASEBAND_HEADER_BITS
        slots = math.ceil(_FRAME_BITS / (self.bits * _SLOT_SYMBOLS))
        pilot_blocks = (slots - 1) // _SLOTS_BETWEEN_PILOTS if pilots == "On" else 0
        return float(payload_bits / (_SLOT_SYMBOLS * (slots + 1) + _PILOT_SYMBOLS * pilot_blocks))


def _modcod(standard: str, modulation: str, rate: str, esn0_db: str) -> Modcod:
    bits = int(math.log2(int(modulation.rstrip("QAPSK") or 4)))
    return Modcod(f"{modulation} {rate}", standard, bits, Fraction(rate.removesuffix("-L")), float(esn0_db))


_ALL = [
    _modcod(standard, modulation, *entry.split())
    for standard, modulations in _THRESHOLDS.items()
    for modulation, entries in modulations.items()
    for entry in entries.split(",")
]
MODCODS = {modcod.name: modcod for modcod in sorted(_ALL, key=lambda each: (each.bits, each.code_rate))}
MODCOD_NAMES = tuple(MODCODS)

_GAP = r"[\s_,\-–]*"
_MODULATION = rf"(?P<order>Q|\d+){_GAP}(?P<family>A?PSK)"
_RATE = rf"R?(?P<over>\d+)\s*[/_:\- ]\s*(?P<under>\d+){_GAP}(?P<linear>L?)"


def _name_of(text: str) -> str:
    bare = re.sub(rf"^(DVB)?{_GAP}S2X?{_GAP}", "", text.strip().upper())
    found = re.fullmatch(_MODULATION + _GAP + _RATE, bare) or re.fullmatch(_RATE + _GAP + _MODULATION, bare)
    if found:
        order = "Q" if found["order"] == "4" else found["order"]
        bare = f"{order}{found['family']} {found['over']}/{found['under']}{'-L' * bool(found['linear'])}"
    if bare not in MODCODS:
        raise InputError(f"it must be a name in MODCOD_TABLE, like 8PSK 3/4.{did_you_mean(bare, MODCODS)}")
    return bare


def _name_or_none(text: str) -> str:
    return NO_MODCOD if text.strip().casefold() == NO_MODCOD.casefold() else _name_of(text)


_NAME_HELP = "Modulation and code rate, such as 8PSK 3/4 or 16APSK 2/3-L, in any case and spacing."
ModcodName = Annotated[str, Text(_NAME_HELP, _name_of, "a name in MODCOD_TABLE")]
ModcodNameOrNone = Annotated[str, Text(_NAME_HELP, _name_or_none, "a name in MODCOD_TABLE, or None")]
Standard = Annotated[
    str,
    Choice(
        "The MODCODs to choose from. DVB-S2X includes those of DVB-S2.",
        tuple(_THRESHOLDS),
        {"S2": "DVB-S2", "S2X": "DVB-S2X"},
    ),
]
Pilots = Annotated[
    str,
    Choice(
        "Whether the frames carry pilot symbols.",
        ("Off", "On"),
        {"No": "Off", "False": "Off", "Yes": "On", "True": "On"},
    ),
]
ReserveDb = Annotated[LossDb, "Margin to keep above the ideal threshold: implementation loss and reserve."]


def of_standard(standard: str) -> list[Modcod]:
    return [modcod for modcod in MODCODS.values() if modcod.standard in (standard, "DVB-S2")]


@functools.cache
def ladder(standard: str) -> tuple[Modcod, ...]:
    """The MODCODs worth using, by rising threshold: each carries more than any that is more robust."""
    rungs: list[Modcod] = []
    for modcod in sorted(of_standard(standard), key=lambda each: each.esn0_db):
        if not rungs or modcod.efficiency("Off") > rungs[-1].efficiency("Off"):
            rungs.append(modcod)
    return tuple(rungs)


@function(Topic.CARRIER, source=SOURCE, example=("8PSK 3/4",))
def modcod_esn0(modcod: ModcodName) -> Db:
    """Ideal Es/N0 that a DVB-S2 or S2X MODCOD needs. Add the modem's implementation loss.

    It holds for normal frames on a linear channel, at a packet error ratio of 1e-7 (DVB-S2) or a frame
    error ratio of 1e-5 (DVB-S2X). APSK through a saturated amplifier needs more: NONLINEAR_LOSS.
    """
    return MODCODS[modcod].esn0_db


@function(Topic.CARRIER, source=SOURCE, example=("8PSK 3/4",))
def modcod_efficiency(
    modcod: ModcodNameOrNone, pilots: Pilots = "Off"
) -> Annotated[Real, Result("bit/symbol")]:
    """Information bits in each symbol of a DVB-S2 or S2X MODCOD, net of framing. 0 for None."""
    return 0.0 if modcod == NO_MODCOD else MODCODS[modcod].efficiency(pilots)


@function(Topic.CARRIER, source=SOURCE, example=(9.5, "DVB-S2", 1))
def best_modcod(
    esn0_db: Annotated[RatioDb, "Es/N0 of the link, with interference counted as noise."],
    standard: Standard = "DVB-S2",
    reserve_db: ReserveDb = 0.0,
) -> Words:
    """The most efficient MODCOD that an Es/N0 supports, or None if there is none."""
    rungs = ladder(standard)
    thresholds_db: Array = np.array([rung.esn0_db for rung in rungs])
    # A threshold plus the reserve, less the reserve, may fall a rounding error short of itself.
    usable_db = step("Es/N0 less the reserve", esn0_db - reserve_db, "dB") + 1e-9
    names = np.array([NO_MODCOD, *(rung.name for rung in rungs)])
    return names[np.searchsorted(thresholds_db, usable_db, side="right")]


@function(Topic.CARRIER, source=SOURCE, example=("DVB-S2",))
def modcod_table(standard: Standard = "DVB-S2X", pilots: Pilots = "Off") -> Table:
    """Every MODCOD of DVB-S2 or S2X, with its efficiency and ideal Es/N0."""
    return Table(
        ("MODCOD", "Standard", "Bits per symbol", "Code rate", "Efficiency, bit/symbol", "Es/N0, dB"),
        [
            (
                each.name,
                each.standard,
                each.bits,
                float(each.code_rate),
                each.efficiency(pilots),
                each.esn0_db,
            )
            for each in of_standard(standard)
        ],
    )
