"""JSON Schemas of our documents, as the models define them."""

import json

from pydantic import BaseModel

from routeshop_checker import Instance, Solution, Verdict

_MODELS: dict[str, type[BaseModel]] = {"instance": Instance, "solution": Solution, "verdict": Verdict}
_DIALECT = "https://json-schema.org/draft/2020-12/schema"


def schema_json(kind: str | None) -> bytes:
    schemas = {name: {"$schema": _DIALECT, **model.model_json_schema()} for name, model in _MODELS.items()}
    return json.dumps(schemas[kind] if kind else schemas, indent=2).encode() + b"\n"
