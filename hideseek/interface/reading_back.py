"""Nodes as they were before a result went through JSON, which has no tuples and only text keys."""

from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel
from pydantic_core import to_jsonable_python


def as_node(value: Any) -> Any:
    """No list is a node, so it was a tuple."""
    return tuple(map(as_node, value)) if isinstance(value, list) else value


def restore_keys(fields: dict[str, Any]) -> None:
    """Turn each key that is the text of a node elsewhere in `fields` back into that node."""
    parts = list(_parts(list(fields.values())))
    values = {part for part in parts if type(part) in (str, int, tuple)}
    as_keys = {_as_key(value): value for value in values if not isinstance(value, str)}
    nodes = {key: node for key, node in as_keys.items() if key not in values}
    for part in parts:
        if isinstance(part, dict) and not nodes.keys().isdisjoint(part):
            entries = [(nodes.get(key, key), value) for key, value in part.items()]
            part.clear()
            part.update(entries)


def _as_key(node: Any) -> str:
    return str(node) if isinstance(node, int) else next(iter(to_jsonable_python({node: None})))


def _parts(value: Any) -> Iterator[Any]:
    yield value
    if isinstance(value, BaseModel):
        value = vars(value)
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _parts(item)
