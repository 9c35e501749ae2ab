"""The fields of a form, from a problem's JSON Schema. Nothing here knows any one kind."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from jointopt import reference
from jointopt.reading import problems
from jointopt.words.phrases import sentence
from optimizer.problem.fields import key_name

Node = dict[str, Any]
"""A field has `key`, `label`, `help`, `required`, `default` and `shapes`: the ways in which it may be given.

A shape has a `type`: `text`, `value`, `choice`, `flag`, `vector`, `table`, `list` or `problem`.
"""


def _alternatives(schema: Node, defined: Node) -> Iterator[Node]:
    if "$ref" in schema:
        yield defined[schema["$ref"].rpartition("/")[2]]
    elif "anyOf" in schema and "x-unit" not in schema:
        yield from (each for option in schema["anyOf"] for each in _alternatives(option, defined))
    elif schema.get("type") != "null":
        yield schema


def _shape(schema: Node, defined: Node) -> Node:
    if "properties" in schema:
        return {"type": "problem" if schema.get("x-problem") else "table", "fields": _fields(schema, defined)}
    if "enum" in schema or schema.get("type") == "boolean":
        return {"type": "choice", "options": schema["enum"]} if "enum" in schema else {"type": "flag"}
    if schema.get("type") == "array":
        items = schema.get("prefixItems") or [schema.get("items", {})]
        inner = _shape(next(_alternatives(items[0], defined), {}), defined)
        if inner["type"] in ("table", "problem"):
            return {"type": "list", "entry": inner}
        if "unit" in inner and ("prefixItems" in schema or inner.get("signed")):
            return inner | {"type": "vector", "size": len(items) if "prefixItems" in schema else 3}
        return {"type": "value", "several": True} | {
            key: inner[key] for key in ("unit", "options", "help") if key in inner
        }
    shape = {"type": "text" if "maxLength" in schema else "value", "help": schema.get("description", "")}
    if "x-unit" in schema:
        number = schema["anyOf"][0]
        shape |= {"unit": schema["x-unit"], "signed": number["minimum"] < 0}
    return shape


def _field(key: str, schema: Node, required: bool, defined: Node) -> Node:
    shapes = [_shape(each, defined) for each in _alternatives(schema, defined)]
    if any(shape.get("several") for shape in shapes):  # one value or a list of them, in one box
        shapes = [next(shape for shape in shapes if shape.get("several"))]
    words = [schema.get("description", ""), *(shape.get("help", "") for shape in shapes[:1])]
    return {
        "key": key,
        "label": sentence(key.replace("_", " ")),
        "help": ". ".join(sentence(text.replace("`", "")) for text in dict.fromkeys(words) if text),
        "required": required,
        "default": schema.get("default"),
        "shapes": shapes,
        "takes_table": any(each.get("x-table") for each in _alternatives(schema, defined))
        or any(f["key"] == "table" for shape in shapes for f in shape.get("fields", ())),
    }


def _fields(schema: Node, defined: Node) -> list[Node]:
    return [_field(key, each, key in schema.get("required", ()), defined) for key, each in schema["properties"].items()]


@cache
def fields_of(kind: str) -> list[Node]:
    schema = reference.schema(kind)
    return _fields(schema, schema.get("$defs", {}))


def with_plain_keys(value: Any, shapes: Sequence[Node]) -> Any:
    """As the form spells them. A key that it does not know stays as it is, to be refused beside its own box."""
    if isinstance(value, list):
        return [with_plain_keys(entry, [shape["entry"] for shape in shapes if "entry" in shape]) for entry in value]
    if not isinstance(value, dict):
        return (
            value
            if isinstance(value, str | int | bool) or (isinstance(value, float) and math.isfinite(value))
            else str(value)
        )
    known = {field["key"]: field["shapes"] for shape in shapes for field in shape.get("fields", ())}
    if any(shape["type"] == "problem" for shape in shapes):
        key, kind = problems.kind_of(value)
        value, known = value | {key: kind}, known | {field["key"]: field["shapes"] for field in fields_of(kind)}
    names = {key: name if (name := key_name(key)) in known and name not in value else key for key in value}
    return {
        names[key]: with_plain_keys(entry, known.get(names[key], ()))
        for key, entry in value.items()
        if entry is not None
    }
