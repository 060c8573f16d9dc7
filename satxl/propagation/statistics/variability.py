"""How far one year strays from the long-term statistics of rain: ITU-R P.678-3."""

from typing import Annotated

import numpy as np

from satxl.catalogue import Number, Real, Topic, Within, caution, caution_outside, function, step
from satxl.catalogue.quantities import Percent, TimePct, wrong_unit
from satxl.numerics.normal import q, q_inverse

_SOURCE = "ITU-R P.678-3 Annexes 2 and 3, as implemented in ITU-Rpy"
_MINUTES_IN_YEAR = 525_960
_LAGS_SUMMED = 64

RiskPct = Annotated[
    Real, Number("%", "Chance that a year is worse than the result.", Within(1e-6, 99.999999))
]
LongTermPct = Annotated[TimePct, "Percentage of an average year for which a rain rate or fade is exceeded."]
ClimaticRatio = Annotated[
    Real,
    Number(
        "",
        "Climatic ratio rc, from P.678's map: about 0.15 in London.",
        Within(0, 2),
        wrong_unit((2, 200, "a percentage", 0.01)),
    ),
]


@function(Topic.STATISTICS, source=_SOURCE, example=(0.1, 0.15, 0.15))
def yearly_risk(
    p_pct: LongTermPct,
    year_pct: Annotated[TimePct, "Percentage that one year must not go over."],
    climatic_ratio: ClimaticRatio,
) -> Percent:
    """Chance that a fade exceeded for p_pct of an average year is exceeded for over year_pct of one year."""
    return 100 * q((year_pct - p_pct) / _deviation_pct(p_pct, climatic_ratio))


@function(Topic.STATISTICS, source=_SOURCE, example=(0.1, 10, 0.15))
def yearly_pct_at_risk(p_pct: LongTermPct, risk_pct: RiskPct, climatic_ratio: ClimaticRatio) -> Percent:
    """Outage in a bad year, where an average year has p_pct. A risk of 10 gives the one year in ten."""
    year_pct = p_pct + _deviation_pct(p_pct, climatic_ratio) * q_inverse(risk_pct / 100)
    caution(
        (year_pct < 0) | (year_pct > 100),
        "risk_pct is {risk:g}, too far out for P.678's normal distribution: the result is held in 0 to 100.",
        risk=risk_pct,
    )
    held_pct: Real = np.clip(year_pct, 0, 100)
    return held_pct


def _deviation_pct(p_pct: Real, climatic_ratio: Real) -> Real:
    caution_outside("p_pct", p_pct, 0.01, 2, "P.678")
    p = p_pct / 100
    b = step("Exponent b", -0.0396 * np.log(p) + 0.286, "", "P.678-3 eq. 4")
    correlated = step(
        "Sum of correlations C", 1 + 2 * _sum_over_lags(0.0265 * 60**b, b), "", "P.678-3 eq. 2, 3"
    )
    estimation = step(
        "Variance of estimation σE²", p * (1 - p) * correlated / _MINUTES_IN_YEAR, "", "P.678-3 eq. 5"
    )
    climatic = step("Climatic variance σC²", (climatic_ratio * p) ** 2, "", "P.678-3 eq. 6")
    deviation_pct: Real = 100 * np.sqrt(estimation + climatic)
    return step("Deviation from year to year σ", deviation_pct, "%", "P.678-3 eq. 1")


def _sum_over_lags(a: Real, b: Real) -> Real:
    """The sum of exp(-a i^b) over a year of minutes: the first terms as they are, the rest as an integral."""
    from scipy.special import gamma, gammaincc

    lags = np.arange(1, _LAGS_SUMMED + 1)
    head = np.exp(-np.asarray(a)[..., np.newaxis] * lags ** np.asarray(b)[..., np.newaxis]).sum(axis=-1)
    start, end = _LAGS_SUMMED + 0.5, _MINUTES_IN_YEAR - 0.5
    tail = gamma(1 + 1 / b) * a ** (-1 / b) * (gammaincc(1 / b, a * start**b) - gammaincc(1 / b, a * end**b))
    midpoint_error = a * b * start ** (b - 1) * np.exp(-a * start**b) / 24
    total: Real = head + tail - midpoint_error
    return total
