"""One bracketing root finder for every solver, element by element over whole arrays.

The method is Chandrupatla's (1997): inverse quadratic interpolation where it is safe, bisection elsewhere.
SciPy has it too, but takes longer to import than a workbook takes to calculate.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from satxl.catalogue import Array, Real, muted

_MOST_ITERATIONS = 200


class Root(NamedTuple):
    x: Real
    bracketed: Any  # False where the sign does not change; `x` is then the end that comes nearer to zero


def find_root(
    residual: Callable[..., Real], low: Real, high: Real, *args: Any, tolerance: float = 1e-10
) -> Root:
    """Where `residual(x, *args)` changes sign between `low` and `high`, to within `tolerance` in x.

    With no `args` the residual is given every element each time, and may be a closure. With `args`, all that
    differs from element to element must come through them: the arrays among them are narrowed as elements
    converge, and anything else is passed as it is. A jump across zero counts as a root. The residual's steps
    and cautions are dropped.
    """
    with muted(), np.errstate(all="ignore"):
        at_low, at_high = residual(low, *args), residual(high, *args)
        shape = np.broadcast_shapes(*map(np.shape, (low, high, at_low, at_high)))
        a, b, f_a, f_b = (np.broadcast_to(value, shape).ravel() for value in (low, high, at_low, at_high))
        x = np.where(np.isnan(f_a + f_b), np.nan, np.where(abs(f_a) <= abs(f_b), a, b))
        signs = np.sign(f_a) * np.sign(f_b)
        places = np.flatnonzero(signs < 0)

        def probe(trial: Array, places: Any) -> Array:
            if not shape:
                return np.array([residual(trial[0], *args)])
            if not args:
                x[places] = trial
                at_places: Array = np.asarray(residual(x.copy()))[places]
                return at_places
            narrowed = (arg[places] if isinstance(arg, np.ndarray) and arg.ndim else arg for arg in args)
            return np.asarray(residual(trial, *narrowed))

        _close_in(probe, x, places, (a[places], b[places], f_a[places], f_b[places]), tolerance)
    return Root(x.reshape(shape)[()], (signs <= 0).reshape(shape)[()])


def _close_in(
    probe: Callable[[Array, Any], Array], x: Array, places: Any, bracket: tuple[Any, ...], tolerance: float
) -> None:
    """Write the roots into `x` at `places`."""
    a, b, f_a, f_b = bracket
    share: Any = 0.5
    for _ in range(_MOST_ITERATIONS):
        if not len(places):
            return
        trial = a + share * (b - a)
        a, b, f_a, f_b, x[places], share, going = advanced(
            a, b, f_a, f_b, trial, probe(trial, places), tolerance
        )
        if not going.all():
            places, a, b, f_a, f_b, share = (each[going] for each in (places, a, b, f_a, f_b, share))


def advanced(
    a: Any, b: Any, f_a: Any, f_b: Any, trial: Any, f_trial: Any, tolerance: float
) -> tuple[Any, ...]:
    """The bracket after a trial; its better end; how far across it to try next; and whether that is needed.

    a is the newest point, b is across the root, and c was dropped.
    """
    same_side = (f_trial > 0) == (f_a > 0)
    c, f_c = np.where(same_side, a, b), np.where(same_side, f_a, f_b)
    b, f_b = np.where(same_side, b, a), np.where(same_side, f_b, f_a)
    a, f_a = trial, f_trial
    least_share = np.divide(tolerance / 2 + 4e-16 * abs(a), abs(b - a))
    going = (least_share < 0.5) & (f_a != 0)
    xi, phi = (a - b) / (c - b), (f_a - f_b) / (f_c - f_b)
    smooth = (phi**2 < xi) & ((1 - phi) ** 2 < 1 - xi)
    quadratic = f_a / (f_b - f_c) * (f_c / (f_b - f_a) - (c - a) / (b - a) * f_b / (f_c - f_a))
    share = np.minimum(np.maximum(np.where(smooth, quadratic, 0.5), least_share), 1 - least_share)
    return a, b, f_a, f_b, np.where(abs(f_b) <= abs(f_a), b, a), np.where(going, share, 0.5), going
