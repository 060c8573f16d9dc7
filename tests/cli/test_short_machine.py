"""A full disk or no memory gives one line and exit code 2, and the earlier output survives."""

import errno

import pytest
from lxml import etree

from support.hand_edits import input_file, run


def while_tidying_up():
    error = ValueError("I/O operation on closed file.")
    error.__context__ = MemoryError()
    return error


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (MemoryError(), "not enough memory"),
        (while_tidying_up(), "not enough memory"),
        (OSError(errno.ENOSPC, "No space left on device"), "disk is full"),
        (etree.SerialisationError("IO_EFBIG"), "disk is full"),
    ],
    ids=repr,
)
def test_a_shortage_is_no_failed_budget(tmp_path, monkeypatch, error, words):
    def fail(*_):
        raise error

    monkeypatch.setattr("openpyxl.worksheet._writer.WorksheetWriter.write_rows", fail)
    monkeypatch.setattr("sys.unraisablehook", None)  # so that it is put back
    (output := tmp_path / "offer.xlsx").write_bytes(b"earlier")
    result = run("build", input_file(tmp_path / "offer.toml"), "-o", output)
    assert (result.exit_code, output.read_bytes()) == (2, b"earlier")
    (line,) = result.stderr.splitlines()
    assert words in line
