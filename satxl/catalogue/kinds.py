"""The kinds of argument and result. A function names them in its annotations."""

import difflib
import math
import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from satxl.catalogue.errors import InputError

Array: TypeAlias = NDArray[np.float64]
# What a model computes with: one number, or one for each element of the call.
Real: TypeAlias = Array | float


@dataclass(frozen=True)
class Within:
    """The values that are possible at all. A model's stated range is narrower, and only a caution."""

    low: float = -math.inf
    high: float = math.inf
    above: bool = False  # `low` itself is refused
    below: bool = False  # `high` itself is refused
    whole: bool = False

    def holds(self, value: Any) -> Any:
        inside = (value > self.low if self.above else value >= self.low) & (
            value < self.high if self.below else value <= self.high
        )
        inside &= abs(value) != math.inf
        return inside & (value == np.floor(value)) if self.whole else inside

    def describe(self, unit: str = "") -> str:
        low, high = f"{self.low:.12g}", f"{self.high:.12g}"
        lower = f"above {low}" if self.above else f"at least {low}"
        upper = f"below {high}" if self.below else f"at most {high}"
        bounds = [text for text, at in ((lower, self.low), (upper, self.high)) if math.isfinite(at)]
        if not bounds:
            return "a whole number" if self.whole else "a finite number"
        closed = len(bounds) == 2 and not (self.above or self.below)
        span = f"from {low} to {high}" if closed else " and ".join(bounds)
        return f"{'a whole number ' if self.whole else ''}{span} {unit}".rstrip()


@dataclass(frozen=True)
class Number:
    """A quantity with a unit."""

    unit: str
    help: str
    within: Within = Within()
    # Names the likely mistake behind an impossible value, or returns "".
    slip: Callable[[float], str] | None = None
    # Turns text or a date into the number, or returns None. `spelling` says what it takes.
    parse: Callable[[object], float | None] | None = None
    spelling: str = ""
    words: Mapping[str, float] = field(default_factory=dict, hash=False)  # those that `parse` knows

    @property
    def allowed(self) -> str:
        span = self.within.describe(self.unit)
        return f"{self.spelling} {span}" if self.spelling else span

    def objection(self, name: str, value: float) -> str:
        """The message for an impossible value."""
        slip = self.slip(value) if self.slip and math.isfinite(value) else ""
        return f"{name} is {value:.12g}, but must be {self.allowed}. {slip}".rstrip()


@dataclass(frozen=True)
class Text:
    """Free text. `parse` turns it into what the model takes, or raises InputError with the reason."""

    help: str
    parse: Callable[[str], Hashable] = str
    allowed: str = "text"
    spellings: tuple[str, ...] = field(default=(), hash=False)  # the usual ones, if there are only so many
    unit = ""


@dataclass(frozen=True)
class Choice:
    """One of a few options, in any letter case. The model receives the spelling given here."""

    help: str
    options: tuple[str, ...]
    aliases: Mapping[str, str] = field(default_factory=dict, hash=False)
    unconfirmed: tuple[str, ...] = ()  # options that no source confirms; choosing one is a caution
    unit = ""

    @property
    def allowed(self) -> str:
        return "one of " + ", ".join(
            f"{option} (unconfirmed)" if option in self.unconfirmed else option for option in self.options
        )

    def parse(self, text: str) -> str:
        if text in self.options:
            return text
        for spelling, option in (*((option, option) for option in self.options), *self.aliases.items()):
            if _folded(spelling) == _folded(text):
                return option
        raise InputError(f"it must be {self.allowed}.{did_you_mean(text, self.options)}")


@dataclass(frozen=True)
class Passed:
    """An argument handed on untouched, for the functions that inspect another call."""

    help: str
    allowed = "anything"
    unit = ""


class Series:
    """Marks an argument that is one whole list (a range, in a sheet) and does not broadcast."""


@dataclass(frozen=True)
class Result:
    """What a function returns, where no argument kind already says it."""

    unit: str
    help: str = ""
    numeric: bool = True  # False for text and for TRUE or FALSE


@dataclass(frozen=True)
class Table:
    """A result of its own shape: it spills under its header in a sheet, and is a DataFrame in Python."""

    header: Sequence[str]
    rows: Sequence[Sequence[float | str | bool]]


Kind: TypeAlias = Number | Text | Choice | Passed


def did_you_mean(text: str, candidates: Iterable[str], cutoff: float = 0.6) -> str:
    """A sentence, with a leading space, that offers the nearest candidate; or nothing."""
    by_folded = {candidate.casefold(): candidate for candidate in candidates}
    nearest = difflib.get_close_matches(text.casefold(), by_folded, n=1, cutoff=cutoff)
    return f" Did you mean {by_folded[nearest[0]]}?" if nearest else ""


def _folded(text: str) -> str:
    return re.sub(r"[\s._\-–]", "", text).casefold()
