from pathlib import Path

import click

from satxl.catalogue.errors import InputError
from satxl.cli.main import CHECKS_FAILED
from satxl.cli.workbook_files import EXISTING_FILE, counted, echo_problems, opened, output_option
from satxl.engine import LiveWorkbook
from satxl.files.writing import write_output
from satxl.template.probes import design_cautions


@click.command("calc")
@click.argument("source", metavar="IN", type=EXISTING_FILE)
@output_option("The file to write. Name IN itself to calculate in place.")
def command(source: Path, output: Path) -> None:
    """Recalculate a workbook without Excel.

    OUT keeps the live formulas and carries their values. It is written even when error cells or
    formulas that could not be calculated remain; those are listed, and the exit code is 1.
    """
    with opened(source) as content:
        workbook = LiveWorkbook(content)
    if output.suffix.lower() != workbook.suffix:
        advice = " For a copy with no macros, use satxl freeze." if workbook.suffix == ".xlsm" else ""
        raise InputError(f"{output} must end in {workbook.suffix}, or Excel will not open it.{advice}")
    write_output(output, workbook.content())
    report = workbook.report()
    echo_problems(report, design_cautions(workbook, report))
    counts = [counted(report.formulas, "formula")]
    counts += [counted(len(report.stale), "changed value")] * bool(report.stale)
    counts += [counted(len(report.errors), "error")] * bool(report.errors)
    counts += [f"{len(report.unevaluated):,} not calculated"] * bool(report.unevaluated)
    click.echo(f"Wrote {output}: {', '.join(counts)}.")
    if not report.ok:
        raise SystemExit(CHECKS_FAILED)
