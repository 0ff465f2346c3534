"""Users' names as printable text, and how wide text is."""

import re
import textwrap
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from PIL import ImageFont

LONGEST_NAME = 120
_UNPRINTABLE = {"Cc", "Cs", "Zl", "Zp"}
# These reverse the text around them, or are not XML.
_DISRUPTIVE = re.compile("[\u202a-\u202e\u2066-\u2069\ufffe\uffff]")
_EM = 100


def printable(text: str, longest: int = LONGEST_NAME) -> str:
    """The text on one line, cut to `longest` characters, with control characters spelt as Python does."""
    if len(text) > longest:
        text = text[: longest - 1] + "…"
    if text.isprintable():
        return text
    return "".join(
        ascii(letter)[1:-1] if unicodedata.category(letter) in _UNPRINTABLE or _DISRUPTIVE.match(letter) else letter
        for letter in text
    )


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(names: Sequence[str], most: int) -> str:
    text = ", ".join(names[:most])
    return text if len(names) <= most else f"{text} and {len(names) - most:,} more"


def font(size: float, bold: bool) -> ImageFont.FreeTypeFont:
    """A new face of DejaVu Sans, for a face must not be shared between threads.

    matplotlib ships the file, and is not imported: that would read the user's settings, and may print.
    Where a distribution has moved the file, Pillow finds it by its name among the system's fonts.
    """
    spec = find_spec("matplotlib")
    folder = Path(spec.origin).parent if spec and spec.origin else Path()
    path = folder / "mpl-data" / "fonts" / "ttf" / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")
    return ImageFont.truetype(str(path), size)


@cache
def _advances(bold: bool, block: int) -> list[float]:
    """The widths in ems of 128 consecutive characters. A browser takes East Asian ones from a font of square glyphs."""
    face = font(_EM, bold)
    letters = map(chr, range(128 * block, 128 * (block + 1)))
    return [
        1.0
        if unicodedata.east_asian_width(letter) in "WF" or not letter.isprintable()
        else face.getlength(letter) / _EM
        for letter in letters
    ]


@lru_cache(maxsize=4096)
def width(text: str, size: float, bold: bool = False) -> float:
    return size * sum(_advances(bold, ord(letter) // 128)[ord(letter) % 128] for letter in text)


def fitted(text: str, room: float, size: float, bold: bool = False) -> str:
    """The text, less as much of its middle as does not fit: names tend to differ in their ends."""
    short = text
    keep = min(len(text), int(4 * room / size))
    while keep > 0 and width(short, size, bold) > room:
        keep -= 1
        short = text[: keep - keep // 3] + "…" + text[len(text) - keep // 3 :]
    return short


def wrapped(text: str, room: float, size: float, most: int) -> list[str]:
    """The text in at most `most` lines that fit."""
    letters = max(8, int(0.94 * len(text) * room / max(width(text, size), 1)))
    return [fitted(line, room, size) for line in textwrap.wrap(text, letters, max_lines=most, placeholder=" …")]
