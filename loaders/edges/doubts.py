"""The refusal of a table that can be read in more than one way."""

from collections.abc import Mapping, Sequence

from hideseek.errors import InvalidInputError

Choice = Mapping[str, str | list[str]]
"""Options with their values, which together settle a doubt."""


class AmbiguousTableError(InvalidInputError):
    """A table cannot be read without being told more about its columns.

    `columns` are the numbers, from 1, of the columns in doubt. `options` names the options that
    settle the doubt, and `choices` are settings of them, each of which gives one of the readings.
    `header` and `rows` show how the table begins; `header` is empty if it has none. `values` holds
    the first distinct values of each column, for `where` and `infected_values` to choose from.
    """

    def __init__(
        self,
        message: str,
        columns: Sequence[int] = (),
        options: Sequence[str] = (),
        choices: Sequence[Choice] = (),
    ) -> None:
        super().__init__(message)
        self.columns = list(columns)
        self.choices = [dict(choice) for choice in choices]
        self.options = list(dict.fromkeys([*options, *(name for c in choices for name in c)]))
        self.header: list[str] = []
        self.rows: list[list[str]] = []
        self.values: list[list[str]] = []
