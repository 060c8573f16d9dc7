"""The sizes in which HPAs and BUCs are sold, and what their ratings mean."""

import re
from typing import Annotated, Any

import numpy as np

from satxl.catalogue import Choice, InputError, Real, Series, Text, Topic, function, refuse, step
from satxl.catalogue.quantities import FrequencyGhz
from satxl.link.decibels import PowerW, Watts, from_db

# From memory of makers' lists. Each is for uplinks from that frequency in GHz: C and X, Ku, and Ka band.
SIZES_W = {
    0: (2, 5, 10, 20, 40, 60, 80, 100, 200, 400, 750, 2250, 3000),
    10: (2, 3, 4, 6, 8, 16, 25, 40, 50, 80, 100, 200, 400, 750, 1250),
    20: (2.5, 5, 10, 20, 40, 80, 175, 250, 500),
}
# Advantech puts P1dB 0.8 to 1 dB below saturation. That linear power is 3 dB below P1dB is from memory.
BELOW_SATURATION_DB = {"Psat": 0.0, "P1dB": 1.0, "Linear": 4.0}

Rating = Annotated[
    str,
    Choice(
        "The power by which the HPA is rated: saturated, at 1 dB of compression, or linear.",
        tuple(BELOW_SATURATION_DB),
        {"Saturated": "Psat", "Plinear": "Linear", "Plin": "Linear"},
    ),
]


def _sizes(text: str) -> str:
    """A comma counts only before a space, since 2,5 may be two and a half."""
    sizes = re.sub(r",\s|;|\s*W\b", " ", text).split()
    if not sizes or not all(re.fullmatch(r"\d*\.?\d+(e[-+]?\d+)?", size) and float(size) for size in sizes):
        raise InputError("it must list powers above 0 W, with decimal points, such as 2.5, 4, 8.")
    return ", ".join(sizes)


def _listed_w(sizes_w: Any) -> list[float]:
    return list(map(float, ",".join(np.ravel(sizes_w)).split(",")))


Sizes = Annotated[
    str,
    Text(
        "The ratings on offer in W, as a range or as one text. Omit for the usual ones of the band.",
        _sizes,
        "powers in W",
    ),
    Series,
]


@function(Topic.TRANSPONDER, source="Usual sizes, from memory: prefer your supplier's", example=(6.6, 14.25))
def standard_hpa(
    needed_w: Annotated[PowerW, "Saturated power needed: the output, with its back-off added."],
    f_ghz: FrequencyGhz,
    rating: Rating = "Psat",
    sizes_w: Sizes | None = None,
) -> Watts:
    """Rating of the smallest standard HPA or BUC that has a saturated power. An error beyond the largest.

    P1dB is taken as 1 dB below saturation, and linear power as 4 dB below, so an HPA rated that way
    must run with at least that back-off. The usual sizes run from 2 W to 3 kW below 10 GHz, to 1.25 kW in
    Ku band, and to 500 W from 20 GHz.
    """
    rated_w = step("Rating needed", needed_w * from_db(-BELOW_SATURATION_DB[rating]), "W")
    size_w: Real = np.inf
    offered: Any = SIZES_W if sizes_w is None else {0: _listed_w(sizes_w)}
    for from_ghz, listed_w in offered.items():
        rising_w = np.append(np.sort(np.ravel(listed_w)), np.inf)
        size_w = np.where(
            f_ghz >= from_ghz, rising_w[np.searchsorted(rising_w, rated_w * (1 - 1e-9))], size_w
        )
    refuse(np.isinf(size_w), "needed_w is {needed:.4g}, beyond the largest size listed.", needed=needed_w)
    return size_w
