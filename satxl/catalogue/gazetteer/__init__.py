"""Towns by name, offline. It lies this low so that `PLACE`, input files and tables can all reach it."""

from satxl.catalogue.gazetteer.search import Found, find_town, is_another_town, is_town
from satxl.catalogue.gazetteer.towns import SOURCE, Town

__all__ = ["SOURCE", "Found", "Town", "find_town", "is_another_town", "is_town"]
