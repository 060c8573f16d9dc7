"""A Python function as the interpreter needs it: its syntax, and the names that it can see."""

import ast
import builtins
import inspect
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

from satxl.hosts.portable.compiler.graph import UntraceableError
from satxl.hosts.portable.compiler.structures import Traced

Syntax = ast.FunctionDef | ast.Lambda


class Closure(Traced):
    """`seen` has the variables of the functions round it, as far as it uses them."""

    def __init__(self, code: "Code", seen: dict[str, Any], defaults: dict[str, Any]) -> None:
        self.code, self.seen, self.defaults = code, seen, defaults


class Code:
    def __init__(self, syntax: Syntax, module: Mapping[str, Any], name: str) -> None:
        self.syntax, self.module, self.name = syntax, module, name
        inner = list(ast.walk(syntax))
        self.names = list(dict.fromkeys(each.id for each in inner if isinstance(each, ast.Name)))
        self.is_generator = any(isinstance(each, ast.Yield) for each in inner)
        self.changes_objects = any(
            isinstance(each, ast.Attribute) and isinstance(each.ctx, ast.Store) for each in inner
        )

    def global_value(self, name: str) -> Any:
        if name in self.module:
            return self.module[name]
        if not hasattr(builtins, name):
            raise UntraceableError(f"{name} has no value here.")
        return getattr(builtins, name)

    def bound(
        self, defaults: dict[str, Any], arguments: list[Any], keywords: dict[str, Any]
    ) -> dict[str, Any]:
        declared = self.syntax.args
        names = [each.arg for each in declared.args]
        given = defaults | dict(zip(names, arguments, strict=False)) | keywords
        found = {name: given[name] for name in (*names, *(each.arg for each in declared.kwonlyargs))}
        rest = arguments[len(names) :]
        if declared.vararg:
            found[declared.vararg.arg] = (
                rest[0].items if rest and isinstance(rest[0], Spread) else tuple(rest)
            )
        return found


class Spread(Traced):
    """`*items`, of a list whose length only the sheet knows."""

    def __init__(self, items: Any) -> None:
        self.items = items


def closure_of(function: FunctionType) -> Closure:
    code = _code(function.__code__, function.__module__, function.__qualname__)
    cells = zip(function.__code__.co_freevars, function.__closure__ or (), strict=True)
    declared = inspect.signature(function).parameters.values()
    defaults = {each.name: each.default for each in declared if each.default is not each.empty}
    return Closure(code, {name: cell.cell_contents for name, cell in cells}, defaults)


@cache
def _code(code: CodeType, module: str, name: str) -> Code:
    candidates = _functions(code.co_filename)[code.co_firstlineno]
    if len(candidates) > 1:  # lambdas that share a line: the innermost that holds all of its instructions
        spans = [(line, column) for line, _, column, end in code.co_positions() if end and line and column]
        candidates = [each for each in candidates if (each.lineno, each.col_offset) <= min(spans)][-1:]
    owner = name.replace(".<locals>", "").replace("<lambda>", "inner")
    stem = owner if owner.lstrip("_")[0].isupper() else f"{module.rpartition('.')[2]}.{owner}"
    return Code(candidates[0], vars(inspect.getmodule(code)), stem.replace("._", ".").lstrip("_"))


@cache
def nested_code(syntax: Syntax, outer: Code) -> Code:
    return Code(syntax, outer.module, f"{outer.name}.{getattr(syntax, 'name', 'inner')}")


@cache
def _functions(path: str) -> dict[int, list[Syntax]]:
    """By their first lines, decorators included."""
    found: dict[int, list[Syntax]] = {}
    tree = ast.parse(Path(path).read_bytes())
    for each in ast.walk(tree):
        if isinstance(each, Syntax):
            lines = [each.lineno, *(mark.lineno for mark in getattr(each, "decorator_list", ()))]
            found.setdefault(min(lines), []).append(each)
    return {line: sorted(own, key=lambda each: each.col_offset) for line, own in found.items()}
