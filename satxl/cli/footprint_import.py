"""`satxl footprint --into`: a new workbook from another's inputs, with a footprint's contours in it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click

from satxl.catalogue.errors import InputError
from satxl.cli.check_output import listed
from satxl.cli.workbook_files import counted
from satxl.cli.workbook_output import write_workbook
from satxl.template.inputs import Inputs, check_inputs
from satxl.template.spec import Template
from satxl.template.tables.footprints import Kind, fill_from_footprint, footprint_inputs, footprint_options
from satxl.workbook.report import inputs_with_logo
from satxl.workbook.review.input_cells import latest_inputs
from satxl.workbook.review.opening import open_template_workbook
from satxl.workbook.review.template_workbook import TemplateWorkbook
from satxl.workbook.review.write_back import write_back

_WORDS = {"eirp": "EIRP", "gt": "G/T"}
_ENDINGS = {"eirp": "eirp_dbw", "gt": "gt_dbk"}
_FLAGS = ("--beam", "--levels", "--level-property", "--peak")  # in the order of `footprint_options`
_BACK_OFF = "footprint_obo_db"


def import_footprint(
    source: Path, kind: Kind, options: Sequence[object], workbook: Path, output: Path, logo_folder: Path
) -> None:
    """`options` are the values of --beam, --levels, --level-property and --peak."""
    filled = open_template_workbook(workbook)
    if footprint_inputs(kind)[0] not in latest_inputs(filled).values:
        raise InputError(
            f"{workbook} is of the template {filled.template.name}, which takes no footprint. "
            "Leave out --into and --as to write the table for FOOTPRINT_LEVEL."
        )
    written = write_back(filled)
    if written.to_mend:
        raise InputError("\n".join([f"Mend these inputs of {workbook} first:", *listed(written.to_mend)]))
    before = inputs_with_logo(filled, logo_folder)
    given = dict(before.values)
    notes = _fill(source, kind, options, given)
    if kind == "eirp" and _BACK_OFF in given and given[_BACK_OFF] is None:
        raise InputError(
            "An EIRP footprint is of the saturated transponder, so this template needs the carrier's "
            f"back-off from it. In {workbook}, type that in {_input_named(before.template, _BACK_OFF)}: "
            "0 if the carrier saturates. Then import the footprint again."
        )
    notes += _replaced(before, kind, given)
    inputs = replace(check_inputs(before.template, given), logo=before.logo)
    notes += typed_levels(inputs, kind)
    if written.left_behind:
        notes += ["Not carried over:", *listed(written.left_behind)]
    notes += _rebuilding(filled, inputs.template, written.new)
    click.echo("\n".join(notes), err=True)
    _write(inputs, kind, output)


def _fill(source: Path, kind: Kind, options: Sequence[object], given: dict[str, Any]) -> list[str]:
    keys = footprint_options(kind)
    given |= {key: value for key, value in zip(keys, options, strict=True) if value is not None}
    words = {
        str(source): str(source),  # the file may itself be named like a key
        f'set {keys[1]} = "absolute"': "give --levels absolute",
        **dict(zip(keys, _FLAGS, strict=True)),
        f" as {kind}_footprint.": f" as the {_WORDS[kind]} footprint.",
    }
    keyed = re.compile("|".join(map(re.escape, sorted(words, key=len, reverse=True))))
    with_flags = partial(keyed.sub, lambda found: words[found[0]])
    try:
        return [with_flags(note) for note in fill_from_footprint(source, kind, given)]
    except InputError as error:
        raise InputError(with_flags(str(error))) from None


def _replaced(before: Inputs, kind: Kind, given: dict[str, Any]) -> Iterator[str]:
    """What the user confirmed of one footprint must not clear the doubts about another."""
    contour, level, *_, name, _ = footprint_inputs(kind)
    if not before.is_blank(contour):
        yield f"It replaces the {_WORDS[kind]} footprint {before.values[name] or 'that was there'}."
    confirmed = re.findall(r"[^\s,;]+", given["confirmed_inputs"] or "")
    if lapsed := [key for key in confirmed if key.lower() in (f"{kind}_footprint", level)]:
        given["confirmed_inputs"] = ", ".join(key for key in confirmed if key not in lapsed)
        yield f"confirmed_inputs no longer holds {' or '.join(lapsed)}, since the footprint is new."


def typed_levels(inputs: Inputs, kind: Kind) -> list[str]:
    ending = _ENDINGS[kind]
    names = [f"hub_sat_{ending}", f"site_{ending}", f"{kind}_offset_db"]
    if f"site_{ending}" not in inputs.values:  # with a table of sites, the footprint replaces this figure
        names.append(f"sat_{ending}")
    lines = []
    for name in (name for name in names if not inputs.is_blank(name)):
        cells = value if isinstance(value := inputs.values[name], list) else [value]
        count = sum(cell is not None for cell in cells)
        lines.append(f"  {_input_named(inputs.template, name)}: {counted(count, 'value')}")
    heading = f"A typed {_WORDS[kind]} wins over the footprint. Clear these where the footprint is to count:"
    return [heading, *lines] if lines else []


def _input_named(template: Template, name: str) -> str:
    sheet = next(each.sheet for each in template.sections if any(q.name == name for q in each.quantities))
    return f'"{template.inputs[name].label}" ({name}) on the sheet {sheet}'


def _rebuilding(filled: TemplateWorkbook, latest: Template, new: list[str]) -> Iterator[str]:
    yield "The new workbook is built from the inputs, without any formatting, charts or macros of your own."
    if filled.version != latest.version:
        yield "It is of today's version of the template, so other results may differ too."
    if new:
        yield f"These inputs are new since the workbook, and take their defaults: {', '.join(new)}."


def _write(inputs: Inputs, kind: Kind, output: Path) -> None:
    other: Kind = "gt" if kind == "eirp" else "eirp"
    try:
        write_workbook(inputs, output)
    except InputError as error:
        lacks_other = str(error).startswith(f"There is no satellite {_WORDS[other]} ")
        if not (lacks_other and inputs.is_blank(footprint_inputs(other)[0])):
            reason = str(error).replace(f" and {kind}_footprint,", " and the footprint,")
            raise InputError(f"{reason} Nothing was written.") from None
        click.echo(
            f"There is no satellite {_WORDS[other]} yet, so the verdict is FAIL. "
            f"Import the {_WORDS[other]} footprint into the new workbook, or type the level there.",
            err=True,
        )
        write_workbook(inputs, output, is_draft=True)  # with both levels cleared, one has to come first
