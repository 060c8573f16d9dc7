"""A digital map, opened from the cache on first use and read a few nodes at a time."""

import os
from collections.abc import Callable
from typing import Any

import numpy as np

from satxl.catalogue import Array, DataError, Real
from satxl.maps import cache
from satxl.maps.grid import Cell, Grid, between_levels, cubic_weights
from satxl.maps.packed import DamagedError, Packed, pack

# Gives the values as (layers, rows, columns), and what each layer is: a percentage or a month.
Source = Callable[[], tuple[Array, tuple[float, ...]]]

INSTALL_ADVICE = "Run `satxl data install`."


class DigitalMap:
    """One quantity on one grid, in one layer or several. Without a `source`, it comes from a download."""

    def __init__(self, name: str, grid: Grid, source: Source | None = None) -> None:
        self.name, self.grid, self.source = name, grid, source
        self._opened: dict[str | None, Packed] = {}  # by the setting of the cache folder

    def at(self, lat_deg: Real, lon_deg: Real) -> Real:
        """The bilinear value of a map of one layer."""
        return self.within(self.grid.cell(lat_deg, lon_deg))

    def within(self, cell: Cell, layer: Any = 0) -> Real:
        nodes, scale = self._stored_nodes(cell, layer)
        value: Real = np.float64(cell.bilinear(nodes) / scale)
        return value

    def exceeded(self, cell: Cell, p_pct: Real) -> Real:
        """The value for a percentage of the time, from a map with a layer for each of several."""
        value: Real = between_levels(self.labels, p_pct, lambda layer: self.within(cell, layer))
        return value

    def nodes(self, cell: Cell, layer: Any = 0) -> list[Any]:
        """The values at the corners of the cell, in the order that `Cell.bilinear` takes."""
        nodes, scale = self._stored_nodes(cell, layer)
        return list(nodes) if scale == 1 else [node / scale for node in nodes]

    def bicubic(self, lat_deg: Real, lon_deg: Real) -> Real:
        """P.1144 §2, for a map of one layer."""
        row, column, down, across = self.grid.cell(lat_deg, lon_deg)
        packed, columns = self._checked(row - 1, 4), self.grid.columns
        first = (row - 1) * columns + column - 1
        w0, w1, w2, w3 = cubic_weights(across)
        total = 0.0
        for start, weight in zip(range(0, 4 * columns, columns), cubic_weights(down), strict=True):
            if type(first) is int:
                a, b, c, d = packed.numbers[first + start : first + start + 4]
            else:
                a, b, c, d = (packed.values[start + offset :].take(first) for offset in range(4))
            total = total + weight * (w0 * a + w1 * b + w2 * c + w3 * d)
        value: Real = np.float64(total / packed.scale)
        return value

    def whole(self) -> Array:
        """Every value, as (layers, rows, columns)."""
        packed = self._checked(0, len(self.labels) * self.grid.rows)
        values: Array = packed.values.reshape(len(packed.labels), self.grid.rows, -1) / packed.scale
        return values

    @property
    def labels(self) -> tuple[float, ...]:
        return self._packed().labels

    def convert(self) -> Packed:
        """Write the map into the cache, unless a sound copy is there. A failure to write is an OSError."""
        from satxl._atomic import replacing

        assert self.source is not None
        with cache.writing():
            if (packed := cache.sound(self.name)) is not None:
                return packed
            with replacing(cache.path_of(self.name)) as file:
                file.write(pack(*self.source()))
            return Packed.open(cache.path_of(self.name))

    def close(self) -> None:
        """Let go of the file, which Windows cannot replace while it is mapped."""
        self._opened.clear()

    def _stored_nodes(self, cell: Cell, layer: Any) -> tuple[tuple[Any, ...], float]:
        row, columns = layer * self.grid.rows + cell.row, self.grid.columns
        packed, first = self._checked(row, 2), row * columns + cell.column
        if type(first) is int:
            at = packed.numbers
            return (at[first], at[first + 1], at[first + columns], at[first + columns + 1]), packed.scale
        offsets = (0, 1, columns, columns + 1)
        return tuple(packed.values[offset:].take(first) for offset in offsets), packed.scale

    def _checked(self, first_row: Any, count: int) -> Packed:
        try:
            packed = self._packed()
            packed.check(first_row, count)
        except DamagedError:
            packed = None
        if packed is None:
            self.close()
            packed = self._opened[os.environ.get(cache.ENVIRONMENT_VARIABLE)] = self._rebuilt()
        return packed

    def _packed(self) -> Packed:
        setting = os.environ.get(cache.ENVIRONMENT_VARIABLE)
        if (packed := self._opened.get(setting)) is None:
            try:
                packed = Packed.open(cache.path_of(self.name))
            except (OSError, DamagedError):
                packed = None
            packed = self._opened[setting] = packed or self._rebuilt()
        return packed

    def _rebuilt(self) -> Packed:
        if self.source is None:
            if (packed := cache.sound(self.name)) is not None:  # installed again since it was opened
                return packed
            path = cache.path_of(self.name)
            state = f"damaged: {path}" if os.path.exists(path) else "not installed"  # noqa: PTH110 (never raises)
            raise DataError(f"The maps of edition P.618-14 are {state}. {INSTALL_ADVICE}")
        try:
            return self.convert()
        except OSError as error:
            _warn_once(f"{cache.cannot_write(error)} Until then, every start is a few seconds slower.")
            return Packed(pack(*self.source()))


_said: set[str] = set()


def _warn_once(message: str) -> None:
    import logging

    if message not in _said:
        _said.add(message)
        logging.getLogger("satxl").warning(message)
