"""Standard output and standard error."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

# Control characters but the line feed, Unicode's line breaks and its overrides of the writing direction.
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """One line, with escapes for whatever a terminal would obey: a name cannot forge a line of a report."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text).replace("\n", "\\n")


def say(text: str) -> None:
    with _standard_output():
        _print(text, sys.stdout)


def warn(text: str) -> None:
    with suppress(OSError):
        _print(text, sys.stderr)


def emit(*chunks: bytes) -> None:
    """A document on standard output: UTF-8, whatever the terminal's encoding."""
    with _standard_output():
        if sys.stdout is not None:
            sys.stdout.flush()
            sys.stdout.buffer.writelines(chunks)
            sys.stdout.buffer.flush()


def _print(text: str, stream: TextIO | None) -> None:
    if stream is not None:
        encoding = stream.encoding or "utf-8"
        lines = "\n".join(map(printable, text.split("\n")))
        print(lines.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)


@contextmanager
def _standard_output() -> Iterator[None]:
    """A reader that has seen enough, such as `head`, leaves the exit status as it is. A full disk does not."""
    try:
        yield
    except OSError as error:
        _discard_output()

        from routeshop._output.files import CLOSED_PIPE
        from routeshop_checker import InputError

        if not isinstance(error, BrokenPipeError) and error.errno not in CLOSED_PIPE:
            raise InputError(f"standard output: cannot write: {error.strerror}") from error


def _discard_output() -> None:
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), sys.stdout.fileno())
