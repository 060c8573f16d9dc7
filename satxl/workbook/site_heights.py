"""A height of 5 m typed as 5 km is possible, but lifts the site above the rain, and a weak link passes."""

from collections.abc import Iterator

import numpy as np

from satxl.catalogue.errors import InputError
from satxl.catalogue.kinds import Real
from satxl.catalogue.library import find
from satxl.engine import Caution, LiveWorkbook
from satxl.template.spec import Template

_MOST_ABOVE_MAP_KM = 1.5  # the map smooths summits away, so a real site may stand well above it


def height_cautions(workbook: LiveWorkbook, template: Template) -> Iterator[Caution]:
    """For each site of a calculated workbook that stands far above the ground."""
    for prefix in (name.removesuffix("lat_deg") for name in template.inputs if name.endswith("lat_deg")):
        name = f"{prefix}alt_km"
        try:
            areas = [workbook.area(each) for each in (name, f"{prefix}lat_deg", f"{prefix}lon_deg")]
        except InputError:  # the template has no height, or a name was deleted
            continue
        sites = zip(areas[0].cells(), *(area.load().ravel().tolist() for area in areas), strict=False)
        high = [(cell, place) for cell, *place in sites if _is_high_place(place)]
        if not high:
            continue
        alt_km, lat_deg, lon_deg = np.array([place for _, place in high]).T
        above_km: Real = alt_km - find("SITE_ALTITUDE").model(lat_deg, lon_deg)
        for (cell, (given_km, *_)), excess_km in zip(high, np.ravel(above_km), strict=True):
            if excess_km > _MOST_ABOVE_MAP_KM:
                yield Caution(
                    cell,
                    f"{name}: {given_km:g} km is {excess_km:.1f} km above the ground in ITU's map, which "
                    f"takes much of the fade away. For {given_km:g} m, give {given_km / 1000:g}.",
                )


def _is_high_place(place: list[object]) -> bool:
    match place:
        case [float(alt_km), float(lat_deg), float(lon_deg)]:
            return alt_km > _MOST_ABOVE_MAP_KM and abs(lat_deg) <= 90 and -180 <= lon_deg <= 360
    return False
