"""The process that calculates for the extension. It ends when LibreOffice closes its input."""

import json
import sys
import traceback
from typing import Any

from satxl.catalogue.errors import VALUE, CellError, InputError
from satxl.catalogue.library import find
from satxl.catalogue.sheet_call import call_from_sheet
from satxl.hosts.libreoffice.addin.client import READY


def answer(name: str, arguments: list[Any]) -> list[list[Any]]:
    """Rows of cells. No argument is an error: Calc passes those on without calling."""
    try:
        function = find(name)
    except InputError:
        return [[_encode(CellError("#NAME?"))]]
    try:
        value = call_from_sheet(function, arguments, encode=_encode).value
    except Exception:  # a fault in one model must not stop every other cell
        traceback.print_exc()
        value = _encode(VALUE)
    return value if isinstance(value, list) else [[value]]


def _encode(error: CellError) -> dict[str, str]:
    return {"error": error.text}


def serve() -> None:
    replies = sys.stdout.buffer
    sys.stdout = sys.stderr  # a stray print would be read as a reply
    replies.write(READY)
    replies.flush()
    for line in sys.stdin.buffer:
        replies.write(json.dumps(answer(*json.loads(line))).encode() + b"\n")
        replies.flush()


if __name__ == "__main__":
    serve()
