"""Output files appear whole or not at all, and never in place of an input."""

import errno
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from routeshop_checker import InputError

AnyPath = str | os.PathLike[str]

CLOSED_PIPE = (errno.EPIPE, errno.EINVAL)
"""What writing to a pipe without a reader raises. Windows raises the second."""
_CLOSE_IT = "if it is open in Excel or another program, close it there"


def check_target(path: AnyPath, inputs: Iterable[AnyPath] = ()) -> None:
    """Refuse, before any work is done, a path that cannot or must not be written. The input `-` is standard input."""
    if path == "-":
        return
    with _refusing(path):
        if os.path.isdir(path) or not os.path.basename(path):
            raise InputError(f"{path}: cannot write: this is a folder, not a file")
        if os.path.exists(path) and not os.access(path, os.W_OK):
            raise InputError(f"{path}: cannot write: the file is read-only")
        if _is_stream(path):
            return
        for source in inputs:
            if _same_file(path, 0 if source == "-" else source):
                name = "standard input" if source == "-" else f"the input {source}"
                raise InputError(f"{path}: this would overwrite {name}; choose another output")
        _refuse_locked(path)
        target = Path(os.path.realpath(path))
        if not target.parent.is_dir():
            raise InputError(f"{path}: cannot write: there is no folder {target.parent}")
        trial = _beside(target)
        trial.touch(exist_ok=False)
        trial.unlink()


def _refuse_locked(path: AnyPath) -> None:
    """On Windows, a file that Excel has open passes for writable until it is opened. This changes nothing in it."""
    try:
        os.close(os.open(path, os.O_WRONLY))
    except FileNotFoundError:
        pass
    except PermissionError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}; {_CLOSE_IT}") from error


def check_distinct(first: AnyPath, second: AnyPath) -> None:
    same = os.path.realpath(first) == os.path.realpath(second) or _same_file(first, second)
    if same and first != os.devnull:
        raise InputError(f"{second}: two outputs would go to this one file; choose another for one of them")


def is_standard_output(path: AnyPath) -> bool:
    """Such as /dev/stdout, or the file that the shell has redirected it to."""
    return path == "-" or (_same_file(path, 1) and not _same_file(path, os.devnull))


def write_atomically(path: AnyPath, chunks: Iterable[bytes]) -> None:
    """A symbolic link is followed and an old file's permissions are kept. Devices and pipes are written in place."""
    with _refusing(path):
        if _is_stream(path):
            _write_in_place(path, chunks)
            return
        target = Path(os.path.realpath(path))
        draft = _beside(target)
        try:
            with open(draft, "xb") as file:
                with suppress(FileNotFoundError):
                    draft.chmod(stat.S_IMODE(target.stat().st_mode))
                file.writelines(chunks)
            try:
                draft.replace(target)
            except PermissionError as error:
                raise InputError(f"{path}: cannot write: {error.strerror}; {_CLOSE_IT}") from error
        finally:
            draft.unlink(missing_ok=True)


def _write_in_place(path: AnyPath, chunks: Iterable[bytes]) -> None:
    stream = open(path, "wb")  # noqa: SIM115 - a failure to open is no closed pipe, and one to close may be
    try:
        with stream:
            stream.writelines(chunks)
    except OSError as error:
        if error.errno not in CLOSED_PIPE:
            raise


def make_folder(path: AnyPath) -> None:
    with _refusing(path):
        if os.path.exists(path) and not os.path.isdir(path):
            raise InputError(f"{path}: this is a file, but a folder of instances needs a folder for its output")
        os.makedirs(path, exist_ok=True)


def _beside(target: Path) -> Path:
    """A rename is atomic only within one file system."""
    return target.with_name(f".routeshop-{os.urandom(8).hex()}.tmp")


def _is_stream(path: AnyPath) -> bool:
    try:
        return not stat.S_ISREG(os.stat(path).st_mode)
    except FileNotFoundError:
        return False


def _same_file(path: AnyPath, other: AnyPath | int) -> bool:
    try:
        return os.path.samestat(os.stat(path), os.stat(other))
    except (OSError, ValueError):
        return False


@contextmanager
def _refusing(path: AnyPath) -> Iterator[None]:
    if "\0" in os.fspath(path):
        raise InputError(f"{os.fspath(path)!r}: cannot write: a path holds no null character")
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror or error}") from error
