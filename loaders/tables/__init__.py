"""Text with rows and columns: what the cells are, and what the columns mean."""

from loaders.tables.adjacency_lists import read_sif
from loaders.tables.cells import (
    COMMENT,
    MARKS,
    SPACES,
    Row,
    Sheet,
    is_number,
    is_whole,
    line_blocks,
    lines_of,
)
from loaders.tables.columns import BLANKS, Column, columns_of, heads_values, in_words, numbers_of
from loaders.tables.dates import ORDERS, parse_date
from loaders.tables.escapes import GUARDED_FORMULA, unescaped
from loaders.tables.headers import (
    MEASURES,
    OWN_IDS,
    POINTERS,
    Role,
    is_column_name,
    named_ends,
    role_of,
    words_of,
)
from loaders.tables.layout import find_layout
from loaders.tables.matrices import find_matrix, is_matrix
from loaders.tables.matrix_entries import not_square, read_matrix
from loaders.tables.options import TableOptions
from loaders.tables.parquet import HeadedPart, texts_of
from loaders.tables.previews import Preview, preview_of, showing
from loaders.tables.selection import Where, chosen_column, pieces_of
from loaders.tables.table_kinds import read_node_table, read_table
from loaders.tables.totals import without_totals
from loaders.tables.vocabulary import Words, folded

__all__ = [
    "BLANKS",
    "COMMENT",
    "GUARDED_FORMULA",
    "MARKS",
    "MEASURES",
    "ORDERS",
    "OWN_IDS",
    "POINTERS",
    "SPACES",
    "Column",
    "HeadedPart",
    "Preview",
    "Role",
    "Row",
    "Sheet",
    "TableOptions",
    "Where",
    "Words",
    "chosen_column",
    "columns_of",
    "find_layout",
    "find_matrix",
    "folded",
    "heads_values",
    "in_words",
    "is_column_name",
    "is_matrix",
    "is_number",
    "is_whole",
    "line_blocks",
    "lines_of",
    "named_ends",
    "not_square",
    "numbers_of",
    "parse_date",
    "pieces_of",
    "preview_of",
    "read_matrix",
    "read_node_table",
    "read_sif",
    "read_table",
    "role_of",
    "showing",
    "texts_of",
    "unescaped",
    "without_totals",
    "words_of",
]
