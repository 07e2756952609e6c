"""What a file of cases says, and what a user may say of it."""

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
    numbers, all dates or all datetimes. The columns are those that were used, by name.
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


@dataclass(frozen=True)
class CaseOptions:
    """As `read_cases` takes them."""

    id_column: str | None = None
    status_column: str | None = None
    infected_values: tuple[str, ...] = ()
    time_column: str | None = None
    date_format: str | None = None
    wants_times: bool = True


class State(IntEnum):
    """Of two rows about one node, the later state here holds."""

    UNKNOWN = 0
    HEALTHY = 1
    INFECTED = 2
    RECOVERED = 3


@dataclass
class Findings:
    """Gathers the rows of a file's tables."""

    states: dict[str, State] = field(default_factory=dict)
    times: dict[str, Time] = field(default_factory=dict)
    columns: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    _disputed: dict[str, None] = field(default_factory=dict)

    def add(self, node: str, state: State, time: Time | None = None) -> None:
        before = self.states.setdefault(node, state)
        if before is not state:
            self.states[node] = max(before, state)
            if min(before, state) is State.HEALTHY:
                self._disputed[node] = None
        if time is not None and state >= State.INFECTED:
            other = next(iter(self.times.values()), time)
            if isinstance(other, date) != isinstance(time, date):
                raise InvalidInputError(
                    f"The file has times of two kinds, {other} and {time}. Write them all alike."
                )
            self.times[node] = min(time, self.times.get(node, time), key=moment_of)

    def ever_infected(self) -> list[str]:
        return [node for node, state in self.states.items() if state >= State.INFECTED]

    def cases(self) -> Cases:
        nodes: dict[State, list[str]] = {state: [] for state in State}
        for node, state in self.states.items():
            nodes[state].append(node)
        warnings = list(dict.fromkeys(self.warnings))
        if self._disputed:
            warnings.append(
                f"Took {counted(len(self._disputed), 'node')} for infected that the file also "
                f"gives as healthy: {listed(list(self._disputed), 3)}."
            )
        return Cases(
            nodes[State.INFECTED],
            nodes[State.RECOVERED],
            nodes[State.HEALTHY],
            nodes[State.UNKNOWN],
            self.times,
            self.columns.get("id"),
            self.columns.get("status"),
            self.columns.get("time"),
            tuple(warnings),
        )
