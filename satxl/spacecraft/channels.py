"""The transponders' frequency plan. Each channel has a slot, with half a guard band on either side."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Choice, Number, Real, Result, Table, Topic, Within, function, refuse, step
from satxl.catalogue.quantities import BandwidthMhz, wrong_unit
from satxl.link.carriers.bandwidth import Mhz
from satxl.spacecraft.quantities import NOTES

_SOURCE = f"{NOTES}, Transponders"
_MOST_LISTED = 10_000

RadioMhz = Annotated[Real, Number("MHz", "Frequency.", Within(100, 1e6), wrong_unit((0.1, 100, "GHz", 1e3)))]
StartMhz = Annotated[RadioMhz, "Lower edge of the band."]
BandMhz = Annotated[BandwidthMhz, "Width of the whole band."]
ChannelMhz = Annotated[BandwidthMhz, "Usable width of one channel."]
GuardMhz = Annotated[BandwidthMhz, "Gap between neighbours on one polarisation.", Within(0, 50_000)]
Plan = Annotated[
    str,
    Choice(
        "Single polarisation; Dual, on the same centres; or Interleaved, with the second half a slot up.",
        ("Single", "Dual", "Interleaved"),
    ),
]
Beams = Annotated[
    Real, Number("", "Number of separate beams that each use the whole plan.", Within(1, 10_000, whole=True))
]


def _slots(width_mhz: Real, slot_mhz: Real) -> Real:
    # A plan that fills the band exactly must not lose a channel to rounding.
    return np.maximum(np.floor(width_mhz / slot_mhz * (1 + 1e-12)), 0.0)


@function(Topic.SPACECRAFT, source=_SOURCE, example=(500, 36, 4, "Interleaved"))
def channel_count(
    band_mhz: BandMhz, channel_mhz: ChannelMhz, guard_mhz: GuardMhz, plan: Plan = "Single", beams: Beams = 1.0
) -> Annotated[Real, Result("")]:
    """Number of transponders that fit a band, with half a guard band at each of its edges. 0 if none does."""
    slot_mhz = step("Channel spacing", channel_mhz + guard_mhz, "MHz")
    first = step("On the first polarisation", _slots(band_mhz, slot_mhz))
    second = {"Single": 0.0, "Dual": first, "Interleaved": _slots(band_mhz - slot_mhz / 2, slot_mhz)}[plan]
    return beams * (first + step("On the second", second))


@function(Topic.SPACECRAFT, source=_SOURCE, example=(24, 3700, 36, 4, "Interleaved"))
def channel_centre(
    channel: Annotated[Real, Number("", "Number of the channel, from 1.", Within(1, 1e6, whole=True))],
    start_mhz: StartMhz,
    channel_mhz: ChannelMhz,
    guard_mhz: GuardMhz,
    plan: Plan = "Single",
) -> Mhz:
    """Centre frequency of a transponder. With two polarisations, odd and even channels take one each.

    Give the uplink band's edge for the uplink, and the downlink's for the downlink.
    """
    slots_up = {"Single": channel - 1, "Dual": (channel - 1) // 2, "Interleaved": (channel - 1) / 2}[plan]
    return start_mhz + (slots_up + 0.5) * (channel_mhz + guard_mhz)


@function(Topic.SPACECRAFT, source=_SOURCE, example=(5925, 500, 36, 4, 2225, "Interleaved"))
def channel_plan(
    start_mhz: Annotated[StartMhz, "Lower edge of the uplink band."],
    band_mhz: BandMhz,
    channel_mhz: ChannelMhz,
    guard_mhz: GuardMhz,
    translation_mhz: Annotated[
        Real, Number("MHz", "Uplink frequency less downlink frequency.", Within(-1e6, 1e6))
    ],
    plan: Plan = "Single",
) -> Table:
    """Every transponder of a band: its polarisation, A or B, its two centres and its downlink edges."""
    count = channel_count(band_mhz, channel_mhz, guard_mhz, plan)
    refuse(
        (count < 1) | (count > _MOST_LISTED),
        f"band_mhz {{band:g}} holds {{count:g}} channels of {{channel:g}} MHz, "
        f"but must hold 1 to {_MOST_LISTED}. Are all the widths in MHz?",
        band=band_mhz,
        count=count,
        channel=channel_mhz,
    )
    refuse(
        translation_mhz >= start_mhz,
        "translation_mhz is {shift:g}, but must be below start_mhz {start:g}. Are the two swapped?",
        shift=translation_mhz,
        start=start_mhz,
    )
    refuse(
        np.abs(translation_mhz) < band_mhz,
        "translation_mhz is {shift:g}, but must be at least band_mhz {band:g} either way, "
        "or the downlink overlaps the uplink. Is it in GHz?",
        shift=translation_mhz,
        band=band_mhz,
    )
    rows: list[list[float | str]] = []
    for channel in range(1, int(count) + 1):
        up_mhz = float(channel_centre(channel, start_mhz, channel_mhz, guard_mhz, plan))
        down_mhz, half_mhz = up_mhz - float(translation_mhz), float(channel_mhz) / 2
        pol = "A" if plan == "Single" or channel % 2 else "B"
        rows.append([float(channel), pol, up_mhz, down_mhz, down_mhz - half_mhz, down_mhz + half_mhz])
    return Table(("channel", "pol", "up_mhz", "down_mhz", "down_low_mhz", "down_high_mhz"), rows)


@function(Topic.SPACECRAFT, source=_SOURCE, example=(500, "Dual", 2))
def reuse_bw(band_mhz: BandMhz, plan: Plan, beams: Beams = 1.0) -> Mhz:
    """Effective bandwidth of a band that is used again on a second polarisation and in separate beams."""
    return band_mhz * beams * (1 if plan == "Single" else 2)
