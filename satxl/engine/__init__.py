"""Calculate a workbook without Excel, and store the results beside its formulas.

formualizer parses the formulas and supplies most of Excel's functions. The cells, their order and the
rules for ranges are kept here: formualizer's own workbook stops at spills of 10,000 cells, reads a
named formula as 0, and applies many functions to only the first cell of a range.
"""

from satxl.catalogue.errors import CellError
from satxl.engine.cells import Cell
from satxl.engine.live import LiveWorkbook, Recalculated, recalculate
from satxl.engine.report import Caution, ErrorCause, Report, Stale, Unevaluated, same_value

__all__ = [
    "Caution",
    "Cell",
    "CellError",
    "ErrorCause",
    "LiveWorkbook",
    "Recalculated",
    "Report",
    "Stale",
    "Unevaluated",
    "recalculate",
    "same_value",
]
