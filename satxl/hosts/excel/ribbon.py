"""The Python side of the ribbon's buttons. Each action takes text and answers with text."""

from collections.abc import Callable
from itertools import groupby
from pathlib import Path

from satxl._version import VERSION
from satxl.catalogue.describe import help_text
from satxl.catalogue.errors import InputError
from satxl.catalogue.library import functions
from satxl.hosts.excel import ribbon_footprint, ribbon_report
from satxl.hosts.excel.bridge import entry_point
from satxl.hosts.excel.formula_calls import anchored, calls_in, for_one_row, gathered_cells, tokens_of
from satxl.hosts.excel.ribbon_commands import (
    FIELD_MARK,
    RECORD_MARK,
    REFUSAL_MARK,
    copies,
    copy_path,
    discard,
    run,
)

_LONGEST_EVALUATED = 250  # as in SatxlRibbon.bas


@entry_point
def ask(request):  # type: ignore[no-untyped-def]  # xlwings would take type hints for converters
    """The answer to an action's name followed by its arguments."""
    action, *arguments = request
    try:
        return [[_ACTIONS[action](*arguments)]]
    except InputError as error:
        return [[f"{REFUSAL_MARK}{error}"]]


def _new(template: str, chosen: str) -> str:
    path = Path(chosen if chosen.lower().endswith((".xlsx", ".xlsm")) else f"{chosen}.xlsx")
    if path.exists():  # Excel's dialog does not ask before replacing
        raise InputError(f"{path} already exists. Choose another name.")
    _satxl("new", template, "-o", str(path))
    return str(path)


def _suggested_file(folder: str, workbook_name: str, ending: str) -> str:
    """A workbook's folder is empty until it is saved, and a web address in OneDrive."""
    name = f"{Path(workbook_name).stem}{ending}"
    return str(Path(folder, name)) if Path(folder).is_absolute() else name


def _chosen_file(chosen: str, suggested: str) -> str:
    """The name with the suffix of the one suggested, and whether a file has it."""
    suffix = Path(suggested).suffix
    path = Path(chosen if chosen.lower().endswith(suffix) else f"{chosen}{suffix}")
    return FIELD_MARK.join([str(path), "taken" if path.exists() else "free"])


def _check(path: str) -> str:
    copy = copies[path]
    try:
        return _satxl("check", "--", copy.name, folder=copy.parent)
    finally:
        discard(path)


def _satxl(*arguments: str, folder: Path | None = None) -> str:
    """A command's report."""
    finished = run(*arguments, folder=folder)
    if finished.returncode not in (0, 1) or (finished.returncode and not finished.stdout):
        raise InputError(finished.stderr.strip().removeprefix("Error: ")[-900:] or "satxl stopped early.")
    return finished.stdout.rstrip()


def _gathered(formula: str) -> str:
    return RECORD_MARK.join(gathered_cells(tokens_of(formula)))


def _calls(formula: str, *gathered: str) -> str:
    """`gathered` has each formula of the Calls sheet that it reads, and then the place of its row."""
    pairs = zip(gathered[::2], gathered[1::2], strict=True)
    calls = [for_one_row(call, int(place)) for text, place in pairs for call in calls_in(tokens_of(text))]
    calls += calls_in(tokens_of(formula))
    if not calls:
        raise InputError("Select a cell whose own formula calls a satxl function.")
    return RECORD_MARK.join(FIELD_MARK.join([call.name, *map(_argument, call.arguments)]) for call in calls)


def _argument(text: str) -> str:
    """The VBA evaluates a long one through a defined name."""
    return anchored(text) if len(text) > _LONGEST_EVALUATED else text


def _help(formula: str) -> str:
    names = dict.fromkeys(call.name for call in calls_in(tokens_of(formula)))
    heading = f"satxl {VERSION}. For more on a function, select a cell that calls it, and press Help."
    chapters = (
        "\n".join([topic.value, *(f"  {each.signature}\n      {each.summary}" for each in members)])
        for topic, members in groupby(functions().values(), lambda function: function.topic)
    )
    return "\n\n".join([*(help_text(functions()[name]) for name in names), heading, *chapters])


_ACTIONS: dict[str, Callable[..., str]] = {
    "new": _new,
    "copy_path": copy_path,
    "check": _check,
    "gathered": _gathered,
    "calls": _calls,
    "help": _help,
    "discard": discard,
    "suggested_file": _suggested_file,
    "chosen_file": _chosen_file,
    "report_pages": ribbon_report.pages,
    "report_deliver": ribbon_report.deliver,
    "portable": ribbon_report.portable,
    "takes_footprints": ribbon_footprint.takes_footprints,
    "footprint_question": ribbon_footprint.question,
    "footprint_into": ribbon_footprint.into_workbook,
    "footprint_table": ribbon_footprint.as_table,
}
