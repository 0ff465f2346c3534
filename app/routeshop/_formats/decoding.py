"""Bytes as text. Unicode is recognised, Windows-1252 is assumed where it is plausible, and the rest needs a flag."""

import codecs
import re

from routeshop._formats.ledger import GUESSED_ENCODING, Ledger
from routeshop_checker import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# Four high bytes in a row, or a symbol such as ¤ or ¶ that begins a word, as in Big5.
_NOT_WESTERN = re.compile(rb"[\xa1-\xff]{4}|[\xa4-\xa6\xa8\xac\xaf\xb6\xb8][@-z\xa1-\xff]")
# Windows-1252 has punctuation where Shift-JIS has the first bytes of kana and of common kanji.
_JAPANESE = re.compile(rb"(?:[\x81-\x9f][@-~\x80-\xfc]){2}|[\x81-\x83\x88\x89\x8b\x8d\x8f\x90\x98][@-~\x80-\xfc]")


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def decode(data: bytes, code_page: str | None, ledger: Ledger) -> str:
    """`code_page` serves only a file that is not Unicode: it may be meant for another input of the command."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    encoding = marked or _unmarked_utf_16(data)
    try:
        if encoding is not None:
            return data.decode(encoding)
        try:
            return data.decode("utf-8")
        except UnicodeDecodeError:
            encoding = code_page or "cp1252"
        if code_page is None:
            _check_western(data)
            ledger.note(GUESSED_ENCODING)
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line}: not valid {encoding}; give the file's code page with --encoding") from None
    except InputError:
        raise
    except (LookupError, ValueError):
        raise InputError(f"--encoding: {encoding!r} is no encoding of text") from None


def _check_western(data: bytes) -> None:
    """Windows-1252 is no fair guess for damaged UTF-8, nor for whole words outside ASCII."""
    text = data.decode("utf-8", "replace")
    if len(text) - len(text.encode("ascii", "ignore")) >= 2 * text.count("\ufffd"):
        line, cause = line_at(text, text.index("\ufffd")), "a byte is not valid UTF-8, unlike the rest; mend it, or"
    elif word := _NOT_WESTERN.search(data) or _japanese(data):
        line, cause = data.count(b"\n", 0, word.start()) + 1, "neither UTF-8 nor Western European text;"
    else:
        return
    raise InputError(f"line {line}: {cause} give the file's code page with --encoding, such as cp1251, gbk or cp932")


def _japanese(data: bytes) -> re.Match[bytes] | None:
    return None if "\ufffd" in data.decode("cp932", "replace") else _JAPANESE.search(data)


def _unmarked_utf_16(data: bytes) -> str | None:
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if abs(even - odd) * 5 <= min(len(data), 400):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"
