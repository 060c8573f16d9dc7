"""Absorption in the lower ionosphere: at middle latitudes, in the aurora and over the polar cap."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Number, Real, Topic, Within, caution, caution_outside, function, step
from satxl.catalogue.quantities import Db, ElevationDeg, FrequencyGhz, LossDb, TimePct
from satxl.numerics.interpolation import by_log_percentage
from satxl.propagation.ionosphere.background import P531, obliquity

_SHELL_KM = 100.0
_AURORAL_PCT = (0.1, 1.0, 2.0, 5.0, 50.0)
_AURORAL_DB_AT_127_MHZ = {20.0: (1.5, 0.9, 0.7, 0.6, 0.2), 5.0: (2.9, 1.7, 1.4, 1.1, 0.4)}  # by elevation

_ProtonFlux = Annotated[Real, Number("1/(cm² s sr)", "", Within(0, 1e7))]


def _on_path_db(zenith_db: Real, at_ghz: float, f_ghz: Real, el_deg: Real) -> Real:
    """Absorption goes as sec i / f²."""
    caution(
        f_ghz < 0.03, "f_ghz is {f:.6g}, below the 0.03 GHz from which absorption goes as 1 / f².", f=f_ghz
    )
    step(f"Straight up at {1000 * at_ghz:g} MHz", zenith_db, "dB")
    return (
        zenith_db * (at_ghz / f_ghz) ** 2 * step("Obliquity sec i", obliquity(el_deg, _SHELL_KM), "", "P.531")
    )


@function(Topic.IONOSPHERE, source=P531, example=(0.137, 10))
def iono_absorption(
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    zenith_db: Annotated[
        LossDb, "Absorption straight up at 30 MHz: typically 0.2 to 0.5.", Within(0, 100)
    ] = 0.5,
) -> Db:
    """Everyday ionospheric absorption at middle latitudes, one way."""
    return _on_path_db(zenith_db, 0.03, f_ghz, el_deg)


@function(
    Topic.IONOSPHERE,
    source="ITU-R P.531 Table 2, as one public implementation gives it",
    example=(0.137, 10, 1),
)
def auroral_absorption(f_ghz: FrequencyGhz, el_deg: ElevationDeg, p_pct: TimePct) -> Db:
    """Absorption on a path through the auroral zone, exceeded for p_pct of the time.

    The table is for 127 MHz at 5° and 20°. It is read linearly in log p, and scaled as sec i / f².
    """
    caution_outside("p_pct", p_pct, 0.1, 50, "P.531's auroral table")
    high_db, low_db = (
        by_log_percentage(p_pct, _AURORAL_PCT, column_db) / obliquity(table_deg, _SHELL_KM)
        for table_deg, column_db in _AURORAL_DB_AT_127_MHZ.items()
    )
    zenith_db = low_db + (high_db - low_db) * np.interp(el_deg, (5, 20), (0, 1))
    return _on_path_db(zenith_db, 0.127, f_ghz, el_deg)


@function(Topic.IONOSPHERE, source="ITU-R P.618-14 Table 1", example=(0.25, 30))
def polar_cap_absorption(f_ghz: FrequencyGhz, el_deg: ElevationDeg) -> Db:
    """Absorption to allow for in a polar-cap event: ITU's one figure, for 30°, scaled as sec i / f².

    Such events are rare, follow solar flares and last for days. POLAR_CAP_EVENT takes a given one.
    """
    return _on_path_db(0.05 / obliquity(30.0, _SHELL_KM), 1.0, f_ghz, el_deg)


@function(
    Topic.IONOSPHERE,
    source="NOAA's D-RAP (Sauer and Wilkinson, 2008), from secondary descriptions",
    example=(0.137, 20, 1000, 3000, 15),
)
def polar_cap_event(
    f_ghz: FrequencyGhz,
    el_deg: ElevationDeg,
    day_pfu: Annotated[_ProtonFlux, "Flux of protons above 5.2 MeV, which absorbs by day."],
    night_pfu: Annotated[_ProtonFlux, "Flux of protons above 2.2 MeV, which absorbs by night."],
    sun_el_deg: Annotated[Real, Number("deg", "Elevation of the Sun.", Within(-90, 90))],
) -> Db:
    """Polar-cap absorption for a flux of solar protons. Derived: D-RAP at 30 MHz, scaled as sec i / f²."""
    day_db = step("By day", 0.115 * np.sqrt(day_pfu), "dB", "D-RAP")
    night_db = step("By night", 0.020 * np.sqrt(night_pfu), "dB", "D-RAP")
    daylight = step("Share of daylight", np.interp(sun_el_deg, (-10, 10), (0, 1)), "", "D-RAP")
    return _on_path_db(night_db + (day_db - night_db) * daylight, 0.03, f_ghz, el_deg)
