"""What the regulatory limits share: a missing limit is NaN inside, and never a pass outside."""

from typing import Any

import numpy as np

from satxl.catalogue import Real, refuse

WITHIN, EXCEEDS, NO_LIMIT = "Within limit", "Exceeds limit", "No limit in table"


def verdict(margin_db: Real) -> Any:
    # A power set to the limit, to a rounding error, is within it.
    return np.where(np.isnan(margin_db), NO_LIMIT, np.where(margin_db >= -1e-9, WITHIN, EXCEEDS))


def where_listed(value_db: Real, f_ghz: Real, mask: str) -> Real:
    refuse(
        np.isnan(value_db),
        f"{NO_LIMIT}: {mask} has no row here for f_ghz {{f:g}}. That is not a pass: another rule may apply.",
        f=f_ghz,
    )
    return value_db
