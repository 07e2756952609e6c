"""Values and nodes as text for people. Users' text never acts as terminal codes."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

# Control codes, line separators, and the marks that change the direction of the text after them.
_CONTROL = re.compile(
    "[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_LISTED = 12
_QUOTED = 5


def text(value: object) -> str:
    match value:
        case None:
            return "-"
        case bool():
            return "yes" if value else "no"
        case int():
            return f"{value:,}"
        case float():
            return f"{value:,.0f}" if abs(value) >= 1e5 else f"{value + 0.0:,.6g}"
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], str(value))


def escaped_json(document: str) -> str:
    """The same JSON, with escapes for the characters that a terminal would obey."""
    return _CONTROL.sub(
        lambda found: found[0] if found[0] == "\n" else f"\\u{ord(found[0]):04x}", document
    )


def node_name(node: object, labels: Mapping[Any, str]) -> str:
    return f"{node} ({labels[node]})" if node in labels else str(node)


def node_list(nodes: Sequence[object], labels: Mapping[Any, str], between: str = ", ") -> str:
    """The first few nodes, and how many follow."""
    shown = between.join(node_name(node, labels) for node in nodes[:_LISTED]) or "none"
    return _and_more(shown, len(nodes) - _LISTED)


def quoted(nodes: Sequence[object], most: int = _QUOTED) -> str:
    """The first few nodes in quotes, for a message."""
    return _and_more(", ".join(repr(str(node)[:100]) for node in nodes[:most]), len(nodes) - most)


def in_prose(items: Sequence[str], last: str = "and") -> str:
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else items[0]


def _and_more(shown: str, rest: int) -> str:
    return f"{shown} and {rest:,} more" if rest > 0 else shown
