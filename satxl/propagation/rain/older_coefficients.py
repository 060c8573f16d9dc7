"""The k and α that came before P.838-3, with which the older rain models were made."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from satxl.catalogue import Array, Real

# f_ghz, kH, kV, αH, αV
_P838_1 = np.array(
    [
        (1, 0.0000387, 0.0000352, 0.912, 0.88),
        (2, 0.000154, 0.000138, 0.963, 0.923),
        (4, 0.00065, 0.000591, 1.121, 1.075),
        (6, 0.00175, 0.00155, 1.308, 1.265),
        (7, 0.00301, 0.00265, 1.332, 1.312),
        (8, 0.00454, 0.00395, 1.327, 1.31),
        (10, 0.0101, 0.00887, 1.276, 1.264),
        (12, 0.0188, 0.0168, 1.217, 1.2),
        (15, 0.0367, 0.0335, 1.154, 1.128),
        (20, 0.0751, 0.0691, 1.099, 1.065),
        (25, 0.124, 0.113, 1.061, 1.03),
        (30, 0.187, 0.167, 1.021, 1),
        (35, 0.263, 0.233, 0.979, 0.963),
        (40, 0.35, 0.31, 0.939, 0.929),
        (45, 0.442, 0.393, 0.903, 0.897),
        (50, 0.536, 0.479, 0.873, 0.868),
        (60, 0.707, 0.642, 0.826, 0.824),
        (70, 0.851, 0.784, 0.793, 0.793),
        (80, 0.975, 0.906, 0.769, 0.769),
        (90, 1.06, 0.999, 0.753, 0.754),
        (100, 1.12, 1.06, 0.743, 0.744),
        (120, 1.18, 1.13, 0.731, 0.732),
        (150, 1.31, 1.27, 0.71, 0.711),
        (200, 1.45, 1.42, 0.689, 0.69),
        (300, 1.36, 1.35, 0.688, 0.689),
        (400, 1.32, 1.31, 0.683, 0.684),
    ]
)
# f_ghz, k, α. Crane and Blood (1979), table 3: Laws-Parsons drops at 0 °C.
_CRANE = np.array(
    [
        (1, 0.00015, 0.95),
        (4, 0.00080, 1.17),
        (5, 0.00138, 1.24),
        (6, 0.00250, 1.28),
        (7.5, 0.00482, 1.25),
        (10, 0.0125, 1.18),
        (12.5, 0.0228, 1.145),
        (15, 0.0357, 1.12),
        (17.5, 0.0524, 1.105),
        (20, 0.0699, 1.10),
        (25, 0.113, 1.09),
        (30, 0.170, 1.075),
        (35, 0.242, 1.04),
        (40, 0.325, 0.99),
        (50, 0.485, 0.90),
        (60, 0.650, 0.84),
        (70, 0.780, 0.79),
        (80, 0.875, 0.753),
        (90, 0.935, 0.730),
        (100, 0.965, 0.715),
    ]
)
# From f_ghz on, the value is a f^b: (f_ghz, a, b). Olsen, Rogers and Hodge (1978).
_OLSEN_K = np.array([(0, 6.39e-5, 2.03), (2.9, 4.21e-5, 2.42), (54, 4.09e-2, 0.699), (180, 3.38, -0.151)])
_OLSEN_ALPHA = np.array([(0, 0.851, 0.158), (8.5, 1.41, -0.0779), (25, 2.63, -0.272), (164, 0.616, 0.0126)])


def _between(table: Array, k_column: int, alpha_column: int, f_ghz: Real) -> tuple[Real, Real]:
    """ln k and α are straight in ln f."""
    log_f, rows = np.log(f_ghz), np.log(table[:, 0])
    k = np.exp(np.interp(log_f, rows, np.log(table[:, k_column])))
    return k, np.interp(log_f, rows, table[:, alpha_column])


def _p838_1(f_ghz: Real) -> tuple[Real, Real, Real, Real]:
    (k_h, alpha_h), (k_v, alpha_v) = _between(_P838_1, 1, 3, f_ghz), _between(_P838_1, 2, 4, f_ghz)
    return k_h, k_v, alpha_h, alpha_v


def _crane(f_ghz: Real) -> tuple[Real, Real, Real, Real]:
    k, alpha = _between(_CRANE, 1, 2, f_ghz)
    return k, k, alpha, alpha


def _olsen(f_ghz: Real) -> tuple[Real, Real, Real, Real]:
    def fitted(pieces: Array) -> Real:
        _, a, b = pieces[np.searchsorted(pieces[:, 0], f_ghz, "right") - 1].T
        value: Real = a * f_ghz**b
        return value

    k, alpha = fitted(_OLSEN_K), fitted(_OLSEN_ALPHA)
    return k, k, alpha, alpha


class CoefficientSet(NamedTuple):
    """kH, kV, αH and αV, from 1 GHz to `most_ghz`."""

    at: Callable[[Real], tuple[Real, Real, Real, Real]]
    most_ghz: float
    polarised: bool = False


OLDER_SETS = {
    "P.838-1": CoefficientSet(_p838_1, 400, polarised=True),
    "Crane-1979": CoefficientSet(_crane, 100),
    "Olsen": CoefficientSet(_olsen, 1000),
}
