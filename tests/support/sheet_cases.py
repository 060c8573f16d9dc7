"""Calls made from each function's example, and a workbook that holds them."""

import io
import math

import openpyxl
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.formula import ArrayFormula

from satxl.catalogue.errors import NA, CellError
from satxl.catalogue.kinds import Choice, Number
from satxl.catalogue.library import functions
from satxl.catalogue.sheet_call import call_from_sheet

from support.vba import Cells

BLANK = Cells([[None]])


def as_rows(value):
    return value if isinstance(value, list) else [[value]]


def _example(function):
    """Its arguments as a user types them: constants, None where skipped, and a range for a list."""
    return [
        Cells([list(map(_number, row if isinstance(row, list | tuple) else [row])) for row in value])
        if isinstance(value, list | tuple)
        else _number(value)
        for value in function.example
    ]


def _number(value):
    return float(value) if type(value) is int else value


def _references(function):
    return [
        value if value is None or isinstance(value, Cells) else Cells([[value]])
        for value in _example(function)
    ]


def _optional_as(filler):
    def case(function):
        given, parameters = _example(function), function.parameters
        if function.repeats:
            return [*given, filler]
        if not all(parameter.required for parameter in parameters):
            return [given[place] if p.required else filler for place, p in enumerate(parameters)]
        return None

    return case


def _first_as(replacement):
    return lambda function: [replacement, *_example(function)[1:]] if function.example else None


def _first_number_as(replace):
    def case(function):
        given = _example(function)
        for place, (parameter, value) in enumerate(zip(function.parameters, given, strict=False)):
            if isinstance(parameter.kind, Number) and type(value) is float and not parameter.series:
                return [*given[:place], replace(value), *given[place + 1 :]]
        return None

    return case


# Each gives a function's arguments, or None where the case does not apply to it.
CASES = {
    "example": _example,
    "references": _references,
    "skipped optional": _optional_as(None),
    "blank optional": _optional_as(BLANK),
    "empty text optional": _optional_as(""),
    "blank first": _first_as(BLANK),
    "error first": _first_as(Cells([[NA]])),
    "text for a number": _first_number_as(lambda value: "twelve"),
    "huge number": _first_number_as(lambda value: 1e300),
    "column": _first_number_as(lambda value: Cells([[value], [None], ["twelve"], [value]])),
    "row": _first_number_as(lambda value: Cells([[value, value]])),
}


def drawn(parameter, typical, random):
    """The example's value, an end of what is allowed, or anything between, on a plain or a log scale."""
    kind, choice = parameter.kind, random.random()
    if isinstance(kind, Choice) and not parameter.series:
        return random.choice(kind.options).item() if choice < 0.5 else typical
    if not isinstance(kind, Number) or parameter.series or choice < 0.4:
        return typical
    within = kind.within
    low, high = max(within.low, -1e6), min(within.high, 1e12)
    low, high = low + within.above * 1e-9, high - within.below * 1e-9 * max(1, abs(high))
    if choice < 0.6:
        value = random.choice([low, high, min(max(0, low), high)])
    elif choice < 0.8 and high > 0:
        value = math.exp(random.uniform(math.log(max(low, min(1e-6, high))), math.log(high)))
    else:
        value = random.uniform(low, high)
    return float(round(value) if within.whole else min(max(value, low), high))


def calls_of(case):
    calls = {name: CASES[case](function) for name, function in functions().items()}
    return {name: arguments for name, arguments in calls.items() if arguments is not None}


def catalogue_rows(name, arguments):
    """What the catalogue gives, with no host in between."""
    given = [value.rows if isinstance(value, Cells) else value for value in arguments]
    return as_rows(call_from_sheet(functions()[name], given).value)


def workbook_of(calls, results):
    """An .xlsx with no saved values, and for each call its cells as rows of (sheet, row, column).

    `results` gives each call's shape: one with several cells is entered as an array formula.
    """
    book = openpyxl.Workbook()
    sheet, inputs = book.active, _Inputs(book.create_sheet("Inputs"))
    places, top = {}, 1
    for name, arguments in calls.items():
        formula = f"={name}({','.join(map(inputs.written, arguments))})"
        height, width = len(results[name]), len(results[name][0])
        area = f"A{top}:{get_column_letter(width)}{top + height - 1}"
        sheet.cell(top, 1, ArrayFormula(area, formula) if height * width > 1 else formula)
        places[name] = [[(sheet.title, top + r, 1 + c) for c in range(width)] for r in range(height)]
        top += height
    book.save(buffer := io.BytesIO())
    return buffer.getvalue(), places


class _Inputs:
    def __init__(self, sheet):
        self._sheet, self._top = sheet, 1

    def written(self, argument):
        """An argument in a formula. A range's values are put on the sheet."""
        if isinstance(argument, str):
            return '"' + argument.replace('"', '""') + '"'
        if not isinstance(argument, Cells):
            return "" if argument is None else repr(argument).upper()
        first = f"A{self._top}"
        for row in argument.rows:
            for column, value in enumerate(row, 1):
                last = self._sheet.cell(
                    self._top, column, str(value) if isinstance(value, CellError) else value
                )
            self._top += 1
        return f"Inputs!{first}" + (f":{last.coordinate}" if last.coordinate != first else "")
