"""Native Excel charts that read their values from the cells."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from openpyxl.chart import BarChart, LineChart, ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumDataSource, NumRef, StrRef
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import (
    CharacterProperties,
    Font,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
    RichTextProperties,
)

from satxl.template import style
from satxl.template.branding import Palette
from satxl.template.canvas import EMU_PER_POINT
from satxl.template.layout import LABEL_COLUMN, Area, Index, Layout
from satxl.template.spec import Chart, ChartSeries, Quantity

_MOST_LABELLED_SERIES = 3


class _Line(NamedTuple):
    label: str | Area
    x: Area
    y: Area
    colour: str
    look: ChartSeries


def make_chart(
    layout: Layout,
    spec: Chart,
    palette: Palette,
    refer: Callable[[Area, str], str] = lambda area, _: area.absolute,
    places: Sequence[int] | None = None,
) -> Any:
    """`refer` gives the address from which to read cells in a format. `places` picks some of the carriers."""
    lines = list(_row_lines(layout, spec, places) if spec.rows else _series_lines(layout, spec, places))
    chart: Any = {"line": LineChart, "scatter": ScatterChart}.get(spec.kind, BarChart)()
    chart.series = [
        _series(spec, line._replace(colour=palette.colour(line.colour)), place, refer)
        for place, line in enumerate(lines)
    ]
    chart.varyColors = False
    chart.roundedCorners = False
    chart.title = _title(spec.title, 10.5, palette.accent, bold=True)
    chart.graphical_properties = GraphicalProperties(
        ln=LineProperties(solidFill=style.RULE), solidFill=style.WHITE
    )
    set_up_axis(chart.x_axis, spec.x_title, spec.x_format, spec.x_log, spec.x_min, spec.x_max)
    set_up_axis(
        chart.y_axis,
        spec.y_title,
        spec.y_format,
        spec.y_log,
        spec.y_min,
        spec.y_max,
        upright=spec.kind != "bar",
    )
    chart.x_axis.axPos, chart.y_axis.axPos = ("l", "b") if spec.kind == "bar" else ("b", "l")
    if spec.kind == "scatter":
        chart.scatterStyle = "lineMarker"
        chart.x_axis.crosses = chart.y_axis.crosses = "min"
    else:
        chart.x_axis.majorGridlines = None
    if spec.kind == "line":  # 99.95 and 99.98 would run together
        chart.x_axis.txPr.bodyPr = RichTextProperties(rot=-2_700_000)
    if spec.kind in ("bar", "column"):
        chart.type, chart.gapWidth = spec.kind[:3], 50
        if len(lines) <= _MOST_LABELLED_SERIES:
            hidden = dict.fromkeys(("showSerName", "showCatName", "showLegendKey", "showPercent"), False)
            chart.dataLabels = DataLabelList(showVal=True, txPr=chart_text(), **hidden)
    if spec.kind == "bar":  # first row on top, as in the sheet, and the scale still below
        chart.x_axis.scaling.orientation = "maxMin"
        chart.y_axis.tickLblPos, chart.y_axis.crosses = "nextTo", "max"
        if spec.x_title:
            chart.x_axis.title = _title(spec.x_title, 9, style.MUTED, upright=True)
    if len(lines) > 1:
        chart.legend.position, chart.legend.overlay, chart.legend.txPr = "b", False, chart_text()
    else:
        chart.legend = None
    return chart


def _heading(layout: Layout, axis_name: str, place: int) -> str | Area:
    axis = layout.template.axes[axis_name]
    return (
        layout.area(layout.template.quantities[axis.heading], (place,))
        if axis.heading
        else axis.labels[place]
    )


def _picked(indexes: list[Index], places: Sequence[int] | None) -> Iterator[tuple[int, Index]]:
    return enumerate(index for index in indexes if places is None or not index or index[0] in places)


def _colour(place: int) -> str:
    return style.SERIES[place % len(style.SERIES)]


def _row_lines(layout: Layout, spec: Chart, places: Sequence[int] | None) -> Iterator[_Line]:
    """One series for each column of a run of rows, whose labels are the categories."""
    first, last = (layout.template.quantities[name] for name in spec.rows)
    for place, index in _picked(layout.indexes(first.per), places):
        values = Area(layout.cell(first, index), layout.cell(last, index))
        labels = Area(*(cell._replace(column=LABEL_COLUMN) for cell in values))
        label = _heading(layout, first.per[0], index[0]) if index else spec.title
        yield _Line(label, labels, values, _colour(place), ChartSeries(first.name))


def _series_lines(layout: Layout, spec: Chart, places: Sequence[int] | None) -> Iterator[_Line]:
    """One series for each column of a table; for each carrier too, where the table repeats."""
    quantities = layout.template.quantities
    for place, series in enumerate(spec.series):
        x, y = quantities[series.x or spec.x], quantities[series.y]
        # Series that repeat share their colours, after those of the single ones before them.
        taken = sum(len(quantities[each.y].per) == 1 for each in spec.series[:place])
        for number, outer in _picked(layout.indexes(y.per[:-1]), places):
            label = _series_label(layout, series, y, outer)
            x_area = layout.area(x, outer[: len(x.per) - 1])
            colour = _colour(taken + number if outer else place)
            yield _Line(label, x_area, layout.area(y, outer), colour, series)


def _series_label(layout: Layout, series: ChartSeries, y: Quantity, outer: Index) -> str | Area:
    if named := layout.template.quantities.get(series.label):
        return layout.area(named, outer[: len(named.per)])
    return _heading(layout, y.per[0], outer[0]) if outer else series.label or y.label


def _series(spec: Chart, line: _Line, place: int, refer: Callable[[Area, str], str]) -> Any:
    values, x = NumDataSource(NumRef(refer(line.y, "0.00"))), refer(line.x, "General")
    label = (
        SeriesLabel(v=line.label)
        if isinstance(line.label, str)
        else SeriesLabel(StrRef(refer(line.label, "General")))
    )
    series: Any
    if spec.kind == "scatter":
        series = XYSeries(place, place, label, xVal=AxDataSource(NumRef(x)), yVal=values)
    else:
        series = Series(place, place, label, cat=AxDataSource(strRef=StrRef(x)), val=values)
    if spec.kind in ("bar", "column"):
        series.spPr = GraphicalProperties(solidFill=line.colour)
        series.invertIfNegative = False
        return series
    series.smooth = False
    if line.look.markers:
        series.spPr = GraphicalProperties(ln=LineProperties(noFill=True))
        series.marker = Marker(
            "circle", 6, GraphicalProperties(solidFill=line.colour, ln=LineProperties(solidFill=line.colour))
        )
    else:
        dash: Any = "sysDash" if line.look.dashed else "solid"
        stroke = LineProperties(w=int(1.75 * EMU_PER_POINT), solidFill=line.colour, prstDash=dash)
        series.spPr, series.marker = GraphicalProperties(ln=stroke), Marker("none")
    return series


def set_up_axis(
    axis: Any,
    title: str,
    number_format: str,
    log: bool,
    low: float | None,
    high: float | None,
    upright: bool = False,
) -> None:
    axis.delete = False  # openpyxl leaves it out, and Excel then hides the axis
    axis.tickLblPos, axis.majorTickMark = "low", "none"
    axis.number_format = number_format
    axis.numFmt.sourceLinked = False
    axis.scaling.logBase, axis.scaling.min, axis.scaling.max = 10 if log else None, low, high
    axis.txPr = chart_text()
    axis.spPr = GraphicalProperties(ln=LineProperties(solidFill=style.MUTED))
    if axis.majorGridlines:
        axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill=style.RULE))
    if title:
        axis.title = _title(title, 9, style.MUTED, upright=upright)


def _letters(size: float, colour: str, bold: bool = False) -> CharacterProperties:
    return CharacterProperties(sz=int(size * 100), b=bold, solidFill=colour, latin=Font(typeface=style.FONT))


def chart_text(colour: str = style.MUTED) -> RichText:
    letters = _letters(9, colour)
    paragraph = Paragraph(pPr=ParagraphProperties(defRPr=letters), endParaRPr=letters)
    paragraph.r = []
    return RichText(p=[paragraph])


def _title(text: str, size: float, colour: str, bold: bool = False, upright: bool = False) -> Title:
    letters = _letters(size, colour, bold)
    paragraph = Paragraph(pPr=ParagraphProperties(defRPr=letters), r=[RegularTextRun(letters, text)])
    body = RichTextProperties(rot=-5_400_000, vert="horz") if upright else None
    return Title(tx=Text(rich=RichText(bodyPr=body, p=[paragraph])), overlay=False)
