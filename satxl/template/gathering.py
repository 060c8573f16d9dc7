"""One range call in place of a call in every cell. In Excel each call is a round trip to Python.

A quantity marked `gather` keeps its plain formula, but each call of ours in it becomes a reference to the
hidden Calls sheet. There the arguments stand in columns of plain formulas, and one array formula makes the
call for all the rows. The visible cell stays plain because LibreOffice recalculates array formulas on
opening, and so loses their stored values if it has no add-in.

`check` holds a workbook against what this writes, so a released template must go on getting the same cells.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from satxl.catalogue.definition import Function
from satxl.catalogue.kinds import Table
from satxl.catalogue.library import functions
from satxl.template.formula_tree import Call, Expression, Reference, parsed, references, written
from satxl.template.spec import CALLS_SHEET, Axis, Quantity, Section, Sheet, Template

_NOTE = "Each call is made once for all the rows of its table, with the arguments in the columns before it."
_Axes = tuple[str, ...]


class _Place(NamedTuple):
    """Where in a formula a call stands."""

    axes: _Axes  # those along which the formula is repeated
    tests: tuple[Expression, ...]  # that must all hold for the call to be reached
    is_quiet: bool
    is_caught: bool = False  # inside IFERROR(..., "")


@dataclass
class _Gathered:
    name: str
    call: Call
    places: list[_Place] = field(default_factory=list)

    @property
    def columns(self) -> list[str]:
        results = functions()[self.call.name].results
        return [f"{self.name}_{result}".rstrip("_") for result in results]


def gathered(template: Template, long_axes: frozenset[str]) -> Template:
    """The template with its Calls sheet. Over a long axis the tables are array formulas themselves."""
    return _Gatherer(template).template(long_axes)


class _Gatherer:
    def __init__(self, template: Template) -> None:
        self._template = template
        self._calls: dict[tuple[str, _Axes, bool], _Gathered] = {}
        self._by_column: dict[str, _Gathered] = {}
        self._formulas: dict[str, list[Expression]] = {}  # of each quantity, as it is to be written
        self._axes_of_calls: dict[str, _Axes] = {}
        self._cells: dict[str, Quantity] = {}  # of the Calls sheet. Their `per` are not yet made one axis
        self._names: dict[tuple[str, _Axes], str] = {}

    def template(self, long_axes: frozenset[str]) -> Template:
        old = self._template
        sections = [
            replace(
                section, array=True, quantities=tuple(replace(q, gather=False) for q in section.quantities)
            )
            if section.gather and long_axes & {*section.per}
            else replace(section, quantities=tuple(self._quantity(section, q) for q in section.quantities))
            for section in old.sections
        ]
        for each in self._calls.values():
            self._write(each)
        tables: dict[_Axes, list[Quantity]] = {}
        for cell in self._cells.values():
            per = ("_".join(cell.per),) if cell.per else ()
            tables.setdefault(cell.per, []).append(replace(cell, per=per))
        for axes, cells in tables.items():
            title = f"For each {' and '.join(axes)}".replace("_", " ") if axes else "For all"
            layout: Any = "table" if axes else "rows"
            sections.append(Section(CALLS_SHEET, title, layout, cells[0].per, _NOTE, quantities=tuple(cells)))
        pairs = {"_".join(axes): Axis("_".join(axes), parts=axes) for axes in tables if len(axes) > 1}
        sheets = [
            *old.sheets,
            *[Sheet(CALLS_SHEET, hidden=True, label_width=14, note_width=0)] * bool(tables),
        ]
        return replace(old, axes={**old.axes, **pairs}, sheets=tuple(sheets), sections=tuple(sections))

    def _quantity(self, section: Section, quantity: Quantity) -> Quantity:
        if not quantity.gather or not quantity.formula:
            return quantity
        axes = (quantity.joins,) if quantity.joins else quantity.per
        formulas = {}
        for variant, text in quantity.formula.items():
            tests = [parsed(f"NOT(ISNUMBER({quantity.given}))")] if quantity.given else []
            calls_ours = any(f"{name}(" in text for name in functions())
            if calls_ours and len(quantity.formula) > 1:
                applies = {key: str(int(key == variant)) for key in quantity.formula}
                tests.insert(0, (Reference(self._cell(f"{quantity.name}_is_{variant}", axes, applies)),))
            place = _Place(axes, tuple(tests), section.probes or quantity.quiet)
            formulas[variant] = self._expression(parsed(text), place)
        self._formulas[quantity.name] = list(formulas.values())
        return replace(quantity, gather=False, formula={key: written(each) for key, each in formulas.items()})

    def _expression(self, expression: Expression, place: _Place) -> Expression:
        return tuple(part if isinstance(part, str) else self._call(part, place) for part in expression)

    def _call(self, call: Call, place: _Place) -> str | Call:
        first, *others = call.arguments
        if call.name == "IF":
            test = self._expression(first, place)
            tests = (test, (Call("NOT(", (test,)),))
            inner = (place._replace(tests=(*place.tests, each)) for each in tests)
            return call._replace(arguments=(test, *map(self._expression, others, inner)))
        if call.name == "IFERROR" and others == [('""',)]:
            return call._replace(arguments=(self._expression(first, place._replace(is_caught=True)), *others))
        # Row 0 is the whole column, and so stays right where a long table is not gathered.
        is_result = call.name == "INDEX" and others[0] in (("0",), ("1",))
        if is_result and isinstance(first[0], Call) and len(first) == 1:
            inner_call = self._with_inner_calls(first[0], place)
            if (column := written(others[-1])).isdigit() and (found := self._gather(inner_call, place)):
                return Reference(found.columns[int(column) - 1])
            return call._replace(arguments=((inner_call,), *others))
        call = self._with_inner_calls(call, place)
        is_single = call.name in functions() and len(functions()[call.name].results) == 1
        return Reference(found.name) if is_single and (found := self._gather(call, place)) else call

    def _with_inner_calls(self, call: Call, place: _Place) -> Call:
        return call._replace(arguments=tuple(self._expression(each, place) for each in call.arguments))

    def _gather(self, call: Call, place: _Place) -> _Gathered | None:
        """None for a call that a range call cannot stand for."""
        function = functions().get(call.name)
        if function is None or not place.axes or _subject(call).returns is Table or _subject(call).repeats:
            return None
        for argument, is_list in zip(call.arguments, _lists(call), strict=False):
            axes = self._axes([argument], place.axes)
            if (is_list and axes) or (not is_list and self._is_range(argument, place.axes)):
                return None
        key = written((call,)), place.axes, place.is_caught
        if key not in self._calls:
            new = self._calls[key] = _Gathered(f"call_{len(self._calls) + 1}_{call.name.lower()}", call)
            self._by_column |= dict.fromkeys(new.columns, new)
        self._calls[key].places.append(place)
        return self._calls[key]

    def _is_range(self, argument: Expression, axes: _Axes) -> bool:
        return len(argument) == 1 and any(not {*self._open_axes(each)} <= {*axes} for each in argument)

    def _open_axes(self, part: str | Call) -> _Axes:
        """The axes of a quantity along which no selector has picked a place."""
        if not isinstance(part, Reference):
            return ()
        name, *selectors = part.split(".")
        if name in self._by_column:
            return self._axes_of_calls.get(self._by_column[name].name) or self._by_column[name].places[0].axes
        quantity = self._template.quantities.get(name) or self._cells.get(name)
        if quantity is None or "default" in selectors:
            return ()
        picked = {axis for axis in quantity.per if {*selectors} & {*self._template.axes[axis].keys}}
        picked |= {*quantity.per[-1:]} if {*selectors} & {"all", "first", "last", "joined"} else set()
        return tuple(axis for axis in quantity.per if axis not in picked)

    def _axes(self, expressions: Iterable[Expression], among: _Axes) -> _Axes:
        found = {axis for each in expressions for part in references(each) for axis in self._open_axes(part)}
        return tuple(axis for axis in among if axis in found)

    def _write(self, each: _Gathered) -> None:
        call, first, columns = each.call, each.places[0], each.columns
        needs = self._needs(each)
        axes = self._axes([*call.arguments, *(test for tests in needs for test in tests)], first.axes)
        axes = self._axes_of_calls[each.name] = first.axes if len(columns) > 1 else axes
        need = ""
        if needs:
            varies = self._axes((test for tests in needs for test in tests), axes)
            need = self._shared_cell("needed", axes if varies else (), _any_of(needs), first)
        arguments = [
            written(argument) if is_list else self._argument(argument, axes, need, first)
            for argument, is_list in zip(call.arguments, _lists(call), strict=False)
        ]
        name = "SATXL_CAUTION_EACH" if call.name == "SATXL_CAUTION" and axes else call.name
        formula = f"{name}({','.join(arguments)})"
        # To LibreOffice, text in an add-in's array equals no other text until it has been joined to some.
        formula += '&""' * ([result.unit for result in functions()[name].results.values()] == ["text"])
        formula = f'IFERROR({formula},"")' if first.is_caught else formula
        formula = f'IF({need},{formula}," ")' if need else formula
        if need and self._cells[need].per:  # an IF over a column works out both of its branches
            formula = f'IF(COUNTIF({need},0)<ROWS({need}),{formula}," ")'
        is_quiet = all(place.is_quiet for place in each.places)
        self._cell(columns[0], axes, {"else": formula}, fills=len(columns) if axes else 0, quiet=is_quiet)
        for column in columns[1:]:
            self._cell(column, axes, {}, is_filled=True)

    def _needs(self, each: _Gathered) -> list[tuple[Expression, ...]]:
        """Each way in which the call is reached, or none if it always is. A test that waits for the call
        itself cannot decide whether it is made."""
        ways = [
            tuple(test for test in place.tests if not self._follows_from(test, each)) for place in each.places
        ]
        ways = list(dict.fromkeys(ways))
        return [way for way in ways if not any({*other} < {*way} for other in ways)] if all(ways) else []

    def _follows_from(self, test: Expression, source: _Gathered) -> bool:
        waiting, seen = [test], set[str]()
        while waiting:
            for name in {part.partition(".")[0] for part in references(waiting.pop())} - seen:
                seen.add(name)
                if self._by_column.get(name) is source:
                    return True
                waiting += self._precedents(name)
        return False

    def _precedents(self, name: str) -> Iterator[Expression]:
        if name in self._by_column:
            yield from self._by_column[name].call.arguments
        elif name in self._formulas:
            yield from self._formulas[name]
        elif name in self._template.quantities:
            self._formulas[name] = list(map(parsed, self._template.quantities[name].formula.values()))
            yield from self._formulas[name]

    def _argument(self, argument: Expression, axes: _Axes, need: str, place: _Place) -> str:
        text, varies = written(argument), self._axes([argument], axes)
        is_name = len(argument) == 1 and isinstance(argument[0], Reference)
        is_needed_by_row = bool(need and self._cells[need].per)
        if not any(references(argument)) and not any(isinstance(part, Call) for part in argument):
            return text
        if is_name and (not varies or (self._is_column(text, axes) and not is_needed_by_row)):
            return text
        inputs = [self._template.inputs.get(part.partition(".")[0]) for part in references(argument)]
        # A formula gives 0 for a blank cell, where the function must see the blank.
        formula = f'IF(({text})="","",{text})' if any(q and (q.optional or is_name) for q in inputs) else text
        formula = f'IFERROR({formula},"–")' if place.is_caught else formula
        formula = f'IF({need},{formula},"")' if need else formula
        stem = text.replace(".", "_") if is_name else "argument"
        return self._shared_cell(stem, axes if varies or is_needed_by_row else (), formula, place)

    def _is_column(self, name: str, axes: _Axes) -> bool:
        """Whether a quantity already stands as one column over these axes."""
        if name in self._by_column:
            return self._open_axes(Reference(name)) == axes
        tables = (s for s in self._template.sections if s.layout == "table" and s.per == axes)
        return len(axes) == 1 and any(q.name == name for section in tables for q in section.quantities)

    def _shared_cell(self, stem: str, axes: _Axes, formula: str, place: _Place) -> str:
        if (formula, axes) not in self._names:
            name = f"for_call_{len(self._names) + 1}_{stem}"
            self._names[formula, axes] = self._cell(name, axes, {"else": formula}, quiet=place.is_quiet)
        return self._names[formula, axes]

    def _cell(self, name: str, axes: _Axes, formula: dict[str, str], **options: Any) -> str:
        self._cells[name] = Quantity(name, name, "", "General", axes, formula=formula, **options)
        return name


def _subject(call: Call) -> Function:
    """The function whose arguments these are."""
    function = functions()[call.name]
    return functions()[written(call.arguments[0]).strip('"')] if call.name == "SATXL_CAUTION" else function


def _lists(call: Call) -> list[bool]:
    """Whether the function takes each argument as one whole list."""
    return [False] * (call.name == "SATXL_CAUTION") + [each.series for each in _subject(call).parameters]


def _any_of(ways: list[tuple[Expression, ...]]) -> str:
    """As nested IFs, since a later test may be an error where an earlier one fails.

    It gives 1 or 0, which LibreOffice would store in place of a truth value.
    """
    formula = ""
    for way in reversed(ways):
        reached = "1"
        for test in reversed(way):
            reached = f"IF({written(test)},{reached},0)"
        formula = f"IF({reached},1,{formula})" if formula else reached
    return formula
