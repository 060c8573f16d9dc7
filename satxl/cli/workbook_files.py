"""What the commands that read a user's workbook share."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from satxl.catalogue.errors import InputError
from satxl.cli.main import CHECKS_FAILED
from satxl.engine import Caution, Report
from satxl.files.package import read_workbook

EXISTING_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_MOST_LINES = 50  # of one kind
# A link that fails is still an honest copy, and copying recalculates and lists error cells itself.
_NO_BAR = ("verdict", "stale", "error-cell", "not-calculated")


@contextmanager
def opened(path: Path) -> Iterator[bytes]:
    """The content of a workbook. Whatever is found wrong with it inside the block names the file."""
    try:
        yield read_workbook(path)
    except InputError as error:
        raise InputError(f"Cannot use {path}. {error}") from error


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def some(items: Sequence[object], most: int = 3) -> str:
    return ", ".join(map(str, items[:most])) + (
        f" and {len(items) - most:,} more" if len(items) > most else ""
    )


def echo_problems(report: Report, cautions: Sequence[Caution]) -> None:
    """Print the errors, the formulas that were not calculated, and the cautions, to stderr."""
    errors = [
        f"{cause.cell}: {cause.error} {cause.reason}"
        + (f" The same error is in {some(cause.alike)}." if cause.alike else "")
        + (f" It spreads to {some(cause.echoes)}." if cause.echoes else "")
        for cause in report.errors
    ]
    unevaluated = [
        f"{item.cell}: not calculated. {item.reason} "
        + ("It keeps its old value." if item.kept_value else "It has no value.")
        + (f" This affects {some(item.dependants)}." if item.dependants else "")
        for item in report.unevaluated
    ]
    cautioned = defaultdict(list)
    for caution in cautions:
        cautioned[caution.text].append(caution.cell)
    warnings = [f"{some(cells)}: caution. {text}" for text, cells in cautioned.items()]
    for lines in (errors, unevaluated, warnings):
        for line in lines[:_MOST_LINES]:
            click.echo(line, err=True)
        if len(lines) > _MOST_LINES:
            click.echo(f"... and {len(lines) - _MOST_LINES:,} more of this kind.", err=True)


def output_option(help_text: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    path = click.Path(path_type=Path)
    return click.option("-o", "--output", metavar="OUT", required=True, type=path, help=help_text)


def require_trusted(content: bytes, source: Path, verb: str) -> None:
    """Stop before making a copy whose verdict would mislead."""
    from satxl.workbook.review.checking import check_workbook  # which `calc` can do without

    checked = check_workbook(content, str(source))
    if faults := [finding for finding in checked.failures() if finding.kind not in _NO_BAR]:
        for finding in faults:
            click.echo(str(finding), err=True)
        click.echo(f"Nothing was written. Mend {source}, or add --no-check to {verb} it as it is.", err=True)
        raise SystemExit(CHECKS_FAILED)
    for finding in checked.findings:
        if finding.level == "warning" and finding.kind in ("version", "corrected") and not finding.cell:
            click.echo(str(finding), err=True)
    if checked.verdict and not checked.verdict.startswith("PASS"):
        click.echo(f"The copy says: {checked.verdict}", err=True)
