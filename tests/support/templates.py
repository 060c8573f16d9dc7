"""Build a template's example, and try changes to it."""

from contextlib import contextmanager
from functools import cache

from satxl.engine import LiveWorkbook
from satxl.template import load_template
from satxl.template.inputs import check_inputs, example_values
from satxl.template.layout import Layout
from satxl.workbook.building import Built, build

# No formula of a template reads these. The tests of the report follow them.
OF_THE_PAGES = {"company", "logo", "accent_colour", "paper", "print_working"}


def example_inputs(name, **changes):
    template = load_template(name)
    return check_inputs(template, {**example_values(template), **changes})


@cache
def example(name="geo-link", with_report=True):
    """The content of a template's calculated example."""
    return build(example_inputs(name), with_report).content


def built_example(name, with_report=False, **changes):
    """Without its Report sheet, it is quicker to change."""
    inputs = example_inputs(name, **changes)
    if changes:
        return build(inputs, with_report)
    content = example(name) if with_report else example(name, with_report)
    return Built(Layout(inputs.template, inputs.counts), LiveWorkbook(content))


@contextmanager
def changed(workbook, **cells):
    """Type values into named cells, and put the old ones back afterwards."""
    inputs = load_template(workbook.value("about_template")).inputs
    cells = {inputs[name].cell_name if name in inputs else name: value for name, value in cells.items()}
    before = {name: workbook.value(name) for name in cells}
    for name, value in cells.items():
        workbook.set(name, value)
    try:
        yield workbook
    finally:
        for name, value in before.items():
            workbook.set(name, value)


def error_cells(workbook):
    report = workbook.report()
    return [(str(cause.cell), cause.reason) for cause in (*report.errors, *report.unevaluated)]
