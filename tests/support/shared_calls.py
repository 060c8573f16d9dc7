"""The tests of templates and workbooks make the same calls in one workbook after another."""

import os
from contextlib import contextmanager
from unittest import mock

import numpy as np

from satxl.catalogue.errors import CellError
from satxl.engine.satxl_calls import SatxlCalls

_MOST_CELLS = 2000  # of an argument or a result
_MOST_CALLS = 50_000
_results = {}


@contextmanager
def calls_shared():
    """A call that gave no error gives the same in any workbook of this process, without being made again."""
    call = SatxlCalls.call

    def shared(self, function, arguments):
        if any(getattr(each, "size", 1) > _MOST_CELLS for each in arguments):
            return call(self, function, arguments)
        key = (os.environ["SATXL_DATA_DIR"], function.name, *map(_exactly, arguments))
        if key in _results:
            return _results[key]
        result = call(self, function, arguments)
        cells = _cells(result[0])
        # An error may go away, as when an edition is installed.
        if len(cells) <= _MOST_CELLS and not any(isinstance(cell, CellError) for cell in cells):
            if len(_results) >= _MOST_CALLS:
                _results.clear()
            _results[key] = result
        return result

    with mock.patch.object(SatxlCalls, "call", shared):
        yield


def _cells(value):
    return value.ravel().tolist() if isinstance(value, np.ndarray) else [value]


def _exactly(argument):
    """With its types, because True equals 1.0 in Python."""
    cells = _cells(argument)
    return getattr(argument, "shape", None), *cells, *map(type, cells)
