"""Distributions from Python and SciPy, as formualizer's are slow, lose their tails or refuse their edges."""

import math
from collections.abc import Callable
from statistics import NormalDist
from typing import Any

import numpy as np

from satxl.engine.functions.declaration import builtin
from satxl.engine.values import NUM


def _declare(names: str, signature: str, defined: Callable[..., bool], compute: Callable[..., Any]) -> None:
    """`compute` is given scipy.stats first, which takes too long to import for every workbook."""

    def call(*arguments: Any) -> Any:
        from scipy import stats

        with np.errstate(all="ignore"):
            return float(compute(stats, *arguments)) if defined(*arguments) else NUM

    for name in names.split():
        builtin(name, signature)(call)


def _at(law: Any, x: float, cumulative: bool, *shape: float, **scale: float) -> Any:
    return (law.cdf if cumulative else getattr(law, "pmf", None) or law.pdf)(x, *shape, **scale)


@builtin("NORM.S.DIST", "NB")
@builtin("NORMSDIST", "N")
def _standard_normal(x: float, cumulative: bool = True) -> float:
    return math.erfc(-x / math.sqrt(2)) / 2 if cumulative else math.exp(-x * x / 2) / math.sqrt(math.tau)


for _name in ("NORM.S.INV", "NORMSINV"):
    builtin(_name, "N")(NormalDist().inv_cdf)
builtin("ERFC", "N")(math.erfc)
builtin("GAMMA", "N")(math.gamma)
builtin("GAMMALN", "N")(lambda x: math.lgamma(x) if x > 0 else NUM)
_declare("T.DIST", "NIB", lambda x, n, _: n >= 1, lambda s, x, n, summed: _at(s.t, x, summed, n))
_declare("T.INV", "NI", lambda p, n: 0 < p < 1, lambda s, p, n: s.t.ppf(p, n))
_declare("T.INV.2T TINV", "NI", lambda p, n: 0 < p < 2, lambda s, p, n: s.t.isf(p / 2, n))
_declare("CHISQ.INV", "NI", lambda p, n: n <= 1e10, lambda s, p, n: s.chi2.ppf(p, n))
_declare("CHISQ.INV.RT CHIINV", "NI", lambda p, n: n <= 1e10, lambda s, p, n: s.chi2.isf(p, n))
_declare(
    "EXPON.DIST",
    "NNB",
    lambda x, rate, _: x >= 0 < rate,
    lambda s, x, rate, summed: _at(s.expon, x, summed, scale=1 / rate),
)
_declare(
    "POISSON POISSON.DIST",
    "NNB",
    lambda k, mean, _: k >= 0,
    lambda s, k, mean, summed: _at(s.poisson, k // 1, summed, mean),
)
_declare(
    "BINOM.DIST BINOMDIST",
    "NINB",
    lambda k, n, p, _: 0 <= k // 1 <= n,
    lambda s, k, n, p, summed: _at(s.binom, k // 1, summed, n, p),
)
_declare(
    "WEIBULL WEIBULL.DIST",
    "NNNB",
    lambda x, *_: x >= 0,
    lambda s, x, shape, scale, summed: _at(s.weibull_min, x, summed, shape, scale=scale),
)
