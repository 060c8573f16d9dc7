"""What a check has to say about a file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from satxl.engine import Cell

Level = Literal["error", "warning", "note"]
LEVELS: tuple[Level, ...] = ("error", "warning", "note")


@dataclass(frozen=True)
class Finding:
    level: Level
    kind: str  # docs/ci.md lists them
    message: str
    cell: Cell | None = None
    name: str = ""  # the template's name for the cell
    also: Sequence[Cell] = ()  # further cells with the same fault
    spreads_to: Sequence[Cell] = ()  # cells that are errors only because of it

    @property
    def place(self) -> str:
        return f"{self.cell} ({self.name})" if self.cell and self.name else str(self.cell or self.name)

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


@dataclass(frozen=True)
class Checked:
    file: str
    findings: list[Finding] = field(default_factory=list)
    template: str | None = None
    verdict: str | None = None
    formulas: int = 0

    def status(self, strict: bool = False) -> Literal["pass", "fail", "unreadable"]:
        if any(finding.kind == "unreadable" for finding in self.findings):
            return "unreadable"
        return "fail" if self.failures(strict) else "pass"

    def failures(self, strict: bool = False) -> list[Finding]:
        return [finding for finding in self.findings if finding.level in LEVELS[: 2 if strict else 1]]


def shown(value: Any, digits: int = 10) -> str:
    """A cell's value inside a sentence."""
    if value is None:
        return "blank"
    if isinstance(value, str):
        return f'"{value}"'
    return f"{value:.{digits}g}" if isinstance(value, float) else str(value).upper()
