"""From an information rate to the symbols and the bandwidths of a carrier."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Number, Real, Result, Topic, Within, function, step
from satxl.catalogue.quantities import wrong_unit
from satxl.link.budget import BitRateMbps, SymbolRateMsps

_SHAPING = "Root-raised-cosine pulse shaping"

Mhz = Annotated[Real, Result("MHz")]
Mbps = Annotated[Real, Result("Mbit/s")]
RollOff = Annotated[
    Real,
    Number("", "Roll-off factor, as a fraction.", Within(0, 1), wrong_unit((2, 100, "a percentage", 0.01))),
]
BitsPerSymbol = Annotated[
    Real,
    Number(
        "bit/symbol",
        "Information bits in a symbol: MODCOD_EFFICIENCY, or the modulation's bits times the code rate.",
        Within(1e-6, 16),
    ),
]
OverheadPct = Annotated[Real, Number("%", "Overhead added to the information rate.", Within(0, 1000))]


def _factor_slip(value: float) -> str:
    return f"{value:g} looks like a roll-off: pass {1 + value:g}." if 0 < value < 0.5 else ""


RateFactor = Annotated[Real, Number("", "Bandwidth over symbol rate.", Within(0.5, 10), _factor_slip)]


@function(Topic.CARRIER, source="Definition", example=(10, 2.228))
def symbol_rate(
    rate_mbps: BitRateMbps, bits_per_symbol: BitsPerSymbol, overhead_pct: OverheadPct = 0.0
) -> Annotated[Real, Result("Msym/s")]:
    """Symbol rate that carries an information rate."""
    return rate_mbps * (1 + overhead_pct / 100) / bits_per_symbol


@function(Topic.CARRIER, source="Definition", example=(27.5, 2.228))
def info_rate(
    symbol_rate_msps: SymbolRateMsps,
    bits_per_symbol: Annotated[BitsPerSymbol, Within(0, 16)],
    overhead_pct: OverheadPct = 0.0,
) -> Mbps:
    """Information rate that a symbol rate carries."""
    return symbol_rate_msps * bits_per_symbol / (1 + overhead_pct / 100)


@function(Topic.CARRIER, source=_SHAPING, example=(27.5,))
def noise_bw(symbol_rate_msps: SymbolRateMsps, factor: RateFactor = 1.0) -> Mhz:
    """Noise bandwidth of a carrier: with a matched filter, the symbol rate, whatever the roll-off.

    Some operators' budgets use a factor of 1.2. That moves C/N and the required C/N alike.
    """
    return symbol_rate_msps * factor


@function(Topic.CARRIER, source=_SHAPING, example=(27.5, 0.2))
def occupied_bw(symbol_rate_msps: SymbolRateMsps, rolloff: RollOff) -> Mhz:
    """Whole width of a carrier's spectrum: the symbol rate times (1 + roll-off)."""
    return symbol_rate_msps * (1 + rolloff)


@function(Topic.CARRIER, source="Definition", example=(4.49, 1.25, 0.1))
def allocated_bw(
    symbol_rate_msps: SymbolRateMsps,
    spacing: Annotated[RateFactor, "Carrier spacing over symbol rate: 1 + roll-off, plus any guard band."],
    step_mhz: Annotated[
        Real, Number("MHz", "Step in which bandwidth is leased; 0 for none.", Within(0, 1000))
    ] = 0.0,
) -> Mhz:
    """Bandwidth to allocate to a carrier, rounded up to the operator's step."""
    needed_mhz = step("Before rounding", symbol_rate_msps * spacing, "MHz")
    # 3.2 MHz computed as 3.2000000000000006 must not cost another step.
    stepped_mhz = step_mhz * np.ceil(needed_mhz / step_mhz * (1 - 1e-12))
    return np.where(step_mhz > 1e-12, stepped_mhz, needed_mhz)
