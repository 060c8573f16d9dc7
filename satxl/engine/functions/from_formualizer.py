"""One call of one of formualizer's functions. `held_forms.py` says which calls may be made."""

import threading
from typing import Any

import formualizer
import numpy as np

from satxl.engine.functions.declaration import unheld
from satxl.engine.values import NUM, Failure, grid

_ERRORS = {"Div": "#DIV/0!", "Na": "#N/A", "Num": "#NUM!", "Value": "#VALUE!"}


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
        listed = ",".join(f"GIVEN({place})" for place in range(len(arguments)))
        self.workbook.set_formula("S", 1, 1, f"=KEEP({name}({listed}))")
        outcome = self.workbook.evaluate_cell("S", 1, 1)
        return self.results[0] if self.results else outcome


_calculator = _Calculator()


def borrow(name: str, *arguments: Any) -> Any:
    """What formualizer makes of a call, whose arguments hold no error."""

    def inward(value: Any) -> Any:
        if isinstance(value, list) and value and value[0]:
            return grid([[inward(cell) for cell in row] for row in value])
        if type(value) in (int, float):
            return value + 0.0 if value - value == 0 else NUM
        if value is None or isinstance(value, str | bool):
            return value
        if isinstance(value, dict) and value["kind"] in _ERRORS:
            return Failure(_ERRORS[value["kind"]], f"{name} gives this error.")
        raise unheld(name)

    try:
        return inward(_calculator(name, [x.tolist() if isinstance(x, np.ndarray) else x for x in arguments]))
    except (formualizer.FormualizerHostError, formualizer.ExcelEvaluationError, UnicodeError) as error:
        raise unheld(name) from error
