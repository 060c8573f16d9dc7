"""What can be wrong with a portable copy alone: an altered or missing definition, or values out of date."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from satxl.catalogue.library import functions
from satxl.engine import Cell, LiveWorkbook, Report
from satxl.engine.compiled import FINGERPRINTS, HELPER_PREFIX
from satxl.workbook.portable_marks import CLIMATE_STATE, STATE_PREFIX
from satxl.workbook.review.findings import Finding
from satxl.workbook.review.template_workbook import named_area, named_value

_NEAR = 1e-5
_CALL = re.compile(r'"[^"]*"|([\w.]+)\(')  # text is passed over
_REMEDY = "Make the copy again with `satxl portable`."


def portable_findings(workbook: LiveWorkbook) -> Iterator[Finding]:
    compiled, book = workbook.schedule.context.compiled, workbook.book
    if not compiled.recorded:
        if any(key.startswith(HELPER_PREFIX.lower()) for _, key in book.names):
            message = f"The record of its definitions is gone, so they cannot be checked. {_REMEDY}"
            yield Finding("error", "definition", message, name=FINGERPRINTS)
        return
    for name in compiled.altered:
        area = compiled.area(name)
        fault = (
            "This definition was changed." if (None, name.lower()) in book.names else "This name was deleted."
        )
        fault = "Values that satxl stored here were changed." if area else fault
        yield Finding("error", "definition", f"{fault} {_REMEDY}", area.corner if area else None, name)
    for name, cell in _undefined_calls(workbook).items():
        message = f"This copy does not define {name}, so Excel shows #NAME? here. {_REMEDY}"
        yield Finding("error", "definition", message, cell, name)
    for name in (key for scope, key in book.names if not scope and key.startswith(STATE_PREFIX)):
        area, state = named_area(workbook, name), named_value(workbook, name)
        if area and state and name == CLIMATE_STATE:
            yield Finding("error", "out-of-date", str(state), area.corner)
        elif area and state and name.removeprefix(f"{STATE_PREFIX}_").upper() in compiled.recorded:
            function = name.removeprefix(f"{STATE_PREFIX}_").upper()
            message = f"The results of {function} are fixed values, and their inputs have changed. {_REMEDY}"
            yield Finding("warning", "out-of-date", message, area.corner)


def _undefined_calls(workbook: LiveWorkbook) -> dict[str, Cell]:
    """The first call of each function that was typed in after the copy was made."""
    missing = functions().keys() - workbook.schedule.context.compiled.recorded.keys()
    return {
        name: formula.area.corner
        for formula in reversed([*workbook.book.formulas()])
        for name in _CALL.findall(formula.text.upper())
        if name in missing
    }


def without_solver_noise(workbook: LiveWorkbook, report: Report) -> Report:
    """Excel stores what the LAMBDAs give, and a solver may stop a last step sooner or later than Python's."""

    def is_noise(cached: Any, value: Any) -> bool:
        return type(cached) is type(value) is float and math.isclose(
            cached, value, rel_tol=_NEAR, abs_tol=_NEAR
        )

    if not workbook.schedule.context.compiled.recorded:
        return report
    return replace(report, stale=[each for each in report.stale if not is_noise(each.cached, each.value)])
