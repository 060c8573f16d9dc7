"""The form in which two names of a place are compared."""

import re
import unicodedata

# Letters that Unicode does not part from their accents, and marks that stand for an apostrophe.
_LETTERS = str.maketrans(dict(zip("øłđðħıəæœþʻʼʿ", [*"olddhia", "ae", "oe", "th", "", "", ""], strict=True)))
_SHORT = {"saint": "st", "sankt": "st", "sainte": "ste", "fort": "ft", "mount": "mt", "the": "", "and": ""}


def name_key(name: str) -> str:
    """Without case, accents, spaces or punctuation, and with Saint as St."""
    text = name.casefold()
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text).translate(_LETTERS)
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    words = re.findall(r"[^\W_]+", text)
    return "".join(_SHORT.get(word, word) for word in words) or "".join(words)  # AND is Andorra
