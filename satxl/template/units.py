"""The unit is the end of a name. This is how each is printed, and with how many digits."""

from collections.abc import Callable

from satxl.catalogue.kinds import Within

_UNITS = {
    "dbwm2": ("dBW/m²", "0.00"),
    "dbwhz": ("dBW/Hz", "0.00"),
    "dbkm": ("dB/km", "0.000"),
    "kms": ("km/s", "0.000"),
    "db": ("dB", "0.00"),
    "dbi": ("dBi", "0.00"),
    "dbw": ("dBW", "0.00"),
    "dbm": ("dBm", "0.00"),
    "dbk": ("dB/K", "0.00"),
    "dbhz": ("dBHz", "0.00"),
    "deg": ("°", "0.00"),
    "km": ("km", "#,##0.0"),
    "m": ("m", "0.00"),
    "m2": ("m²", "0.00"),
    "ghz": ("GHz", "0.000"),
    "mhz": ("MHz", "0.000"),
    "khz": ("kHz", "#,##0.0"),
    "hz": ("Hz", "#,##0"),
    "mbps": ("Mbit/s", "0.000"),
    "kbps": ("kbit/s", "#,##0.0"),
    "msps": ("Msym/s", "0.000"),
    "pct": ("%", "0.000"),
    "k": ("K", "#,##0.0"),
    "w": ("W", "#,##0.0"),
    "wh": ("Wh", "#,##0"),
    "kg": ("kg", "#,##0.0"),
    "wm2": ("W/m²", "#,##0.0"),
    "c": ("°C", "0.0"),
    "nm": ("N m", "0.00E+00"),
    "nms": ("N m s", "#,##0.0"),
    "kgm2": ("kg m²", "0.00"),
    "rpm": ("rpm", "#,##0"),
    "rad": ("rad", "0.00"),
    "fit": ("FIT", "#,##0"),
    "v": ("V", "0.0"),
    "ah": ("Ah", "#,##0.0"),
    "mmh": ("mm/h", "0.0"),
    "ns": ("ns", "#,##0.0"),
    "ms": ("ms", "#,##0.0"),
    "s": ("s", "#,##0.0"),
    "min": ("min", "#,##0.0"),
    "h": ("h", "#,##0.0"),
    "days": ("days", "0.0"),
    "years": ("years", "0.0"),
    "utc": ("UTC", "yyyy-mm-dd hh:mm:ss"),
}


def unit_and_format(name: str) -> tuple[str, str]:
    return next((both for ending, both in _UNITS.items() if name.endswith(f"_{ending}")), ("", "General"))


def slip_for(unit: str, within: Within) -> Callable[[float], str]:
    """Names the likely mistake behind a value that an input refuses: a sign, a percentage or a unit."""

    def slip(value: float) -> str:
        if unit == "%" and within.low >= 50:
            if 0.9 <= value < 1 and within.holds(100 * value):
                return f"{value:.12g} looks like a fraction: give {100 * value:.10g}."
            if within.holds(100 - value):
                return f"{value:.12g} looks like an outage: give {100 - value:.10g}."
        if unit == "Msym/s" and value > within.high and within.holds(value / 1000):
            return f"{value:.12g} looks like ksym/s: give {value / 1000:.10g}."
        if unit.startswith("dB") and within.holds(-value):
            return f"Is it {-value:.12g}?" + (" Losses and back-offs are positive." if unit == "dB" else "")
        return ""

    return slip
