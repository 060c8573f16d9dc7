"""The report's maps: the sites by verdict among a footprint's contours, and the antenna needed across it."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from satxl.template import style
from satxl.template.branding import Palette, mixed
from satxl.template.canvas import as_wide_as
from satxl.template.inputs import Inputs
from satxl.template.report.land import Line, View, view_of
from satxl.template.report.map_chart import NOWHERE_DEG, MapChart, cell_label, plot_size
from satxl.template.report.pages import WIDTH
from satxl.template.report.parts import Mark, Part
from satxl.template.report.source import Source

# What the inputs of each footprint start with, the end of its levels' name, and its legend.
FOOTPRINTS = {"eirp": ("dbw", "Satellite EIRP, dBW"), "gt": ("dbk", "Satellite G/T, dB/K")}
COVERAGE_SIZE = (WIDTH, 290.0)
_MOST_NAMED, _MOST_LEVELS = 60, 40  # labels of sites and of contours: a chart takes 255 series
_LONGEST_NAME = 18
_CROWD = 150  # sites, from which their dots are small
_WIDER = (1.3, 1.8, 2.5, 3.5, 5.0)  # borders to try, until a map shows two contours
# From the smallest antenna up. A tint of the accent may be grey, or look like the sea.
_RAMP = ("FFF1A8", "A8E0EE", "7DB9EC", "7C9BE0", "A884CF")
_NONE_WILL_DO = "E8A9A4"


class Coverage(NamedTuple):
    view: View
    step_points: int  # between its places, on the page
    classes: dict[str, list[tuple[float, float]]]  # longitudes and latitudes, smallest antenna first
    unserved: list[tuple[float, float]]


class _Place(NamedTuple):
    mark: Mark
    position: dict[str, int]
    lat_deg: float
    lon_deg: float
    name: str


def footprints_of(inputs: Inputs) -> list[str]:
    return [kind for kind in FOOTPRINTS if not inputs.is_blank(f"{kind}_contour")]


def contour_points(inputs: Inputs, kind: str) -> Any:
    """Rows of the contour's number, level, latitude and longitude."""
    endings = ("", f"_{FOOTPRINTS[kind][0]}", "_lat_deg", "_lon_deg")
    rows = np.array([inputs.values[f"{kind}_contour{ending}"] for ending in endings], float).T
    return rows[~np.isnan(rows).any(axis=1)]


def site_map(
    source: Source, part: Part, palette: Palette, footprint: str, size: tuple[float, float]
) -> tuple[Any, str]:
    """The chart, and a formula for the number of sites that lie outside it."""
    places = _places(source.inputs, part.marks)
    points = contour_points(source.inputs, footprint) if footprint else np.empty((0, 4))
    lats, lons = [each.lat_deg for each in places] or [0], [each.lon_deg for each in places] or [0]
    width, height = plot_size(*size)
    views = [view_of(lats, lons, width / height, border) for border in _WIDER]
    wanted = min(2, len(set(points[:, 1])))
    view = next(
        (v for v in views if len(set(points[v.holds(v.unwrapped(points[:, 3]), points[:, 2]), 1])) >= wanted),
        views[0],
    )
    chart, dot = MapChart(source, view, *size), 4 if len(places) > _CROWD else 7
    chart.fill_land()
    chart.draw_coasts()
    for place in places[: 4 * _CROWD]:
        chart.occupy(view.unwrapped(place.lon_deg), place.lat_deg, dot)
    named = {(each.lat_deg, each.lon_deg): each for each in reversed(places) if each.name}
    for place in reversed(named.values()):
        if len(named) <= _MOST_NAMED or not place.mark.outcome:
            _name(chart, source, place)
    if footprint:
        _draw_contours(chart, points, palette.colour(style.SERIES[5]), FOOTPRINTS[footprint][1])
    outside = _draw_marks(chart, source, part, palette, dot)
    return chart.finished(), outside


def coverage_map(source: Source, coverage: Coverage, is_current: str) -> Any:
    """`is_current` is a formula. While it is false, the squares are not drawn."""
    chart = MapChart(source, coverage.view, *COVERAGE_SIZE)
    chart.fill_land()
    shares = np.linspace(0, len(_RAMP) - 1.001, max(2, len(coverage.classes)))
    colours = [mixed(_RAMP[int(share)], _RAMP[int(share) + 1], share % 1) for share in shares]
    layers = [
        *zip(coverage.classes.items(), colours, strict=False),
        (("Not served", coverage.unserved), _NONE_WILL_DO),
    ]
    for (legend, places), colour in layers:
        if places:
            x = source.constants([lon for lon, _ in places])
            y = source.formulas([f"IF({is_current},{lat:.15G},{NOWHERE_DEG})" for _, lat in places])
            chart.dots(x, y, colour, "square", coverage.step_points, legend, rim=colour)
    chart.draw_coasts()
    _draw_contours(chart, contour_points(source.inputs, "eirp"), style.SERIES[4], FOOTPRINTS["eirp"][1])
    return chart.finished()


def _places(inputs: Inputs, marks: Sequence[Mark]) -> list[_Place]:
    """Hubs first, so that their names find room."""
    found = []
    for mark in sorted(marks, key=lambda each: bool(each.outcome)):
        for place in range(inputs.counts.get(mark.per, 1)):
            lat, lon, name = (
                value[place] if isinstance(value := inputs.values.get(key), list) else value
                for key in (mark.lat, mark.lon, mark.name)
            )
            if lat is not None and lon is not None:
                found.append(_Place(mark, {mark.per: place}, lat, lon, name or ""))
    return found


def _name(chart: MapChart, source: Source, place: _Place) -> None:
    """Where there is room. A long name is cut short, since LibreOffice would wrap it over its neighbours."""
    mark, view = place.mark, chart.view
    most = max(n for n in range(_LONGEST_NAME + 1) if len(as_wide_as(place.name[:n])) <= _LONGEST_NAME)
    if side := chart.room_for(place.name[:most], view.unwrapped(place.lon_deg), place.lat_deg, "rltb"):
        name = f'"\xa0"&IF(LEN({mark.name})>{most},LEFT({mark.name},{most - 1})&"…",{mark.name})&"\xa0"'
        texts = (_x(mark, view), _y(mark, "1"), name)
        x, y, label = (source.formulas([source.formula(text, place.position)]) for text in texts)
        chart.label(x, y, cell_label(label), side, style.INK)


def _x(mark: Mark, view: View) -> str:
    seam = round(view.middle - 180)
    return f"IF(ISNUMBER({mark.lon}),MOD({mark.lon}-({seam}),360)+({seam}),0)"


def _y(mark: Mark, condition: str) -> str:
    return f"IF(ISNUMBER({mark.lat})*ISNUMBER({mark.lon})*({condition}),{mark.lat},{NOWHERE_DEG})"


def _draw_marks(chart: MapChart, source: Source, part: Part, palette: Palette, dot: int) -> str:
    west, east, south, north = (f"({edge:.15G})" for edge in chart.view)
    xs = {mark: source.along(_x(mark, chart.view), mark.per) for mark in part.marks}
    outside, listed = [], set()
    # A failure is drawn last, over whatever stands in the same place.
    for word, symbol, size in (("", "triangle", 10), ("Pass", "circle", dot), ("Fail", "diamond", dot + 3)):
        for mark, x in xs.items():
            if bool(word) == bool(mark.outcome):
                y = source.along(_y(mark, f'LEFT({mark.outcome},4)="{word}"' if word else "1"), mark.per)
                colour = style.VERDICTS[word.lower()][0] if word else palette.accent
                legend = part.words[word] if word else mark.legend
                chart.dots(x, y, colour, symbol, size, legend * (legend not in listed))
                listed.add(legend)
                beyond = f"({x}<{west})+({x}>{east})+({y}<{south})+({y}>{north})"
                outside.append(f"SUMPRODUCT(({y}>{NOWHERE_DEG})*({beyond}>0))")
    return "+".join(outside)


def _draw_contours(chart: MapChart, points: Any, colour: str, legend: str) -> None:
    view, drawn, labels = chart.view, Line(), 0
    for _, rows in groupby(points.tolist(), lambda row: row[0]):
        _, levels, lats, lons = np.array(list(rows)).T
        lons = view.unwrapped(lons)
        drawn += _thinned(chart, lons, lats)
        text = (f"{levels[0]:.4g}" if len(lons) > 1 else f"peak {levels[0]:.4g}").replace("-", "−")
        seen = np.flatnonzero(view.holds(lons, lats) & (labels < _MOST_LEVELS))
        from_the_top = seen[np.argsort(np.abs(lons[seen] - np.mean(lons)) - lats[seen])].tolist()
        for place in from_the_top[:: 1 + len(seen) // 100]:
            if chart.room_for(text, lons[place], lats[place], ["ctr"]):
                chart.fixed_label(float(lons[place]), float(lats[place]), text, "ctr", colour)
                labels += 1
                break
    chart.line(drawn, colour, 0.6, legend)


def _thinned(chart: MapChart, lons: Any, lats: Any) -> Line:
    """Without the points that lie far outside the map, or within a point on the page of the one before."""
    view, kept = chart.view, Line()
    high, wide = view.north - view.south, view.east - view.west
    is_near = View(view.west - wide, view.east + wide, view.south - high, view.north + high).holds(lons, lats)
    for place, (lon, lat) in enumerate(zip(lons.round(3).tolist(), lats.round(3).tolist(), strict=True)):
        last = kept[-1] if kept else None
        if last and (not is_near[place] or abs(lon - last[0]) > 180):
            kept.append(None)
        has_moved = not last or abs(lon - last[0]) + abs(lat - last[1]) > high / chart.height
        if is_near[place] and (has_moved or place == len(lons) - 1):
            kept.append((lon, lat))
    return [*kept, None] if len(kept) > 1 else []
