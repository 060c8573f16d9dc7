"""Text files as people save them."""

import codecs
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from satxl.catalogue.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LIKELIEST_CODE_PAGE = "cp1252"
# What other alphabets turn into in that code page: runs of accents, rare letters, and signs inside words.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f\xa0]{3}|[þðýÞÐÝ¤¦¨¬¯¶¸ƒˆ˜‚‰Ÿ]|[£¥§©®±µ²³¹¼½¾×÷](?=[À-ÿ])|[£¥](?=[a-z])"
    r"|(?<=[^\W\d_])[£¥§±³¹¼½¾¿¡×÷](?=[^\W\d_])"
)
_SYMBOLS = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("′’‘´`", "'")
    | dict.fromkeys("″”“", '"')
    | dict.fromkeys("\u200b\u200e\u200f\u202a\u202c\ufeff")
)
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Decoded(NamedTuple):
    text: str  # with plain line ends
    is_guess: bool  # nothing in a file says which code page it is in


def decode(path: Path, content: bytes, encoding: str = "", advice: str = "") -> Decoded:
    """By the byte-order mark, the encoding given, UTF-8, or Windows-1252 if it reads as Western text."""
    known = next((name for mark, name in _MARKS if content.startswith(mark)), encoding)
    if not known and content[:200].count(0) > len(content[:200]) / 10:
        known = "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
    for trial in (known,) if known else ("utf-8", _LIKELIEST_CODE_PAGE):
        try:
            text = content.decode(trial)
        except UnicodeError:
            continue
        if "\0" in text:
            break
        if is_guess := not known and trial == _LIKELIEST_CODE_PAGE:
            _refuse_mixed(path, content, advice)
            if garbled := _NOT_WESTERN.search(text):
                line = text.count("\n", 0, garbled.start()) + 1
                raise InputError(
                    f"{path} is not UTF-8, and its line {line} is in a code page that satxl cannot tell. "
                    f"Save it as UTF-8{advice}."
                )
        plain = text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")
        return Decoded(plain, is_guess)
    what = encoding or "an encoding that satxl knows"
    raise InputError(f"{path} is not a text file in {what}. Save it as UTF-8{advice}.")


def _refuse_mixed(path: Path, content: bytes, advice: str) -> None:
    """UTF-8 with a stray byte in it: read as a code page, each of its accents would turn to two letters."""
    text = content.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) - damaged >= damaged:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(f"{path} is UTF-8 but for a character on line {line}. Type that again{advice}.")


def tidied(text: str) -> str:
    """In lower case, with plain symbols and single spaces."""
    return " ".join(unicodedata.normalize("NFKC", text.translate(_SYMBOLS)).casefold().split())


def xlsx_text(text: str) -> str:
    """For openpyxl to write. A reader would take _x0041_ for the letter A."""
    return re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text)


def is_percent_format(number_format: str) -> bool:
    """Whether a cell's format multiplies by 100. A % in quotation marks is only a label."""
    return "%" in number_format and "%" in re.sub(r'"[^"]*"|[\\_*].', "", number_format)
