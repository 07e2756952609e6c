"""Text with rows and columns: what the cells are, and what the columns mean."""

from loaders.tables.adjacency_lists import read_sif
from loaders.tables.annotations import EdgeAttributes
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
from loaders.tables.contact_times import TimeColumns
from loaders.tables.dates import Week, is_date, parse_date, parse_week
from loaders.tables.escapes import GUARDED_FORMULA, unescaped
from loaders.tables.frames import Frame, about_frame, is_frame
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
from loaders.tables.layout import find_layout, has_names
from loaders.tables.matrices import find_matrix, is_matrix
from loaders.tables.matrix_entries import not_square, read_matrix
from loaders.tables.options import TableOptions
from loaders.tables.parquet import HeadedPart, texts_of
from loaders.tables.previews import Preview, preview_of, showing
from loaders.tables.selection import Where, chosen_column, pieces_of
from loaders.tables.table_kinds import read_node_table, read_table
from loaders.tables.times import NEVER, Time, checked_format, has_times, moment_of, read_times
from loaders.tables.totals import without_totals
from loaders.tables.vocabulary import FILLERS, WEEKS, Words, folded

__all__ = [
    "BLANKS",
    "COMMENT",
    "FILLERS",
    "GUARDED_FORMULA",
    "MARKS",
    "MEASURES",
    "NEVER",
    "OWN_IDS",
    "POINTERS",
    "SPACES",
    "WEEKS",
    "Column",
    "EdgeAttributes",
    "Frame",
    "HeadedPart",
    "Preview",
    "Role",
    "Row",
    "Sheet",
    "TableOptions",
    "Time",
    "TimeColumns",
    "Week",
    "Where",
    "Words",
    "about_frame",
    "checked_format",
    "chosen_column",
    "columns_of",
    "find_layout",
    "find_matrix",
    "folded",
    "has_names",
    "has_times",
    "heads_values",
    "in_words",
    "is_column_name",
    "is_date",
    "is_frame",
    "is_matrix",
    "is_number",
    "is_whole",
    "line_blocks",
    "lines_of",
    "moment_of",
    "named_ends",
    "not_square",
    "numbers_of",
    "parse_date",
    "parse_week",
    "pieces_of",
    "preview_of",
    "read_matrix",
    "read_node_table",
    "read_sif",
    "read_table",
    "read_times",
    "role_of",
    "showing",
    "texts_of",
    "unescaped",
    "without_totals",
    "words_of",
]
