"""Files of cases: what a user may say of one, and how it was read."""

from typing import Annotated

from pydantic import BeforeValidator

from hideseek.interface import Options, Record
from service.schemas.common import Option, Words
from service.schemas.networks import Settings


class CaseFileOptions(Options):
    """Each is needed only where the file does not tell it. A column is a name or a number."""

    encoding: Option = None
    """Such as `cp1252`."""
    id_column: Option = None
    """The column of nodes. `a+b` makes one id of two columns."""
    status_column: Annotated[
        Settings, BeforeValidator(lambda given: [given] if isinstance(given, str) else given)
    ] = None
    """One or several, of which any may make a case. Or `none`, if everyone listed is infected."""
    infected_values: Words = None
    """The statuses that mean infected. Others that are not understood count as unknown."""
    healthy_values: Words = None
    """The statuses that mean healthy."""
    where: Settings = None
    """Read only the rows with such a value: `target=N1`. Repeat it for more values or columns."""
    time_column: Option = None
    """When each case began, or `none`. `a+b` joins a date and its time of day."""
    date_format: Option = None
    """`dmy`, `mdy`, `ymd` or a pattern such as `%d.%m.%y`."""
    dated_negatives: bool = False
    """Take a negative test to hold only until its date, as `healthy_at`."""


class Reading(Record):
    """How a file of cases was read: the columns used, and how many nodes are in each state."""

    id_column: str | None
    status_column: str | None
    status_columns: list[str] = []
    """All of them, where there are several."""
    time_column: str | None
    infected: int
    recovered: int
    healthy: int
    unknown: int
    timed: int
    dated_negatives: int = 0
    """The nodes in `healthy_at`."""
    summary: str
    """The same in words."""


class CaseFile(Record):
    """A file of cases as the fields of a search."""

    infected: list[str]
    recovered: list[str] | None
    healthy: list[str]
    infected_at: dict[str, float | str]
    healthy_at: dict[str, float | str] = {}
    reading: Reading
    warnings: list[str]
