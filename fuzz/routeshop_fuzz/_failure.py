"""A finding, as it is saved and replayed."""

import hashlib
import re
from typing import Literal

from pydantic import BaseModel

from routeshop_checker import Instance


class Failure(BaseModel):
    """`seed` repeats the property's random choices. `options` are those that another program was judged under."""

    format: Literal["routeshop-failure/1"] = "routeshop-failure/1"
    instance: Instance
    property: str
    message: str = ""
    kind: str = ""
    seed: int = 0
    options: dict[str, bool | float] = {}

    def group(self) -> tuple[str, str]:
        """Failures are alike if these are the same. One crash is one finding, whichever property meets it."""
        return ("" if "Error in " in self.kind else self.property), self.kind

    def file_name(self) -> str:
        digest = hashlib.sha256(self.model_dump_json(exclude={"message"}).encode()).hexdigest()
        return f"{re.sub(r'[^a-z0-9]+', '-', self.property)}-{digest[:8]}.json"
