"""Write a graph as LAMBDA and LET, in as many defined names as Excel's limits ask for."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from satxl.catalogue.library import functions
from satxl.engine.compiled import HELPER_PREFIX
from satxl.files.limits import LONGEST_FORMULA
from satxl.hosts.portable.compiler.graph import COMPILATION, Definition, Node, free_variables, walk

_OWN = "\0"  # the name of the definition, until that is known
_LONGEST_PIECE, _LONGEST_LET = 3000, LONGEST_FORMULA - 2700  # the rest is room for the parameters
_LONGEST_IDLE = 400  # of a branch in a loop: some programs copy the whole body at each turn
_MOST_VARIABLES, _MOST_STACKED, _DEEPEST = 120, 40, 40
_NEWER = """LAMBDA LET ISOMITTED MAP REDUCE SCAN BYROW BYCOL SEQUENCE HSTACK VSTACK TOROW WRAPROWS TAKE DROP
CHOOSEROWS CHOOSECOLS UNIQUE SORTBY XMATCH TEXTSPLIT NORM.S.DIST NORM.S.INV BINOM.DIST NUMBERVALUE IFNA"""
_PREFIXES = dict.fromkeys(_NEWER.split(), "_xlfn.") | dict.fromkeys(("SORT", "FILTER"), "_xlfn._xlws.")
_RANKS = {"^": 5, "*": 4, "/": 4, "+": 3, "-": 3, "&": 2}
_ATOM, _NEGATION = 9, 3
# In A1, or in R1C1 with the letters of any language.
_LIKE_A_CELL = re.compile(r"[a-z]{1,3}\d+$|([a-z]|rc|zs|lc|fc|rk|wk|so|rs)(\d|$)", re.IGNORECASE)

Edge = tuple[Node, int]  # a branch or a lambda, and which of its arguments
Scope = tuple[Edge, ...]


class _Text(NamedTuple):
    text: str
    free: frozenset[str] = frozenset()
    rank: int = _ATOM
    depth: int = 0


def define(
    name: str, parameters: Sequence[Node], body: Node, comment: str, required: int | None = None
) -> str:
    """Enter a definition and give its name. A helper takes a free name, or that of its twin."""
    compilation, printer = COMPILATION.get(), _Printer(body)
    names = [printer.name_of(each) for each in parameters]
    declared = [
        each if required is None or place < required else each.replace("_xlpm.", "_xlop.")
        for place, each in enumerate(names)
    ]
    formulas = (_lambda(declared, printer.whole(body, ())).text, *printer.parts)
    if name.startswith(HELPER_PREFIX):
        if formulas in compilation.names_by_formula:
            return compilation.names_by_formula[formulas]
        taken = {each.upper() for each in compilation.definitions}
        name = compilation.names_by_formula[formulas] = _unused(name, taken)
    stem = HELPER_PREFIX + name.removeprefix(HELPER_PREFIX)
    part_names = [name, *(f"{stem}.part_{number}" for number in range(1, len(formulas)))]
    uses = frozenset(each.text for each in walk(body) if each.kind in ("helper", "name")) | {*part_names}
    for each, formula in zip(part_names, formulas, strict=True):
        assert len(formula.replace(_OWN, stem)) <= LONGEST_FORMULA, f"Excel would not open {each}."
        words = comment if each == name else ""
        compilation.definitions[each] = Definition(each, formula.replace(_OWN, stem), words, uses - {each})
    return name


def _unused(name: str, taken: set[str]) -> str:
    trials = (name if number == 1 else f"{name}_{number}" for number in range(1, len(taken) + 2))
    return next(each for each in trials if each.upper() not in taken)


def _call(name: str, arguments: Iterable[_Text]) -> _Text:
    texts = list(arguments)
    return _Text(
        f"{_PREFIXES.get(name, '')}{name}({','.join(each.text for each in texts)})",
        frozenset[str]().union(*(each.free for each in texts)),
        depth=1 + max((each.depth for each in texts), default=0),
    )


def _lambda(names: Sequence[str], body: _Text) -> _Text:
    return _call("LAMBDA", [*map(_Text, names), body])._replace(free=body.free - {*names})


def _bracketed(operand: _Text, least_rank: int) -> str:
    return operand.text if operand.rank >= least_rank else f"({operand.text})"


def _is_costly(node: Node) -> bool:
    return node.kind == "helper" or any(each.kind == "lambda" for each in node.arguments)


def _is_worth_keeping(node: Node) -> bool:
    """From one turn of a loop to the next."""
    return _is_costly(node) or node.kind == "literal" or node.text in ("SORT", "WRAPROWS", "FILTER", "MATCH")


class _Printer:
    """Each value is worked out once, in the narrowest branch that holds all its uses, and outside loops."""

    def __init__(self, body: Node) -> None:
        self.parts: list[str] = []
        self._names: dict[Node, str] = {}
        self._taken = {*functions(), "TRUE", "FALSE"}
        self._scopes: dict[Node, Scope] = {body: ()}
        self._needs: dict[Node, tuple[tuple[Node, int], ...]] = {body: ()}  # tests that all its uses pass
        self._uses = Counter([body])
        self._bound: dict[Scope, list[Node]] = defaultdict(list)
        order = walk(body)
        for each in reversed(order):
            self._place(each)
        self._is_bound: set[Node] = set()
        for each in order:
            self._bind(each)

    def _place(self, node: Node) -> None:
        scope, free = self._scopes[node], free_variables(node)
        loops = [place for place, (owner, _) in enumerate(scope) if owner.kind == "lambda"]
        while loops and _is_worth_keeping(node) and free.isdisjoint(scope[loops[-1]][0].arguments[1:]):
            scope = self._scopes[node] = scope[: loops.pop()]
            self._uses[node] += 1
        for place, argument in enumerate(node.arguments):
            is_lazy = node.kind == "lambda" or (place > 0 and node.kind in ("if", "choose"))
            its_scope = (*scope, (node, place)) if is_lazy else scope
            needs = self._needs[node]
            if is_lazy and node.kind == "if":
                needs = (*needs, (node.arguments[0], place))
            if argument in self._scopes:
                pairs = zip(its_scope, self._scopes[argument], strict=False)
                shared = next((at for at, (one, other) in enumerate(pairs) if one != other), None)
                its_scope = min(its_scope, self._scopes[argument], key=len)[:shared]
                needs = tuple(each for each in needs if each in self._needs[argument])
            self._scopes[argument], self._needs[argument] = its_scope, needs
            self._uses[argument] += 1

    def _guards(self, node: Node) -> list[tuple[Node, int]]:
        """For a costly value that several branches share: the tests without which none is taken."""
        if not _is_costly(node):
            return []
        scope = self._scopes[node]
        passed = {(owner.arguments[0], place) for owner, place in scope}
        return [
            (test, place)
            for test, place in dict.fromkeys(self._needs[node])
            if (test, place) not in passed
            and self._uses[test] > 1
            and self._scopes[test] == scope[: len(self._scopes[test])]
        ]

    def _bind(self, node: Node) -> None:
        is_short = node.kind in ("variable", "name", "lambda") or (
            node.kind == "literal" and len(node.text) < 25
        )
        if node in self._is_bound or is_short:
            return
        if self._uses[node] > 1 or (node.name and node.kind != "literal"):
            for test, _ in self._guards(node):
                for each in walk(test):
                    self._bind(each)
            self._is_bound.add(node)
            self._bound[self._scopes[node]].append(node)

    def name_of(self, node: Node) -> str:
        if node not in self._names:
            name = re.sub(r"[^\w]", "_", node.name, flags=re.ASCII).lstrip("_") or "term"
            name = _unused("_" * bool(_LIKE_A_CELL.match(name)) + name, self._taken)
            self._taken.add(name.upper())
            self._names[node] = f"_xlpm.{name}"
        return self._names[node]

    def whole(self, result: Node, scope: Scope) -> _Text:
        """The result, after the variables of its scope."""
        nodes = self._bound[scope]
        is_last = bool(nodes) and nodes[-1] is result and not self._guards(result)
        pairs = [(self.name_of(each), self._guarded(each)) for each in nodes[: len(nodes) - is_last]]
        text = self._written(result) if is_last else self._used(result)
        while pairs:
            count, length = 0, len(text.text)
            for name, value in reversed(pairs[-_MOST_VARIABLES:]):
                length += len(name) + len(value.text) + 2
                if length > _LONGEST_LET and count:
                    break
                count += 1
            pairs, own = pairs[:-count], pairs[-count:]
            text = _call("LET", [*(each for name, value in own for each in (_Text(name), value)), text])
            text = text._replace(free=text.free - {name for name, _ in own})
            text = self._apart(text) if pairs else text
        return text

    def _guarded(self, node: Node) -> _Text:
        text = self._written(node)
        for test, place in reversed(self._guards(node)):
            text = _call(
                "IF", [self._used(test), *((text, _Text("0")) if place == 1 else (_Text("0"), text))]
            )
        return text

    def _used(self, node: Node) -> _Text:
        if node.kind == "variable" or node in self._is_bound:
            return _Text(self.name_of(node), frozenset([self.name_of(node)]))
        return self._written(node)

    def _written(self, node: Node) -> _Text:
        if node.kind in ("literal", "name"):
            return _Text(node.text, rank=_NEGATION if node.text.startswith("-") else _ATOM)
        scope = self._scopes[node]
        if node.kind == "lambda":
            names = [self.name_of(each) for each in node.arguments[1:]]
            body = self.whole(node.arguments[0], (*scope, (node, 0)))
            return _lambda(names, self._apart(body) if len(body.text) > _LONGEST_PIECE else body)
        texts = [
            self._branch(each, (*scope, (node, place)))
            if place and node.kind in ("if", "choose")
            else self._used(each)
            for place, each in enumerate(node.arguments)
        ]
        whole_only = [each.kind == "lambda" for each in node.arguments]
        for place in sorted(range(len(texts)), key=lambda at: -len(texts[at].text)):
            is_long = sum(len(each.text) for each in texts) > _LONGEST_PIECE and len(texts[place].text) > 200
            if (is_long or texts[place].depth > _DEEPEST) and not whole_only[place]:
                texts[place] = self._apart(texts[place])
        if node.text == "HSTACK" and sum(len(each.text) for each in texts) > _LONGEST_PIECE:
            rows = (texts[start : start + _MOST_STACKED] for start in range(0, len(texts), _MOST_STACKED))
            texts = [self._apart(_call("HSTACK", row)) for row in rows]
        if node.kind != "operator":
            return _call(node.text, texts)
        joined, rank = _call("", texts), _RANKS.get(node.text, 1)
        if len(texts) == 1:
            return joined._replace(text=f"-{_bracketed(texts[0], _ATOM)}", rank=_NEGATION)
        left, right = _bracketed(texts[0], rank + (rank in (1, 5))), _bracketed(texts[1], rank + 1)
        return joined._replace(text=left + node.text + right, rank=rank, depth=joined.depth - 1)

    def _branch(self, node: Node, scope: Scope) -> _Text:
        text = self.whole(node, scope)
        is_turn = len(scope) > 1 and scope[-2][0].text == "turn"
        return self._apart(text) if is_turn and len(text.text) > _LONGEST_IDLE else text

    def _apart(self, text: _Text) -> _Text:
        """The same, from a definition of its own."""
        names = sorted(text.free)
        call = _call(f"{_OWN}.part_{len(self.parts) + 1}", (_Text(each, frozenset([each])) for each in names))
        if len(call.text) >= len(text.text):
            return text
        self.parts.append(_lambda(names, text).text)
        return call
