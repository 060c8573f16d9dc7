"""One process's share of a batch: a single workbook, into which each row is typed in turn."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from satxl.catalogue.errors import DataError, InputError
from satxl.engine import LiveWorkbook
from satxl.files.writing import write_output
from satxl.template import load_template
from satxl.template.inputs import Inputs, check_inputs, count_axes, example_values, find_input
from satxl.template.layout import Index, Layout
from satxl.template.render import render
from satxl.template.spec import Quantity, Template
from satxl.workbook.building import Built, build

BAD_ROW = "bad row"
_LONGEST_TABLE = 50  # rows of a table of results that are set side by side


class Task(NamedTuple):
    values: Mapping[str, Any]  # the row's own inputs
    workbook: Path | None = None  # where to save it
    fault: str = ""  # why the row could not be read


class Outcome(NamedTuple):
    status: str  # pass, fail or BAD_ROW
    message: str
    cautions: str = ""
    results: Sequence[Any] = ()


@dataclass(frozen=True)
class Plan:
    """What all rows share. It is plain data, so that it can be sent to a process that was spawned."""

    template_name: str
    given: Mapping[str, Any]  # the input file's values, not yet checked
    keys: Sequence[str] = ()  # the inputs that columns give

    @property
    def template(self) -> Template:
        return load_template(self.template_name)

    @property
    def counts(self) -> dict[str, int]:
        return count_axes(self.template, self.given)

    def inputs(self, row: Mapping[str, Any]) -> Inputs:
        """Always from the input file afresh, so that nothing is left over from another row."""
        template, counts, given = self.template, self.counts, dict(self.given)
        for key, value in sorted(row.items()):  # `name` before `name_2`
            quantity = template.inputs.get(key)
            if quantity and quantity.per:
                value = [value] * counts[quantity.per[0]]
                for single in [k for k in given if k.rpartition("_")[0] == key and k not in template.inputs]:
                    del given[single]
            given[key] = value
        return check_inputs(template, given)

    def starting_inputs(self) -> Inputs:
        """The input file need not give what a column does: the example stands in until a row is typed."""
        template, stand_ins = self.template, {}
        examples = example_values(template)
        for key in self.keys:
            name = find_input(template, self.counts, key)[0].name
            if name not in self.given and key not in self.given and name in examples:
                stand_ins[key] = examples[name][0] if isinstance(examples[name], list) else examples[name]
        return self.inputs(stand_ins)


def result_cells(layout: Layout) -> Iterator[tuple[Quantity, Index]]:
    """The columns of the results table. The verdict is its message, and other sentences come last."""
    results = layout.template.results.values()
    for quantity in sorted(results, key=lambda each: layout.section(each).layout == "banner"):
        indexes = layout.indexes(quantity.per)
        is_fixed = all(layout.template.axes[axis].keys for axis in quantity.per[-1:])
        fits = layout.section(quantity).layout != "table" or (is_fixed and len(indexes) <= _LONGEST_TABLE)
        if fits and quantity.name != "verdict":
            yield from ((quantity, index) for index in indexes)


class Worker:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._first = self._typed = plan.starting_inputs()
        self._layout = Layout(plan.template, self._first.counts)
        self._results = [self._layout.cell(*each) for each in result_cells(self._layout)]

    @cached_property
    def _live(self) -> Built:
        return Built(self._layout, LiveWorkbook(render(self._first)))

    def run(self, task: Task) -> Outcome:
        if task.fault:
            return Outcome(BAD_ROW, task.fault)
        try:
            inputs = self._plan.inputs(task.values)
            if inputs.counts != self._first.counts:
                raise InputError("A row cannot add a site to those of the input file, or take one away.")
            built = build(inputs) if task.workbook else self._with(inputs)
        except (InputError, DataError) as error:
            return Outcome(BAD_ROW, " ".join(str(error).splitlines()))
        if task.workbook:
            write_output(task.workbook, built.workbook.content())
        verdict = str(built.workbook.value("verdict"))
        cautions = {caution.gist: None for caution in built.cautions()}
        values = map(built.workbook.value, self._results)
        results = [value.strip() if isinstance(value, str) else value for value in values]
        return Outcome("pass" if verdict.startswith("PASS") else "fail", verdict, " ".join(cautions), results)

    def _with(self, inputs: Inputs) -> Built:
        for name, quantity in inputs.template.inputs.items():
            new, old = inputs.values[name], self._typed.values[name]
            if new != old:
                pairs = zip(new, old, strict=True) if quantity.per else [(new, old)]
                for index, (value, before) in zip(self._layout.indexes(quantity.per), pairs, strict=True):
                    if value != before:
                        self._live.workbook.set(self._layout.cell(quantity, index), value)
        self._typed = inputs
        self._live.require_sound()
        return self._live
