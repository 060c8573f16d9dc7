"""The sentences of a verdict. Each comes from a guard: a cell that says one thing when its condition holds.

A guard is written once, often in a shared block, and the verdict gathers all of a kind by one word. A quiet
guard holds a space, since LibreOffice would recalculate empty text on opening, even with no add-in.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from satxl.template.spec import Template

NEXT_PLACE = "NEXT_PLACE"  # where the same guard for the next carrier goes
QUIET = '" "'
_LISTED = ("unchecked", "unused")


def guard_options(options: dict[str, Any]) -> dict[str, Any]:
    """The options of a guard's quantity, from its `when`, its `says` and the `key` that confirms a doubt."""
    when, says = options.pop("when"), options.pop("says")
    ending = ", " if options["guard"] in _LISTED else " "
    sentence = f'{says} & "{ending}"'
    if options["guard"] == "doubt":
        key = options.pop("key")
        doubt = f'{says} & " If that is right, add {key} to confirmed_inputs. "'
        sentence = f'IF(ISNUMBER(SEARCH(" {key} ", confirmed_keys)), {QUIET}, {doubt})'
    return {**options, "style": "text", "formula": f"IF({when}, {sentence}, {NEXT_PLACE})"}


def first_that_speaks(formulas: Sequence[str]) -> str:
    """One guard for each carrier, as one formula."""
    nested = QUIET
    for formula in reversed(formulas):
        nested = formula.replace(NEXT_PLACE, nested)
    return nested


def guard_names(template: Template, kind: str) -> list[str]:
    return [name for name, quantity in template.quantities.items() if quantity.guard == kind]


def _all(kind: str, template: Template) -> str:
    return f"TRIM({'&'.join(guard_names(template, kind)) or QUIET})"


def _first_refusal(template: Template) -> str:
    """The later ones may be errors, for the reason that the first gives."""
    names = guard_names(template, "refuse")
    return f"TRIM({first_that_speaks([f'IF({name}<>{QUIET},{name},{NEXT_PLACE})' for name in names])})"


# The words that stand for them in a template.
SENTENCES: dict[str, Callable[[Template], str]] = {
    "FIRST_REFUSAL": _first_refusal,
    "ALL_FAILINGS": partial(_all, "fail"),
    "ALL_DOUBTS": partial(_all, "doubt"),
    "ALL_UNCHECKED": partial(_all, "unchecked"),
    "ALL_UNUSED": partial(_all, "unused"),
    "ALL_NOTES": partial(_all, "note"),
    "ALL_CAUTIONS": partial(_all, "caution"),
}
