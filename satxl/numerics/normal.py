"""Tails of the normal distribution, in one variable and in two."""

from functools import cache

import numpy as np

from satxl.catalogue import Array, Real

_FARTHEST = 37.0  # Q is still a normal double here


def q(x: Real) -> Real:
    """The probability that a standard normal variable exceeds x."""
    from scipy.special import ndtr

    tail: Real = ndtr(-x)
    return tail


def q_inverse(probability: Real) -> Real:
    """The inverse of `q`. It stays finite at 0 and 1."""
    from scipy.special import ndtri

    x: Real = np.clip(-ndtri(probability), -_FARTHEST, _FARTHEST)
    return x


def both_exceed(h: Real, k: Real, rho: Real) -> Real:
    """The probability that two standard normal variables, of correlation 0 to 1, exceed h and k."""
    return q(h) * q(k) + covariance_of_exceeding(h, k, rho)


def covariance_of_exceeding(h: Real, k: Real, rho: Real) -> Real:
    """What correlation adds to Q(h) Q(k), by Sheppard's integral over the angle arcsin ρ.

    No term is negative, so it keeps its digits far out in the tails.
    """
    shares, weights = _quadrature()
    h, k = (np.clip(x, -_FARTHEST, _FARTHEST)[..., np.newaxis] for x in (h, k))
    span = np.arcsin(np.minimum(rho, 1.0))
    angle = span[..., np.newaxis] * shares
    exponent = (h - k) ** 2 / (2 * np.cos(angle) ** 2) + h * k / (1 + np.sin(angle))
    covariance: Real = span / (2 * np.pi) * (weights * np.exp(-exponent)).sum(axis=-1)
    return covariance


@cache
def _quadrature() -> tuple[Array, Array]:
    """Gauss-Legendre on 0 to 1, crowded towards 1, where the integrand is sharp as ρ nears 1."""
    nodes, weights = np.polynomial.legendre.leggauss(40)
    from_end = (nodes + 1) / 2
    return 1 - from_end**2, weights * from_end
