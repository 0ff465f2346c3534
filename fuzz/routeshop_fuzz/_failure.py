"""A finding, as it is saved and replayed."""

import hashlib
import json
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Literal, Self

from pydantic import BaseModel, model_validator

from routeshop_checker import InputError, Instance, Solution

FOREIGN = "solver"
"""Findings in another program are named "solver-crash", "solver-hang" and so on."""

_KEYS_OF_VERSION_1 = {"format", "instance", "property", "message", "kind", "seed", "options"}


class Failure(BaseModel):
    """An instance on which a property fails. docs/fuzzing.md describes each key."""

    format: Literal["routeshop-failure/1", "routeshop-failure/2", "routeshop-failure/3"] = "routeshop-failure/1"
    instance: Instance
    property: str
    message: str = ""
    kind: str = ""
    seed: int = 0
    options: dict[str, bool | float] = {}
    campaign_seed: int | None = None
    shrinking: Literal["finished", "cut short"] | None = None
    solution: Solution | None = None
    optimal: Solution | None = None
    output: str | None = None
    errors: str | None = None
    earlier_lines: list[str] | None = None

    @model_validator(mode="after")
    def _versioned(self) -> Self:
        has_new_keys = any(value is not None for key, value in self if key not in _KEYS_OF_VERSION_1)
        if has_new_keys or self.instance.format != "routeshop-instance/1":
            self.format = "routeshop-failure/2"
        if any(
            part is not None and part.format.endswith("/3") for part in (self.instance, self.solution, self.optimal)
        ):
            self.format = "routeshop-failure/3"
        return self

    def __repr__(self) -> str:
        return f"<Failure {self.property}: {self.message}>"

    def changed(self, **keys: object) -> "Failure":
        return Failure.model_validate(dict(self) | keys)

    def group(self) -> tuple[str, str]:
        """Failures are alike if these are the same. One crash is one finding, whichever property meets it."""
        return ("" if "Error in " in self.kind else self.property), self.kind

    def file_name(self) -> str:
        digest = hashlib.sha256(self.model_dump_json(include={"instance", "property", "kind", "seed"}).encode())
        return f"{re.sub(r'[^a-z0-9]+', '-', self.property)}-{digest.hexdigest()[:8]}.json"

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it to `path` as JSON, a key a line. The file appears whole or not at all."""
        fields = self.model_dump(mode="json", exclude_none=True)
        lines = ",\n".join(f'  "{key}": {json.dumps(value)}' for key, value in fields.items())
        write_whole(path, f"{{\n{lines}\n}}\n".encode())


def json_line(instance: Instance) -> str:
    return instance.model_dump_json(exclude_none=True)


def write_whole(path: str | os.PathLike[str], content: bytes) -> None:
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".routeshop-{os.urandom(8).hex()}.tmp")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}") from None
    finally:
        with suppress(OSError):
            draft.unlink()
