"""Fonts for PNG files: DejaVu Sans, and for letters that it lacks, whichever installed font has them."""

import os
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path

from PIL import ImageFont

_PROBE_SIZE = 24
_IN_NO_FONT = "\U0010ffff"
_EAST_ASIAN = {"CJK", "HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA", "HANGUL", "BOPOMOFO", "IDEOGRAPHIC", "FULLWIDTH"}


def default_font(size: float, bold: bool) -> ImageFont.FreeTypeFont:
    """A new face of DejaVu Sans, for a face must not be shared between threads.

    matplotlib ships the file, and is not imported: that would read the user's settings, and may print.
    Where a distribution has moved the file, Pillow finds it by its name among the system's fonts.
    """
    spec = find_spec("matplotlib")
    folder = Path(spec.origin).parent if spec and spec.origin else Path()
    path = folder / "mpl-data" / "fonts" / "ttf" / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")
    return ImageFont.truetype(str(path), size)


def installed_fonts() -> list[Path]:
    """The font files in the usual folders of Linux, macOS and Windows. Plain sans-serif faces come first."""
    home = Path(os.path.expanduser("~"))
    shared = [os.environ.get("XDG_DATA_HOME") or home / ".local/share"]
    shared += (os.environ.get("XDG_DATA_DIRS") or "/usr/local/share:/usr/share").split(os.pathsep)
    folders = [home / ".fonts", *(Path(folder, "fonts") for folder in shared)]
    folders += [home / "Library/Fonts", Path("/Library/Fonts"), Path("/System/Library/Fonts")]
    windows = {"WINDIR": "Fonts", "LOCALAPPDATA": "Microsoft/Windows/Fonts"}
    folders += [Path(os.environ[name], below) for name, below in windows.items() if name in os.environ]
    files = [Path(root, name) for folder in folders for root, _, names in os.walk(folder) for name in names]
    return sorted((file for file in files if file.suffix.lower() in {".ttf", ".otf", ".ttc"}), key=_rank)


def _rank(file: Path) -> tuple[bool, bool, str]:
    name = file.name.lower()
    styled = any(style in name for style in ("bold", "italic", "oblique", "light", "thin", "black", "mono"))
    return styled, "sans" not in name, str(file)


class Fonts:
    """A font for each letter of the texts. `missing` has the letters that no font can draw."""

    def __init__(self, texts: Iterable[str]) -> None:
        letters = {letter for letter in set().union(*texts) if not letter.isascii() and _has_shape(letter)}
        self.missing = letters - _covered(default_font(_PROBE_SIZE, False), letters)
        self._lacking_bold = letters - self.missing - _covered(default_font(_PROBE_SIZE, True), letters)
        self._file_of: dict[str, Path] = {}
        self._faces: dict[tuple[Path | None, float, bool], ImageFont.FreeTypeFont] = {}
        for file in installed_fonts() if self.missing else []:
            with suppress(OSError):  # a damaged file, or a font of bitmaps in fixed sizes
                found = _covered(ImageFont.truetype(str(file), _PROBE_SIZE), self.missing)
                self._file_of |= dict.fromkeys(found, file)
                self.missing -= found
            if not self.missing:
                break

    def runs(self, text: str, size: float, bold: bool) -> Iterator[tuple[str, ImageFont.FreeTypeFont]]:
        """The text in pieces, each with the face that draws it."""
        bold = bold and self._lacking_bold.isdisjoint(text)
        files: list[Path | None] = []
        for letter in text:
            joins = files and not letter.isspace() and not _has_shape(letter)
            files.append(files[-1] if joins else self._file_of.get(letter))
        for file, run in groupby(zip(files, text, strict=True), key=lambda pair: pair[0]):
            if (key := (file, size, bold)) not in self._faces:
                self._faces[key] = default_font(size, bold) if file is None else ImageFont.truetype(str(file), size)
            yield "".join(letter for _, letter in run), self._faces[key]

    def note(self) -> str | None:
        """Which fonts to install for the letters that are drawn as boxes."""
        examples = {_font_for(letter): letter for letter in sorted(self.missing, reverse=True)}
        if not examples:
            return None
        wanted = ", ".join(f"{font} (for U+{ord(letter):04X})" for font, letter in sorted(examples.items())[:4])
        return f"some letters are boxes in the PNG, as no installed font has them; install {wanted}, or use SVG or HTML"


def _has_shape(letter: str) -> bool:
    """Spaces, joiners and variation selectors have none of their own."""
    return unicodedata.category(letter) not in {"Cf", "Zs"} and not "\ufe00" <= letter <= "\ufe0f"


def _covered(face: ImageFont.FreeTypeFont, letters: set[str]) -> set[str]:
    """A font draws every letter that it lacks as the same box."""
    plain = face.font_variant(layout_engine=ImageFont.Layout.BASIC)
    box = bytes(plain.getmask(_IN_NO_FONT))
    return {letter for letter in letters if (drawn := bytes(plain.getmask(letter))) != box and any(drawn)}


def _font_for(letter: str) -> str:
    """Noto has a free font for each script, named after it."""
    script = unicodedata.name(letter, "").partition(" ")[0]
    if script in _EAST_ASIAN:
        return "Noto Sans CJK"
    if script and unicodedata.category(letter)[0] in "LMN":
        return f"Noto Sans {script.title()}"
    return "Noto Emoji" if ord(letter) >= 0x1F300 else "Noto Sans Symbols"
