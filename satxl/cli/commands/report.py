import tempfile
from pathlib import Path

import click

from satxl.catalogue.errors import InputError
from satxl.cli.main import CHECKS_FAILED
from satxl.cli.workbook_files import EXISTING_FILE, output_option
from satxl.files.writing import same_file, write_output
from satxl.hosts.libreoffice import office
from satxl.template.input_file import FileRead, read_inputs
from satxl.template.inputs import Inputs
from satxl.workbook.report import customer_report, inputs_with_logo
from satxl.workbook.review.checking import check_file
from satxl.workbook.review.opening import is_input_file, open_template_workbook

# The report is worked out afresh from the inputs, and shows a failure as one.
_NO_BAR = ("verdict", "stale", "corrected")


@click.command("report")
@click.argument("source", metavar="IN", type=EXISTING_FILE)
@output_option("The .pdf to write, which takes LibreOffice; or an .xlsx of the same pages, as values.")
@click.option("--force", is_flag=True, help="Replace OUT if it is an .xlsx that exists.")
# For the ribbon, whose IN is a copy.
@click.option("--logo-folder", type=click.Path(path_type=Path), hidden=True)
def command(source: Path, output: Path, force: bool, logo_folder: Path | None) -> None:
    """Write the customer's report, from an input file or a workbook.

    IN is checked first. If its verdict cannot be trusted, nothing is written. A budget that does not pass
    is reported as such on every page, and gives exit code 1.
    """
    suffix = output.suffix.lower()
    if suffix not in (".pdf", ".xlsx"):
        raise InputError(f"{output} must end in .pdf or .xlsx.")
    if same_file(source, output):
        raise InputError(
            f"A report in place of {source} would lose its formulas. Give another name after -o."
        )
    if suffix == ".pdf" and not office.find_soffice():
        raise InputError(
            "A PDF takes LibreOffice, which was not found. Install it, or name it in SATXL_SOFFICE. "
            f"Or write {output.with_suffix('.xlsx')}, and print that from Excel."
        )
    inputs = _checked_inputs(source, output, logo_folder or source.parent)
    if suffix == ".xlsx" and output.exists() and not force:  # it may be the working copy
        raise InputError(f"{output} exists. Choose another name, or replace it with --force.")
    report = customer_report(inputs)
    write_output(output, _as_pdf(report.content) if suffix == ".pdf" else report.content)
    click.echo(f"Wrote {output}\n{report.verdict}")
    if not report.verdict.startswith("PASS"):
        raise SystemExit(CHECKS_FAILED)


def _checked_inputs(source: Path, output: Path, logo_folder: Path) -> Inputs:
    files: list[FileRead] = []
    if is_input_file(source):
        inputs = read_inputs(source, files.append)
    else:
        filled = open_template_workbook(source)
    if any(same_file(file.path, output) for file in files):
        raise InputError(f"{output} is one of the files to read. Give another name after -o.")
    checked = check_file(source)
    for finding in checked.findings:
        if finding.kind not in ("verdict", "stale", "no-value"):
            click.echo(str(finding), err=True)
    if any(finding.kind not in _NO_BAR for finding in checked.failures()):
        click.echo(f"Nothing was written. Mend {source} first.", err=True)
        raise SystemExit(CHECKS_FAILED)
    if is_input_file(source):
        return inputs
    inputs = inputs_with_logo(filled, logo_folder)
    if filled.version != inputs.template.version:
        click.echo(
            f"{source} is of another version of its template. The report has today's results.", err=True
        )
    return inputs


def _as_pdf(content: bytes) -> bytes:
    with tempfile.TemporaryDirectory(prefix="satxl-") as folder:
        (path := Path(folder, "report.xlsx")).write_bytes(content)
        return office.to_pdf(path)
