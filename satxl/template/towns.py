"""An input file may name a town in place of a position: hub_town = "Madrid, Spain"."""

from collections.abc import Collection, Mapping
from typing import Any

from satxl.catalogue.arguments import is_blank
from satxl.catalogue.errors import InputError
from satxl.catalogue.gazetteer import Found, find_town, is_another_town
from satxl.template.inputs import count_axes, listed_faults
from satxl.template.spec import Template

OF_A_PLACE = ("alt_km", "r001_mmh", "site_r001_mmh", "rain_height_km")  # after a position's prefix


def town_keys(template: Template) -> dict[str, str]:
    """For each position's latitude, the key of the town that may stand in its place."""
    return {name: name.replace("lat_deg", "town") for name in template.inputs if name.endswith("lat_deg")}


def longitude_of(latitude: str) -> str:
    return latitude.replace("lat_deg", "lon_deg")


def site_name_of(template: Template, latitude: str) -> str:
    """The input that names the site at a position, if there is one."""
    names = (latitude.replace("lat_deg", ending) for ending in ("site", "site_name"))
    return next((name for name in names if name in template.inputs), "")


def keys_of(name: str, given: Mapping[str, Any]) -> list[str]:
    """Those that give an input: its own, and such as `name_2`."""
    return [k for k in given if k == name or (k.startswith(f"{name}_") and k[len(name) + 1 :].isdecimal())]


def found_notes(found: Mapping[str, Found]) -> list[str]:
    """A sentence for each subject. Those in doubt come last, where the end of a long list is still seen."""
    return [f"{subject} is {found[subject]}" for subject in sorted(found, key=lambda s: bool(found[s].doubt))]


def fill_from_towns(template: Template, given: dict[str, Any], placed: Collection[str] = ()) -> list[str]:
    """Put coordinates in place of the towns in an input file's values, and say what was found.

    Where the file has no coordinates at all for a site, its name is taken for a town, unless its latitude
    is among those `placed` by other means, as by the rows of a batch.
    """
    notes, faults = [], []
    for latitude, key in town_keys(template).items():
        name = site_name_of(template, latitude)
        coordinates = keys_of(latitude, given) + keys_of(longitude_of(latitude), given)
        by_name = bool(name and keys_of(name, given) and not coordinates and latitude not in placed)
        if by_name or keys_of(key, given):
            try:
                notes += _fill(template, given, latitude, by_name)
            except InputError as error:
                faults += str(error).splitlines()
    if faults:
        raise listed_faults(faults)
    return notes


def _fill(template: Template, given: dict[str, Any], latitude: str, by_name: bool) -> list[str]:
    key, name = town_keys(template)[latitude], site_name_of(template, latitude)
    longitude, axis = longitude_of(latitude), "".join(template.inputs[latitude].per)
    lists = {lat: given[town] for lat, town in town_keys(template).items() if town in given}
    count = count_axes(template, lists | dict(given))[axis] if axis else 1
    towns, lats, lons, names = (_cells(each, given, axis, count) for each in (key, latitude, longitude, name))
    found, faults, values = dict[str, Found](), [], dict[str, dict[int, Any]]()
    for place in range(count):
        is_named = not is_blank(names[place][1])
        label, text = names[place] if by_name and is_blank(towns[place][1]) else towns[place]
        if is_blank(text):
            continue
        try:
            if beside := [each for each, value in (lats[place], lons[place]) if not is_blank(value)]:
                advice = ' In a list, "" leaves a place blank.' * bool(axis)
                raise InputError(f"is given beside {' and '.join(beside)}. Keep one or the other.{advice}")
            if not isinstance(text, str):
                raise InputError(f'is {text!r}, but must be the name of a town, as in "Milan, Italy".')
            town = found.setdefault(f'{label} "{text.strip()}"', find_town(text.strip())).town
            if text != names[place][1] and is_another_town(str(names[place][1] or ""), town):
                own = f'{names[place][0]} is "{names[place][1]}"'
                raise InputError(f'is "{text}", but {own}, another town. Change that name, or remove it.')
        except InputError as error:
            why = "" if label.startswith(key) else f"{latitude} and {longitude} are missing, and "
            faults.append(f"{why}{label} {error}")
            continue
        cells = {latitude: town.lat_deg, longitude: town.lon_deg}
        for each, value in (cells | ({name: town.name} if name and not is_named else {})).items():
            values.setdefault(each, {})[place] = value
    if faults:
        raise InputError("\n".join(dict.fromkeys(faults)))
    notes = found_notes(found)
    notes += _left_over(template, given, latitude, values.get(latitude, {}))
    for each in keys_of(key, given):
        del given[each]
    for each, new in values.items():
        column = [new.get(p, old) for p, (_, old) in enumerate(_cells(each, given, axis, count))]
        for old_key in keys_of(each, given):
            del given[old_key]
        given[each] = column if axis else column[0]
    return notes


def _cells(name: str, given: Mapping[str, Any], axis: str, count: int) -> list[tuple[str, Any]]:
    """The key and the value at each place, as `check_inputs` would take them."""
    value = given.get(name)
    if not isinstance(value, list):
        cells = [(name, value)] * count
    elif axis and len(value) == count:
        cells = [(f"{name}_{place}", cell) for place, cell in enumerate(value, 1)]
    elif axis:
        raise InputError(f"{name} lists {len(value)}, but the number of {axis}s is {count}.")
    else:
        raise InputError(f"{name} takes one value, not a list.")
    for key in set(keys_of(name, given)) - {name}:
        place = int(key.rpartition("_")[2])
        if not (axis and 1 <= place <= count):
            raise InputError(f"{key} names no {axis or 'input'} of this file.")
        cells[place - 1] = key, given[key]
    return cells


def _left_over(template: Template, given: Mapping[str, Any], latitude: str, at: Collection[int]) -> list[str]:
    """A height or a rain rate may be that of the place that the file had before."""

    def applies(key: str) -> bool:
        value = given[key]
        if key not in template.inputs:
            return int(key.rpartition("_")[2]) - 1 in at and not is_blank(value)
        cells = [cell for p, cell in enumerate(value) if p in at] if isinstance(value, list) else [value]
        return bool(at) and not all(map(is_blank, cells))

    names = (latitude.replace("lat_deg", ending) for ending in OF_A_PLACE)
    return [
        f"{key} is given too, and is used at the town. Remove it to take the ITU map's."
        for name in names
        if name in template.inputs
        for key in filter(applies, keys_of(name, given))
    ]
