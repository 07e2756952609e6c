"""A column of a table: what its name says, and what its values are like."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from hideseek.interface import in_prose
from hideseek.runtime import check_deadline
from loaders.edges import SEPARATORS, quoted
from loaders.tables.cells import FOREIGN_ERRORS, Row, is_number, is_whole
from loaders.tables.dates import is_date
from loaders.tables.headers import Role, role_of, words_of

BLANKS = frozenset(
    "|na|n/a|n.a.|#n/a|<na>|nan|nat|null|none|nil|\\n|-|--|\u2013|\u2014|.|?|unknown|unk|missing|"  # noqa: SIM905
    "not known|unbekannt|inconnu|desconocido|desconhecido|sconosciuto|onbekend|不明|未知".split("|")
)
BLANK_SPELLINGS = sorted(
    {spelt for blank in BLANKS - {""} for spelt in (blank, blank.upper(), blank.capitalize())}
    | {"NaN", "NaT", "(blank)", *FOREIGN_ERRORS}
)
WHOLE_EDGE = r"^(.+?)\s(?:\([^\d()][^()]*\)|-+>|--|\u2192)\s([^(].*)$"  # Cytoscape's "a (pp) b"
_LETTERS = frozenset("abcdef")
_UNNAMED = frozenset({"v", "x", "var", "col", "column", "field", "unnamed"})  # as in R's V1, V2
_MOST_COLUMNS = 200
_SAMPLE = 400


@dataclass(frozen=True, eq=False)
class Column:
    """`name` is None in a table without a header. Its kind is judged by the first `rows`.

    The cells of the columns in `joined` follow its own, after a `joiner`. A row that lacks one of
    them has no value, unless the joiner is a space, as between a date and its time of day.
    """

    index: int
    name: str | None
    rows: Sequence[Row]
    joined: tuple[int, ...] = ()
    joiner: str = "-"

    def __str__(self) -> str:
        return quoted(self.name) if self.name else self.title

    @property
    def indices(self) -> tuple[int, ...]:
        return self.index, *self.joined

    @property
    def title(self) -> str:
        """What an answer calls it."""
        return self.name or "+".join(str(index + 1) for index in self.indices)

    @property
    def reference(self) -> str:
        """What an option calls it: its name, unless that could be taken for something else."""
        is_plain = self.name and not is_whole(self.name) and not re.search(r"[,+=]", self.name)
        return self.title if is_plain else "+".join(str(index + 1) for index in self.indices)

    @cached_property
    def words(self) -> tuple[str, ...]:
        return words_of(self.name or "")

    @cached_property
    def series(self) -> tuple[str, ...]:
        """For `member2` or `member_b`, the words that the others of the series share."""
        stem = tuple(word for word in self.words if not (word.isdigit() or word in _LETTERS))
        return () if stem == self.words or "".join(stem) in _UNNAMED else stem

    @cached_property
    def role(self) -> Role | None:
        return None if self.name is None else role_of(self.name)

    @cached_property
    def cells(self) -> list[str]:
        check_deadline()
        if not self.joined:
            return [row.cell(self.index) for row in self.rows]
        parts = ([row.cell(index) for index in self.indices] for row in self.rows)
        return [self.joiner.join(p).strip() if all(p) or self.joiner == " " else "" for p in parts]

    @cached_property
    def distinct(self) -> list[str]:
        """Each cell that says something, once."""
        return [cell for cell in dict.fromkeys(self.cells) if cell.lower() not in BLANKS]

    @cached_property
    def values(self) -> list[str]:
        """The first cells that say something."""
        return list(islice((cell for cell in self.cells if cell.lower() not in BLANKS), _SAMPLE))

    @cached_property
    def ids(self) -> set[str]:
        """The values, and the pieces of those that may be lists."""
        pieces = (piece for value in self.values for piece in re.split(SEPARATORS, value[:2000]))
        return {piece.strip("[]{}'\" ").removesuffix(".0") for piece in pieces} - {""} | set(
            self.values
        )

    @cached_property
    def has_numbers(self) -> bool:
        return bool(self.values) and all(map(is_number, self.values))

    @cached_property
    def has_dates(self) -> bool:
        return 2 * sum(map(is_date, self.values[:50])) > len(self.values[:50])

    @cached_property
    def has_lists(self) -> bool:
        """As Python, JSON and R write them."""
        is_plain = not any(re.search(r"""[,'" ]|^.{2}$|\(""", value) for value in self.values)
        return not is_plain and all(  # [deleted] is an id
            re.fullmatch(r"(?s)\[.*\]|c\(.*\)|\{[^:]*\}|set\(\)|character\(0\)", value)
            for value in self.values
        )

    @cached_property
    def has_edges(self) -> bool:
        return len(self.values) > 1 and all(re.match(WHOLE_EDGE, v[:300]) for v in self.values)

    @property
    def has_data(self) -> bool:
        """Whether its values are of a kind that no header is."""
        return self.has_numbers or self.has_dates or self.has_lists or self.has_edges

    @cached_property
    def is_key(self) -> bool:
        """Whether each row has a value of its own."""
        return "" not in self.cells and len(set(self.cells)) == len(self.cells)

    @cached_property
    def counts_rows(self) -> bool:
        return any(
            all(cell == str(number) for number, cell in enumerate(self.cells, start))
            for start in (0, 1)
        )


def columns_of(names: Sequence[str], rows: Sequence[Row]) -> list[Column]:
    width = min(max([len(names), *(len(row.cells) for row in rows)]), _MOST_COLUMNS)
    header = Row(0, list(names))
    return [Column(index, header.cell(index) if names else None, rows) for index in range(width)]


def numbers_of(columns: Iterable[Column]) -> list[int]:
    return [index + 1 for column in columns for index in column.indices]


def in_words(columns: Sequence[Column], last: str = "and") -> str:
    """For a message: the first few, with "and" before the last."""
    rest = [f"{len(columns) - 6:,} more"] * (len(columns) > 6)
    return in_prose([*map(str, columns[:6]), *rest], last)


def heads_values(row: Row, below: Sequence[Row]) -> bool:
    """Whether a word of the row stands above a column of numbers, dates, lists or edges."""
    for column in columns_of(row.cells, below[:_SAMPLE])[:50]:
        top = Column(column.index, None, [row])
        if top.values and not top.has_data and column.has_data:
            return True
    return False
