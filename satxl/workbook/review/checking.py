"""Recalculate a workbook or an input file, and find what is wrong with it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from satxl.catalogue.errors import DataError, InputError
from satxl.engine import Cell, ErrorCause, LiveWorkbook, Report
from satxl.files.package import read_workbook
from satxl.template.input_file import TOWNS, FileRead, read_given
from satxl.template.inputs import check_inputs
from satxl.template.probes import design_cautions
from satxl.workbook.review.earlier_version import as_corrected, corrected_cells, corrections
from satxl.workbook.review.findings import LEVELS, Checked, Finding, shown
from satxl.workbook.review.input_cells import input_faults
from satxl.workbook.review.integrity import Integrity
from satxl.workbook.review.opening import from_inputs, is_input_file
from satxl.workbook.review.portable_copy import portable_findings, without_solver_noise
from satxl.workbook.review.template_workbook import IDENTITY, TemplateWorkbook, named_value, recognise

_CAUSES = ("input", "name", "table", "typed-over", "altered", "constant")  # of error cells further on
_MOST_TRACED = 200


def check_file(path: Path) -> Checked:
    """A file that cannot be read is a finding too."""
    try:
        if is_input_file(path):
            return _check_input_file(path)
        return check_workbook(read_workbook(path), str(path))
    except (InputError, DataError) as error:
        reason = str(error)
    except OSError as error:
        reason = "It is a folder. Name the files in it." if path.is_dir() else f"{error.strerror}."
    return Checked(str(path), [Finding("error", "unreadable", reason)])


def check_workbook(content: bytes, file: str = "THIS.xlsx") -> Checked:
    workbook = LiveWorkbook(content)
    filled = recognise(workbook)
    report = without_solver_noise(workbook, workbook.report())
    if filled is None:
        findings = [*_unknown_template(workbook), *_cautions(workbook, report)]
        if not report.formulas:
            findings.append(
                Finding("warning", "no-formulas", "It has no formulas, so little can be checked.")
            )
    else:
        departures = Integrity(filled)
        live = departures.thawed
        cautions = _cautions(live.workbook, live.workbook.report()) if live else _cautions(workbook, report)
        is_altered = any(finding.level == "error" for finding in departures.findings)
        findings = [
            *departures.findings,
            *input_faults(filled),
            *corrections(filled, file, is_altered),
            *cautions,
        ]
    found = [*portable_findings(workbook), *findings, *_stored_values(report, filled)]
    return replace(_concluded(workbook, report, filled, found), file=file)


def _check_input_file(path: Path) -> Checked:
    tables: list[FileRead] = []
    template, given = read_given(path, tables.append)
    try:
        filled = from_inputs(check_inputs(template, given))
    except InputError as error:
        faults = [Finding("error", "input", line) for line in str(error).splitlines()]
        return Checked(str(path), faults, template.name)
    report = filled.workbook.report()
    notes = [
        Finding("note" if table.key == TOWNS else "warning", "table", note)
        for table in tables
        for note in table.notes
    ]
    checked = _concluded(filled.workbook, report, filled, [*notes, *_cautions(filled.workbook, report)])
    return replace(checked, file=str(path))


def _concluded(
    workbook: LiveWorkbook, report: Report, filled: TemplateWorkbook | None, found: list[Finding]
) -> Checked:
    is_ours = filled or any((None, name) in workbook.book.names for name in IDENTITY)
    verdict = named_value(workbook, "verdict") if is_ours else None
    problem = named_value(workbook, "input_problem") if filled else None
    if filled and problem and isinstance(problem, str):
        found.append(Finding("error", "inputs-conflict", problem[0].upper() + problem[1:]))
    findings = [*_with_errors(workbook, report, filled, found), *_unevaluated(report)]
    if filled and verdict is None and not any(finding.level == "error" for finding in findings):
        findings.append(Finding("error", "verdict", "It has no verdict: the cell or its name is gone."))
    if verdict is not None and not str(verdict).startswith("PASS"):
        is_echo = bool(problem) or not str(verdict).startswith(("FAIL", "NOT CLEARED"))
        if not (
            is_echo and any(f.level == "error" and f.kind not in ("stale", "corrected") for f in findings)
        ):
            findings.append(Finding("error", "verdict", str(verdict), workbook.area("verdict").corner))
    if filled:
        findings = [
            replace(finding, name=finding.name or filled.name_of(finding.cell)) for finding in findings
        ]
    findings.sort(key=lambda finding: LEVELS.index(finding.level))
    template = filled.template.name if filled else None
    return Checked("", findings, template, None if verdict is None else str(verdict), report.formulas)


def _with_errors(
    workbook: LiveWorkbook, report: Report, filled: TemplateWorkbook | None, found: list[Finding]
) -> Iterator[Finding]:
    """The findings and the error cells. An error that follows from a finding is listed under that."""
    # A template says NA() to leave a gap in a chart.
    causes = [c for c in report.errors if not (c.deliberate and filled and filled.quantity_at(c.cell))]
    for place, finding in enumerate(found):
        if causes and filled and finding.level == "error" and place < _MOST_TRACED:
            following = _following(filled, finding, causes)
            cells = [cell for cause in following for cell in (cause.cell, *cause.alike, *cause.echoes)]
            explained = {cause.cell for cause in following}
            causes = [cause for cause in causes if cause.cell not in explained]
            finding = replace(finding, spreads_to=cells)
        yield finding
    for cause in causes:
        message = f"{cause.error} {cause.reason}"
        level = LEVELS[cause.deliberate]
        yield Finding(level, "error-cell", message, cause.cell, "", cause.alike, cause.echoes)


def _following(filled: TemplateWorkbook, finding: Finding, causes: list[ErrorCause]) -> list[ErrorCause]:
    if finding.kind == "inputs-conflict" or (finding.kind == "name" and not finding.place):
        return [cause for cause in causes if filled.quantity_at(cause.cell)]
    if finding.kind not in _CAUSES:
        return []
    workbook = filled.workbook
    areas = [workbook.area(cell) for cell in (finding.cell, *finding.also) if cell]
    readers = workbook.schedule.dependants(areas)
    if finding.kind == "name" and finding.name:
        mention = re.compile(rf"\b{re.escape(finding.name)}\b", re.IGNORECASE)
        readers |= {formula for formula in workbook.book.formulas() if mention.search(formula.text)}
    starts = {(formula.area.sheet.name, formula.area.left, formula.area.top) for formula in readers}
    ranges = [formula.area for formula in readers if formula.area.size > 1]

    def follows(cell: Cell) -> bool:
        return (cell.sheet, cell.column, cell.row) in starts or any(
            area.overlap(workbook.area(cell)) for area in ranges
        )

    return [cause for cause in causes if follows(cause.cell)]


def _unevaluated(report: Report) -> Iterator[Finding]:
    for item in report.unevaluated:
        kept = "It keeps its old value." if item.kept_value else "It has no value."
        message = f"It was not calculated. {item.reason} {kept}"
        yield Finding("error", "not-calculated", message, item.cell, spreads_to=item.dependants)


def _cautions(workbook: LiveWorkbook, report: Report) -> Iterator[Finding]:
    """Each once."""
    alike = defaultdict(list)
    for caution in design_cautions(workbook, report):
        alike[caution.gist].append(caution)
    for first, *others in alike.values():
        cells = [cell for cell in dict.fromkeys(other.cell for other in others) if cell != first.cell]
        yield Finding("warning", "caution", first.text, first.cell, also=cells)


def _stored_values(report: Report, filled: TemplateWorkbook | None) -> Iterator[Finding]:
    reasons = corrected_cells(filled) if filled and report.stale else {}
    yield from as_corrected([stale.cell for stale in report.stale if stale.cell in reasons], reasons)
    by_sheet = defaultdict(list)
    for stale in (each for each in report.stale if each.cell not in reasons):
        by_sheet[stale.cell.sheet].append(stale)
    for first, *others in by_sheet.values():
        message = (
            f"The file shows {shown(first.cached)}, but the formula gives {shown(first.value)}. "
            "Recalculate it with `satxl calc`."
        )
        yield Finding("error", "stale", message, first.cell, also=[other.cell for other in others])
    if report.uncached:
        message = "The formula has no stored value, so a preview shows none. `satxl calc` stores them."
        yield Finding("warning", "no-value", message, report.uncached[0], also=report.uncached[1:])


def _unknown_template(workbook: LiveWorkbook) -> Iterator[Finding]:
    if any((None, name) in workbook.book.names for name in IDENTITY):
        name = shown(named_value(workbook, "about_template"))
        message = (
            f"Its template, {name}, is not one that this satxl has, so its formulas and inputs "
            "cannot be compared. Upgrade satxl."
        )
        yield Finding("warning", "version", message)
