"""What the values in a column of statuses mean."""

from dataclasses import dataclass
from functools import cached_property

from rapidfuzz import fuzz

from loaders.cases.evidence import CaseOptions, State
from loaders.cases.status_words import COURSES, flag_of, is_blank, state_in, state_named
from loaders.edges import AmbiguousTableError, Choice, listed
from loaders.tables import NEVER, Column, Role, folded, is_whole, numbers_of

_U, _H, _I, _R = State.UNKNOWN, State.HEALTHY, State.INFECTED, State.RECOVERED
_LETTERS = {"s": _H, "e": _I, "i": _I, "r": _R, "d": State.DEAD}
_CODES = ({"0": _H, "1": _I, "2": _R}, {"0": _H, "1": _I, "2": _I, "3": _R})  # SIR and SEIR
_MOST_VALUES = 1000
_ALIKE = 60  # in percent: from here on, a word may be another one mistyped


@dataclass(frozen=True, eq=False)
class Status:
    """A column with the state that each of its values stands for. `odd` ones are not understood."""

    column: Column
    meanings: dict[str, State]
    odd: list[str]

    @cached_property
    def states(self) -> list[State]:
        return [self.meanings.get(cell, _U) for cell in self.column.cells]

    def values_for(self, *states: State) -> list[str]:
        return [v for v, state in self.meanings.items() if state in states and not is_blank(v)]

    def refusal(self, series: list[Column]) -> AmbiguousTableError:
        """Why the column is not read. `series` has it and the others that are named like it."""
        column, infected = self.column, self.values_for(_I, State.DEAD, _R)
        choices: list[Choice] = [{"status_column": "none"}]
        if self.odd and (infected or self.values_for(_H)) and not column.has_numbers:
            line = column.rows[column.cells.index(self.odd[0])].line
            message = (
                f"Column {column} has {listed(self.odd)} (first on line {line}), which is not "
                "understood. Mend it, or say which values mean what in `infected_values` and "
                "`healthy_values`: the others then count as unknown."
            )
            choices = [{"infected_values": infected + self.odd}, {"healthy_values": self.odd}]
            choices += [{"infected_values": infected}] if infected else []
        else:
            problem = "they are not understood. Give those that mean infected in `infected_values`"
            if not self.odd:
                names = ",".join(other.reference for other in series)
                shown = listed([names]) if column.name else names
                problem = f"its name does not say so. Set `status_column` to {shown} if it does"
                choices.insert(0, {"status_column": names})
            message = (
                f"Column {column} has the values {listed(sorted(column.distinct), 12)}, which may "
                f"say who is infected, but {problem}, or set `status_column` to none if every row "
                "is a case."
            )
        options = ["status_column", "infected_values", "healthy_values"]
        return AmbiguousTableError(message, numbers_of(series), options, choices)


def plain(value: str) -> str:
    return folded(value).removesuffix(".0")


def read_status(column: Column, options: CaseOptions) -> Status:
    """The values mean what the user says, and else what they say themselves."""
    infected, healthy = (
        set(map(plain, v)) for v in (options.infected_values, options.healthy_values)
    )
    meanings = _meanings(column, is_told=bool(infected))
    if infected:  # "probable" is not healthy for being left out
        meanings = {value: _U if state is _I else state for value, state in meanings.items()}
        healthy = healthy or _other_code(column, infected)
    for value in dict.fromkeys(column.cells) if infected or healthy else ():
        if plain(value) in infected:
            meanings[value] = max(_I, state_in(value) or _I)
        elif plain(value) in healthy:
            meanings[value] = _H
        elif infected and not is_blank(value):
            meanings.setdefault(value, _U)
    return Status(column, meanings, [value for value in column.distinct if value not in meanings])


def _other_code(column: Column, infected: set[str]) -> set[str]:
    """In a code of two values, such as red and green or 1 and 2, naming one names the other."""
    values = set(map(plain, column.distinct))
    if len(values) != 2 or len(values - infected) != 1 or {*map(state_in, values)} != {None}:
        return set()
    return set() if fuzz.ratio(*values) >= _ALIKE else values - infected


def _meanings(column: Column, is_told: bool) -> dict[str, State]:
    values, named = column.distinct, state_named(column.name or "")
    if column.has_dates or (column.role is Role.TIME and column.has_numbers):
        state = _H if state_in(column.name or "") is _H else _I  # the date of a negative test
        return {value: _H if value.lower() in NEVER else state for value in values}
    codes = set(map(plain, values))
    if column.words in (("cases",), ("infections",), ("confirmed",)) and all(map(is_whole, codes)):
        return {value: _I if int(plain(value)) else _H for value in values}
    known: dict[str, State] = {}
    if codes <= _LETTERS.keys() and ("i" in codes or codes in ({"s", "r"}, {"s"})):
        known = _LETTERS
    elif codes == {"p", "n"}:
        known = {"p": _I}
    elif codes == {"s", "n"}:  # sí and no, sim and não
        known = {"s": _H if named is _H else _I}
    elif named is None and "0" in codes and not is_told:
        is_model = column.words[-1:] in (("status",), ("state",), ("compartment",))
        known = next((model for model in _CODES if is_model and codes <= model.keys()), {})
    meanings = {"-": _H} if "+" in codes else {}
    for value in values[:_MOST_VALUES]:
        said = known.get(plain(value)) or state_in(value)
        if said is None and (flag := flag_of(value)) is not None:
            said = _I if flag == (named is not _H) else _H
        if said is None and folded(value) in COURSES:
            said = _I
        if said is not None:
            meanings[value] = said
    return meanings
