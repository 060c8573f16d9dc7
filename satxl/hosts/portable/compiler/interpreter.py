"""The statements of a Python function, run on symbols."""

import ast
import functools
import importlib
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from satxl.hosts.portable.compiler import flow, loops
from satxl.hosts.portable.compiler.calls import error_text
from satxl.hosts.portable.compiler.expressions import Expressions
from satxl.hosts.portable.compiler.flow import DEAD, TRACE, DeadEndError
from satxl.hosts.portable.compiler.graph import UntraceableError
from satxl.hosts.portable.compiler.operations import as_list, guarded_items, is_dynamic, named
from satxl.hosts.portable.compiler.source import Code
from satxl.hosts.portable.compiler.structures import is_known
from satxl.hosts.portable.compiler.symbols import Cases, Opaque, Symbol

_MOST_TURNS = 100  # of a `while`, after which the function gives #NUM!
_LONGEST_UNROLLED = 8
_Variables = dict[str, Any]


class _Exit(NamedTuple):
    kind: str  # return, break or continue
    path: flow.Path
    value: Any  # what is returned, or else the variables


class Frame(Expressions):
    """One call. A statement after which nothing more can run raises DeadEndError."""

    def __init__(self, code: Code, variables: _Variables) -> None:
        super().__init__(code, variables)
        self._exits: list[_Exit] = []
        self._yielded: list[tuple[Any, Any]] = []
        self._depth = len(TRACE.get().path)

    def result(self) -> Any:
        body = self.code.syntax.body
        if isinstance(body, ast.expr):
            return self.value(body)
        with flow.assuming(True, True):
            try:
                self._run([*body, ast.Return(None)])
            except DeadEndError:
                if not self._exits:
                    raise
        if self.code.is_generator:
            return as_list(self._yielded)
        return flow.decided([(each.path[self._depth :], each.value) for each in self._exits])

    def _run(self, statements: Iterable[ast.stmt]) -> None:
        for syntax in statements:
            method = getattr(self, f"_do_{type(syntax).__name__}", None)
            try:
                if method is None:
                    raise UntraceableError(f"It has a statement of the kind {type(syntax).__name__}.")
                method(syntax)
            except UntraceableError as error:
                error.add_note(f"in {self.code.name}, line {getattr(syntax, 'lineno', 0)}")
                raise

    def _leave(self, kind: str, value: Any) -> None:
        self._exits.append(_Exit(kind, TRACE.get().path, value))
        raise DeadEndError

    def _do_Return(self, syntax: ast.Return) -> None:
        self._leave("return", syntax.value and self.value(syntax.value))

    def _do_Break(self, syntax: ast.Break) -> None:
        self._leave("break", self.variables)

    def _do_Continue(self, syntax: ast.Continue) -> None:
        self._leave("continue", self.variables)

    def _do_Raise(self, syntax: ast.Raise) -> None:
        assert isinstance(syntax.exc, ast.Call)
        flow.fail(True, error_text(self.value(syntax.exc.func)))

    def _do_Expr(self, syntax: ast.Expr) -> None:
        if isinstance(syntax.value, ast.Yield) and syntax.value.value:
            self._yielded.append(
                (flow.all_of(TRACE.get().path[self._depth :]), self.value(syntax.value.value))
            )
        else:
            self.value(syntax.value)

    def _do_Assign(self, syntax: ast.Assign) -> None:
        value = self.value(syntax.value)
        for target in syntax.targets:
            self.assign(target, value)

    def _do_AnnAssign(self, syntax: ast.AnnAssign) -> None:
        if syntax.value:
            self.assign(syntax.target, self.value(syntax.value))

    def _do_AugAssign(self, syntax: ast.AugAssign) -> None:
        self.assign(syntax.target, self.value(ast.BinOp(syntax.target, syntax.op, syntax.value)))

    def _do_FunctionDef(self, syntax: ast.FunctionDef) -> None:
        self.variables[syntax.name] = self.closure(syntax)

    def _do_ImportFrom(self, syntax: ast.ImportFrom) -> None:
        module = importlib.import_module(syntax.module or "")
        self.variables |= {each.asname or each.name: getattr(module, each.name) for each in syntax.names}

    def _do_Assert(self, syntax: ast.Assert) -> None:
        """It is there for the type checker."""

    def _do_With(self, syntax: ast.With) -> None:
        """The models use it to silence steps, cautions and numpy's warnings."""
        self._run(syntax.body)

    def _do_Try(self, syntax: ast.Try) -> None:
        if not all(isinstance(each.body[0], ast.Raise) for each in syntax.handlers):
            raise UntraceableError("It goes on after an exception.")
        self._run(syntax.body)  # the handlers only word the error anew

    def _do_If(self, syntax: ast.If) -> None:
        self._fork(self.value(syntax.test), lambda: self._run(syntax.body), lambda: self._run(syntax.orelse))

    def _fork(
        self, condition: Any, then: Callable[[], None], otherwise: Callable[[], None] = lambda: None
    ) -> None:
        test = flow.truth(condition)
        if isinstance(test, bool):
            return then() if test else otherwise()
        trace, before, exits, sides = TRACE.get(), self.variables, len(self._exits), []
        for outcome, work in ((True, then), (False, otherwise)):
            self.variables = dict(before)
            with flow.assuming(test, outcome):
                try:
                    work()
                    sides.append((self.variables, trace.path, trace.facts))
                except DeadEndError:
                    pass
        if not sides:
            raise DeadEndError
        if len(sides) == 1:
            # After a raise the error overrides every value, so the test need not be made again.
            self.variables, path, trace.facts = sides[0]
            trace.path = path if len(self._exits) > exits else trace.path
            return None
        depth = len(trace.path)
        self.variables = _merged([(path[depth : depth + 1], own, facts) for own, path, facts in sides], test)
        flow.assume(
            flow.truth(flow.merge(test, *(flow.all_of(path[depth + 1 :]) for _, path, _ in sides))), True
        )
        return None

    def _rejoined(self, kind: str, work: Callable[[], None]) -> None:
        """Go on from the end of the work, and from each `break` or `continue` in it."""
        trace, first = TRACE.get(), len(self._exits)
        depth = len(trace.path)
        with flow.assuming(True, True):
            try:
                work()
                self._leave(kind, self.variables)
            except DeadEndError:
                exits = self._exits[first:]
        self._exits[first:] = [each for each in exits if each.kind != kind]
        own = [(each.path[depth:], each.value, trace.facts) for each in exits if each.kind == kind]
        if not own:
            raise DeadEndError
        self.variables = _merged(own)
        flow.assume(
            flow.truth(flow.decided([(each.path[depth:], each.kind == kind) for each in exits])), True
        )

    def _do_For(self, syntax: ast.For) -> None:
        self._go_through(syntax, self.value(syntax.iter))

    def _go_through(self, syntax: ast.For, items: Any) -> None:
        if isinstance(items, Cases):
            first = Cases(items.place, tuple(each is items.options[0] for each in items.options))
            again = lambda: self._go_through(syntax, flow.narrowed(items))  # noqa: E731
            return self._fork(first, lambda: self._go_through(syntax, items.options[0]), again)

        def turn(item: Any) -> None:
            self.assign(syntax.target, item)
            self._rejoined("continue", lambda: self._run(syntax.body))

        leaves = any(isinstance(each, ast.Return | ast.Yield) for each in ast.walk(syntax))
        if is_dynamic(items) or (is_known(items) and len(items) > _LONGEST_UNROLLED and not leaves):
            listed = loops.as_listed(items)
            self._roll(
                syntax, listed.count, lambda at: self._fork(listed.keeps(at), lambda: turn(listed.at(at)))
            )
            return None

        def turns() -> None:
            for test, item in guarded_items(items):
                self._fork(test, functools.partial(turn, item))

        return self._rejoined("break", turns)

    def _do_While(self, syntax: ast.While) -> None:
        def turn(_: Symbol) -> None:
            body = functools.partial(self._rejoined, "continue", lambda: self._run(syntax.body))
            self._fork(self.value(syntax.test), body, lambda: self._leave("break", self.variables))

        flow.fail(~self._roll(syntax, _MOST_TURNS, turn), "#NUM!")

    def _roll(self, syntax: ast.For | ast.While, count: Any, turn: Callable[[Symbol], None]) -> Symbol:
        """Compile the body once, as REDUCE. Gives whether it ended by a `break`."""
        before = self.variables
        targets = (each for each in ast.walk(syntax) if isinstance(getattr(each, "ctx", None), ast.Store))
        stored = (each.value if isinstance(each, ast.Subscript) else each for each in targets)
        names = [name for name in dict.fromkeys(getattr(each, "id", "") for each in stored) if name in before]
        own = {
            each.id for each in ast.walk(getattr(syntax, "target", ast.Pass())) if isinstance(each, ast.Name)
        }
        names = [name for name in names if name not in own]

        def step(place: Symbol, state: list[Symbol]) -> list[Any]:
            first = len(self._exits)
            self.variables = before | {
                name: named(each, name) for name, each in zip(names, state[1:], strict=True)
            }
            try:
                turn(place)
                self._leave("continue", self.variables)
            except DeadEndError:
                exits, self._exits[first:] = self._exits[first:], []
            if any(each.kind == "return" for each in exits):
                raise UntraceableError("It returns from inside a long loop.")
            states = [(each.path, (each.kind == "break", *map(each.value.get, names))) for each in exits]
            return [flow.decided([(path, own[at]) for path, own in states]) for at in range(len(state))]

        is_broken, *last = loops.folded(count, [False, *map(before.get, names)], step)
        self.variables = before | {name: named(each, name) for name, each in zip(names, last, strict=True)}
        return is_broken


def _merged(sides: list[tuple[flow.Path, _Variables, Any]], test: flow.Test | None = None) -> _Variables:
    """The variables after branches have come together."""
    trace, merged = TRACE.get(), {}
    for name in dict.fromkeys(name for _, own, _ in sides for name in own):
        values = [own.get(name, DEAD) for _, own, _ in sides]
        if all(value is values[0] for value in values):
            merged[name] = values[0]
            continue
        before, outcomes = trace.facts, []
        for (path, _, trace.facts), value in zip(sides, values, strict=True):
            outcomes.append((path, flow.narrowed(value)))
        trace.facts = before
        try:
            value = (
                flow.decided(outcomes) if test is None else flow.merge(test, *(each for _, each in outcomes))
            )
        except UntraceableError:
            value = Opaque()
        merged[name] = named(value, name)
    return merged
