"""How wide text is, and how it is made to fit."""

import textwrap
import unicodedata
from functools import cache, lru_cache

from routeshop._plot.fonts import default_font

_EM = 100


@cache
def _advances(bold: bool, block: int) -> list[float]:
    """The widths in ems of 128 consecutive characters. A browser takes East Asian ones from a font of square glyphs."""
    face = default_font(_EM, bold)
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
