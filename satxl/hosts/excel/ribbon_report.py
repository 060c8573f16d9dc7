"""The Python side of the buttons that make something to send: the report, and the portable copy."""

from pathlib import Path

from satxl.catalogue.errors import InputError
from satxl.files.writing import same_file, write_output
from satxl.hosts.excel.ribbon_commands import FIELD_MARK, copies, logo_option, written


def pages(copy_path: str, workbook_folder: str) -> str:
    """The pages' workbook, where Excel is to print it, "pass" or "fail", and what to tell the user."""
    copy = copies[copy_path]
    made = _beside(copy, ".xlsx")
    arguments = ("report", "-o", made.name, *logo_option(workbook_folder), "--", copy.name)
    try:
        verdict, warnings = written(*arguments, folder=copy.parent)
    except InputError as error:
        raise InputError(f"No report was written.\n\n{error}") from None
    passes = verdict.startswith("PASS")
    parts = ("" if passes else "THE BUDGET DOES NOT PASS, and the report says so.", verdict, warnings)
    told = "\n\n".join(filter(None, parts))
    return FIELD_MARK.join([str(made), str(_beside(copy, ".pdf")), "pass" if passes else "fail", told])


def deliver(copy_path: str, chosen: str) -> str:
    """Excel prints beside the copy, so that a failure leaves an earlier PDF whole."""
    printed = _beside(copies[copy_path], ".pdf")
    if not (printed.is_file() and printed.stat().st_size):
        raise InputError("Excel made no PDF, so no report was written.")
    write_output(Path(chosen), printed.read_bytes())
    return f"Wrote {chosen}"


def portable(copy_path: str, chosen: str, own_path: str) -> str:
    """Whether all is well, as "pass" or "fail", and what to tell the user."""
    copy = copies[copy_path]
    if same_file(Path(chosen), Path(own_path)):
        raise InputError("The copy would replace the workbook itself. Give it another name.")
    made = _beside(copy, ".xlsx")
    try:
        summary, warnings = written("portable", "-o", made.name, "--", copy.name, folder=copy.parent)
    except InputError as error:
        raise InputError(f"No copy was written.\n\n{error}") from None
    write_output(Path(chosen), made.read_bytes())
    told = "\n\n".join(filter(None, (f"Wrote {chosen}", summary, warnings)))
    return FIELD_MARK.join(["fail" if warnings else "pass", told])


def _beside(copy: Path, suffix: str) -> Path:
    """Named after its random folder, as Excel opens no two workbooks of one name."""
    return copy.with_name(f"{copy.parent.name}{suffix}")
