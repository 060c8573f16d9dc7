import io

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from satxl import InputError
from satxl.template.branding import Palette, read_colour, read_logo

from support.templates import example_inputs


@pytest.mark.parametrize("typed", ["#008080", "008080", " Teal ", "rgb(0, 128, 128)"])
def test_a_colour_may_be_spelt_in_the_usual_ways(typed):
    assert read_colour(typed) == "#008080"


@pytest.mark.parametrize("typed", ["#12345", "company blue", "rgb(300, 0, 0)"])
def test_what_is_no_colour_is_refused(typed):
    with pytest.raises(InputError, match=r"accent_colour.*must be a colour"):
        example_inputs("dth", accent_colour=typed)


@given(st.binary(min_size=3, max_size=3))
def test_white_letters_can_be_read_on_any_accent(colour):
    """By WCAG 2, which asks for a contrast of 4.5."""
    levels = [level / 255 for level in bytes.fromhex(Palette.of(colour.hex()).accent)]
    linear = [x / 12.92 if x <= 0.04045 else ((x + 0.055) / 1.055) ** 2.4 for x in levels]
    assert 1.05 / (sum(map(float.__mul__, linear, (0.2126, 0.7152, 0.0722))) + 0.05) >= 4.5


def test_a_dark_accent_is_kept_as_it_is():
    assert Palette.of("#7A1F3D").accent == "7A1F3D"


def picture(size, kind="PNG"):
    Image.new("1", size).save(content := io.BytesIO(), kind)
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"<svg/>",
        picture((400, 400))[:60],
        picture((9, 9), "BMP"),
        picture((10_000, 10_000)),
        bytes(6_000_000),
    ],
    ids=["empty", "SVG", "cut short", "BMP", "a hundred million pixels", "too large"],
)
def test_a_bad_logo_is_refused_by_name(content, tmp_path):
    (tmp_path / "logo.png").write_bytes(content)
    with pytest.raises(InputError, match=r"Cannot use the logo .*logo\.png"):
        read_logo(tmp_path, "logo.png")
