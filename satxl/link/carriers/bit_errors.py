"""Bit error ratio of the common modulations with no coding, Gray-mapped, in white Gaussian noise."""

import math
from collections.abc import Callable
from typing import Annotated, Any

import numpy as np

from satxl.catalogue import Choice, Number, Real, Result, Topic, Within, function, step
from satxl.catalogue.quantities import Db, RatioDb
from satxl.link.budget import TV_CHAPTER
from satxl.link.decibels import from_db
from satxl.numerics.roots import find_root

_SOURCE = "Exact error probabilities of the ideal receivers"
_SEARCH_DB = (-80.0, 40.0)


def _tail(x: Real) -> Real:
    from scipy.special import ndtr

    beyond: Real = ndtr(-np.asarray(x))
    return beyond


def _qam(ebn0: Real, bits: int, weights: dict[int, int]) -> Real:
    """`weights` counts the bits that change at each odd multiple of half the spacing, along one axis."""
    half_spacing = np.sqrt(3 * bits * ebn0 / (2**bits - 1))
    errors: Real = sum(weight * _tail(multiple * half_spacing) for multiple, weight in weights.items())
    return errors / sum(weights.values())


def _psk8(ebn0: Real) -> Real:
    """One bit is wrong once the phase is π/8 out, and on average one more once it is 3π/8 out."""
    from scipy.special import owens_t

    wrong: Any = 0.0
    for angle in (math.pi / 8, 3 * math.pi / 8):
        distance = np.sqrt(6 * ebn0) * math.sin(angle)
        wrong = wrong + _tail(distance) + 2 * owens_t(distance, 1 / math.tan(angle))
    ber: Real = wrong / 3
    return ber


_BER: dict[str, Callable[[Real], Real]] = {
    "BPSK": lambda ebn0: _tail(np.sqrt(2 * ebn0)),
    "QPSK": lambda ebn0: _tail(np.sqrt(2 * ebn0)),
    "8PSK": _psk8,
    "16QAM": lambda ebn0: _qam(ebn0, 4, {1: 3, 3: 2, 5: -1}),
    "64QAM": lambda ebn0: _qam(ebn0, 6, {1: 7, 3: 6, 5: -1, 9: 1, 13: -1}),
    "DBPSK": lambda ebn0: np.exp(-ebn0) / 2,
    "FSK": lambda ebn0: _tail(np.sqrt(ebn0)),
    "NCFSK": lambda ebn0: np.exp(-ebn0 / 2) / 2,
}

Modulation = Annotated[
    str,
    Choice(
        "Modulation. FSK is binary, orthogonal and coherent; NCFSK is non-coherent.",
        tuple(_BER),
        {"OQPSK": "QPSK", "MSK": "QPSK", "4QAM": "QPSK", "DPSK": "DBPSK", "BFSK": "FSK"},
    ),
]
BitErrorRatio = Annotated[
    Real,
    Number(
        "",
        "Bit error ratio, such as 1e-6.",
        Within(1e-30, 0.49),
        lambda value: f"For an exponent, pass 1e-{abs(value):g}." if 1 <= abs(value) <= 30 else "",
    ),
]


@function(Topic.CARRIER, source=_SOURCE, example=(9.6, "QPSK"))
def uncoded_ber(
    ebn0_db: Annotated[RatioDb, "Eb/N0."], modulation: Modulation = "QPSK"
) -> Annotated[Real, Result("")]:
    """Bit error ratio at an Eb/N0, with no coding."""
    return _BER[modulation](from_db(ebn0_db))


@function(Topic.CARRIER, source=_SOURCE, example=(1e-5, "QPSK"))
def uncoded_ebn0(ber: BitErrorRatio, modulation: Modulation = "QPSK") -> Db:
    """The Eb/N0 that gives a bit error ratio, with no coding."""

    def excess(ebn0_db: Real, ber: Real) -> Real:
        log_ratio: Real = np.log(np.maximum(uncoded_ber(ebn0_db, modulation), 1e-60) / ber)
        return log_ratio

    return find_root(excess, *_SEARCH_DB, ber).x


@function(Topic.CARRIER, source=f"{TV_CHAPTER}, eq. 3.59", example=(4.5, 1e-5))
def coding_gain(
    ebn0_db: Annotated[RatioDb, "Eb/N0 at which the coded link reaches that bit error ratio."],
    ber: BitErrorRatio,
    modulation: Modulation = "QPSK",
) -> Db:
    """The Eb/N0 that a code saves, against the uncoded modulation at the same bit error ratio."""
    return step("Eb/N0 with no coding", uncoded_ebn0(ber, modulation), "dB") - ebn0_db
