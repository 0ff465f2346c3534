"""Names and headers as people type them."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from functools import lru_cache

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_DIGITS = re.compile(r"\d+")
_AS_LATIN = str.maketrans("авекмнорстухαβεικνορτχ", "abekmhopctyxabeikvoptx")
_WHOLE = re.compile(r"(\d+)[.,]0+")


@lru_cache(maxsize=1024)
def tidy(name: str) -> str:
    """One spelling for a name: accents composed, spaces plain, and 7.0, as spreadsheets export a number, as 7."""
    if not (name.isascii() and name.isprintable()):
        name = unicodedata.normalize("NFC", _INVISIBLE.sub("", name))
    name = " ".join(name.split())
    return whole[1] if (whole := _WHOLE.fullmatch(name)) else name


@lru_cache(maxsize=1024)
def folded(name: str) -> str:
    """The same for names that differ only in spacing, or in the case or width of letters."""
    return unicodedata.normalize("NFKC", tidy(name)).casefold()


def letters(name: str) -> str:
    """Without case, accents or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold()))


def keyword(header: str) -> str:
    """Without a unit in brackets, too."""
    return letters(re.split(r"[(\[（]", tidy(header[:200]))[0])


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def quoted(names: Iterable[str], most: int = 12) -> str:
    """A list for a message, cut short if it is long."""
    shown = [repr(name if len(name) <= 60 else name[:57] + "...") for name in names]
    return ", ".join(shown[:most]) + (f" and {len(shown) - most} more" if len(shown) > most else "")


def near_miss(name: str, known: Sequence[str]) -> str:
    """The end of a message, if a known name is a slip of the pen away."""
    spelling = {other.casefold(): other for other in known[:2000]}
    near = get_close_matches(name[:100].casefold(), list(spelling), n=1, cutoff=0.74)
    return f"; did you mean {spelling[near[0]]!r}?" if near else ""


def look_alikes(names: Iterable[str]) -> tuple[str, str] | None:
    """The first two names that differ only in case, spacing, accents, punctuation, or the alphabet of like letters.

    1-12 and 11-2 are not alike.
    """
    seen: dict[str, str] = {}
    for name in names:
        plain = letters(name).translate(_AS_LATIN)
        key = folded(name) if plain.isdigit() or not plain else " ".join([plain, *_DIGITS.findall(name)])
        if (first := seen.setdefault(key, name)) != name:
            return name, first
    return None


class Names:
    """Finds a known name for a cell: exactly, or else the only one that differs just in case or spacing."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self.index = {name: number for number, name in enumerate(names)}
        self._loose: dict[str, list[int]] | None = None

    def __contains__(self, cell: str) -> bool:
        return self.find(cell) is not None

    def find(self, cell: str) -> int | None:
        for spelling in (cell, cell.strip()):
            if spelling in self.index:
                return self.index[spelling]
        if self._loose is None:
            self._loose = {}
            for name, number in self.index.items():
                self._loose.setdefault(folded(name), []).append(number)
        found = self._loose.get(folded(cell), [])
        return found[0] if len(found) == 1 else None
