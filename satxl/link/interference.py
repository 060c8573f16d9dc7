"""C/I from the neighbours: the next satellite, the next carrier and the other polarisation."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Array, Choice, Number, Real, Result, Topic, Within, function, step
from satxl.catalogue.quantities import BandwidthMhz, Db, EirpDbw, GainDbi, LossDb, RatioDb, wrong_unit
from satxl.link.antennas.main_beam import MisalignmentDeg, isolation_db
from satxl.link.budget import SymbolRateMsps
from satxl.link.carriers.bandwidth import RollOff
from satxl.link.decibels import PowerDbw, from_db, to_db

_RODDY = "Roddy, Satellite Communications, examples 13.1 to 13.3"

DensityDbwhz = Annotated[
    Real,
    Number("dBW/Hz", "Power density.", Within(-300, 30), lambda value: "It is per hertz: see POWER_DENSITY."),
]
ReferenceKhz = Annotated[
    Real, Number("kHz", "Bandwidth in which to state the density: 0.001 for 1 Hz.", Within(0.001, 1e6))
]
SpreadMhz = Annotated[BandwidthMhz, "Bandwidth over which the power is spread: the symbol rate."]
WantedEirpDbw = Annotated[EirpDbw, "EIRP of the wanted carrier."]
IsolationDb = Annotated[LossDb, "Any further isolation, from polarisation or the satellite's beam."]
ExcessDb = Annotated[
    RatioDb, "How far the interferer's power density is above the carrier's.", Within(-100, 100)
]
XpdDb = Annotated[RatioDb, Within(-100, 1000)]


@function(Topic.INTERFERENCE, source="A carrier with a flat spectrum", example=(48, 4.5, 4))
def power_density(
    power_dbw: Annotated[PowerDbw, "Power, EIRP or flux density of the whole carrier."],
    bw_mhz: SpreadMhz,
    ref_khz: ReferenceKhz,
) -> Annotated[Real, Result("dBW in ref_khz")]:
    """The part of a carrier's power in a reference bandwidth: all of it, if the carrier is narrower."""
    return power_dbw + to_db(np.minimum(ref_khz / (bw_mhz * 1e3), 1.0))


@function(Topic.INTERFERENCE, source=_RODDY, example=(44, 4.5, -24, 41.5, 23.4))
def c_over_asi_down(
    eirp_dbw: WantedEirpDbw,
    bw_mhz: BandwidthMhz,
    other_dbwhz: Annotated[DensityDbwhz, "EIRP density of the adjacent satellite towards the site."],
    gain_dbi: Annotated[GainDbi, "Gain of the receiving antenna towards the wanted satellite."],
    off_axis_dbi: Annotated[GainDbi, "Its gain towards the adjacent satellite: OFF_AXIS_GAIN."],
    isolation_db: IsolationDb = 0.0,
) -> Db:
    """Downlink C/I from one adjacent satellite whose carriers cover the wanted one."""
    other_dbw = step("Interfering EIRP in the band", other_dbwhz + to_db(bw_mhz * 1e6), "dBW")
    return eirp_dbw - other_dbw + step("Discrimination", gain_dbi - off_axis_dbi, "dB") + isolation_db


@function(Topic.INTERFERENCE, source=_RODDY, example=(58, 4.5, -50, 20.4))
def c_over_asi_up(
    eirp_dbw: WantedEirpDbw,
    bw_mhz: BandwidthMhz,
    other_dbwhz: Annotated[DensityDbwhz, "Power density into the antenna of the interfering station."],
    off_axis_dbi: Annotated[GainDbi, "Gain of that antenna towards the wanted satellite: OFF_AXIS_GAIN."],
    isolation_db: IsolationDb = 0.0,
) -> Db:
    """Uplink C/I from one station of an adjacent satellite's network whose carrier covers the wanted one."""
    return c_over_asi_down(eirp_dbw, bw_mhz, other_dbwhz, 0.0, off_axis_dbi, isolation_db)


def _raised_cosine(offset_mhz: Array, rate_msps: Array, rolloff: Array) -> Array:
    into_skirt = (np.abs(offset_mhz) / rate_msps - (1 - rolloff) / 2) / np.maximum(rolloff, 1e-12)
    spectrum: Array = (1 + np.cos(np.pi * np.clip(into_skirt, 0, 1))) / 2
    return spectrum


def _overlap_mhz(rate_msps: Real, other_msps: Real, rolloff: Real, spacing_mhz: Real) -> Real:
    """The integral of the product of two raised cosines, piece by smooth piece."""
    ours, theirs, roll, apart = (
        each[..., None, None] for each in np.broadcast_arrays(rate_msps, other_msps, rolloff, spacing_mhz)
    )
    knees = np.concatenate([-1 - roll, roll - 1, 1 - roll, 1 + roll], axis=-2) / 2
    edges = np.sort(np.concatenate([knees * ours, knees * theirs + apart], axis=-2), axis=-2)
    half_widths = np.diff(edges, axis=-2) / 2
    nodes, weights = np.polynomial.legendre.leggauss(12)
    at_mhz = edges[..., :-1, :] + half_widths * (1 + nodes)
    product = _raised_cosine(at_mhz, ours, roll) * _raised_cosine(at_mhz - apart, theirs, roll)
    overlap: Real = np.sum(product * half_widths * weights, axis=(-2, -1))
    return overlap


@function(Topic.INTERFERENCE, source="Overlap of root-raised-cosine spectra", example=(5, 0.2, 5.5))
def c_over_aci(
    symbol_rate_msps: SymbolRateMsps,
    rolloff: RollOff,
    spacing_mhz: Annotated[
        Real,
        Number(
            "MHz",
            "Distance between the carriers' centres.",
            Within(0, 5e4),
            wrong_unit((5e4, 5e10, "Hz", 1e-6)),
        ),
    ],
    other_msps: Annotated[SymbolRateMsps, "Symbol rate of the neighbours. Omit for the same."] | None = None,
    excess_db: ExcessDb = 0.0,
    regrowth_db: Annotated[
        LossDb, "How far a neighbour's spectral regrowth is below its peak. Omit for none."
    ]
    | None = None,
    neighbours: Annotated[
        Real, Number("", "Neighbours: one each side, or one.", Within(1, 2, whole=True))
    ] = 2.0,
) -> Db:
    """C/I from the adjacent carriers, through a matched filter. 100 dB if nothing overlaps.

    Ideal carriers do not overlap once they are (1 + roll-off) symbol rates apart. What is left then is
    the regrowth of their amplifiers, which is taken as flat across the wanted carrier.
    """
    theirs_msps = symbol_rate_msps if other_msps is None else other_msps
    overlap_mhz = step("Overlap", _overlap_mhz(symbol_rate_msps, theirs_msps, rolloff, spacing_mhz), "MHz")
    regrowth = 0.0 if regrowth_db is None else from_db(-regrowth_db)
    return _ratio_db(neighbours * (overlap_mhz / symbol_rate_msps + regrowth) * from_db(excess_db))


def _ratio_db(interference: Real) -> Real:
    """C/I with the ceiling of an isolation, but free to be negative."""
    return isolation_db(interference) - to_db(np.maximum(interference, 1.0))


@function(Topic.INTERFERENCE, source="Sum of the cross-polar leaks", example=(30, 33, 24.5))
def c_over_xpi(
    antenna_db: Annotated[XpdDb, "Cross-polar discrimination of the earth station."],
    satellite_db: Annotated[XpdDb, "Cross-polar discrimination of the satellite."],
    rain_db: Annotated[XpdDb, "Cross-polar discrimination of the rain: XPD. Omit in clear sky."]
    | None = None,
    error_deg: Annotated[MisalignmentDeg, "Error in the skew of a linear feed.", Within(-45, 45)] = 0.0,
    excess_db: ExcessDb = 0.0,
    addition: Annotated[
        str, Choice("Power for the mean over the leaks' phases; Voltage for the worst.", ("Power", "Voltage"))
    ] = "Power",
) -> Db:
    """C/I from the opposite polarisation on one hop: antenna, satellite, rain and feed alignment together."""
    leaks = [
        0.0 if xpd_db is None else from_db(-xpd_db / 2) for xpd_db in (antenna_db, satellite_db, rain_db)
    ]
    leaks += [np.abs(np.tan(np.radians(error_deg)))]
    leaked = sum(leaks) ** 2 if addition == "Voltage" else sum(leak**2 for leak in leaks)
    return _ratio_db(step("Share of the power that leaks", leaked) * from_db(excess_db))
