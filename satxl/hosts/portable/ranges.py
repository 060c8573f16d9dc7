"""The defined names of a portable copy, each with the fingerprint by which `check` knows it."""

import textwrap
from collections.abc import Iterable
from typing import Any

from satxl.engine.compiled import FINGERPRINTS, fingerprint
from satxl.files.package import Package
from satxl.hosts.portable.compiler.graph import Definition
from satxl.template.style import Look
from satxl.workbook.new_sheets import NewSheet, add_names
from satxl.workbook.portable_marks import RECORD_SHEET

_LONGEST_COMMENT, _LONGEST_LINE = 255, 8000


class Ranges:
    def __init__(self) -> None:
        self.names: dict[str, tuple[str, str]] = {}  # the formula and the comment of each
        self._marks: dict[str, str] = {}
        self.record = NewSheet(RECORD_SHEET)  # fingerprints in column A, working in C, and kept values from D
        self._free_row = 1

    def define(self, name: str, formula: str, comment: str = "") -> None:
        if len(comment) > _LONGEST_COMMENT:
            comment = comment[: _LONGEST_COMMENT - 3] + "..."
        self.names[name], self._marks[name] = (formula, comment), fingerprint(formula)

    def define_all(self, definitions: Iterable[Definition]) -> None:
        for name, formula, comment, _ in definitions:
            self.define(name, formula, comment)

    def put(
        self, name: str, sheet: NewSheet, top: int, left: int, rows: list[list[Any]], look: Look | None = None
    ) -> None:
        width = max(map(len, rows))
        for row, values in enumerate(rows, top):
            sheet.put(row, left, values, look)
        self.names[name] = sheet.address(top, left, len(rows), width), ""
        self._marks[name] = fingerprint(cell for row in rows for cell in (*row, *[None] * (width - len(row))))

    def keep(self, name: str, rows: list[list[Any]]) -> None:
        """Values that nobody needs to see."""
        self.put(name, self.record, self._free_row, 4, rows)
        self._free_row += len(rows)

    def add_to(self, package: Package) -> None:
        lines = textwrap.wrap(" ".join(map(":".join, self._marks.items())), _LONGEST_LINE) or [""]
        for row, line in enumerate(lines, 1):
            self.record.put(row, 1, [line])
        self.record.add_to(package)
        names = self.names | {FINGERPRINTS: (self.record.address(1, 1, len(lines)), "")}
        add_names(package, ((name, formula, comment) for name, (formula, comment) in names.items()))
