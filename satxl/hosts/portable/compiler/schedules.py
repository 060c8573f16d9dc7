"""The helpers with which the models share out their work. They hold no physics, and a sheet needs none."""

import bisect
import functools
from typing import Any

import numpy as np

from satxl.catalogue import anywhere, step
from satxl.hosts.portable.compiler import flow, loops, recipes, shapes
from satxl.hosts.portable.compiler.arguments import parsed
from satxl.hosts.portable.compiler.calls import call, compiled, stands_in_for
from satxl.hosts.portable.compiler.graph import Node
from satxl.hosts.portable.compiler.symbols import TEXT, Symbol, excel, lift
from satxl.link.carriers.modcods import ModcodName
from satxl.link.footprints import contours, levels
from satxl.link.solvers import site_hops
from satxl.link.solvers.carriers import figures
from satxl.link.transponder import hpa_sizes, twta
from satxl.numerics.elementwise import one_by_one
from satxl.propagation import cloud
from satxl.propagation.gas import attenuation, specific
from satxl.propagation.rain import rate_distribution

stands_in_for(step, always=True)(lambda name, value, *_: value)
stands_in_for(anywhere)(flow.anywhere)
stands_in_for(bisect.bisect_right)(lambda knots, x: call(np.searchsorted, knots, x, side="right"))
stands_in_for(np.frompyfunc, always=True)(lambda function, *_: function)


@stands_in_for(one_by_one)
def _one_by_one(model: Any, *arguments: Any) -> Any:
    return call(model, *arguments)


stands_in_for(figures._once_each)(lambda solve, number: call(solve, number - 1))
stands_in_for(figures._text)(
    lambda name, *rest: compiled(
        figures._text, Symbol(Node("literal", lift(name).node.text), kind=TEXT), *rest
    )
)
# Its thousands of figures would fill the file, so the sheet works them out.
stands_in_for(twta._projection, always=True)(lambda: compiled(twta._projection))
_MODCOD = ModcodName.__metadata__[0]  # type: ignore[attr-defined]
stands_in_for(_MODCOD.parse)(functools.partial(parsed, _MODCOD))


@stands_in_for(site_hops._fades)
def _all_levels(hop: Any, levels_pct: Symbol, _: int) -> site_hops.Fades:
    each = call(site_hops._fades_at, hop, levels_pct)
    return site_hops.Fades._make(shapes.broadcast_to(own, (1, shapes.length(levels_pct))) for own in each)


stands_in_for(contours._in_blocks)(lambda work, _, *places: call(work, *places))
stands_in_for(levels._by_bracket)(
    lambda beam, brackets, places: call(levels._between, beam, shapes.item(brackets, 0), places)
)


@stands_in_for(contours._count_where)
def _count_where(is_candidate: Symbol, holds: Any) -> Any:
    return call(np.sum, is_candidate & call(holds, (slice(None), None), slice(None)), axis=1)


@stands_in_for(hpa_sizes._listed_w)
def _numbers_in(texts: Any) -> Symbol:
    """Each cell has one power, or several between commas and spaces."""

    def joined(_: Any, state: list[Symbol]) -> list[Any]:
        cell = shapes.item(texts, _)  # a number turns to text with the reader's own decimal mark
        text = excel("IF", excel("ISNUMBER", cell), excel("SUBSTITUTE", cell, ",", "."), cell, kind=TEXT)
        return [False, state[1] + " " + text]

    text = loops.folded(shapes.length(texts), [False, ""], joined)[1]
    for mark in (", ", ";", "W"):
        text = excel("SUBSTITUTE", text, mark, " ")
    words = excel("TEXTSPLIT", excel("TRIM", text), " ", shape=(None,))
    sizes_w = flow.require_sound(loops.mapped(lambda word: excel("NUMBERVALUE", word, ".", "'"), words))
    flow.fail(flow.anywhere(sizes_w <= 0), "#VALUE!")
    return sizes_w


@stands_in_for(specific._summed)
def _over_lines(over_lines: Any, table: Any, *air: Any) -> Any:
    return loops.mapped(functools.partial(call, over_lines, tuple(table)), *air)


def _level_by_level(method: Any) -> None:
    """A map is read at one percentage at a time, and at each only once."""

    @stands_in_for(method)
    def exceeded(path: Any, p_pct: Any) -> Any:
        if not isinstance(p_pct, Symbol) or not p_pct.axes:
            return loops.mapped(functools.partial(compiled, method, path), p_pct)
        levels_pct = call(np.unique, p_pct)
        values = loops.mapped(functools.partial(compiled, method, path), levels_pct)
        found = call(recipes.stepped, shapes.ravel(p_pct), levels_pct, values)
        return shapes.reshape(found, shapes.shape_of(lift(p_pct)))


_level_by_level(rate_distribution.MappedRain.rate_mmh)
for _path in (attenuation._Gas618Edition13, attenuation._Gas618Edition14, cloud.CloudPath):
    _level_by_level(vars(_path)["exceeded_db"])
