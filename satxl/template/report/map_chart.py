"""A map as a native scatter chart, drawn a layer at a time."""

import math
from collections.abc import Iterator, Sequence
from copy import copy
from typing import Any

from openpyxl.chart import ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumDataSource, NumRef, StrRef
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.layout import Layout, ManualLayout
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties

from satxl.template import style
from satxl.template.canvas import EMU_PER_POINT, as_wide_as
from satxl.template.charts import chart_text, set_up_axis
from satxl.template.report.land import Line, View, land
from satxl.template.report.source import Source

NOWHERE_DEG = -999  # the latitude of a point that is not to be seen: a chart leaves one out only for an error
_SEA, _LAND, _COAST = "F3F8FC", "E9E6DD", "8C959F"
_LEFT, _TOP, _RIGHT, _BOTTOM = 34.0, 6.0, 8.0, 40.0  # round the map itself, in points
_STEPS_DEG = (1, 2, 5, 10, 15, 20, 30, 60)
_LETTER, _LINE = 4.6, 11.0  # of a label, in points
_Box = tuple[float, float, float, float]


def plot_size(width: float, height: float) -> tuple[float, float]:
    return width - _LEFT - _RIGHT, height - _TOP - _BOTTOM


class MapChart:
    def __init__(self, source: Source, view: View, width: float, height: float) -> None:
        self._source, self.view, self._size = source, view, (width, height)
        self.width, self.height = plot_size(width, height)
        self._layers: list[Any] = []  # from the lowest up
        self._labels: list[Any] = []
        self._listed: list[Any] = []  # in the legend
        self._taken: list[_Box] = []  # by labels and markers, in points from the lower left

    def fill_land(self) -> None:
        _, strokes, width = land(self.view, self.width, self.height)
        self.line(strokes, _LAND, width)

    def draw_coasts(self) -> None:
        self.line(land(self.view, self.width, self.height)[0], _COAST, 0.5)

    def line(self, points: Line, colour: str, width: float, legend: str = "") -> None:
        if points:
            x, y = (self._source.constants([p and p[side] for p in points]) for side in (0, 1))
            stroke = LineProperties(w=int(width * EMU_PER_POINT), cap="flat", solidFill=colour, round=True)
            self._add(x, y, legend, stroke)

    def dots(
        self, x: str, y: str, colour: str, symbol: Any, size: int, legend: str, rim: str = style.WHITE
    ) -> None:
        edge = LineProperties(solidFill=rim, w=EMU_PER_POINT // 2)
        self._add(x, y, legend).marker = Marker(symbol, size, GraphicalProperties(solidFill=colour, ln=edge))

    def occupy(self, lon_deg: float, lat_deg: float, size: float) -> None:
        x, y = self._at(lon_deg, lat_deg)
        self._taken.append((x - size / 2, y - size / 2, x + size / 2, y + size / 2))

    def room_for(self, text: str, lon_deg: float, lat_deg: float, sides: Sequence[str]) -> str:
        """The first side of a place where a label covers nothing, which is then taken; or ""."""
        (x, y), wide = self._at(lon_deg, lat_deg), len(as_wide_as(text)) * _LETTER + 4
        shifts = {
            "ctr": (0, 0),
            "r": (wide / 2 + 6, 0),
            "l": (-wide / 2 - 6, 0),
            "t": (0, _LINE),
            "b": (0, -_LINE),
        }
        for side in sides:
            across, up = x + shifts[side][0], y + shifts[side][1]
            box = left, low, right, high = (
                across - wide / 2,
                up - _LINE / 2,
                across + wide / 2,
                up + _LINE / 2,
            )
            is_inside = left > 0 and low > 0 and right < self.width and high < self.height
            if is_inside and all(
                a >= right or b >= high or c <= left or d <= low for a, b, c, d in self._taken
            ):
                self._taken.append(box)
                return side
        return ""

    def label(self, x: str, y: str, text: SeriesLabel, side: Any, colour: str) -> None:
        """A point of its own, which shows the name of its series: every program draws that."""
        self._labels.append(series := _series(x, y, text))
        hidden = ("showVal", "showCatName", "showLegendKey", "showPercent", "showBubbleSize")
        series.dLbls = DataLabelList(showSerName=True, dLblPos=side, txPr=chart_text(colour))
        for option in hidden:
            setattr(series.dLbls, option, False)
        if side == "ctr":  # it stands on a line
            series.dLbls.spPr = GraphicalProperties(solidFill=style.WHITE)

    def fixed_label(self, lon_deg: float, lat_deg: float, text: str, side: str, colour: str) -> None:
        x, y = (self._source.constants([each]) for each in (lon_deg, lat_deg))
        self.label(x, y, SeriesLabel(v=text), side, colour)

    def finished(self) -> Any:
        view, (width, height) = self.view, self._size
        # An axis would count from its own edge, and on past 180.
        for lon in _ticks(view.west, view.east, self.width / 60):
            self.fixed_label(lon, view.south, _degrees((lon + 180) % 360 - 180, "EW"), "b", style.MUTED)
        for lat in _ticks(max(view.south, -90), min(view.north, 90), self.height / 40):
            self.fixed_label(view.west, lat, _degrees(lat, "NS"), "l", style.MUTED)
        chart: Any = ScatterChart(scatterStyle="lineMarker", varyColors=False)
        # Excel draws the first series lowest and LibreOffice highest, so the layers stand in both orders.
        mirrored = [copy(each) for each in self._layers[:0:-1]]
        chart.series = [*mirrored, *self._layers, *self._labels]
        for place, series in enumerate(chart.series):
            series.idx = series.order = place
        unlisted = [s.idx for s in chart.series if not any(s is each for each in self._listed)]
        chart.roundedCorners, chart.display_blanks = False, "gap"
        for axis, low, high in ((chart.x_axis, *view[:2]), (chart.y_axis, *view[2:])):
            set_up_axis(axis, "", "General", False, low, high)
            axis.majorGridlines, axis.delete = None, True
        chart.x_axis.axPos = "b"
        shares = _LEFT / width, _TOP / height, self.width / width, self.height / height
        chart.layout = Layout(ManualLayout("inner", "edge", "edge", "factor", "factor", *shares))
        chart.plot_area.spPr = GraphicalProperties(solidFill=_SEA, ln=LineProperties(solidFill=_COAST))
        chart.graphical_properties = GraphicalProperties(
            solidFill=style.WHITE, ln=LineProperties(noFill=True)
        )
        chart.legend.position, chart.legend.overlay, chart.legend.txPr = "b", False, chart_text(style.INK)
        chart.legend.legendEntry = [LegendEntry(place, delete=True) for place in unlisted]
        return chart

    def _at(self, lon_deg: float, lat_deg: float) -> tuple[float, float]:
        west, east, south, north = self.view
        return (lon_deg - west) / (east - west) * self.width, (lat_deg - south) / (
            north - south
        ) * self.height

    def _add(self, x: str, y: str, legend: str, stroke: LineProperties | None = None) -> Any:
        series = _series(x, y, SeriesLabel(v=legend or " "), stroke)
        self._layers.append(series)
        self._listed += [series] * bool(legend)
        return series


def _series(x: str, y: str, name: SeriesLabel, stroke: LineProperties | None = None) -> Any:
    series: Any = XYSeries(tx=name, xVal=AxDataSource(NumRef(x)), yVal=NumDataSource(NumRef(y)))
    series.smooth, series.marker = False, Marker("none")
    series.spPr = GraphicalProperties(ln=stroke or LineProperties(noFill=True))
    return series


def cell_label(address: str) -> SeriesLabel:
    return SeriesLabel(StrRef(address))


def _ticks(low: float, high: float, most: float) -> Iterator[int]:
    step = next((step for step in _STEPS_DEG if (high - low) / step <= most), _STEPS_DEG[-1])
    edge = (high - low) / 50
    yield from range(math.ceil((low + edge) / step) * step, math.ceil(high - edge), step)


def _degrees(value: int, letters: str) -> str:
    return f"{abs(value)}°" + (f" {letters[value < 0]}" if value % 180 else "")
