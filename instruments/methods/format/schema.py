"""The format as a JSON Schema, with which an editor completes and checks a method file."""

from functools import cache
from typing import Any

from instruments.methods.format.method import Method


@cache
def json_schema() -> dict[str, Any]:
    schema = Method.model_json_schema()
    schema["title"] = "LabCal method file"
    schema["$defs"]["Column"]["type"] = ["object", "string"]  # a bare name is a field
    return {"$schema": "https://json-schema.org/draft/2020-12/schema"} | schema


def keys_at(place: tuple[str | int, ...]) -> list[str]:
    """The keys that the table at this place may have."""
    schemas = _alternatives(json_schema())
    for part in place:
        inner = (
            each.get("properties", {}).get(part)
            or each.get("items" if isinstance(part, int) else "additionalProperties")
            for each in schemas
        )
        found = [
            choice for each in inner if isinstance(each, dict) for choice in _alternatives(each)
        ]
        schemas = found or schemas  # pydantic's places also name the branches of a union
    return [key for each in schemas for key in each.get("properties", ())]


def _alternatives(schema: dict[str, Any]) -> list[dict[str, Any]]:
    if "$ref" in schema:
        return _alternatives(json_schema()["$defs"][schema["$ref"].rpartition("/")[2]])
    return [each for choice in schema.get("anyOf", ()) for each in _alternatives(choice)] or [
        schema
    ]
