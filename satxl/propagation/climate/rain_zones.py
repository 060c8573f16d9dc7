"""Rain rates by climate zone: ITU-R PN.837-1 (1994) table 1, and Crane and Blood (1979) table 2."""

from typing import Annotated, NamedTuple

import numpy as np

from satxl.catalogue import Array, Choice, Real, Result, Topic, caution_outside, function, step
from satxl.catalogue.quantities import TimePct

_ITU_PCT = (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1.0)
# Zone A at 1 % is printed as "under 0.1".
_ITU_MMH = {
    "A": (22, 14, 8, 5, 2, 0.8, 0.1),
    "B": (32, 21, 12, 6, 3, 2, 0.5),
    "C": (42, 26, 15, 9, 5, 2.8, 0.7),
    "D": (42, 29, 19, 13, 8, 4.5, 2.1),
    "E": (70, 41, 22, 12, 6, 2.4, 0.6),
    "F": (78, 54, 28, 15, 8, 4.5, 1.7),
    "G": (65, 45, 30, 20, 12, 7, 3),
    "H": (83, 55, 32, 18, 10, 4, 2),
    "J": (55, 45, 35, 28, 20, 13, 8),
    "K": (100, 70, 42, 23, 12, 4.2, 1.5),
    "L": (150, 105, 60, 33, 15, 7, 2),
    "M": (120, 95, 63, 40, 22, 11, 4),
    "N": (180, 140, 95, 65, 35, 15, 5),
    "P": (250, 200, 145, 105, 65, 34, 12),
    "Q": (170, 142, 115, 96, 72, 49, 24),
}
CRANE_PCT = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0)
_CRANE_MMH = {
    "A": (28, 24, 19, 15, 12, 8, 6.5, 4.0, 2.5, 1.7, 1.1),
    "B": (54, 40, 26, 19, 14, 9.5, 6.8, 4.8, 2.7, 1.8, 1.2),
    "C": (80, 62, 41, 28, 18, 11, 7.2, 4.8, 2.8, 1.9, 1.2),
    "D1": (90, 72, 50, 37, 27, 16, 11, 7.5, 4.0, 2.2, 1.3),
    "D2": (102, 86, 64, 49, 35, 22, 15, 9.5, 5.2, 3.0, 1.8),
    "D3": (127, 107, 81, 63, 48, 31, 22, 14, 7.0, 4.0, 2.5),
    "E": (164, 144, 117, 98, 77, 52, 35, 21, 8.5, 4.0, 2.0),
    "F": (66, 51, 34, 23, 14, 8.0, 5.5, 3.2, 1.2, 0.8, 0.4),
    "G": (129, 109, 85, 67, 51, 33, 22, 14, 7.0, 3.7, 1.6),
    "H": (251, 220, 178, 147, 115, 77, 51, 31, 13, 6.4, 2.8),
}


def _continued(x: Real, xs: Array, ys: Array) -> Real:
    """Straight between the points, and on beyond the ends."""
    place = np.clip(np.searchsorted(xs, x), 1, len(xs) - 1)
    y: Real = ys[place] + (x - xs[place]) * (ys[place] - ys[place - 1]) / (xs[place] - xs[place - 1])
    return y


class Zone(NamedTuple):
    """A column of a table. Between its rows, ln R is straight in ln p."""

    source: str
    rows_pct: tuple[float, ...]
    rows_mmh: tuple[float, ...]

    def rate_mmh(self, p_pct: Real) -> Real:
        rate_mmh: Real = np.exp(_continued(np.log(p_pct), np.log(self.rows_pct), np.log(self.rows_mmh)))
        return rate_mmh

    def shown_rate_mmh(self, p_pct: Real) -> Real:
        caution_outside("p_pct", p_pct, self.rows_pct[0], self.rows_pct[-1], f"the rates in {self.source}")
        return step("Rain rate Rp", self.rate_mmh(p_pct), "mm/h", self.source)

    def exceeded_pct(self, rate_mmh: Real) -> Real:
        log_pct = _continued(-np.log(rate_mmh), -np.log(self.rows_mmh), np.log(self.rows_pct))
        p_pct: Real = np.minimum(np.exp(log_pct), 100.0)
        return p_pct


ZONES = {
    **{f"ITU-{name}": Zone("P.837-1 table 1", _ITU_PCT, rates) for name, rates in _ITU_MMH.items()},
    **{f"Crane-{name}": Zone("Crane (1979) table 2", CRANE_PCT, rates) for name, rates in _CRANE_MMH.items()},
}
# A to H are in both tables, for quite different climates: ITU's E has 22 mm/h where Crane's has 98.
_IN_ONE_TABLE = {
    **{name: f"ITU-{name}" for name in "JKLMNPQ"},
    **{name: f"Crane-{name}" for name in ("D1", "D2", "D3")},
    "Crane-D": "Crane-D2",
}

RainZone = Annotated[str, Choice("Climate zone.", tuple(ZONES), _IN_ONE_TABLE)]


@function(Topic.CLIMATE, source="ITU-R PN.837-1; Crane and Blood (1979)", example=("ITU-N", 0.01))
def zone_rain_rate(zone: RainZone, p_pct: TimePct = 0.01) -> Annotated[Real, Result("mm/h")]:
    """Rain rate exceeded for p_pct of the year, in a climate zone of ITU-R P.837-1 or of Crane.

    The letters A to H mean different climates in the two tables, so say which: ITU-E or Crane-E.
    The zones' maps exist only as drawings. For a site's own rate use RAIN_RATE.
    """
    return ZONES[zone].shown_rate_mmh(p_pct)
