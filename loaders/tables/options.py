"""What a user may say of a table that holds a network."""

from dataclasses import dataclass, fields


@dataclass(frozen=True)
class TableOptions:
    """As `read_network` takes them. A column is a name, a number from 1, or several joined by +."""

    columns: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    groups: tuple[str, ...] = ()
    id_column: str | None = None
    time: str | None = None
    end: str | None = None
    duration: str | None = None
    date_format: str | None = None

    @property
    def about_columns(self) -> list[str]:
        """The options that are set and that only a table with named or numbered columns has."""
        return [f.name for f in fields(self) if f.name != "missing" and getattr(self, f.name)]

    @property
    def named_columns(self) -> list[str]:
        """The columns that the options speak of. A row that has their names is the header."""
        conditions = [condition.partition("=")[0].strip() for condition in self.where]
        single = (self.id_column, self.time, self.end, self.duration)
        return [*self.columns, *self.groups, *conditions, *filter(None, single)]
