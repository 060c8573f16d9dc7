"""The designation of an emission, as a licence or a transmission plan states it."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Annotated

import numpy as np

from satxl.catalogue import InputError, Text, Topic, function
from satxl.catalogue.quantities import BandwidthMhz, Words

_THREE_FIGURES = Context(prec=3, rounding=ROUND_HALF_UP)
_FIRST_SYMBOLS = {"G": r"(?<!A)PSK", "D": r"APSK|QAM", "F": r"[FM]SK"}


def _signal(text: str) -> str:
    if not re.fullmatch(r"[0-37-9X][NA-FWX]", text.upper()):
        raise InputError(
            "it must be one of 0, 1, 2, 3, 7, 8, 9 or X, then one of N, A to F, W or X, as in 7W or 1D."
        )
    return text.upper()


def _bandwidth_code(bandwidth_mhz: float) -> str:
    # In decimal, since a half rounds up and 0.1805 is stored just below one.
    hz = _THREE_FIGURES.plus(Decimal(f"{bandwidth_mhz:.12g}").scaleb(6))
    thousands = max(hz.adjusted() // 3, 0)
    figures = f"{hz.scaleb(-3 * thousands):.3f}".removeprefix("0")
    return figures.replace(".", "HKMG"[thousands])[:4]


def _first_symbol(modulation: str) -> str:
    symbols = [symbol for symbol, words in _FIRST_SYMBOLS.items() if re.search(words, modulation.upper())]
    return symbols[0] if len(symbols) == 1 else "X"


@function(
    Topic.CARRIER,
    source="ITU Radio Regulations Appendix 1, as restated in 47 CFR 2.201 and 2.202",
    example=(36, "8PSK 2/3"),
)
def emission_designator(
    bandwidth_mhz: Annotated[BandwidthMhz, "Necessary bandwidth: usually OCCUPIED_BW."],
    modulation: Annotated[str, Text("A modulation or a MODCOD, such as QPSK or 16APSK 3/4.")] = "PSK",
    signal: Annotated[
        str,
        Text(
            "Second and third symbols: 7W for several digital channels of mixed content, 1D for one of data.",
            _signal,
            "two symbols, such as 7W",
        ),
    ] = "7W",
) -> Words:
    """Emission designator of a carrier, such as 36M0G7W: its bandwidth to three figures, and its class.

    The class starts with G for PSK, D for APSK and QAM, and F for FSK and MSK. It starts with X where the
    text names none of these, or more than one.
    """
    emission_class = _first_symbol(modulation) + signal
    codes = [_bandwidth_code(each) + emission_class for each in np.ravel(bandwidth_mhz).tolist()]
    return np.reshape(codes, np.shape(bandwidth_mhz))
