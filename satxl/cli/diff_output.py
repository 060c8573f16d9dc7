"""The differences between two budgets as text and as JSON."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from satxl.catalogue.errors import CellError
from satxl.cli.check_output import JSON_VERSION, finding_as_json, listed, printable
from satxl.cli.workbook_files import some
from satxl.workbook.review.differences import Change, Differences
from satxl.workbook.review.findings import shown

_MOST_ROWS = 200
_OF_CONTOURS = re.compile("(eirp|gt)_(contour|point)")
_LONGEST_BESIDE = 24  # characters of a value, from which it takes a line of its own


def as_text(differences: Differences, paths: Sequence[Path]) -> str:
    lines = []
    for path, findings in zip(paths, differences.departures, strict=True):
        if findings:
            lines += [f"{path} departs from the template, so the inputs alone may not explain its results:"]
            lines += [*listed(findings), ""]
    for verb, listed_members in (("Added", differences.added), ("Removed", differences.removed)):
        if members := [each for each in listed_members if not _OF_CONTOURS.match(each.axis)]:
            names = [f"{m.axis} {m.number}" + (f" ({m.name})" if m.name else "") for m in members]
            lines.append(f"{verb}: {some(names, 20)}")
    names = [each.name for each in differences.inputs]
    names += [each.axis for each in (*differences.added, *differences.removed)]
    inputs = list(_table([each for each in differences.inputs if not _OF_CONTOURS.match(each.name)], 15))
    kinds = sorted({found[1] for found in map(_OF_CONTOURS.match, names) if found})
    inputs += [f"  The contours of {kind}_footprint differ, as --json lists." for kind in kinds]
    lines += ["Inputs", *inputs] if inputs else ["No input differs."]
    lines += ["Results", *_table(differences.results, 6)] if differences.results else ["No result differs."]
    return printable("\n".join(lines))


def as_json(differences: Differences, paths: Sequence[Path]) -> dict[str, Any]:
    return {
        "format_version": JSON_VERSION,
        "template": differences.template,
        "same": not differences,
        "files": [
            {"file": str(path), "departures": list(map(finding_as_json, findings))}
            for path, findings in zip(paths, differences.departures, strict=True)
        ],
        "added": list(map(asdict, differences.added)),
        "removed": list(map(asdict, differences.removed)),
        "inputs": list(map(_change_as_json, differences.inputs)),
        "results": list(map(_change_as_json, differences.results)),
    }


def _change_as_json(change: Change) -> dict[str, Any]:
    fields = {
        key: str(value) if isinstance(value, CellError) else value for key, value in vars(change).items()
    }
    return {**fields, "difference": change.difference}


def _table(changes: list[Change], digits: int) -> Iterator[str]:
    rows = [_row(change, digits) for change in changes[:_MOST_ROWS]]
    short = [row for row in rows if max(map(len, row[1:3])) <= _LONGEST_BESIDE]
    widths = [max((len(row[place]) for row in short), default=0) for place in range(4)]
    for row in rows:
        name, before, after, difference, label = row
        if row in short:
            yield (
                f"  {name:{widths[0]}}  {before:>{widths[1]}} -> {after:{widths[2]}}  "
                f"{difference:{widths[3]}}  {label}"
            ).rstrip()
        else:
            yield f"  {name}\n       {before}\n    -> {after}"
    if len(changes) > _MOST_ROWS:
        yield f"  ... and {len(changes) - _MOST_ROWS:,} more, which --json lists."


def _row(change: Change, digits: int) -> tuple[str, str, str, str, str]:
    while digits < 15 and shown(change.before, digits) == shown(change.after, digits):
        digits += 1
    difference = "" if change.difference is None else f"{change.difference:+.4g} {change.unit}".rstrip()
    label = f"{change.label} ({change.of})" if change.of else change.label
    return change.name, shown(change.before, digits), shown(change.after, digits), difference, label
