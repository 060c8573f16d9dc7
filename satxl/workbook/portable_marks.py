"""What a portable copy adds to a workbook, and how that is taken out again."""

import re

from satxl.catalogue.errors import InputError
from satxl.engine import LiveWorkbook
from satxl.engine.compiled import FINGERPRINTS, HELPER_PREFIX
from satxl.engine.syntax import own_text
from satxl.files.package import Package
from satxl.workbook.new_sheets import remove

CLIMATE_SHEET, FIXED_SHEET, RECORD_SHEET = "Climate of the sites", "Portable copy", "Portable record"
SHEETS = (FIXED_SHEET, CLIMATE_SHEET, RECORD_SHEET)
STATE_PREFIX = "about_out_of_date"  # of cells that are empty, or say why something no longer holds
CLIMATE_STATE = f"{STATE_PREFIX}_climate"
_WATCHED = re.compile(rf'IF\(({STATE_PREFIX}[\w.]*)<>"",\1,(.*)\)', re.DOTALL | re.IGNORECASE)


def watched(formula: str, state_name: str) -> str:
    """A formula that gives way to the text of a state."""
    return f'IF({state_name}<>"",{state_name},{formula})'


def unwatched(formula: str) -> str:
    while found := _WATCHED.fullmatch(formula):
        formula = found[2]
    return formula


def _is_portable(package: Package) -> bool:
    return FINGERPRINTS.encode() in package.parts[package.workbook_part]


def lost_in_remaking(content: bytes) -> list[str]:
    """What was changed in a portable copy's own parts, which a new copy writes afresh."""
    if not _is_portable(Package(content)):
        return []
    workbook = LiveWorkbook(content)
    for formula in (each for each in workbook.book.formulas() if f"'{CLIMATE_SHEET}'!" in each.text):
        raise InputError(
            f'{formula.area.corner} reads the sheet "{CLIMATE_SHEET}", whose cells move in a new copy. '
            "Call a function such as RAIN_RATE there."
        )
    compiled = workbook.schedule.context.compiled
    return [
        f"Values that were typed into {area.sheet.name}!{area.address} are not in the new copy. "
        "A measured rain rate belongs in an input or argument whose name ends in r001_mmh."
        if (area := compiled.area(name))
        else f"The change to the definition of {name} is not in the new copy."
        for name in compiled.altered
    ]


def needing_the_add_in(content: bytes) -> bytes:
    """A portable copy as an ordinary workbook, with all that was typed in it. Any other as it is."""
    if not _is_portable(Package(content)):
        return content
    workbook = LiveWorkbook(content)
    for formula in workbook.book.formulas():
        if (text := unwatched(own_text(formula))) != own_text(formula):
            workbook.rewrite(formula, text)
    ours = (HELPER_PREFIX.lower(), STATE_PREFIX)
    names = {key for _, key in workbook.book.names if key.startswith(ours)}
    names |= set(map(str.lower, workbook.schedule.context.compiled.recorded))
    package = workbook.package(calculated=False)
    remove(package, SHEETS, names)
    return package.content()
