"""Child processes that fill the cache of compiled code, and the one thing of a search that may outlive it.

Compiling can be neither interrupted nor resumed. If it ended with the search, a short run would never get compiled
code. So a compiler finishes its part, which has nothing to do with any instance, and then ends by itself.
"""

import gc
import hashlib
import os
import pickle
import stat
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

from routeshop_solver._engines.registry import WarmUp
from routeshop_solver._engines.worker import start_python

_LONGEST = 600
"""Seconds after which a compiler gives up."""
_ADVICE = "run `routeshop compile` once, and later runs are faster and may be better"

_children: dict[WarmUp, subprocess.Popen[bytes]] = {}
_starting = threading.Lock()
_missed_at = [-1.0]


def want(warm_up: WarmUp) -> None:
    """A search lacks this code. The first call starts its compiler."""
    with _starting:
        _missed_at[0] = time.monotonic()
        if warm_up not in _children:
            call = f"_compile({pickle.dumps(warm_up).hex()!r}, {getattr(warm_up, 'name', warm_up.__module__)!r})"
            _children[warm_up] = start_python(__name__, call, subprocess.DEVNULL)


def is_running(warm_up: WarmUp) -> bool | None:
    """Whether its compiler is still at work. None if there has been none."""
    return None if (child := _children.get(warm_up)) is None else child.poll() is None


def after_search(began: float, *, interrupted: bool) -> list[str]:
    """A note, if the search since `began` had to do without compiled code. Ctrl-C ends the compilers too."""
    with _starting:
        running = [warm_up for warm_up, child in _children.items() if child.poll() is None]
        for child in map(_children.pop, running if interrupted else ()):
            child.kill()
            child.wait()
    if _missed_at[0] < began:
        return []
    meanwhile = " (a background process is finishing it)" if running and not interrupted else ""
    return [f"this run went without some compiled code, at least for a while{meanwhile}; {_ADVICE}"]


def private_folder(within: Path | None = None) -> Path | None:
    """A cache holds code that we run, so nobody else may be able to write here. By default it is temporary."""
    user = os.getuid() if hasattr(os, "getuid") else None  # Windows has a temporary folder for each user
    try:
        folder = Path(within or tempfile.gettempdir(), "routeshop-cache" if user is None else f"routeshop-cache-{user}")
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        found = folder.lstat()
    except OSError:
        return None
    is_ours = user is None or (found.st_uid == user and not found.st_mode & 0o077)
    return folder if stat.S_ISDIR(found.st_mode) and is_ours else None


def _compile(warm_up: str, name: str) -> None:
    """Waits for any other compiler of this part, and then finds its work in the cache. SQLite's lock is portable."""
    threading.Timer(_LONGEST, os._exit, (1,)).start()
    gc.disable()  # collecting takes a quarter of the compiler's time
    try:
        with suppress(Exception):
            import sqlite3

            part = ascii((__file__, os.environ.get("NUMBA_CACHE_DIR"), name))
            if folder := private_folder():
                lock = sqlite3.connect(folder / f"{hashlib.sha256(part.encode()).hexdigest()[:16]}.lock", _LONGEST)
                lock.execute("begin exclusive")
        pickle.loads(bytes.fromhex(warm_up))()
    finally:
        os._exit(sys.exc_info()[0] is not None)
