"""The Python side of "Import a footprint": the questions to ask, and then `satxl footprint`."""

import textwrap
from pathlib import Path

from satxl.catalogue.errors import InputError
from satxl.catalogue.kinds import Number, Within
from satxl.files.footprints.beams import Beam, Footprint
from satxl.files.footprints.reading import chosen_beam, read_footprint
from satxl.hosts.excel.ribbon_commands import FIELD_MARK, copies, logo_option, written
from satxl.template import load_template, template_names
from satxl.template.inputs import check_value
from satxl.template.spec import Quantity

_WORDS = {"eirp": "EIRP", "gt": "G/T"}
_UNITS = {"eirp": "dBW", "gt": "dB/K"}
_LONGEST_LIST = 400  # a dialog shows about 1,000 characters, and the question comes last


def question(kind: str, file: str, level_property: str, beam_name: str, levels: str, peak: str) -> str:
    """The subject and the text of the next question, given the answers so far. The last subject is "none".

    An answer that cannot be used is asked for again, with the reason.
    """
    source, what, unit = Path(file), _WORDS[kind], _UNITS[kind]
    try:
        footprint = read_footprint(source, level_property)
    except InputError as error:
        if not level_property and "Name the property" not in str(error):
            raise
        return _asking(
            "property", _clipped(str(error).replace(file, source.name)), "Which property holds the level?"
        )
    try:
        beam = chosen_beam(footprint, beam_name or None)
    except InputError:
        beams = "; ".join(f"{each.name} ({_span(each)})" for each in footprint.beams)
        slip = f'There is no one beam "{beam_name[:40]}".' if beam_name else ""
        held = f"{source.name} has {len(footprint.beams)} beams: {_clipped(beams)}"
        return _asking("beam", slip, held, "Which beam? Type its name.")
    if beam.unit not in ("", "dB", unit):
        raise InputError(
            f"The levels of {source.name} are in {beam.unit}, but {what} is in {unit}. Is it the right file?"
        )
    held = _described(source, footprint, beam)
    if not levels:
        if beam.unit == unit:
            return _asking("stated", held, f"Import these levels as {what}?")
        answers = f"Yes: they are in {unit}.\nNo: they are in dB relative to the peak."
        return _asking("levels", held, f"Are these levels absolute {what}? The file does not say.", answers)
    beam.rows(levels == "relative")  # refuses at once what the contours cannot be
    if levels == "relative":
        asked = f"What is the beam's peak {what}, in {unit}?"
        if not peak:
            return _asking("peak", held, asked)
        try:
            _peak_db(kind, peak)
        except InputError as error:
            return _asking("peak", str(error), asked)
    return "none"


def takes_footprints(template: str) -> str:
    return "yes" if template in template_names() and "eirp_contour" in load_template(template).inputs else ""


def into_workbook(copy_path: str, workbook_folder: str, output: str, kind: str, *answers: str) -> str:
    """Gives "pass" or "fail", and what to tell the user."""
    copy = copies[copy_path]
    options = (f"--into={copy.name}", f"--as={kind}", f"--output={output}", *logo_option(workbook_folder))
    verdict, notes = written("footprint", *options, *_arguments(kind, *answers), folder=copy.parent)
    told = f"Wrote {output}\n{copy.name} is unchanged.\n\n{verdict}\n\n{notes}"
    return FIELD_MARK.join(["pass" if verdict.startswith("PASS") else "fail", told])


def as_table(table_path: str, kind: str, *answers: str) -> str:
    table = copies[table_path]
    written("footprint", f"--output={table.name}", *_arguments(kind, *answers), folder=table.parent)
    return (
        f"This new workbook holds the contours, as {_WORDS[kind]} in {_UNITS[kind]}. Copy its sheet to "
        "your own workbook, and give the four columns to FOOTPRINT_LEVEL.\n\n"
        "To put a footprint into a satxl budget that takes one, have that workbook in front as you import."
    )


def _arguments(kind: str, file: str, level_property: str, beam: str, levels: str, peak: str) -> list[str]:
    options = {"level-property": level_property, "beam": beam, "levels": levels}
    options["peak"] = peak and str(_peak_db(kind, peak))
    return [*(f"--{flag}={value}" for flag, value in options.items() if value), "--", file]


def _peak_db(kind: str, typed: str) -> float:
    """As a person types it: 52,5 or 52.5 dBW."""
    unit = _UNITS[kind]
    wanted = Quantity("peak", "Peak", unit, "", (), kind=Number(unit, "", Within(-100, 100)))
    peak_db = check_value(wanted, typed, "The peak")
    assert isinstance(peak_db, float)
    return peak_db


def _asking(subject: str, *paragraphs: str) -> str:
    return FIELD_MARK.join([subject, "\n\n".join(filter(None, paragraphs))])


def _clipped(text: str) -> str:
    return textwrap.shorten(text, _LONGEST_LIST, placeholder=" ...")


def _span(beam: Beam) -> str:
    return f"{beam.levels_db[0]:g} to {beam.levels_db[-1]:g} {beam.unit}".rstrip()


def _described(source: Path, footprint: Footprint, beam: Beam) -> str:
    longitude = footprint.sat_lon_deg
    levels = _clipped(", ".join(f"{level:g}" for level in reversed(beam.levels_db)))
    peak = f"{max(each.level_db for each in beam.peaks):g}" if beam.peaks else "not stated"
    return (
        f"{source.name}, beam {beam.name[:80]}\n"
        f"Satellite longitude: {'not stated' if longitude is None else f'{longitude:g}° E'}\n"
        f"Contour levels: {levels} {beam.unit}".rstrip()
        + f"\nPeak in the file: {peak}"
    )
