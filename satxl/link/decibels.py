"""Decibels, to and from ratios and watts, and sums of powers that are given in them."""

import functools
import math
from typing import Annotated

import numpy as np

from satxl.catalogue import Number, Real, Result, Topic, Within, function, refuse
from satxl.catalogue.quantities import Db, RatioDb, if_negative

LN_PER_DB = math.log(10) / 10
_DEFINITION = "Definition of the decibel"
_ALREADY_IN_DB = if_negative("Is it in decibels already?")

PowerW = Annotated[Real, Number("W", "Power.", Within(0, 1e30, above=True), _ALREADY_IN_DB)]
PowerDbw = Annotated[Real, Number("dBW", "Power.", Within(-400, 300))]
TermDb = Annotated[RatioDb, "A C/N or C/I term."]
FurtherDb = Annotated[RatioDb, "A further term. Omit for none."]
Dbw = Annotated[Real, Result("dBW")]
Watts = Annotated[Real, Result("W")]


@function(Topic.TOOLS, source=_DEFINITION, example=(2,))
def to_db(
    ratio: Annotated[Real, Number("", "A power ratio.", Within(0, above=True), _ALREADY_IN_DB)],
) -> Db:
    """A power ratio in decibels: 10 log(ratio)."""
    return 10 * np.log10(ratio)


@function(Topic.TOOLS, source=_DEFINITION, example=(3,))
def from_db(ratio_db: RatioDb) -> Annotated[Real, Result("")]:
    """The power ratio that a number of decibels stands for: 10^(dB/10)."""
    return 10 ** (ratio_db / 10)


@function(Topic.TOOLS, source=_DEFINITION, example=(120,))
def watts_to_dbw(power_w: PowerW) -> Dbw:
    """A power in watts, as dBW. Add 30 for dBm."""
    return to_db(power_w)


@function(Topic.TOOLS, source=_DEFINITION, example=(20.8,))
def dbw_to_watts(power_dbw: PowerDbw) -> Watts:
    """A power in dBW, as watts. Take 30 from dBm first."""
    return from_db(power_dbw)


@function(Topic.TOOLS, source=_DEFINITION, example=(44.1, 31.7, 53.4))
def sum_db(*level_db: Annotated[RatioDb, "A power in dB, dBW or dBm: all in the same unit."]) -> Db:
    """Total of powers that are given in decibels, such as the EIRPs of several carriers.

    Terms are given as for COMBINE_DB.
    """
    # Summed as logarithms, so that no term overflows.
    total: Real = functools.reduce(np.logaddexp, (level * LN_PER_DB for level in level_db))
    return total / LN_PER_DB


@function(Topic.LINK, source="Noise and interference powers add", example=(23, 20, 24))
def combine_db(*ratio_db: Annotated[RatioDb, "A C/N or C/I term, or a range of them."]) -> Db:
    """Overall C/(N+I) of several C/N and C/I terms. In a sheet, every cell of every range is a term.

    In Python, several arguments broadcast against each other, and a lone list is the terms themselves.
    It serves as well for C/N0 or C/T terms, if all are in the same unit.
    """
    return -sum_db(*(-ratio for ratio in ratio_db))


@function(Topic.LINK, source="Noise and interference powers add", example=(23, 20, 24))
def combine_each_db(
    first_db: TermDb,
    second_db: TermDb,
    third_db: FurtherDb | None = None,
    fourth_db: FurtherDb | None = None,
) -> Db:
    """COMBINE_DB element by element, so that columns of terms give a column of results."""
    return combine_db(*(term for term in (first_db, second_db, third_db, fourth_db) if term is not None))


@function(Topic.LINK, source="Noise and interference powers add", example=(12, 20))
def remove_db(
    total_db: Annotated[RatioDb, "The overall C/(N+I)."],
    part_db: Annotated[RatioDb, "The C/N or C/I term to take out of it."],
) -> Db:
    """The C/N that the rest of a link needs, to reach a total beside a known term. Undoes COMBINE_DB."""
    refuse(
        part_db - total_db < 1e-300,  # any closer and the difference of the powers underflows
        "part_db is {part:g}, but must be above total_db {total:g}: a link is worse than each of its terms.",
        part=part_db,
        total=total_db,
    )
    return total_db - to_db(-np.expm1((total_db - part_db) * LN_PER_DB))
