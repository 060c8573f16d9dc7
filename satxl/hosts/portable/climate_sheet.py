"""The Climate sheet: what ITU's maps say at a workbook's own sites, with a column for each."""

import calendar
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from satxl.engine.compiled import ABSENT, LATITUDES, LONGITUDES
from satxl.hosts.portable.compiler.climate import AT_SITE, BICUBIC, CORNERS, LEVELS, WHOLE, range_name
from satxl.hosts.portable.ranges import Ranges
from satxl.maps import bundled, downloaded
from satxl.maps.digital_map import DigitalMap
from satxl.template import style
from satxl.workbook.new_sheets import NewSheet
from satxl.workbook.portable_marks import CLIMATE_SHEET

Site = tuple[float, float]

_WORDS = {
    bundled.ALTITUDE_M: ("Height of the ground", "m", "P.1511-2"),
    bundled.R001_MMH: ("Rain rate R0.01", "mm/h", "P.837-7"),
    bundled.ISOTHERM_KM: ("Height of the 0 °C isotherm", "km", "P.839-4"),
    bundled.TEMPERATURE_K: ("Mean temperature", "K", "P.1510-1"),
    bundled.MONTHLY_RAIN_MM: ("Rainfall", "mm", "P.837-7"),
    bundled.MONTHLY_TEMPERATURE_K: ("Mean temperature", "K", "P.1510-1"),
    bundled.NWET: ("Wet refractivity", "N-units", "P.453-14"),
    bundled.CLOUD_KGM2: ("Cloud water", "kg/m²", "P.840-8"),
    bundled.CLOUD_FIT: ("Log-normal fit of cloud water", "", "P.840-8"),
    bundled.VAPOUR_GROUND_KM: ("Height of the ground", "km", "P.836-6"),
    bundled.VAPOUR_GM3: ("Water vapour density", "g/m³", "P.836-6"),
    bundled.VAPOUR_KGM2: ("Water vapour content", "kg/m²", "P.836-6"),
    bundled.VAPOUR_SCALE_KM: ("Scale height of water vapour", "km", "P.836-6"),
    downloaded.CLOUD_KGM2: ("Cloud water", "kg/m²", "P.840-9"),
    downloaded.GROUND_KM: ("Height of the ground", "km", "P.2145-0"),
    downloaded.PRESSURE_HPA.scale: ("Scale height of pressure", "km", "P.2145-0"),
    downloaded.TEMPERATURE_K.scale: ("Lapse rate of temperature", "K/km", "P.2145-0"),
    downloaded.VAPOUR_GM3.scale: ("Scale height of water vapour", "km", "P.2145-0"),
    **{
        of_map: (words, unit, "P.2145-0")
        for weather, name, unit in zip(
            downloaded.WEATHER,
            ("Pressure", "Temperature", "Water vapour density", "Water vapour content"),
            ("hPa", "K", "g/m³", "kg/m²"),
            strict=True,
        )
        for of_map, words in ((weather.mean, f"Mean {name.lower()}"), (weather.levels, name))
    },
    downloaded.OXYGEN_TABLE: ("Oxygen: GHz, a, b, c and d", "", "P.676-13"),
    downloaded.VAPOUR_TABLE: ("Water vapour: GHz, a, b, c and d", "", "P.676-13"),
}
_REMARK = (
    "From ITU-R's digital maps, for these positions alone. Any other position gives #N/A: make the portable "
    "copy again. Corners are the four nodes of the map round the site, which are scaled to its height. "
    "Do not type here: a measured rain rate belongs with the inputs."
)
_SOURCE_COLUMN, _NO_VALUE = 3, "none"
_VALUE = replace(style.VALUE, wrap=False, format="0.00")


def climate_sheet(
    ranges: Ranges, used: Collection[str], sites: Sequence[Site], has_later_edition: bool
) -> NewSheet:
    """`used` has the names that the definitions call for. They are entered in `ranges`."""
    sheet = NewSheet(CLIMATE_SHEET, (52, 10, 11, 13), frozen=(5, 1))
    sheet.put(1, 1, ["Climate of the sites"], style.TITLE)
    sheet.put(2, 1, [_REMARK], replace(style.REMARK, indent=0))
    sheet.heights |= {1: 30, 2: style.REMARK.height(5)}
    lat_deg, lon_deg = np.array(sites or [(np.nan, np.nan)]).T
    for row, name, words, values in (
        (4, LATITUDES, "Latitude", lat_deg),
        (5, LONGITUDES, "Longitude", lon_deg),
    ):
        sheet.put(row, 1, [words, "deg"], style.HEADER)
        cells = [["Source" if row == 4 else "–", *_cells(values, 15)]]
        ranges.put(name, sheet, row, _SOURCE_COLUMN, cells, replace(style.HEADER, align="right", wrap=False))
    row = 6
    for of_map, (words, unit, source) in _WORDS.items():
        for reading in (BICUBIC, AT_SITE, CORNERS, LEVELS, WHOLE):
            if (name := range_name(of_map, reading)) not in used:
                continue
            by_site = reading not in (LEVELS, WHOLE)
            if (by_site and not sites) or not (of_map.source or has_later_edition):
                ranges.define(name, ABSENT)
                continue
            labels, values = zip(*_rows(of_map, reading, lat_deg, lon_deg), strict=True)
            # A site's range starts at its source, so that it is a range even for one site.
            cells = [[*[source] * by_site, *_cells(each, 12)] for each in values]
            for label in labels:
                sheet.put(row, 1, [words + label, "%" if reading == LEVELS else unit], style.LABEL)
                sheet.put(row, _SOURCE_COLUMN, [source], _VALUE)
                row += 1
            ranges.put(name, sheet, row - len(labels), _SOURCE_COLUMN + (not by_site), cells, _VALUE)
    return sheet


def _cells(values: Any, digits: int) -> list[Any]:
    return [float(f"{each:.{digits}g}") if each == each else _NO_VALUE for each in values]


def _rows(of_map: DigitalMap, reading: str, lat_deg: Any, lon_deg: Any) -> Iterator[tuple[str, Any]]:
    if reading == BICUBIC:
        yield "", of_map.bicubic(lat_deg, lon_deg)
    elif reading == LEVELS:
        yield from ((": level of the map", [level]) for level in of_map.labels)
    elif reading == WHOLE:
        yield from (("", row) for row in of_map.whole()[0].T)
    else:
        cell = of_map.grid.cell(lat_deg, lon_deg)
        for layer, label in enumerate(_layers(of_map)):
            if reading == AT_SITE:
                yield label, of_map.within(cell, layer)
            else:
                yield from (
                    (f"{label}, corner {at}", row) for at, row in enumerate(of_map.nodes(cell, layer), 1)
                )


def _layers(of_map: DigitalMap) -> list[str]:
    if of_map is bundled.CLOUD_FIT:
        return [", mean", ", deviation", ", cloudy time in %"]
    if of_map in (bundled.MONTHLY_RAIN_MM, bundled.MONTHLY_TEMPERATURE_K):
        return [f" in {month}" for month in calendar.month_name[1:]]
    return [f" for {level:g} %" if len(of_map.labels) > 1 else "" for level in of_map.labels]
