"""The ribbon runs its commands apart, so that a workbook that defeats one cannot stop the functions."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from satxl.catalogue.errors import InputError

# As in SatxlAsking.bas.
REFUSAL_MARK, RECORD_MARK, FIELD_MARK = "\x1b", "\x1e", "\x1f"

copies: dict[str, Path] = {}  # each in a folder of its own, which is ours to delete


def copy_path(workbook_name: str) -> str:
    """Where Excel is to save the copy that a command reads. A workbook never saved has no suffix."""
    name = Path(workbook_name)
    copy = Path(tempfile.mkdtemp(prefix="satxl-"), name.name if name.suffix else f"{name.name}.xlsx")
    copies[str(copy)] = copy
    return str(copy)


def discard(copy: str) -> str:
    """Delete a copy, and all that was made beside it."""
    if path := copies.pop(copy, None):
        shutil.rmtree(path.parent, ignore_errors=True)
    return ""


def run(*arguments: str, folder: Path | None = None) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [sys.executable, "-P", "-m", "satxl", *arguments],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        cwd=folder,
        env=os.environ | {"PYTHONIOENCODING": "utf-8"},
    )


def written(*arguments: str, folder: Path) -> tuple[str, str]:
    """Run a command that writes a file. Gives its verdict, if it has one, and its warnings."""
    finished = run(*arguments, folder=folder)
    warnings = finished.stderr.strip()
    if finished.returncode not in (0, 1) or not finished.stdout.startswith("Wrote "):
        before, _, reason = f"\n{warnings}".partition("\nError: ")  # the reason is to come first
        raise InputError(f"{reason}\n\n{before.strip()}".strip() or "satxl stopped early.")
    return finished.stdout.partition("\n")[2].strip(), warnings


def logo_option(workbook_folder: str) -> list[str]:
    """A logo is named relative to the real workbook, which has no folder until it is saved."""
    return [f"--logo-folder={workbook_folder}"] if workbook_folder else []
