"""Reading a short published table between and before its rows."""

from collections.abc import Sequence

import numpy as np

from satxl.catalogue import Real


def by_log_percentage(p_pct: Real, table_pct: Sequence[float], values: Sequence[float]) -> Real:
    """Linear in log p. The first segment goes on to rarer events; beyond the last row its value holds."""
    log_p, knots = np.log(p_pct), np.log(table_pct)
    slope = (values[1] - values[0]) / (knots[1] - knots[0])
    value: Real = np.interp(log_p, knots, values) + slope * np.minimum(log_p - knots[0], 0.0)
    return value
