"""What a file of cases says, and what a user may say of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import IntEnum

from hideseek.errors import InvalidInputError
from loaders.edges import counted, listed
from loaders.tables import Time, moment_of


@dataclass(frozen=True)
class Cases:
    """The nodes of a file by their state, each in one list and in the file's order.

    The recovered were infected too, the healthy never were, and of the `unknown` the file does
    not say. `infected_at` holds the times that it gives for the infected and the recovered: all
    numbers, or else dates, which stand for a day or a week, and datetimes. With `dated_negatives`,
    `healthy_at` has each node's last negative test before it was a case, and such a node is not in
    `healthy`. The columns are those that were used, by name; `status_column` is the first.
    """

    infected: list[str] = field(default_factory=list)
    recovered: list[str] = field(default_factory=list)
    healthy: list[str] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)
    infected_at: dict[str, Time] = field(default_factory=dict)
    id_column: str | None = None
    status_column: str | None = None
    time_column: str | None = None
    warnings: tuple[str, ...] = ()
    healthy_at: dict[str, Time] = field(default_factory=dict)
    status_columns: tuple[str, ...] = ()


@dataclass(frozen=True)
class CaseOptions:
    """As `read_cases` takes them."""

    id_column: str | None = None
    status_column: tuple[str, ...] = ()
    infected_values: tuple[str, ...] = ()
    healthy_values: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    time_column: str | None = None
    date_format: str | None = None
    dated_negatives: bool = False
    wants_times: bool = True
    other_columns: tuple[str, ...] = ()

    @property
    def named_columns(self) -> list[str]:
        """The columns that the options speak of. A row that has their names is the header."""
        statuses = [name.strip() for text in self.status_column for name in text.split(",")]
        conditions = [condition.partition("=")[0].strip() for condition in self.where]
        names = [self.id_column, self.time_column, *statuses, *conditions, *self.other_columns]
        return [name for name in names if name and name.lower() != "none"]


class State(IntEnum):
    """Of two rows about one node, the later state here holds."""

    UNKNOWN = 0
    HEALTHY = 1
    INFECTED = 2
    DEAD = 3
    RECOVERED = 4


def by_node(nodes: Sequence[str], *columns: Sequence[State]) -> dict[str, State]:
    """Each node's state by all of its rows, given the state of each row in some columns."""
    merged: dict[str, State] = {}
    for node, *states in zip(nodes, *columns, strict=True):
        merged[node] = max(merged.get(node, State.UNKNOWN), *states)
    return merged


@dataclass
class Findings:
    """Gathers the rows of a file's tables."""

    states: dict[str, State] = field(default_factory=dict)
    times: dict[str, Time] = field(default_factory=dict)
    negatives: dict[str, list[Time]] = field(default_factory=dict)
    id_column: str | None = None
    status_columns: list[str] = field(default_factory=list)
    time_column: str | None = None
    warnings: list[str] = field(default_factory=list)
    _disputed: dict[str, None] = field(default_factory=dict)
    _first_time: Time | None = None

    def add(self, node: str, state: State) -> None:
        before = self.states.setdefault(node, state)
        if before is not state:
            self.states[node] = max(before, state)
            if min(before, state) is State.HEALTHY:
                self._disputed[node] = None

    def add_time(self, node: str, time: Time) -> None:
        self.times[node] = min(self._alike(time), self.times.get(node, time), key=moment_of)

    def add_negative(self, node: str, time: Time) -> None:
        self.negatives.setdefault(node, []).append(self._alike(time))

    def _alike(self, time: Time) -> Time:
        first = self._first_time = time if self._first_time is None else self._first_time
        if isinstance(first, date) != isinstance(time, date):
            raise InvalidInputError(
                f"The file has times of two kinds, {first} and {time}. Write them all alike."
            )
        return time

    def ever_infected(self) -> list[str]:
        return [node for node, state in self.states.items() if state >= State.INFECTED]

    def cases(self) -> Cases:
        warnings, healthy_at = list(dict.fromkeys(self.warnings)), self._healthy_at()
        # A list of the recovered says that the others are not, which deaths alone do not show.
        dead = State.RECOVERED if State.RECOVERED in self.states.values() else State.INFECTED
        nodes: dict[State, list[str]] = {state: [] for state in State}
        for node, state in self.states.items():
            if state >= State.INFECTED or node not in healthy_at:
                nodes[dead if state is State.DEAD else state].append(node)
        if dead is State.INFECTED and State.DEAD in self.states.values():
            warnings.append(
                "The file says who died but not who recovered, so all are listed as infected, "
                "with nothing said of who still is."
            )
        if disputed := [node for node in self._disputed if node not in healthy_at]:
            warnings.append(
                f"Took {counted(len(disputed), 'node')} for infected that the file also "
                f"gives as healthy: {listed(disputed, 3)}."
            )
        return Cases(
            nodes[State.INFECTED],
            nodes[State.RECOVERED],
            nodes[State.HEALTHY],
            nodes[State.UNKNOWN],
            self.times,
            self.id_column,
            next(iter(self.status_columns), None),
            self.time_column,
            tuple(warnings),
            healthy_at,
            tuple(self.status_columns),
        )

    def _healthy_at(self) -> dict[str, Time]:
        """A case's negative test counts only if it is from before the case's own time."""
        last = {}
        for node, tests in self.negatives.items():
            if self.states[node] >= State.INFECTED:
                began = moment_of(self.times[node]) if node in self.times else -math.inf
                tests = [time for time in tests if moment_of(time) < began]
            if tests:
                last[node] = max(tests, key=moment_of)
        return last
