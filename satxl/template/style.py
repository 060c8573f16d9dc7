"""The house style: one accent colour, blue inputs on a pale fill, red and green for verdicts alone."""

from dataclasses import dataclass
from typing import Any, Literal

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

FONT = "Calibri"
ACCENT = "1F3F66"
ACCENT_TINT = "E6ECF4"
INK = "000000"
MUTED = "5F6B7A"
RULE = "D9DEE5"
WHITE = "FFFFFF"
INPUT_INK = "0000FF"
INPUT_FILL = "FFFBEA"
SERIES = (ACCENT, "5B9BD5", "7F8791", "A9C4E4", "2B2F36", "3A6EA5", "B8BEC6", "0E2440")
# How far each is from the accent towards white, or below 0 towards black: for another accent's like of it.
SHADES = {ACCENT: 0.0, ACCENT_TINT: 0.9, "5B9BD5": 0.45, "A9C4E4": 0.7, "3A6EA5": 0.2, "0E2440": -0.45}
VERDICTS = {"pass": ("1B6B35", "E3F3E7"), "fail": ("B3261E", "FBE7E5")}  # ink and fill, by first word

ROW_HEIGHT = 16.0
LINE_HEIGHT = 12.5
GAP_HEIGHT = 8.0


@dataclass(frozen=True)
class Look:
    size: float = 10
    bold: bool = False
    ink: str = INK
    fill: str = ""
    align: Literal["left", "center", "right"] = "left"
    indent: int = 0
    wrap: bool = True
    rule_below: str = ""
    rule_above: str = ""
    rule_beside: str = ""
    slope: Literal["", "up", "down"] = ""  # a line from corner to corner, in the colour of the ink
    format: str = "General"

    def height(self, lines: int) -> float:
        """Of a row that holds so many lines, in points."""
        return lines * LINE_HEIGHT * self.size / 9.5 + 2.5

    def apply(self, cell: Any) -> None:
        def side(colour: str) -> Side:
            return Side("thin", color=f"FF{colour}") if colour else Side()

        # LibreOffice drops the indent of a cell that differs from its neighbour in number format alone.
        family = 2 if cell.column % 2 else None
        cell.font = Font(name=FONT, size=self.size, bold=self.bold, color=f"FF{self.ink}", family=family)
        if self.fill:
            cell.fill = PatternFill("solid", fgColor=f"FF{self.fill}")
        cell.alignment = Alignment(self.align, "center", indent=self.indent, wrap_text=self.wrap)
        beside = side(self.rule_beside)
        cell.border = Border(
            left=beside, right=beside, top=side(self.rule_above), bottom=side(self.rule_below)
        )
        if self.slope:
            line = Side("medium", color=f"FF{self.ink}")
            cell.border = Border(
                diagonal=line, diagonalUp=self.slope == "up", diagonalDown=self.slope != "up"
            )
        cell.number_format = self.format


TITLE = Look(size=18, bold=True, ink=ACCENT, wrap=False)
SUBTITLE = Look(ink=MUTED, wrap=False)
HEADER = Look(bold=True, ink=WHITE, fill=ACCENT, indent=1)
HEADER_UNIT = Look(size=9, ink=WHITE, fill=ACCENT, indent=1)
SECTION = Look(size=10.5, bold=True, ink=ACCENT, fill=ACCENT_TINT, indent=1, wrap=False)
BANNER = Look(
    size=13, bold=True, ink="6B4A00", fill="FFF3D6", indent=1
)  # never in the accent, which may be green
LABEL = Look(indent=1, rule_below=RULE)
VALUE = Look(align="right", indent=1, rule_below=RULE)
INPUT = Look(align="right", indent=1, ink=INPUT_INK, fill=INPUT_FILL, rule_below=RULE, rule_beside=RULE)
NOTE = Look(size=9, ink=MUTED, indent=1, rule_below=RULE)
REMARK = Look(size=9, ink=MUTED, indent=1)


def colour_verdicts(sheet: Any, address: str) -> None:
    """Green where a cell's text starts with "Pass" and red where it starts with "Fail", in any case."""
    corner = address.split(":")[0]
    for word, (ink, fill) in VERDICTS.items():
        rule = FormulaRule(  # type: ignore[no-untyped-call]
            formula=[f'LEFT({corner},4)="{word}"'],
            font=Font(color=f"FF{ink}", bold=True),
            fill=PatternFill("solid", bgColor=f"FF{fill}"),
        )
        sheet.conditional_formatting.add(address, rule)
