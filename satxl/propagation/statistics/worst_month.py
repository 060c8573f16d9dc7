"""Percentages of the average year and of its worst month: ITU-R P.841-7."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Number, Real, Topic, Within, function, refuse, step
from satxl.catalogue.quantities import Percent, TimePct

_SOURCE = "ITU-R P.841-7"
_GLOBAL_Q1, _GLOBAL_BETA = 2.85, 0.13

WorstMonthPct = Annotated[
    TimePct, "Percentage of the worst month for which the value is exceeded.", Within(1e-6, 90)
]
Q1 = Annotated[
    Real, Number("", "Parameter Q1: 2.82 where rain is frequent, 4.48 in dry climates.", Within(1, 12))
]
Beta = Annotated[
    Real, Number("", "Parameter β: 0.15 where rain is frequent, 0.11 in dry climates.", Within(0.01, 0.5))
]


def _plateau(ratio_q1: Real, beta: Real) -> tuple[Real, Real]:
    """The factor from 3 to 30 % of the year, and the exponent that takes it to 1 at 100 %."""
    factor = ratio_q1 * 3.0**-beta
    refuse(
        factor < 1,
        "ratio_q1 is {ratio_q1:g}, but with beta {beta:g} must be at least {least:.3g}: "
        "the worst month cannot be better than the year.",
        ratio_q1=ratio_q1,
        beta=beta,
        least=3.0**beta,
    )
    return factor, np.log(factor) / np.log(0.3)


@function(Topic.STATISTICS, source=_SOURCE, example=(0.3,))
def worst_month_pct(p_pct: TimePct, ratio_q1: Q1 = _GLOBAL_Q1, beta: Beta = _GLOBAL_BETA) -> Percent:
    """Percentage of the worst month for which a fade is exceeded, from that of the average year."""
    plateau, exponent = _plateau(ratio_q1, beta)
    factor = np.where(
        p_pct <= 30, np.clip(ratio_q1 * p_pct**-beta, plateau, 12), plateau * (p_pct / 30) ** exponent
    )
    month_pct: Real = np.minimum(step("Conversion factor Q", factor, "", "P.841-7 eq. 4") * p_pct, 100.0)
    return month_pct


@function(Topic.STATISTICS, source=_SOURCE, example=(1,))
def annual_pct(month_pct: WorstMonthPct, ratio_q1: Q1 = _GLOBAL_Q1, beta: Beta = _GLOBAL_BETA) -> Percent:
    """Percentage of the average year for which a fade is exceeded, from that of the worst month.

    Pass the result to RAIN_ATTEN or TOTAL_ATTEN for the fade in the worst month.
    """
    plateau, exponent = _plateau(ratio_q1, beta)
    up_to_30 = np.clip((month_pct / ratio_q1) ** (1 / (1 - beta)), month_pct / 12, month_pct / plateau)
    p_pct: Real = np.where(
        up_to_30 <= 30, up_to_30, 30 * (month_pct / (30 * plateau)) ** (1 / (1 + exponent))
    )
    step("Conversion factor Q", month_pct / p_pct, "", "P.841-7 eq. 4")
    return p_pct
