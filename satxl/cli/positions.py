"""A place on the command line."""

from satxl.catalogue.errors import InputError
from satxl.files.coordinates import read_position


def read_at(text: str) -> tuple[float, float]:
    spaced = text.replace(",", ", ") if text.count(",") == 1 else text  # 23,122 is no decimal here
    if (place := read_position(spaced)) is None:
        raise InputError(f'--at is "{text}", but must be a latitude and a longitude, such as 22.3,114.17.')
    return place
