"""The sender's own look: an accent colour, a logo and the size of paper."""

import io
import re
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from satxl.catalogue.errors import InputError
from satxl.files import limits
from satxl.template import style

_LEAST_CONTRAST = 4.5  # against white, by WCAG 2: the accent is both ink and a ground for white letters
_PICTURES = ("PNG", "JPEG", "GIF")


class Logo(NamedTuple):
    name: str  # as the input gives it
    file: Path
    content: bytes


def read_colour(text: str) -> str:
    from PIL import ImageColor

    try:
        levels: tuple[int, ...] = ImageColor.getrgb(re.sub("^(?=[0-9a-fA-F]{6}$)", "#", text.strip()))[:3]
    except ValueError:
        levels = ()
    if not levels or max(levels) > 255:
        raise InputError('it must be a colour, such as "#1F3F66" or "teal".')
    return "#" + bytes(levels).hex().upper()


def read_logo(folder: Path, name: object) -> Logo:
    if not isinstance(name, str):
        raise InputError('logo must name a file, as in logo = "logo.png".')
    file = folder / name.strip().replace("\\", "/")
    if not file.is_file():
        raise InputError(f"logo names {file}, which is not a file.")
    try:
        limits.require_within(file.stat().st_size, limits.LOGO_BYTES, "bytes", "Save it smaller.")
        return Logo(name, file, checked_picture(file.read_bytes()))
    except InputError as error:
        raise InputError(f"Cannot use the logo {file}. {error}") from None


def checked_picture(content: bytes) -> bytes:
    from PIL import Image

    try:
        with warnings.catch_warnings(action="error", category=Image.DecompressionBombWarning):
            Image.open(io.BytesIO(content), formats=_PICTURES).load()
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise InputError("It is no sound PNG, JPEG or GIF picture of a usual size.") from None
    return content


def mixed(colour: str, other: str, share: float) -> str:
    """`share` of the way from one colour to the other."""
    pairs = zip(bytes.fromhex(colour), bytes.fromhex(other), strict=True)
    return bytes(round(own + share * (theirs - own)) for own, theirs in pairs).hex().upper()


def _contrast(colour: str) -> float:
    levels = (level / 255 for level in bytes.fromhex(colour))
    red, green, blue = (x / 12.92 if x <= 0.04045 else ((x + 0.055) / 1.055) ** 2.4 for x in levels)
    return 1.05 / float(0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05)


@dataclass(frozen=True)
class Palette:
    accent: str = style.ACCENT

    @classmethod
    def of(cls, accent_colour: str | None) -> "Palette":
        """A pale accent is darkened until it can be read."""
        accent = read_colour(accent_colour or style.ACCENT)[1:]
        while _contrast(accent) < _LEAST_CONTRAST:
            accent = mixed(accent, style.INK, 0.05)
        return cls(accent)

    def colour(self, house_colour: str) -> str:
        """What stands for a colour of the house style."""
        if self.accent == style.ACCENT or house_colour not in style.SHADES:
            return house_colour
        share = style.SHADES[house_colour]
        return mixed(self.accent, style.WHITE if share > 0 else style.INK, abs(share))
