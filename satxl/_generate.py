"""Rewrite the checkout's generated files: `python -m satxl._generate [--workbooks] [--release]`."""

import sys
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

from satxl.catalogue.definition import Function, Parameter
from satxl.catalogue.describe import argument_help, example_formula, notes, result_text
from satxl.catalogue.kinds import Table
from satxl.catalogue.library import functions
from satxl.catalogue.sheet_call import call_from_sheet
from satxl.files.writing import write_output
from satxl.hosts.excel.vba_source import generated_files
from satxl.hosts.portable.compiler.library import Library
from satxl.template import load_template, template_names
from satxl.template.input_file import inputs_as_toml, read_inputs
from satxl.template.inputs import check_inputs, example_values
from satxl.template.loading import as_released, released_path
from satxl.workbook.building import build

_ROOT = Path(__file__).parents[1]
_NOTICE = "Generated from the catalogue by `python -m satxl._generate`. Do not edit."


def text_files() -> dict[str, str]:
    """Each generated text file, by its path in the checkout."""
    files = {"docs/reference.md": "\n".join(_reference()), "satxl/_signatures.pyi": "\n".join(_stub())}
    files |= {f"vba/{name}": text.replace("\r\n", "\n") for name, text in generated_files().items()}
    for template in map(load_template, template_names()):
        example = check_inputs(template, example_values(template))
        files[f"workbooks/{template.name}.toml"] = inputs_as_toml(example)
    return files


def _reference() -> Iterator[str]:
    yield f"# Function reference\n\n<!-- {_NOTICE} -->\n"
    yield "[Using the functions](functions.md) has the rules that all of them follow. In Python the names are"
    yield "in lower case. `satxl functions NAME` prints one entry. A portable function is live in a"
    yield "[portable copy](portable.md); any other keeps fixed values there.\n"
    library = Library()
    chapters = [(topic, list(members)) for topic, members in groupby(functions().values(), lambda f: f.topic)]
    yield "| Topic | Functions |\n|---|---|"
    for topic, members in chapters:
        yield f"| {topic.value} | {', '.join(f'[{f.name}](#{f.name.lower()})' for f in members)} |"
    for topic, members in chapters:
        yield f"\n## {topic.value}"
        for function in members:
            yield from _entry(function, library.has(function))
    yield ""


def _entry(function: Function, is_portable: bool) -> Iterator[str]:
    yield f"\n### {function.name}\n\n`{function.signature}`\n"
    yield from (f"{_escaped(paragraph)}\n" for paragraph in (function.summary, *notes(function)))
    yield from (f"- `{p.name}`: {_escaped(argument_help(p))}" for p in function.parameters)
    source, standing = _escaped(function.source.rstrip(".")), "Portable" if is_portable else "Not portable"
    yield f"\nResult: {result_text(function)}. Source: {source}. {standing}.\n"
    yield f"`{example_formula(function)}`{_example_result(function)}"


def _example_result(function: Function) -> str:
    if function.needs_data or function.returns is Table:
        return ""
    given = [
        [[cell] for cell in value] if isinstance(value, list | tuple) else value for value in function.example
    ]
    value: Any = call_from_sheet(function, given).value
    cells = [cell for row in value for cell in row] if isinstance(value, list) else [value]
    shown = [_number(cell) if isinstance(cell, float) else str(cell) or "empty text" for cell in cells]
    return f" gives {', '.join(shown)}."


def _number(value: float) -> str:
    return (
        f"{value:.0f}"
        if 1e5 <= abs(value) < 1e10
        else f"{round(value, 12) if abs(value) > 1e-13 else value:.5g}"
    )


def _escaped(text: str) -> str:
    return text.replace("*", r"\*").replace("<", r"\<")


def _stub() -> Iterator[str]:
    """So that an editor can complete the names that `satxl.__getattr__` supplies."""
    yield f"# {_NOTICE}\n# fmt: off\n# ruff: noqa: E501\nfrom typing import Any\n"
    for name, function in sorted(functions().items()):
        yield f"def {name.lower()}({', '.join(map(_declared, function.parameters))}) -> Any: ..."
    yield ""


def _declared(parameter: Parameter) -> str:
    return f"{'*' * parameter.repeats}{parameter.name}: Any{'' if parameter.required else ' = ...'}"


def main() -> None:
    for name, text in text_files().items():
        write_output(_ROOT / name, text.encode())
        print(name)
    for path in sorted(_ROOT.glob("workbooks/*.toml")) if "--workbooks" in sys.argv else ():
        write_output(path.with_suffix(".xlsx"), build(read_inputs(path)).content)
        print(path.with_suffix(".xlsx").relative_to(_ROOT).as_posix())
    for template in map(load_template, template_names()) if "--release" in sys.argv else ():
        if not (path := released_path(template.name, template.version)).exists():
            write_output(path, as_released(template.name).encode())
            print(path.relative_to(_ROOT).as_posix())


if __name__ == "__main__":
    main()
