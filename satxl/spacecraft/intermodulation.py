"""Intermodulation of a few carriers: where the products fall, how many there are, and how strong."""

import itertools
import math
from collections import Counter
from typing import Annotated, NamedTuple

import numpy as np

from satxl.catalogue import (
    InputError,
    Number,
    Real,
    Result,
    Series,
    Table,
    Topic,
    Within,
    function,
    refuse,
    step,
)
from satxl.catalogue.quantities import Db
from satxl.link.decibels import from_db, to_db
from satxl.link.transponder.twta import LoadDb, twta_obo, twta_phase

_POWER_SERIES = "Expansion of a power series, for equal carriers"
_TWO_TONES = "Saleh's TWT model (1981), driven by two equal carriers"
_MOST_LISTED = 10_000
_NODES = 64
_BEAT_RAD = (np.arange(_NODES) + 0.5) * np.pi / 2 / _NODES  # a quarter of a cycle tells the rest

Order = Annotated[Real, Number("", "Order of the products: 3, 5 or 7.", Within(3, 7, whole=True))]
PairDb = Annotated[LoadDb, "Input back-off of the two carriers together.", Within(0, 30)]


class Products(NamedTuple):
    of_two: Annotated[Real, Result("", "Products of the kind 2 f1 - f2.")]
    of_three: Annotated[Real, Result("", "Products of the kind f1 + f2 - f3, each 6 dB stronger.")]


def _refuse_even(order: Real) -> None:
    refuse(
        order % 2 == 0,
        "order is {order:g}, but must be 3, 5 or 7: even products fall far from the carriers.",
        order=order,
    )


def _orderings(carriers: Counter[int]) -> int:
    return math.factorial(carriers.total()) // math.prod(map(math.factorial, carriers.values()))


def _terms(carriers: Counter[int]) -> list[str]:
    return [f"{times} f{place + 1}".removeprefix("1 ") for place, times in carriers.items()]


@function(Topic.SPACECRAFT, source=_POWER_SERIES, example=([3708, 3714, 3732],))
def im_products(
    carriers_mhz: Annotated[Real, Number("MHz", "Frequency of each carrier.", Within(0.001, 1e6)), Series],
    order: Order = 3.0,
) -> Table:
    """Every intermodulation product of one order around a set of carriers, from the lowest frequency up.

    The level is for equal carriers well below saturation, over that of 2 f1 - f2 (or 3 f1 - 2 f2, and so on).
    The offset is the distance to the nearest carrier. A product spreads over the widths of all that make it.
    """
    _refuse_even(order)
    tones_mhz: list[float] = np.ravel(carriers_mhz).tolist()
    if len(tones_mhz) < 2:
        raise InputError("carriers_mhz has 1 frequency, but it takes at least 2 to make a product.")
    places, taken = range(len(tones_mhz)), int(order) // 2
    rows: list[tuple[str, float, float, float]] = []
    for plus in map(Counter, itertools.combinations_with_replacement(places, taken + 1)):
        others = [place for place in places if place not in plus]
        for minus in map(Counter, itertools.combinations_with_replacement(others, taken)):
            f_mhz = abs(
                sum(tones_mhz[p] for p in plus.elements()) - sum(tones_mhz[p] for p in minus.elements())
            )
            level_db = 20 * math.log10(_orderings(plus) * _orderings(minus))
            name = " - ".join([" + ".join(_terms(plus)), *_terms(minus)])
            rows.append((name, f_mhz, level_db, min(abs(f_mhz - tone) for tone in tones_mhz)))
            if len(rows) > _MOST_LISTED:
                raise InputError(
                    f"carriers_mhz has {len(tones_mhz)} frequencies, which make over {_MOST_LISTED} products "
                    f"of order {order:g}. For so many carriers, use IM_COUNT or TWTA_CIM."
                )
    return Table(("product", "f_mhz", "level_db", "offset_mhz"), sorted(rows, key=lambda row: row[1]))


@function(Topic.SPACECRAFT, source=_POWER_SERIES, example=(10, 5))
def im_count(
    carriers: Annotated[Real, Number("", "Number of equally spaced carriers.", Within(1, 1e6, whole=True))],
    slot: Annotated[
        Real, Number("", "Place of the carrier that is hit, from 1.", Within(1, 1e6, whole=True))
    ],
) -> Products:
    """Third-order products on one of equally spaced carriers: 2 f1 - f2 and f1 + f2 - f3, side by side."""
    refuse(
        slot > carriers,
        "slot is {slot:g}, but must be at most carriers {carriers:g}. Are the two swapped?",
        slot=slot,
        carriers=carriers,
    )
    below, above = slot - 1, carriers - slot
    of_two = below // 2 + above // 2
    # f1 and f2 lie either side of the slot, or both on one side with f3 beyond them.
    return Products(of_two, below * above + (below - 1) ** 2 // 4 + (above - 1) ** 2 // 4)


def _tone_power(ibo_db: Real, order: Real) -> Real:
    """Power of one output tone, from saturation: a Fourier coefficient of the amplified beat."""
    drive_db = np.asarray(ibo_db)[..., None] - to_db(2 * np.cos(_BEAT_RAD) ** 2)
    output = from_db(-twta_obo(drive_db) / 2) * np.exp(1j * np.radians(twta_phase(drive_db)))
    power: Real = np.abs(np.mean(output * np.cos(np.asarray(order)[..., None] * _BEAT_RAD), axis=-1)) ** 2
    return power


@function(Topic.TRANSPONDER, source=_TWO_TONES, example=(6,))
def twta_two_tone_obo(ibo_db: PairDb) -> Db:
    """Output back-off of two equal carriers together in a typical TWTA, without their intermodulation."""
    return -to_db(2 * _tone_power(ibo_db, 1))


@function(Topic.TRANSPONDER, source=_TWO_TONES, example=(6,))
def twta_two_tone_cim(ibo_db: PairDb, order: Order = 3.0) -> Db:
    """Ratio of one of two equal carriers to one intermodulation product, in a typical TWTA.

    Both AM/AM and AM/PM count. A linearised TWTA does several dB better: prefer its data sheet.
    """
    _refuse_even(order)
    carrier_db = step("One carrier, from saturation", to_db(_tone_power(ibo_db, 1)), "dB")
    return carrier_db - step("One product, from saturation", to_db(_tone_power(ibo_db, order)), "dB")
