"""The times of someone else's relationships, whichever way Neo4j holds them."""

from sys import intern
from typing import Any

import neo4j
from neo4j.time import Duration

from hideseek.errors import InvalidInputError
from loaders.edges import Draft, quoted
from loaders.tables import Column, EdgeAttributes, TimeColumns, checked_format


class ImportedContacts:
    """Adds an edge to the draft for each contact. A list of times is that many contacts."""

    def __init__(
        self,
        draft: Draft,
        names: tuple[str, str | None, str | None],
        keys: tuple[str, str | None],
        date_format: str | None,
    ) -> None:
        """`names` are the user's for the time, the end and the duration, and `keys` the rows'."""
        end, duration = (Column(0, name, ()) if name else None for name in names[1:])
        columns = TimeColumns(
            Column(0, names[0], ()), end, duration, checked_format(date_format), self._place
        )
        self._draft, self._keys, self._name = draft, keys, names[0]
        self._until = names[1] or names[2]
        self._attributes = EdgeAttributes(draft, columns)
        self._ends: list[str] = []  # Two for each contact, to name the one that is refused.
        self._has_times = self._has_ends = False

    def add(self, source: str, target: str, weight: Any, row: neo4j.Record) -> None:
        starts, ends = (_listed(row[key] if key else None) for key in self._keys)
        self._has_times |= starts != [None]
        self._has_ends |= ends != [None]
        if len(ends) not in (1, len(starts)):
            raise InvalidInputError(
                f"The lists {quoted(self._name)} and {quoted(self._until)} of {quoted(source)} and "
                f"{quoted(target)} differ in length. Give each contact an entry in both."
            )
        for place, start in enumerate(starts):
            self._ends += intern(source), intern(target)
            self._attributes.add(source, target, None, _text(start), _text(ends[place % len(ends)]))
            self._draft.edge(source, target, 0 if place and weight is not None else weight)

    def finish(self) -> None:
        for name, is_found in ((self._name, self._has_times), (self._until, self._has_ends)):
            if name and self._ends and not is_found:
                raise InvalidInputError(
                    f"No edge has a value for {quoted(name)}. Correct that name, or leave it out."
                )
        self._attributes.finish()

    def _place(self, line: int) -> str:
        return f"of {quoted(self._ends[2 * line - 2])} and {quoted(self._ends[2 * line - 1])}"


def _listed(value: Any) -> list[Any]:
    return (value or [None]) if isinstance(value, list) else [value]


def _text(value: Any) -> Any:
    """Dates print as ISO 8601. A duration in months has no one length, and is refused later."""
    if isinstance(value, Duration) and not value.months:
        return f"{86_400 * value.days + value.seconds + value.nanoseconds / 1e9} s"
    return value
