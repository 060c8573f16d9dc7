"""MODCODs by name: those of DVB-S2 and DVB-S2X in normal frames, and those of the modem library."""

import functools
import math
import re
from fractions import Fraction
from typing import Annotated, NamedTuple

import numpy as np

from satxl.catalogue import Array, Choice, InputError, Real, Result, Table, Text, Topic, function, step
from satxl.catalogue.kinds import did_you_mean
from satxl.catalogue.quantities import Db, LossDb, RatioDb, Words
from satxl.link.carriers.modem_library import FAMILIES, LIBRARY, RCS2, Basis

_BASES = {
    "DVB-S2": Basis("PER 1e-7, ideal", False, "ETSI EN 302 307-1 V1.4.1 table 13"),
    "DVB-S2X": Basis("FER 1e-5, ideal", False, "draft EN 302 307-2 V1.2.1 table 20a"),
}
SOURCE = "; ".join([*(basis.source for basis in _BASES.values()), 'for the others, see MODCOD_TABLE("All")'])
NO_MODCOD = "None"
_EVERY_STANDARD = "All"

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
    modulation: str
    code_rate: Fraction
    esn0_db: float
    basis: Basis
    published_efficiency: float | None = None  # None: it follows from the DVB-S2 frame

    @property
    def bits(self) -> int:
        order = self.modulation.rstrip("BQAPSKM")
        return int(math.log2(int(order))) if order else {"BPSK": 1, "QPSK": 2}[self.modulation]

    @property
    def constellation(self) -> str:
        """The nearest of those whose distortion is known. QAM counts as the APSK of as many bits."""
        has_one_ring = not self.modulation.endswith(("APSK", "QAM"))
        return "PSK" if has_one_ring else "16APSK" if self.bits <= 4 else "32APSK"

    def efficiency(self, pilots: str) -> float:
        if self.published_efficiency is not None:
            return self.published_efficiency
        errors = 12 if self.name in _WITH_OWN_CODE else _BCH_ERRORS.get(self.code_rate, 12)
        payload_bits = _FRAME_BITS * self.code_rate - 16 * errors - _BASEBAND_HEADER_BITS
        slots = math.ceil(_FRAME_BITS / (self.bits * _SLOT_SYMBOLS))
        pilot_blocks = (slots - 1) // _SLOTS_BETWEEN_PILOTS if pilots == "On" else 0
        return float(payload_bits / (_SLOT_SYMBOLS * (slots + 1) + _PILOT_SYMBOLS * pilot_blocks))


def _modcod(standard: str, modulation: str, rate: str, esn0_db: str) -> Modcod:
    code_rate = Fraction(rate.removesuffix("-L"))
    return Modcod(f"{modulation} {rate}", standard, modulation, code_rate, float(esn0_db), _BASES[standard])


_ALL = [
    _modcod(standard, modulation, *entry.split())
    for standard, modulations in _THRESHOLDS.items()
    for modulation, entries in modulations.items()
    for entry in entries.split(",")
]
MODCODS = {modcod.name: modcod for modcod in sorted(_ALL, key=lambda each: (each.bits, each.code_rate))}
MODCODS |= {
    row.name: Modcod(
        row.name, row.family, row.modulation, row.code_rate, row.esn0_db, row.basis, row.efficiency
    )
    for row in LIBRARY
}

_GAP = r"[\s_,\-–]*"
_MODULATION = rf"(?P<order>Q|\d+){_GAP}(?P<family>A?PSK)"
_RATE = rf"R?(?P<over>\d+)\s*[/_:\- ]\s*(?P<under>\d+){_GAP}(?P<linear>L?)"


def _folded(text: str) -> str:
    """Without case, spacing, the DVB before RCS2, or the zeros that end a decimal rate."""
    decimal = re.sub(r"(?<!\d)0[.,](\d*[1-9])0*(?!\d)", r"0.\1", text.upper())
    return re.sub(_GAP, "", decimal).replace("DVBRCS2", "RCS2")


_LIBRARY_NAMES = {_folded(row.name): row.name for row in LIBRARY}
# A waveform's number says it all.
_LIBRARY_NAMES |= {"".join(row.name.split()[:2]): row.name for row in LIBRARY if row.family == RCS2}


def _name_of(text: str) -> str:
    if text in MODCODS:
        return text
    if name := _LIBRARY_NAMES.get(_folded(text)):
        return name
    bare = re.sub(rf"^(DVB)?{_GAP}S2X?{_GAP}", "", text.strip().upper())
    found = re.fullmatch(_MODULATION + _GAP + _RATE, bare) or re.fullmatch(_RATE + _GAP + _MODULATION, bare)
    if found:
        order = "Q" if found["order"] == "4" else found["order"]
        bare = f"{order}{found['family']} {found['over']}/{found['under']}{'-L' * bool(found['linear'])}"
    if bare not in MODCODS:
        near = did_you_mean(bare, MODCODS)
        raise InputError(f'it must be a name in MODCOD_TABLE("All"), like 8PSK 3/4 or TPC QPSK 7/8.{near}')
    return bare


def _name_or_none(text: str) -> str:
    return NO_MODCOD if text.strip().casefold() == NO_MODCOD.casefold() else _name_of(text)


_NAME_HELP = "A name such as 8PSK 3/4, RCS2 13 QPSK 1/3 or TPC QPSK 7/8, in any case and spacing."
_SPELLINGS = (
    *MODCODS,
    *_LIBRARY_NAMES,
    *(f"{each.standard} {each.name}" for each in _ALL),
    *(" ".join(each.name.split()[::-1]) for each in _ALL),
)
ModcodName = Annotated[str, Text(_NAME_HELP, _name_of, "a name in MODCOD_TABLE", _SPELLINGS)]
ModcodNameOrNone = Annotated[
    str, Text(_NAME_HELP, _name_or_none, "a name in MODCOD_TABLE, or None", (*_SPELLINGS, NO_MODCOD))
]
_STANDARD_HELP = "The MODCODs to choose from. DVB-S2X includes those of DVB-S2."
_STANDARDS = (*_THRESHOLDS, *FAMILIES)
_ALIASES = {"S2": "DVB-S2", "S2X": "DVB-S2X", "RCS2": RCS2}
Standard = Annotated[str, Choice(_STANDARD_HELP, _STANDARDS, _ALIASES)]
StandardOrAll = Annotated[str, Choice(_STANDARD_HELP, (*_STANDARDS, _EVERY_STANDARD), _ALIASES)]
Pilots = Annotated[
    str,
    Choice(
        "Whether DVB-S2 or S2X frames carry pilot symbols. It changes no other MODCOD.",
        ("Off", "On"),
        {"No": "Off", "False": "Off", "Yes": "On", "True": "On"},
    ),
]
ReserveDb = Annotated[LossDb, "Margin to keep above the ideal threshold: implementation loss and reserve."]


def of_standard(standard: str) -> list[Modcod]:
    included = {"DVB-S2X": tuple(_THRESHOLDS), _EVERY_STANDARD: _STANDARDS}.get(standard, (standard,))
    return [modcod for modcod in MODCODS.values() if modcod.standard in included]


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
    """Es/N0 that a MODCOD needs. For DVB-S2, S2X and RCS2 it is ideal: add the modem's implementation loss.

    It holds on a linear channel: for DVB-S2 in normal frames at a packet error ratio of 1e-7, and for DVB-S2X
    at a frame error ratio of 1e-5. The DVB-RCS2 figures are from a secondary source. The other families are
    real modems, whose figures already hold their loss. MODCOD_TABLE("All") gives each one's criterion and
    source. APSK or QAM through a saturated amplifier needs more: NONLINEAR_LOSS.
    """
    return MODCODS[modcod].esn0_db


@function(Topic.CARRIER, source=SOURCE, example=("8PSK 3/4",))
def modcod_efficiency(
    modcod: ModcodNameOrNone, pilots: Pilots = "Off"
) -> Annotated[Real, Result("bit/symbol")]:
    """Information bits in each symbol of a MODCOD, net of framing. 0 for None.

    That of a DVB-RCS2 waveform is net of its preamble, its pilots and a guard of 4 symbols between bursts.
    """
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
def modcod_table(standard: StandardOrAll = "DVB-S2X", pilots: Pilots = "Off") -> Table:
    """Every MODCOD of a standard or a family of modem codes, with its efficiency and the Es/N0 that it needs.

    For any but DVB-S2 and S2X, and for All, four more columns give the criterion, whether the figure includes
    a modem's implementation loss, the constellation whose distortion it takes, and the source.
    """
    header = ("MODCOD", "Standard", "Bits per symbol", "Code rate", "Efficiency, bit/symbol", "Es/N0, dB")
    more = () if standard in _THRESHOLDS else ("Criterion", "Implementation loss", "Distortion as", "Source")
    rows: list[tuple[float | str, ...]] = [
        (
            each.name,
            each.standard,
            each.bits,
            float(each.code_rate),
            each.efficiency(pilots),
            each.esn0_db,
            each.basis.criterion,
            "Included" if each.basis.holds_loss else "Not included",
            each.constellation,
            each.basis.source,
        )
        for each in of_standard(standard)
    ]
    return Table((*header, *more), [row[: len(header) + len(more)] for row in rows])
