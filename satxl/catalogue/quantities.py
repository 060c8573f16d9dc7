"""The quantities that several modules share: the nomenclature, with its limits and likely slips.

One that a single module needs is declared there. `Annotated[DishM, "Other help."]` rewords a
quantity for one argument, and `Annotated[DishM, Within(1, 5)]` changes its limits.
"""

from collections.abc import Callable
from typing import Annotated, Any

from satxl.catalogue.kinds import Choice, Number, Real, Result, Within

CIRCULAR_TILT_DEG = 45.0
DEFAULT_EFFICIENCY = 0.65
DEFAULT_EDITION = "P.618-13"

_TILT_OF_WORD = {
    **dict.fromkeys(("h", "horizontal"), 0.0),
    **dict.fromkeys(("v", "vertical"), 90.0),
    **dict.fromkeys(("c", "circular", "rhcp", "lhcp"), CIRCULAR_TILT_DEG),
    **{
        f"{side}{hand}circular": CIRCULAR_TILT_DEG
        for side in ("left", "right")
        for hand in ("", "hand", "handed")
    },
}


def wrong_unit(*guesses: tuple[float, float, str, float]) -> Callable[[float], str]:
    """A slip for a value in another unit. Each guess is (from, to, that unit, our units in one of it)."""

    def slip(value: float) -> str:
        for low, high, unit, scale in guesses:
            if low <= value <= high:
                return f"{value:.12g} looks like {unit}: pass {value * scale:.10g}."
        return ""

    return slip


def if_negative(advice: str) -> Callable[[float], str]:
    """A slip for a wrong sign."""
    return lambda value: advice if value < 0 else ""


def _latitude_slip(value: float) -> str:
    return "Are latitude and longitude swapped?" if abs(value) <= 360 else ""


def _longitude_slip(value: float) -> str:
    return f"The same meridian is {(value + 180) % 360 - 180:.10g}." if abs(value) <= 720 else ""


def _elevation_slip(value: float) -> str:
    if value <= 0:
        return "The satellite is not above the horizon: check the signs of the longitudes."
    return "Is it the azimuth?" if 90 < value <= 360 else ""


def _percentage_slip(value: float) -> str:
    if 50 < value < 100:
        return f"{value:.12g} looks like an availability: pass {100 - value:.10g}."
    return "No fade is exceeded for none of the time: try 0.001." if value in (0, 100) else ""


def _availability_slip(value: float) -> str:
    if 0.9 <= value < 1:
        return f"{value:.12g} looks like a fraction: pass {100 * value:.10g}."
    return f"{value:.12g} looks like an outage: pass {100 - value:.10g}." if 0 < value < 50 else ""


def _tilt(value: object) -> float | None:
    if not isinstance(value, str):
        return None
    word = "".join(filter(str.isalnum, value)).casefold()
    try:
        return _TILT_OF_WORD[word.removesuffix("polarisation").removesuffix("polarization")]
    except KeyError:
        digits = value.strip().removeprefix("-").replace(".", "", 1)
        return float(value) if digits.isdecimal() else None


LatitudeDeg = Annotated[Real, Number("deg", "Latitude, north positive.", Within(-90, 90), _latitude_slip)]
LongitudeDeg = Annotated[Real, Number("deg", "Longitude, east positive.", Within(-180, 360), _longitude_slip)]
SatLongitudeDeg = Annotated[LongitudeDeg, "Longitude of the geostationary satellite, east positive."]
AltitudeKm = Annotated[
    Real,
    Number(
        "km",
        "Height of the station above mean sea level.",
        Within(-0.5, 20),
        wrong_unit((-500, 20_000, "metres", 1e-3)),
    ),
]
MapAltitudeKm = Annotated[AltitudeKm, "Height of the station above mean sea level. Omit for the ITU map's."]
OrbitAltitudeKm = Annotated[
    Real,
    Number(
        "km",
        "Height of the satellite above the Earth.",
        Within(20, 1e6),
        wrong_unit((1e6, 1e9, "metres", 1e-3)),
    ),
]
ElevationDeg = Annotated[Real, Number("deg", "Elevation of the path.", Within(0, 90), _elevation_slip)]
RangeKm = Annotated[Real, Number("km", "Length of the path.", Within(0.001, 1e11))]
FrequencyGhz = Annotated[
    Real,
    Number(
        "GHz", "Frequency.", Within(0.001, 1000), wrong_unit((1e3, 1e6, "MHz", 1e-3), (1e6, 1e12, "Hz", 1e-9))
    ),
]
BandwidthMhz = Annotated[
    Real, Number("MHz", "Noise bandwidth.", Within(1e-7, 50_000), wrong_unit((5e4, 5e10, "Hz", 1e-6)))
]
TimePct = Annotated[
    Real,
    Number(
        "%",
        "Percentage of an average year for which the value is exceeded: 0.1, not 0.1%.",
        Within(1e-6, 50),
        _percentage_slip,
    ),
]
AvailabilityPct = Annotated[
    Real,
    Number(
        "%",
        "Percentage of an average year for which the link works.",
        Within(50, 99.9999),
        _availability_slip,
    ),
]
DishM = Annotated[
    Real,
    Number("m", "Antenna diameter.", Within(0.01, 110), wrong_unit((30, 2000, "centimetres", 0.01))),
]
Efficiency = Annotated[
    Real,
    Number(
        "", "Aperture efficiency, as a fraction.", Within(0.01, 1), wrong_unit((1, 100, "a percentage", 0.01))
    ),
]
Polarisation = Annotated[
    Real,
    Number(
        "deg",
        "Polarisation: H, V, C, RHCP, LHCP, or the tilt from the horizontal in degrees.",
        Within(-180, 180),
        parse=_tilt,
        spelling="H, V, C, RHCP, LHCP or a tilt",
        words=_TILT_OF_WORD,
    ),
]
RainRateMmh = Annotated[Real, Number("mm/h", "Rain rate, over one minute.", Within(0, 1000))]
RainHeightKm = Annotated[
    Real,
    Number(
        "km", "Rain height above mean sea level.", Within(0, 10), wrong_unit((10, 10_000, "metres", 1e-3))
    ),
]
MapR001Mmh = Annotated[RainRateMmh, "Rain rate exceeded for 0.01 % of the year. Omit for the ITU map's."]
MapRainHeightKm = Annotated[RainHeightKm, "Rain height above mean sea level. Omit for the ITU map's."]

_LOSSES_ARE_POSITIVE = if_negative("Losses, fades and back-offs are positive dB.")
AttenuationDb = Annotated[
    Real, Number("dB", "Attenuation on the path.", Within(0, 1e5), _LOSSES_ARE_POSITIVE)
]
LossDb = Annotated[Real, Number("dB", "Loss, as positive dB.", Within(0, 1e5), _LOSSES_ARE_POSITIVE)]
RatioDb = Annotated[Real, Number("dB", "A power ratio.", Within(-1e5, 1000))]
GainDbi = Annotated[Real, Number("dBi", "Antenna gain.", Within(-100, 120))]
EirpDbw = Annotated[Real, Number("dBW", "Equivalent isotropically radiated power.", Within(-200, 150))]
GOverTDbk = Annotated[Real, Number("dB/K", "Figure of merit G/T of the receiver.", Within(-100, 100))]
NoiseTemperatureK = Annotated[
    Real, Number("K", "Noise temperature.", Within(0, 1e9), if_negative("It is in kelvin, not °C."))
]
AirTemperatureC = Annotated[
    Real,
    Number(
        "°C",
        "Temperature of the air at the station.",
        Within(-90, 60),
        lambda value: f"{value:g} looks like kelvin: pass {value - 273.15:.6g}." if 150 < value < 340 else "",
    ),
]
HumidityPct = Annotated[Real, Number("%", "Relative humidity at the station.", Within(0, 100))]
AirPressureHpa = Annotated[
    Real,
    Number(
        "hPa",
        "Barometric pressure at the station.",
        Within(250, 1100),
        wrong_unit((25_000, 110_000, "pascals", 0.01), (50, 110, "kilopascals", 10)),
    ),
]
Edition = Annotated[
    str,
    Choice("Set of Recommendations and maps. P.618-14 needs `satxl data install`.", ("P.618-13", "P.618-14")),
]

Db = Annotated[Real, Result("dB")]
Degrees = Annotated[Real, Result("deg")]
Km = Annotated[Real, Result("km")]
Kelvin = Annotated[Real, Result("K")]
Minutes = Annotated[Real, Result("min")]
Percent = Annotated[Real, Result("%")]
Words = Annotated[Any, Result("text", numeric=False)]  # a str, or an array of them
Truth = Annotated[Any, Result("TRUE or FALSE", numeric=False)]
