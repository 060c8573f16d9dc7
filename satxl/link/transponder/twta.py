"""A typical travelling-wave tube with no lineariser: Saleh's model, scaled so that it saturates at 1."""

import functools
from typing import Annotated

import numpy as np

from satxl.catalogue import Array, Real, Topic, Within, function, step
from satxl.catalogue.quantities import Db, Degrees
from satxl.link.decibels import LN_PER_DB, from_db, to_db
from satxl.link.transponder.operating_point import BackoffDb, CarrierIboDb

_SALEH = "Saleh's TWT model (1981)"
_NOISE_LOADED = f"{_SALEH}, loaded with Gaussian noise"
# The fit in common use. Its amplitude coefficients only scale the axes; β 1.1517 puts saturation at 1.
_PHASE_ALPHA, _PHASE_BETA = 4.0033 / 1.1517, 9.1040 / 1.1517
_FARTHEST = 90.0  # times the mean power. Nodes beyond it add less than rounding does
_NODES, _ORDERS = 160, 60

DriveDb = Annotated[CarrierIboDb, "Input back-off from saturation; negative in overdrive.", Within(-30, 1e5)]
LoadDb = Annotated[BackoffDb, "Input back-off of all the carriers together.", Within(0, 60)]


def _phase_rad(power: Real) -> Real:
    return _PHASE_ALPHA * power / (1 + _PHASE_BETA * power)


@function(Topic.TRANSPONDER, source=_SALEH, example=(3,))
def twta_obo(ibo_db: DriveDb) -> Db:
    """Output back-off of a typical TWTA with a single carrier (AM/AM), from its input back-off."""
    # 20 log((1 + r²) / 2r), for an input amplitude r
    log_amplitude = ibo_db * LN_PER_DB / 2
    obo_db: Real = 2 * (np.logaddexp(log_amplitude, -log_amplitude) - np.log(2)) / LN_PER_DB
    return np.maximum(obo_db, 0.0)


@function(Topic.TRANSPONDER, source=_SALEH, example=(0.5,))
def twta_ibo(obo_db: Annotated[BackoffDb, "Output back-off from saturation."]) -> Db:
    """Input back-off that gives an output back-off, in a typical TWTA with a single carrier."""
    ibo_db: Real = 2 * np.arccosh(from_db(obo_db / 2)) / LN_PER_DB
    return ibo_db


@function(Topic.TRANSPONDER, source=_SALEH, example=(3,))
def twta_phase(ibo_db: DriveDb) -> Degrees:
    """Phase shift of a typical TWTA with a single carrier (AM/PM), from its small-signal phase."""
    return np.degrees(_phase_rad(from_db(-ibo_db)))


@functools.cache
def _expansion() -> tuple[Array, Array, Array]:
    """Quadrature nodes in instantaneous power, their weights, and the in-band share of each odd order.

    Products of order 2n + 1 have the spectrum of a flat band convolved with itself 2n + 1 times: a B-spline.
    """
    from scipy.interpolate import BSpline
    from scipy.special import roots_genlaguerre

    nodes, weights = roots_genlaguerre(_NODES, 1)
    orders = 2 * np.arange(_ORDERS) + 1
    at_centre = [BSpline.basis_element(np.arange(order + 1.0))(order / 2) for order in orders]
    return nodes[nodes < _FARTHEST], weights[nodes < _FARTHEST], np.array(at_centre)


@functools.cache
def _projection() -> Array:
    """On the Laguerre polynomials L(n, 1), in which each order is uncorrelated with all others."""
    from scipy.special import eval_genlaguerre

    (nodes, weights, _), n = _expansion(), np.arange(_ORDERS)
    projection: Array = weights[:, None] * eval_genlaguerre(n, 1, nodes[:, None]) / np.sqrt(n + 1)
    return projection


def _output_by_order(ibo_db: Real) -> Array:
    nodes, projection = _expansion()[0], _projection()
    mean_power = np.asarray(from_db(-ibo_db))[..., None]
    power = mean_power * nodes
    gain, phase = 2 / (1 + power), _phase_rad(power)
    in_phase, quadrature = (gain * np.cos(phase)) @ projection, (gain * np.sin(phase)) @ projection
    output: Array = mean_power * (in_phase**2 + quadrature**2)
    return output


@function(Topic.TRANSPONDER, source=_NOISE_LOADED, example=(9,))
def twta_multi_obo(ibo_db: LoadDb) -> Db:
    """Output back-off of many carriers together in a typical TWTA, not counting their intermodulation."""
    return -to_db(_output_by_order(ibo_db)[..., 0])


@function(Topic.TRANSPONDER, source=_NOISE_LOADED, example=(9,))
def twta_cim(ibo_db: LoadDb) -> Db:
    """C/IM at the centre of a typical TWTA that is evenly filled with many carriers.

    Both AM/AM and AM/PM count. A linearised TWTA does several dB better: prefer the operator's figure.
    """
    output = _output_by_order(ibo_db)
    carriers_db = step("Carriers, from saturation", to_db(output[..., 0]), "dB")
    products = output[..., 1:] @ _expansion()[2][1:]
    return carriers_db - step("Products, at their density in the centre", to_db(products), "dB")
