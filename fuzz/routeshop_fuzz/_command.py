"""Runs another program within bounds on time and output, and leaves none of its processes behind."""

import os
import signal
import subprocess
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from io import BufferedReader
from pathlib import Path

import psutil

from routeshop_checker import InputError

MAX_OUTPUT = 10_000_000

_MARK = "ROUTESHOP_FUZZ_RUN"


@dataclass(frozen=True)
class Ended:
    """`status` is None if the program had to be stopped."""

    status: int | None
    output: bytes
    errors: bytes
    flooded: bool


def run(command: Sequence[str], standard_input: Path, seconds: float, token: str) -> Ended:
    token = f"{token}/{os.getpid()}/{threading.get_ident()}/"
    try:
        with standard_input.open("rb") as given:
            process = subprocess.Popen(
                command,
                stdin=given,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                env=os.environ | {_MARK: token},
                start_new_session=True,
            )
    except OSError as error:
        raise InputError(f"--solver: cannot start {command[0]!r}: {error.strerror}") from None
    output, errors = bytearray(), bytearray()
    streams = (process.stdout, output), (process.stderr, errors)
    readers = [threading.Thread(target=_drain, args=stream, daemon=True) for stream in streams]
    try:
        for reader in readers:
            reader.start()
        deadline = time.monotonic() + seconds
        while process.poll() is None and time.monotonic() < deadline and max(len(output), len(errors)) <= MAX_OUTPUT:
            time.sleep(0.002)
        status = process.poll()
    finally:
        if hasattr(os, "killpg"):
            with suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.wait()
        end_strays(token)
    for reader in readers:
        reader.join(timeout=2)
    return Ended(status, bytes(output), bytes(errors), max(len(output), len(errors)) > MAX_OUTPUT)


def end_strays(token: str) -> None:
    """Kill what was started under this token. One that has left its group still has the mark in its environment."""
    for process in psutil.process_iter():
        with suppress(psutil.Error, OSError):
            if process.environ().get(_MARK, "").startswith(token):
                process.kill()


def _drain(stream: BufferedReader, into: bytearray) -> None:
    """Stops reading past the limit, but keeps the pipe open, so that a flood is not mistaken for a crash."""
    while len(into) <= MAX_OUTPUT and (chunk := stream.read1(1 << 16)):
        into += chunk
    if len(into) <= MAX_OUTPUT:
        stream.close()
