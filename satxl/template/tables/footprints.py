"""An input file may name a footprint, whose contours become inputs: eirp_footprint = "beam.gxt"."""

from pathlib import Path
from typing import Any, Literal

from satxl.catalogue.errors import InputError
from satxl.catalogue.kinds import Number, Within
from satxl.files.footprints.beams import Beam
from satxl.files.footprints.reading import chosen_beam, read_footprint
from satxl.files.text import NOT_IN_XML
from satxl.template.inputs import check_value
from satxl.template.spec import Quantity
from satxl.template.units import unit_and_format

Kind = Literal["eirp", "gt"]

FOOTPRINTS: dict[str, Kind] = {"eirp_footprint": "eirp", "gt_footprint": "gt"}  # by the input file's key
_ENDINGS = {"eirp": "dbw", "gt": "dbk"}
_SAME_PEAK_DB = 1.0
_LONGEST_NAME = 200


def footprint_inputs(kind: Kind) -> tuple[str, ...]:
    """What a file fills: the four columns of its points, its name, and the longitude that it states."""
    columns = ("", f"_{_ENDINGS[kind]}", "_lat_deg", "_lon_deg")
    singles = ("name", "sat_lon_deg")
    return (*(f"{kind}_contour{end}" for end in columns), *(f"{kind}_footprint_{end}" for end in singles))


def footprint_options(kind: Kind) -> tuple[str, ...]:
    ends = ("beam", "levels", "level_property", f"peak_{_ENDINGS[kind]}")
    return tuple(f"{kind}_footprint_{end}" for end in ends)


FOOTPRINT_INPUTS = frozenset(name for kind in FOOTPRINTS.values() for name in footprint_inputs(kind))


def fill_from_footprint(file: Path, kind: Kind, given: dict[str, Any]) -> list[str]:
    """Take this footprint's options out of `given`, and put its contours in place of any that are there.

    It returns notes for the user, on what had to be guessed.
    """
    beam_key, _, property_key, peak_key = keys = footprint_options(kind)
    beam_name, levels, level_property, peak = (given.pop(key, "") for key in keys)
    unit = unit_and_format(peak_key)[0]
    as_input = Quantity(
        peak_key, "Peak", unit, "", (), kind=Number(unit, "", Within(-100, 100)), optional=True
    )
    peak_db = check_value(as_input, peak, peak_key)
    assert not isinstance(peak_db, str)
    try:
        footprint = read_footprint(file, str(level_property))
    except InputError as error:
        raise InputError(str(error).replace("--level-property", property_key)) from None
    try:
        beam = chosen_beam(footprint, str(beam_name).strip() or None)
    except InputError as error:
        raise InputError(f"Cannot use {file}. {error} Name it in {beam_key}.") from None
    levels = str(levels).strip().lower()
    try:
        is_relative = _is_relative(beam, kind, levels, peak_db)
        rows = beam.rows(is_relative, peak_db)
    except InputError as error:
        raise InputError(f"Cannot use {file} as {kind}_footprint. {error}") from None
    raised = f", with a peak of {peak_db:g} {unit}" if is_relative else ""
    name = NOT_IN_XML.sub("", f"{file.name}, beam {beam.name}")[: _LONGEST_NAME - len(raised)] + raised
    columns = ([float(value) for value in column] for column in zip(*rows, strict=True))
    given |= zip(footprint_inputs(kind), (*columns, name, footprint.sat_lon_deg), strict=True)
    # Operators mark G/T beams as sending too, so only this way round is a sign.
    notes = [f"{file} marks its beam as receiving. Is it the EIRP's?"] * (beam.receives and kind == "eirp")
    if levels or is_relative or beam.unit == unit:
        return notes
    return [
        *notes,
        f"{file} does not say what its levels are. They are taken as absolute, from {beam.levels_db[0]:g} to "
        f'{max(row[1] for row in rows):g} {unit}. To confirm that, set {kind}_footprint_levels = "absolute".',
    ]


def _is_relative(beam: Beam, kind: Kind, levels: str, peak_db: float | None) -> bool:
    _, levels_key, _, peak_key = footprint_options(kind)
    unit, has_peak = unit_and_format(peak_key)[0], peak_db is not None
    if levels not in ("", "absolute", "relative"):
        raise InputError(f'{levels_key} is "{levels[:40]}", but must be "absolute" or "relative".')
    if beam.unit not in ("", "dB", unit):
        raise InputError(f"Its levels are in {beam.unit}, and not {unit}. Is it the right file and beam?")
    if beam.unit == unit and (has_peak or levels == "relative"):
        key = peak_key if has_peak else levels_key
        raise InputError(f"Its levels are in {unit}, so they are not relative. Remove {key}.")
    if peak_db is not None and not levels and beam.levels_db[-1] <= 0 and _may_be_absolute(beam, peak_db):
        raise InputError(
            f"It has a peak of its own, so its contours may be in {unit} already. "
            f'If they are, remove {peak_key} and set {levels_key} = "absolute". If not, set it to "relative".'
        )
    if has_peak or levels == "absolute":
        return levels != "absolute"
    if levels == "relative":
        raise InputError(f"Relative levels need the beam's peak in {unit}: give {peak_key}.")
    if beam.unit != unit and beam.levels_db[-1] <= 0:
        raise InputError(
            f"No contour is above 0, so its levels may be relative. If so, give the peak in {peak_key}. "
            f'If they are in {unit}, set {levels_key} = "absolute".'
        )
    return False


def _may_be_absolute(beam: Beam, peak_db: float) -> bool:
    """A G/T beam whose contours are all at or below 0 dB/K looks much like a relative one."""
    own_db = max((peak.level_db for peak in beam.peaks), default=0.0)
    return bool(own_db) and (not beam.seems_relative or abs(own_db - peak_db) < _SAME_PEAK_DB)
