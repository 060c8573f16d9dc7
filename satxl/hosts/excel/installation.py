"""Put the add-in where Excel loads it, and take it away. Both stay within the user's own folders."""

from contextlib import suppress
from pathlib import Path

from satxl.catalogue.errors import InputError
from satxl.files.writing import write_output
from satxl.hosts.excel import add_in, interpreter, settings


def install() -> Path:
    """Returns the add-in's path."""
    if not settings.on_windows():
        raise InputError(
            "Excel can call Python functions on Windows only. "
            "For live functions on this system, use LibreOffice Calc: satxl install --libreoffice"
        )
    chosen = interpreter.current()
    # The add-in goes first: a running Excel holds it, and then the earlier installation stays whole.
    _write_if_changed(settings.add_in_path(), add_in.build())
    _write_if_changed(settings.settings_path(), chosen.content())
    return settings.add_in_path()


def uninstall() -> list[Path]:
    """Returns the files that were there to remove."""
    ours = (settings.add_in_path(), settings.settings_path(), settings.log_path())
    present = [path for path in ours if path.exists()]
    for path in present:
        try:
            path.unlink()
        except PermissionError as error:
            raise InputError(f"Cannot remove {path}: {error.strerror}. Close Excel and try again.") from error
    with suppress(OSError):  # it holds something else
        settings.folder().rmdir()
    return present


def _write_if_changed(path: Path, content: bytes) -> None:
    if not path.is_file() or path.read_bytes() != content:
        write_output(path, content)
