"""The Excel functions that formualizer calculates for us, one call at a time."""

import threading
from functools import partial
from typing import Any

import formualizer
import numpy as np

from satxl.engine.functions.declaration import BUILTINS, SKIPPED, Builtin
from satxl.engine.values import (
    NOT_FOUND,
    NUM,
    Failure,
    UnevaluableError,
    grid,
    require_size,
)

# Only these: the tests hold each against LibreOffice.
DATES = {
    "": "NOW TODAY",
    "N": "DAY HOUR MINUTE MONTH SECOND YEAR ISOWEEKNUM",
    "II": "EDATE EOMONTH DAYS",
    "Nn": "WEEKDAY WEEKNUM",
    "NNN": "DATE TIME",
    "NNn": "YEARFRAC",
    "NNr": "NETWORKDAYS WORKDAY",
    "S": "DATEVALUE TIMEVALUE",
}
OTHERS = {
    "N": "CHAR UNICHAR EVEN ODD FACT GAMMA GAMMALN ERFC NORM.S.INV NORMSINV NORMSDIST SEC CSC COT ACOT",
    "Nn": "ERF DEC2BIN DEC2HEX DELTA GESTEP",
    "NN": "COMBIN PERMUT QUOTIENT BESSELJ BESSELY BESSELI BESSELK BITAND BITOR BITXOR",
    "NI": "T.INV T.INV.2T TINV CHISQ.INV CHISQ.INV.RT CHIINV",
    "NB": "NORM.S.DIST",
    "NNN": "NORM.INV NORMINV LOGNORM.INV BINOM.INV SLN",
    "NNB": "EXPON.DIST POISSON POISSON.DIST",
    "NIB": "CHISQ.DIST T.DIST",
    "NNNB": "NORM.DIST NORMDIST LOGNORM.DIST BINOM.DIST BINOMDIST WEIBULL WEIBULL.DIST GAMMA.DIST",
    "NNNnn": "PMT PV FV NPER",
    "NNNnnn": "RATE",
    "Nnb": "FIXED",
    "Nnnn": "SEQUENCE",
    "NNs": "COMPLEX",
    "NSS": "CONVERT",
    "NR|r": "NPV",
    "NAA": "FORECAST FORECAST.LINEAR",
    "NRn": "RANK RANK.EQ RANK.AVG",
    "S": "CODE UNICODE PROPER CLEAN BIN2DEC HEX2DEC IMABS IMREAL IMAGINARY IMARGUMENT IMCONJUGATE"
    " IMEXP IMSQRT",
    "SS": "IMDIV IMSUB",
    "S|s": "IMSUM IMPRODUCT",
    "SSn": "FIND SEARCH",
    "SSSn": "SUBSTITUTE",
    "RN": "LARGE SMALL PERCENTILE PERCENTILE.INC PERCENTILE.EXC QUARTILE QUARTILE.INC",
    "Rn": "IRR",
    "AA": "SLOPE INTERCEPT CORREL RSQ FREQUENCY",
    "Aabb": "LINEST",
    "Aaab": "TREND",
    "AAr": "FILTER",
    "Annb": "SORT",
    "Abb": "UNIQUE",
    "VAArnn": "XLOOKUP",
    "VAnn": "XMATCH",
}
DATE_FUNCTIONS = frozenset(name for names in DATES.values() for name in names.split())
_TAKE_ANY_CELL = ("XLOOKUP", "XMATCH", "FILTER", "SORT", "UNIQUE", "NETWORKDAYS", "WORKDAY")
_ERRORS = {"Div": "#DIV/0!", "Na": "#N/A", "Name": "#NAME?", "Null": "#NULL!", "Num": "#NUM!"}
_ERRORS |= {"Ref": "#REF!", "Value": "#VALUE!", "Calc": "#CALC!", "Spill": "#SPILL!"}
_KINDS = {text: kind for kind, text in _ERRORS.items()}


class _Calculator(threading.local):
    """A workbook of one cell, whose arguments and result pass through Python and so never spill."""

    def __init__(self) -> None:
        self.workbook: Any = None
        self.arguments: list[Any] = []
        self.results: list[Any] = []

    def __call__(self, name: str, arguments: list[Any]) -> Any:
        if self.workbook is None:
            self.workbook = formualizer.Workbook(mode=formualizer.WorkbookMode.Ephemeral)
            self.workbook.add_sheet("S")
            given, results = self.arguments, self.results
            self.workbook.register_function("GIVEN", lambda place: given[int(place)])
            self.workbook.register_function("KEEP", results.append)
        self.arguments[:] = arguments
        self.results.clear()
        listed = ",".join("" if value is SKIPPED else f"GIVEN({n})" for n, value in enumerate(arguments))
        self.workbook.set_formula("S", 1, 1, f"=KEEP({name}({listed}))")
        outcome = self.workbook.evaluate_cell("S", 1, 1)
        return self.results[0] if self.results else outcome


_calculator = _Calculator()


def borrow(name: str, *arguments: Any) -> Any:
    """What formualizer makes of a call."""
    if name == "SEQUENCE":
        height, width, *_ = (1 if size is SKIPPED else int(size) for size in (*arguments, 1))
        require_size(height, width)
    singles = (argument[0, 0] for argument in arguments if getattr(argument, "size", 0) == 1)
    if name not in _TAKE_ANY_CELL and any(type(cell) not in (float, Failure) for cell in singles):
        raise UnevaluableError(f"{name} is given a cell that holds no number.")  # formualizer would read 0
    incoming: dict[str, Failure] = {}

    def outward(value: Any) -> Any:
        if isinstance(value, np.ndarray):
            return [[outward(cell) for cell in row] for row in value.tolist()]
        if type(value) is not Failure:
            return value
        incoming.setdefault(value.text, value)
        return {"type": "Error", "kind": _KINDS.get(value.text, "Value")}

    def inward(value: Any) -> Any:
        if isinstance(value, list):
            if not value or not value[0]:
                return Failure("#CALC!", f"{name} leaves nothing.")
            return grid([[inward(cell) for cell in row] for row in value])
        if type(value) in (int, float):
            return float(value) if value - value == 0 else NUM
        if value is None or isinstance(value, str | bool):
            return value
        error = _ERRORS.get(value["kind"]) if isinstance(value, dict) else None
        if error is None or (error == "#NAME?" and error not in incoming):
            raise UnevaluableError(f"satxl cannot calculate {name} with these arguments.")
        lookup = error == "#N/A" and name.startswith("X")
        return incoming.get(error) or (NOT_FOUND if lookup else Failure(error, f"{name} gives this error."))

    try:
        return inward(_calculator(name, [outward(argument) for argument in arguments]))
    except (formualizer.FormualizerHostError, formualizer.ExcelEvaluationError, UnicodeError) as error:
        raise UnevaluableError(f"satxl cannot calculate {name} with these arguments.") from error


for _signature, _names in (*DATES.items(), *OTHERS.items()):
    for _name in _names.split():
        BUILTINS[_name] = Builtin(_signature, partial(borrow, _name), sees_omissions=True)
