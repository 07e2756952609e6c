"""The edge table that every reader ends in, and the limits on making one."""

from loaders.edges.columns import table_from_columns
from loaders.edges.declared import checked_ids
from loaders.edges.doubts import AmbiguousTableError, Choice
from loaders.edges.draft import Draft
from loaders.edges.edge_table import CONTACT_END, CONTACT_START, EDGE_KIND, ORDERED, EdgeTable
from loaders.edges.limits import DEFAULT_LIMITS, Limits
from loaders.edges.mentions import UNSTORABLE, Mentions, are_among, distinct_ids, storable_ids
from loaders.edges.messages import counted, line_at, listed, marks_thousands, quoted
from loaders.edges.options import DEFAULT_OPTIONS, EdgeOptions, WeightMeans
from loaders.edges.scratch import Scratch, claim
from loaders.edges.spellings import SEPARATORS, spelling_keys

__all__ = [
    "CONTACT_END",
    "CONTACT_START",
    "DEFAULT_LIMITS",
    "DEFAULT_OPTIONS",
    "EDGE_KIND",
    "ORDERED",
    "SEPARATORS",
    "UNSTORABLE",
    "AmbiguousTableError",
    "Choice",
    "Draft",
    "EdgeOptions",
    "EdgeTable",
    "Limits",
    "Mentions",
    "Scratch",
    "WeightMeans",
    "are_among",
    "checked_ids",
    "claim",
    "counted",
    "distinct_ids",
    "line_at",
    "listed",
    "marks_thousands",
    "quoted",
    "spelling_keys",
    "storable_ids",
    "table_from_columns",
]
