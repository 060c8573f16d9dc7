"""The coordinates of a town."""

from typing import Annotated, NamedTuple

from satxl.catalogue import Text, Topic, caution, function, step
from satxl.catalogue.gazetteer import SOURCE, find_town
from satxl.catalogue.quantities import LatitudeDeg, LongitudeDeg


class Position(NamedTuple):
    lat_deg: LatitudeDeg
    lon_deg: LongitudeDeg


@function(Topic.GEOMETRY, source=SOURCE, example=("Milan", "Italy"))
def place(
    name: Annotated[str, Text("A town, perhaps with its region and country: Portland, Oregon.")],
    country: Annotated[str, Text("Its country, by name or by ISO code of two or three letters.")] = "",
) -> Position:
    """Latitude and longitude of a town, from an offline list of about 12,900. An error if several match.

    Case, accents and punctuation do not matter. SATXL_EXPLAIN shows which town was found, or the candidates
    and what to type. The position is a point in the town, so use the antenna's own where you have it.
    """
    town, doubt = find_town(name, country)
    step("Town found", town.label)
    caution(bool(doubt), "{name} is taken as {town}. {doubt}", name=name, town=town.label, doubt=doubt)
    return Position(town.lat_deg, town.lon_deg)
