"""Find the catalogue's functions, by importing the modules that define them."""

import importlib
import pkgutil
from collections.abc import Iterator
from functools import cache

from satxl.catalogue.definition import REGISTRY, Function, Topic
from satxl.catalogue.errors import InputError
from satxl.catalogue.kinds import did_you_mean

_PHYSICS = ("propagation", "link", "orbit", "spacecraft")


def _modules() -> Iterator[str]:
    for name in _PHYSICS:
        package = importlib.import_module(f"satxl.{name}")
        yield from (module.name for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."))
    yield "satxl.catalogue.explain"


@cache
def functions() -> dict[str, Function]:
    """Every function by its name in a sheet, in the order of the reference."""
    for module in _modules():
        importlib.import_module(module)
    chapters = list(Topic)
    return dict(sorted(REGISTRY.items(), key=lambda item: (chapters.index(item[1].topic), item[0])))


def find(name: str) -> Function:
    """One function, in any letter case. It imports no more than it must."""
    wanted = name.strip().upper()
    if wanted not in REGISTRY:
        for module in _modules():
            importlib.import_module(module)
            if wanted in REGISTRY:
                break
        else:
            raise InputError(f"satxl has no function {name}.{did_you_mean(name, REGISTRY)}")
    return REGISTRY[wanted]
