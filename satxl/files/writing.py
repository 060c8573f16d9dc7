"""Write files so that a kill or a full disk leaves the earlier one whole."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from satxl._atomic import replacing
from satxl.catalogue.errors import InputError


def write_output(path: Path, content: bytes) -> None:
    """Write a file that the user asked for, making its folder. A failure says what to do."""
    with writing_output(path) as file:
        file.write(content)


@contextmanager
def writing_output(path: Path) -> Iterator[BinaryIO]:
    """As `write_output`, for content that comes piece by piece."""
    if path.exists() and not path.is_file():
        raise InputError(f"Cannot write {path}: it is a folder or a device. Give a file name.")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            yield file
    except OSError as error:
        advice = ""
        if isinstance(error, PermissionError):
            advice = " If it is open in Excel, close it and try again."
        elif error.errno == errno.ENOSPC:
            advice = " Free some space and try again."
        kept = " The earlier file is unchanged." if path.exists() else ""
        raise InputError(f"Cannot write {path}: {error.strerror or error}.{advice}{kept}") from error


def same_file(first: Path, second: Path) -> bool:
    """Whether writing one would overwrite the other, links included."""
    return first.exists() and second.exists() and first.samefile(second)
