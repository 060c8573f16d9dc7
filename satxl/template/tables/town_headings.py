"""Which position a heading of towns, regions or countries belongs to."""

from collections.abc import Iterable

from satxl.template.tables.headings import Headings, Match, words_of


def position_named(heading: str, words: Iterable[str], known: Headings) -> Match | None:
    """The latitude that it names once one of `words` is read as latitude: `Uplink city`, `hub_town`."""
    text = f"_{words_of(heading)}_"
    for word in (word for word in words if f"_{word}_" in text):
        for latitude in ("lat_deg", "latitude"):
            match = known.match(text.replace(f"_{word}_", f"_{latitude}_", 1))
            if match and match.quantity.name.endswith("lat_deg"):
                return match
    return None
