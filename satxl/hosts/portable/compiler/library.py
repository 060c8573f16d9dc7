"""The catalogue's functions as defined names."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from satxl.catalogue.definition import Function
from satxl.hosts.portable.compiler import arrays, built_ins, climate, schedules  # noqa: F401  (their stand-ins)
from satxl.hosts.portable.compiler.graph import COMPILATION, Compilation, Definition, UntraceableError
from satxl.hosts.portable.compiler.signatures import define_function

_DEEPEST_CALLS = 20_000  # of the interpreter, which takes dozens for each call in a model


class Library:
    """Compiles each function once, when it is first asked for."""

    def __init__(self) -> None:
        self._compilation = Compilation()
        self.obstacles: dict[str, UntraceableError] = {}

    def has(self, function: Function) -> bool:
        """Whether the function is portable."""
        if function.name not in self._compilation.definitions and function.name not in self.obstacles:
            try:
                with self.compiling():
                    define_function(function)
            except UntraceableError as error:
                self.obstacles[function.name] = error
        return function.name not in self.obstacles

    @contextmanager
    def compiling(self) -> Iterator[None]:
        """What is defined meanwhile joins the library."""
        token, depth = COMPILATION.set(self._compilation), sys.getrecursionlimit()
        sys.setrecursionlimit(max(depth, _DEEPEST_CALLS))
        try:
            yield
        finally:
            sys.setrecursionlimit(depth)
            COMPILATION.reset(token)

    def definitions(self, names: Iterable[str]) -> list[Definition]:
        """Those of these names, and of all that they call."""
        known, waiting, found = self._compilation.definitions, list(names), {}
        while waiting:
            if (name := waiting.pop()) in known and name not in found:
                found[name] = known[name]
                waiting += known[name].uses
        return [found[name] for name in sorted(found)]
