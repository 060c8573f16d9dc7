"""Sites that are near enough to lie under one storm."""

from typing import Annotated

import numpy as np

from satxl.catalogue import InputError, Number, Real, Result, Series, Topic, Within, function
from satxl.catalogue.quantities import LatitudeDeg, LongitudeDeg
from satxl.numerics.elementwise import one_by_one

_MEAN_RADIUS_KM = 6371.0
_BLOCK = 128  # sites whose neighbours are found at once


@function(
    Topic.MITIGATION, source="Definition", example=([45.46, 45.58, 41.9], [9.19, 9.27, 12.5], [2, 1, 2.5])
)
def cluster_sum(
    lat_deg: Annotated[LatitudeDeg, "Latitudes of the sites.", Series],
    lon_deg: Annotated[LongitudeDeg, "Their longitudes.", Series],
    loads: Annotated[
        Real, Number("", "A figure for each, such as what its fade costs.", Within(0, 1e15)), Series
    ],
    radius_km: Annotated[
        Real, Number("km", "Distance within which sites fade together.", Within(0, 2e4))
    ] = 30.0,
) -> Annotated[Real, Result("")]:
    """The greatest sum of a figure over one site and all the others within a distance of it.

    By ITU-R P.618, the correlation of two sites' fades falls to 40 % at the default distance.
    """
    if not np.size(lat_deg) == np.size(lon_deg) == np.size(loads):
        raise InputError("lat_deg, lon_deg and loads must list as many sites.")
    lat, lon = (np.radians(np.ravel(each)) for each in (lat_deg, lon_deg))
    places = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    weights = np.ravel(loads)

    def greatest(within_km: float) -> float:
        least_cosine = np.cos(within_km / _MEAN_RADIUS_KM) - 1e-15
        return max(
            float(np.max((places[start : start + _BLOCK] @ places.T >= least_cosine) @ weights))
            for start in range(0, len(places), _BLOCK)
        )

    found: Real = one_by_one(greatest, radius_km)
    return found
