"""Whether a station's height is in kilometres: 10 m, given as 10, is within the limits of an aircraft."""

import numpy as np

from satxl.catalogue import Real, anywhere, caution, muted
from satxl.propagation.climate.site import site_altitude

# The map smooths summits away, and the more so the higher the ground. The templates use these figures too.
_SUMMIT_KM, _RELIEF_FACTOR, _RELIEF_KM = 0.75, 2.5, 1.75


def caution_far_above_ground(lat_deg: Real, lon_deg: Real, alt_km: Real | None) -> None:
    if alt_km is None or not anywhere(alt_km > _SUMMIT_KM):  # which spares most calls the loading of the map
        return
    with muted():
        ground_km = np.maximum(site_altitude(lat_deg, lon_deg), 0)
    caution(
        alt_km > _SUMMIT_KM + np.minimum(ground_km * _RELIEF_FACTOR, ground_km + _RELIEF_KM),
        "alt_km is {alt:g} km, far above the ground, which ITU's map has at {ground:.2f} km. "
        "For {alt:g} m, give {meant:g}.",
        alt=alt_km,
        ground=ground_km,
        meant=alt_km / 1e3,
    )


def station_height_km(lat_deg: Real, lon_deg: Real, alt_km: Real | None) -> Real:
    """As given, or from the map."""
    caution_far_above_ground(lat_deg, lon_deg, alt_km)
    return site_altitude(lat_deg, lon_deg) if alt_km is None else alt_km
