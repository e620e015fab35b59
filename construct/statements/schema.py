"""A JSON Schema for problem files, made from the fields that read them."""

import re
from collections.abc import Sequence
from typing import Any

from construct.kinds import KINDS
from construct.problems.fields import Field, Reader, fold
from construct.problems.settings import SETTINGS
from construct.statements.statement import KIND

Schema = dict[str, Any]


def _pattern(spellings: Sequence[str]) -> str:
    """Words as they are read: in either case, and with a space, a hyphen or an underscore between."""

    def either(letter: str) -> str:
        return "[ _-]+" if letter == "_" else f"[{letter}{letter.upper()}]" if letter.isalpha() else letter

    words = {*spellings, *(word.replace("centre", "center") for word in spellings)}
    return f"^({'|'.join(''.join(map(either, re.sub('[^a-z0-9_]', '.', word))) for word in sorted(words))})$"


def _table(fields: Sequence[Field], *, required: bool = True) -> Schema:
    """A key's other names are allowed, but only its own is offered."""
    keys = {field.key: _of(field.reader) | {"description": _help(field)} for field in fields if field.key}
    others = [fold(name) for field in fields for name in field.aliases]
    needed = [field.key for field in fields if required and field.required and not field.aliases]
    schema: Schema = {"type": "object", "properties": keys, "additionalProperties": False}
    return (
        schema
        | ({"patternProperties": {_pattern(others): {}}} if others else {})
        | ({"required": needed} if needed else {})
    )


def _help(field: Field) -> str:
    example = " ".join(field.example.split())
    return f"{field.help[:1].upper()}{field.help[1:]}. For example: {field.key} = {example}"


def _loosely(reader: Reader) -> Schema:
    """For a key that takes several forms: what is known of it serves completion, and checks its tables."""
    if reader.options:
        return {
            "anyOf": [
                {"enum": [True, False] if "true" in reader.options else list(reader.options)},
                {"type": "string"},
            ]
        }
    if not reader.columns or reader.rows == "named":
        return {}
    table = {key: value for key, value in _table(reader.columns, required=False).items() if key != "type"}
    return table | {"items": table}


def _of(reader: Reader) -> Schema:
    item = _of(reader.item) if reader.item else {}
    match reader.form:
        case "value":
            return {"type": ["number", "string"]}
        case "word":
            return {
                "anyOf": [
                    {"enum": list(reader.options)},
                    {"type": "string", "pattern": _pattern(reader.spellings)},
                ]
            }
        case "table":
            return _table(reader.columns)
        case "list":  # one entry may stand without brackets
            return {
                "anyOf": [{"type": "array", "items": item}, {"allOf": [{"not": {"type": "array"}}, item]}]
            }
        case "keyed":
            return {"type": "object", "additionalProperties": item}
    return _loosely(reader)


def schema() -> Schema:
    kind = Field("kind", KIND, "the kind of problem", '"four-bar"', required=True)
    branches = [
        {
            "if": {
                "required": ["kind"],
                "properties": {"kind": {"pattern": _pattern([fold(each.name), *each.spellings.split()])}},
            },
            "then": _table([kind, *each.fields, *SETTINGS]),
        }
        for each in KINDS.values()
    ]
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "A problem for construct",
        "type": "object",
        "required": ["kind"],
        "properties": {"kind": _of(KIND) | {"description": _help(kind)}},
        "allOf": branches,
    }
