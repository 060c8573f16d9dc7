from collections import Counter
from collections.abc import Generator
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from satxl.catalogue.errors import InputError
from satxl.cli.main import CHECKS_FAILED
from satxl.cli.table_options import table_options
from satxl.files.writing import writing_output

if TYPE_CHECKING:
    from satxl.workbook.batch.job import Job

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_MOST_LINES = 100


@click.command("batch")
@click.argument("inputs", metavar="INPUTS.toml", type=_FILE)
@click.argument("rows", metavar="ROWS", type=_FILE)
@click.option(
    "-o", "--output", metavar="OUT", required=True, type=click.Path(path_type=Path), help="A .csv or .xlsx."
)
@click.option(
    "--workbooks",
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="Also write each row's workbook into this folder.",
)
@click.option(
    "-j", "--jobs", type=click.IntRange(1), metavar="N", help="Processes. Default: one for each core."
)
@click.option("--strict", is_flag=True, help="Exit with 1 also when a row's link fails.")
@table_options
def command(
    inputs: Path,
    rows: Path,
    output: Path,
    workbooks: Path | None,
    jobs: int | None,
    strict: bool,
    **table: Any,
) -> None:
    """Run a template once for each row of a CSV or xlsx table.

    A column overrides the input that its heading names. A bad row is reported, the others are
    written, and the exit code is 1. A link that fails is a result, not a bad row.
    """
    from satxl.workbook.batch.job import Job
    from satxl.workbook.batch.worker import BAD_ROW

    suffix = output.suffix.lower()
    if suffix not in (".csv", ".xlsx"):
        raise InputError(f"{output} must end in .csv or .xlsx.")
    job = Job(inputs, rows, workbooks, table)
    job.require_apart(output)
    for note in job.notes():
        click.echo(note, err=True)
    tally = Counter[str]()
    with writing_output(output) as file, closing(_lines(job, jobs, tally)) as lines:
        (job.results.write_csv if suffix == ".csv" else job.results.write_xlsx)(file, lines)
    if tally[BAD_ROW] > _MOST_LINES:
        click.echo(f"... and {tally[BAD_ROW] - _MOST_LINES:,} more bad rows, which {output} lists.", err=True)
    summary = f"{tally['pass']:,} passed, {tally['fail']:,} failed, {tally[BAD_ROW]:,} bad"
    summary += f"; {tally['caution']:,} with a caution" if tally["caution"] else ""
    click.echo(f"Wrote {output}: {summary}." + (f" The workbooks are in {workbooks}." if workbooks else ""))
    if tally[BAD_ROW] or (strict and tally["fail"]):
        raise SystemExit(CHECKS_FAILED)


def _lines(job: "Job", jobs: int | None, tally: Counter[str]) -> Generator[list[Any], None, None]:
    """The lines of the results table, with progress and bad rows shown on the way."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    from satxl.cli.check_output import printable
    from satxl.workbook.batch.worker import BAD_ROW

    console = Console(stderr=True, markup=False, highlight=False, emoji=False, soft_wrap=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as progress:
        bar = progress.add_task("Rows", total=job.results.rows)
        for row, outcome, cells in job.run(jobs):
            tally.update([outcome.status, *["caution"] * bool(outcome.cautions)])
            if outcome.status == BAD_ROW and tally[BAD_ROW] <= _MOST_LINES:
                console.print(printable(f"{job.table.where(row)}: {outcome.message}"))
            progress.advance(bar)
            yield cells
