"""The `routeshop` process."""

import atexit
import gc
import os
import signal
import sys
import time
from contextlib import suppress
from typing import NoReturn

from routeshop._memory import spare_address_space


def main() -> NoReturn:
    began = time.monotonic()  # before the imports, which the time limit covers too
    gc.set_threshold(100_000)  # the imports alone would set off many collections, which find nothing
    spare_address_space()
    try:
        from routeshop._commands.app import app

        app(prog_name="routeshop", obj=began)
    except SystemExit as end:
        _leave(int(end.code or 0))
    except KeyboardInterrupt:
        _leave(130)
    _leave(0)


def _leave(status: int) -> NoReturn:
    """End without the interpreter's teardown.

    That would free a million jobs one by one, and could hang or abort on an engine that has overrun its deadline.
    """
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    atexit._run_exitfuncs()
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with suppress(OSError, ValueError):
            stream.flush()
    os._exit(status)


if __name__ == "__main__":
    main()
