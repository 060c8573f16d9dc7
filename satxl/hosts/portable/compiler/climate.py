"""ITU's maps in a workbook: a range for each, with a column for each of the workbook's own sites.

A site is found by its exact position. Any other gives #N/A, and never the climate of a site near by.
"""

from typing import Any

from satxl.engine.compiled import CLIMATE_PREFIX, LATITUDES, LONGITUDES
from satxl.hosts.portable.compiler import loops, shapes
from satxl.hosts.portable.compiler.calls import compiled, stands_in_for
from satxl.hosts.portable.compiler.graph import node
from satxl.hosts.portable.compiler.symbols import Symbol, excel, lift
from satxl.maps.digital_map import DigitalMap
from satxl.maps.grid import Cell, Grid
from satxl.propagation.climate import station_height

# The ways in which a map is read, with which the names of its ranges end.
AT_SITE, BICUBIC, CORNERS, WHOLE, LEVELS = "site", "bicubic", "corners", "whole", "levels"


def range_name(of_map: DigitalMap, reading: str) -> str:
    return f"{CLIMATE_PREFIX}map_{of_map.name.replace('-', '_')}.{reading}"


def _range(name: str) -> Symbol:
    return Symbol(node("name", name), (None, None))


def site_of(lat_deg: Any, lon_deg: Any) -> Symbol:
    """The column of the ranges that has exactly this position, or #N/A."""
    column = excel(
        "MATCH", 1, (_range(LATITUDES) == lift(lat_deg)) * (_range(LONGITUDES) == lift(lon_deg)), 0
    )
    column.node.name = "site"
    return column


@stands_in_for(Grid.cell, always=True)
def _cell(grid: Grid, lat_deg: Any, lon_deg: Any) -> Cell:
    """Its row is the site's column."""
    cell: Cell = compiled(Grid.cell, grid, lat_deg, lon_deg)
    return cell._replace(row=site_of(lat_deg, lon_deg), column=0)


def _read(of_map: DigitalMap, reading: str, column: Symbol, row: Any) -> Symbol:
    cells = _range(range_name(of_map, reading))
    return loops.mapped(lambda own, site: excel("INDEX", cells, own, site), row, column)


@stands_in_for(DigitalMap.within, always=True)
def _within(of_map: DigitalMap, cell: Cell, layer: Any = 0) -> Symbol:
    return _read(of_map, AT_SITE, cell.row, layer + 1)


@stands_in_for(DigitalMap.nodes, always=True)
def _nodes(of_map: DigitalMap, cell: Cell, layer: Any = 0) -> list[Symbol]:
    return [_read(of_map, CORNERS, cell.row, 4 * layer + corner) for corner in range(1, 5)]


@stands_in_for(DigitalMap.bicubic, always=True)
def _bicubic(of_map: DigitalMap, lat_deg: Any, lon_deg: Any) -> Symbol:
    return _read(of_map, BICUBIC, site_of(lat_deg, lon_deg), 1)


@stands_in_for(DigitalMap.whole, always=True)
def _whole(of_map: DigitalMap) -> Symbol:
    """A table of coefficients, which stands on the sheet in columns."""
    return excel("TRANSPOSE", _range(range_name(of_map, WHOLE)), shape=(1, of_map.grid.rows, None))


@stands_in_for(vars(DigitalMap)["labels"].fget, always=True)
def _labels(of_map: DigitalMap) -> Any:
    """The levels of a downloaded map depend on the file that it came from."""
    return of_map.labels if of_map.source else shapes.ravel(_range(range_name(of_map, LEVELS)))


stands_in_for(DigitalMap.at, always=True)(lambda *given: compiled(DigitalMap.at, *given))
stands_in_for(station_height.caution_far_above_ground, always=True)(lambda *given: None)
