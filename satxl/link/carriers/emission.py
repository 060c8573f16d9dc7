"""The designation of an emission, as a licence or a transmission plan states it."""

import math
from typing import Annotated

import numpy as np

from satxl.catalogue import InputError, Text, Topic, function
from satxl.catalogue.quantities import BandwidthMhz, Words
from satxl.numerics.elementwise import one_by_one


def _signal(text: str) -> str:
    if len(text) != 2 or text[0].upper() not in "0123789X" or text[1].upper() not in "NABCDEFWX":
        raise InputError(
            "it must be one of 0, 1, 2, 3, 7, 8, 9 or X, then one of N, A to F, W or X, as in 7W or 1D."
        )
    return text.upper()


def _bandwidth_code(bandwidth_mhz: float) -> str:
    hz = bandwidth_mhz * 1e6 * (1 + 1e-12)  # a half rounds up, and 0.1805 is stored just below one
    decade = math.floor(np.log10(hz / 0.9995))  # of the first figure, once it is rounded
    figures = str(math.floor(hz / 10.0 ** (decade - 2) + 0.5))
    thousands = max(decade // 3, 0)
    whole = decade - 3 * thousands + 1
    return figures[:whole] + "HKMG"[thousands] + figures[whole:]


def _first_symbol(modulation: str) -> str:
    text = modulation.upper()
    is_psk, is_fsk = "PSK" in text.replace("APSK", " "), "FSK" in text or "MSK" in text
    is_qam = "APSK" in text or "QAM" in text
    if is_psk + is_qam + is_fsk != 1:
        return "X"
    return "G" if is_psk else "D" if is_qam else "F"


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
    words: Words = one_by_one(lambda each: _bandwidth_code(each) + emission_class, bandwidth_mhz)
    return words
