"""The quick run makes every assertion; `--full` repeats the slow ones over every example."""

import pytest


def quick_for(quick, cases):
    """The cases as parameters. One that is not named in `quick`, by itself or by its file's stem, is `full`."""
    return [
        pytest.param(case, marks=[] if getattr(case, "stem", case) in quick else pytest.mark.full)
        for case in cases
    ]
