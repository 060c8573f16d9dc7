"""The points of a GeoJSON, KML or KMZ file, as the rows of a table."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from lxml import etree

from satxl.catalogue.errors import InputError
from satxl.files.package import SAFE_XML, Element, unzipped

POSITION_HEADINGS = ("lat_deg", "lon_deg")
_IN_DEGREES = re.compile(
    r"CRS:?84|EPSG:+(4326|4979|4258|4269|4283|7844|4167|4617|6318)$"
)  # within metres of WGS 84


class Point(NamedTuple):
    coordinates: Any  # longitude, latitude and perhaps metres above the sea
    properties: dict[str, Any]


class Points(NamedTuple):
    rows: list[tuple[Any, ...]]  # the first holds the headings
    others: int  # lines and areas


def kml_in(content: bytes) -> bytes | None:
    """The document of a KMZ file, which is its first."""
    if b".kml" not in content.lower():
        return None
    return next((part for name, part in unzipped(content).items() if name.lower().endswith(".kml")), None)


def points_of(text: str | bytes) -> Points | None:
    """None for text that is neither JSON nor XML."""
    if isinstance(text, bytes) or re.match(r"\s*<(\?xml|!|(\w+:)?kml\b)", text):
        features = list(_placemarks(_kml_root(text)))
    elif re.match(r"\s*(\{|\[\s*\{)", text):
        features = list(_features(_geojson_root(text)))
    else:
        return None
    points = [point for point in features if point]
    if not points:
        raise InputError("It has no points. Lines and areas are not sites.")
    return Points(_rows(points), len(features) - len(points))


def _rows(points: list[Point]) -> list[tuple[Any, ...]]:
    points = [point._replace(properties=dict(_flat(point.properties))) for point in points]
    keys = list(dict.fromkeys(key for point in points for key in point.properties))
    places = [[*(p.coordinates if isinstance(p.coordinates, list) else ()), None, None, None] for p in points]
    # A height of 0 stands for the ground.
    heights = ["alt_m"] * any(place[2] for place in places)
    return [
        (*keys, *POSITION_HEADINGS, *heights),
        *(
            tuple(map(_cell, (*map(point.properties.get, keys), lat, lon, *[height or None] * len(heights))))
            for point, (lon, lat, height, *_) in zip(points, places, strict=True)
        ),
    ]


def _flat(properties: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    for key, value in properties.items():
        yield from (
            ((f"{key}.{k}", v) for k, v in value.items()) if isinstance(value, dict) else [(key, value)]
        )


def _cell(value: Any) -> Any:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict) else value


def _geojson_root(text: str) -> Any:
    try:
        root = json.loads(text, parse_int=lambda digits: int(digits) if len(digits) < 16 else digits)
    except (ValueError, RecursionError) as error:
        raise InputError(f"It is not valid JSON: {error}.") from None
    if not (isinstance(root, dict) and "type" in root):
        raise InputError("It is JSON, but not GeoJSON. Save it as GeoJSON or CSV.")
    system = _inner(_inner(root, "crs"), "properties").get("name")
    if system and not _IN_DEGREES.search(str(system)):
        raise InputError(f"Its coordinates are in {system}. Save it in WGS 84 (EPSG:4326).")
    return root


def _inner(item: Any, key: str) -> dict[str, Any]:
    found = item.get(key) if isinstance(item, dict) else None
    return found if isinstance(found, dict) else {}


def _listed(item: dict[str, Any], key: str) -> list[Any]:
    found = item.get(key)
    return found if isinstance(found, list) else []


def _features(root: dict[str, Any]) -> Iterator[Point | None]:
    """A feature with no geometry is a site with no position, and not to be lost."""
    for feature in _listed(root, "features") if root["type"] == "FeatureCollection" else [root]:
        geometry = root if "coordinates" in root else _inner(feature, "geometry")
        for part in _listed(geometry, "geometries") or [geometry]:
            kind = part.get("type") if isinstance(part, dict) else "unknown"
            if kind in ("Point", None):
                yield Point(part.get("coordinates"), _inner(feature, "properties"))
            elif kind == "MultiPoint":
                yield from (
                    Point(each, _inner(feature, "properties")) for each in _listed(part, "coordinates")
                )
            else:
                yield None


def _kml_root(text: str | bytes) -> Element:
    # Text has been decoded already, whatever its declaration says.
    content = text if isinstance(text, bytes) else text.lstrip().encode()
    parser = etree.XMLParser(encoding=None if isinstance(text, bytes) else "utf-8", **SAFE_XML)
    try:
        root = etree.fromstring(content, parser)
    except etree.XMLSyntaxError as error:
        raise InputError(f"It is not valid XML: {error.msg}.") from None
    if root.getroottree().docinfo.doctype:  # type: ignore[union-attr]
        raise InputError("It has a DTD, which no KML file needs.")
    if etree.QName(root).localname not in ("kml", "Document", "Folder"):
        raise InputError("It is XML, but not KML. Save it as KML, CSV or xlsx.")
    if root.find(".//{*}NetworkLink") is not None:
        raise InputError(
            "It links to other files, whose points would be lost. Save them all as one KML file."
        )
    return root


def _placemarks(root: Element) -> Iterator[Point | None]:
    for mark in root.iterfind(".//{*}Placemark"):
        properties: dict[str, Any] = {}
        if name := (mark.findtext("{*}name") or "").strip():
            properties["name"] = name
        properties |= {d.get("name", ""): d.findtext("{*}value") for d in mark.iterfind(".//{*}Data")}
        properties |= {d.get("name", ""): d.text for d in mark.iterfind(".//{*}SimpleData")}
        points = mark.findall(".//{*}Point")
        for point in points:
            numbers = [part.strip() for part in (point.findtext("{*}coordinates") or "").split(",")]
            # Any other height is above the ground, or only that of the viewer's pin.
            is_absolute = (point.findtext("{*}altitudeMode") or "").strip() == "absolute"
            yield Point([_number(part) for part in numbers[: 2 + is_absolute]], properties)
        if not points:
            is_shape = any(
                mark.find(f".//{{*}}{tag}") is not None for tag in ("coordinates", "coord", "Model")
            )
            yield None if is_shape else Point(None, properties)


def _number(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text
