"""For models whose every element is a whole simulation."""

from collections.abc import Callable
from typing import Any

import numpy as np

from satxl.catalogue.working import RefusalError


def one_by_one(model: Callable[..., Any], *arguments: Any) -> Any:
    """Call `model` with single values, once for each element. A refusal spoils only its own element."""
    arguments = tuple(each[()] if isinstance(each, np.ndarray) else each for each in arguments)
    count = max(len(each) if np.ndim(each) else 0 for each in arguments)
    if not count:
        return model(*arguments)
    results = []
    for place in range(count):
        try:
            results.append(model(*(each[place] if np.ndim(each) else each for each in arguments)))
        except RefusalError as error:
            raise RefusalError(str(error), np.arange(count) == place) from None
    return np.array(results)
