"""The sum of `Hops` for many bent pipes at once, one to a row."""

from functools import cache
from typing import Any

import numpy as np

from satxl.catalogue import Array, Real
from satxl.link.decibels import from_db, to_db
from satxl.link.solvers.end_to_end import RAREST_Z, Hops, Ladder
from satxl.numerics.normal import q, q_inverse
from satxl.numerics.roots import find_root

MOST_ROWS = 256  # few enough to stay in the CPU cache, and to keep their digits when laid end to end
_ROW_STEP = 2048.0  # more than any curve spans
_SHARP = 0.9  # at a higher correlation the integrand is nearly a step, which only `Hops` resolves
_NODES, _FAIR_NODES, _BEYOND = 96, 8, 8


def ladder_for(p_pct: Real) -> tuple[Ladder, Array]:
    """The listed percentages as values of a normal variable, from the median to far beyond the rarest."""
    z = np.unique(np.clip(q_inverse(np.append(p_pct, 50) / 100), 0, RAREST_Z))
    z = np.unique(np.append(z, np.linspace(z[-1], RAREST_Z, _BEYOND)))
    return Ladder(p_pct, z), z


class ManyHops:
    """Each argument in dB has a column for each of the ladder's percentages."""

    def __init__(self, p_pct: Real, up_db: Array, down_db: Array, drop_db: Array, correlation: Array) -> None:
        ladder, self._z = ladder_for(p_pct)
        up_db, down_db, drop_db = np.broadcast_arrays(up_db, down_db, drop_db)
        self.least_pct, self._rho = float(ladder.levels_pct[0]), correlation[:, np.newaxis]
        self._near = [
            (row, Hops(ladder.levels_pct, up_db[row], down_db[row], drop_db[row], "Bent-pipe"))
            for row, rho in enumerate(correlation.tolist())
            if rho > _SHARP
        ]
        tilt_db = 1e-7 * self._z
        self._up_db, self._down_db = (ladder.rising(-each) + tilt_db for each in (up_db, down_db))
        self._drop_db = ladder.rising(drop_db)
        self._alone_db = _added_db(self._up_db, self._down_db[:, :1] + self._drop_db)
        self._offsets = _ROW_STEP * np.arange(len(up_db))[:, np.newaxis]

    def outage_pct(self, required_db: Array) -> Array:
        needs_db = required_db[:, np.newaxis]
        alone_z = self._reaches(self._alone_db, -needs_db)
        # Up to the fade that fails the link alone, each uplink level leaves room for some downlink fade.
        shares, weights, fair_z, fair_weights = _quadrature()
        top_z = np.clip(alone_z, 0, RAREST_Z)
        up_z = np.hstack([np.broadcast_to(fair_z, (len(top_z), _FAIR_NODES)), top_z * shares])
        density = np.exp(-(up_z[:, _FAIR_NODES:] ** 2) / 2) / np.sqrt(2 * np.pi)
        up_db, drop_db = (self._at(curve, up_z) for curve in (self._up_db, self._drop_db))
        left = np.maximum(1 - from_db(up_db + needs_db), 1e-60)
        down_z = self._reaches(self._down_db, to_db(left) - needs_db - drop_db)
        fails: Any = q((down_z - self._rho * up_z) / np.sqrt(1 - np.minimum(self._rho, _SHARP) ** 2))
        faded = (top_z * density * fails[:, _FAIR_NODES:]) @ weights
        outage = q(alone_z[:, 0]) + fails[:, :_FAIR_NODES] @ fair_weights + faded
        outage_pct: Array = np.where(alone_z[:, 0] <= 0, 100.0, 100 * outage)
        for row, hops in self._near:
            outage_pct[row] = hops.outage_pct(required_db[row], self._rho[row, 0])
        return outage_pct

    def held_db(self, allowed_pct: Array) -> Real:
        """The C/(N+I) that is missed for that much of the year."""

        def excess(trial_db: Array) -> Array:
            return np.log((self.outage_pct(trial_db) + 1e-9) / (allowed_pct + 1e-9))

        # Each hop alone takes no more than all of the outage, and the two need no more than half each.
        whole_z, half_z = (np.asarray(q_inverse(allowed_pct / each))[:, np.newaxis] for each in (100, 200))
        both_db = _added_db(self._up_db, self._down_db + self._drop_db)
        down_alone_db = _added_db(self._up_db[:, :1], self._down_db + self._drop_db[:, :1])
        most_db = -self._at(np.maximum(self._alone_db, down_alone_db), whole_z)[:, 0]
        return find_root(excess, -self._at(both_db, half_z)[:, 0] - 0.01, most_db + 0.01, tolerance=1e-6).x

    def _at(self, curves_db: Array, z: Array) -> Array:
        within = np.clip(z, 0, self._z[-1]) + self._offsets
        return np.interp(within, (self._z + self._offsets).ravel(), curves_db.ravel())

    def _reaches(self, curves_db: Array, level_db: Array) -> Array:
        first_db, last_db = curves_db[:, :1], curves_db[:, -1:]
        within_db = np.clip(level_db, first_db, last_db) + self._offsets
        z = np.interp(within_db, (curves_db + self._offsets).ravel(), np.tile(self._z, len(curves_db)))
        return np.where(level_db < first_db, -np.inf, np.where(level_db > last_db, np.inf, z))


def _added_db(first_db: Array, second_db: Array) -> Array:
    # Quicker than `sum_db` on these large arrays, inside the root search.
    return np.asarray(to_db(from_db(first_db) + from_db(second_db)))


@cache
def _quadrature() -> tuple[Array, Array, Array, Array]:
    """Gauss-Legendre on 0 to 1, crowded towards the fade that fails alone; and over the fair half year."""
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    from_end = (nodes[::-1] + 1) / 2
    fair_nodes, fair_weights = np.polynomial.legendre.leggauss(_FAIR_NODES)
    fair_z = 2 * fair_nodes - 2
    fair_weights = fair_weights * np.exp(-(fair_z**2) / 2)
    return 1 - from_end**2, weights * from_end, fair_z, fair_weights / fair_weights.sum() / 2
