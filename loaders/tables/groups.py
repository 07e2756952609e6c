"""A network from a table with a person in each row: those who share a group are joined."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import polars as pl
from numpy.typing import NDArray

from hideseek.errors import InvalidInputError, TooLargeError
from hideseek.network import ranges
from hideseek.runtime import claim_memory
from loaders.edges import (
    SEPARATORS,
    AmbiguousTableError,
    Draft,
    counted,
    listed,
    quoted,
    spelling_keys,
)
from loaders.tables.cells import SPREADSHEET_ERRORS, Sheet, is_whole
from loaders.tables.columns import BLANKS, Column, in_words, numbers_of
from loaders.tables.headers import OWN_IDS, Role
from loaders.tables.layout import Layout
from loaders.tables.options import TableOptions
from loaders.tables.selection import Where, cells_of, chosen_column, place_of

LARGEST_GROUP = 2_000
"""So many people make two million edges."""

_BATCH = 2**20  # pairs
_NO_GROUP = r"^(0|-1|-?99+|no|other|others|not .*|no .*)$"
_ID, _VALUE = pl.col("id"), pl.col("value")


def read_groups(sheet: Sheet, layout: Layout, draft: Draft, options: TableOptions) -> None:
    """Each of the `groups` columns gives its name to a kind of edge. Everybody is a node."""
    _refuse_other_options(options, draft)
    names, body = layout.names, layout.body
    groups = [chosen_column("groups", name, names, body) for name in options.groups]
    groups = list({group.indices: group for group in groups}.values())
    where = Where(options.where, names, body)
    if options.id_column:
        ids = chosen_column("id_column", options.id_column, names, body)
    else:
        ids = _find_ids(layout.columns, groups, draft.warnings)
    if ids.indices in [group.indices for group in groups]:
        raise InvalidInputError(
            f"Column {ids} is given for both the ids and the `groups`. Choose another for one."
        )
    rows = _rows(sheet, layout, ids, groups, where)
    draft.warnings += layout.warnings
    draft.says_directed, draft.node_columns = False, [ids.index]
    people = rows["id"].unique(maintain_order=True)
    draft.limits.check("nodes", len(people))
    members = [
        _members(rows.select("id", value=str(place)), group, options.missing, names, draft)
        for place, group in enumerate(groups)
    ]
    _warn_of_unused(options.missing, rows, names, draft.warnings)
    sizes = [_sizes(own, group) for own, group in zip(members, groups, strict=True)]
    draft.limits.check("edges", sum(int((n * (n - 1)).sum()) // 2 for n in sizes))
    for person in people:
        draft.name(person, None)
    for group, own, counts in zip(groups, members, sizes, strict=True):
        if not (counts > 1).any():
            draft.warnings.append(f"No two people share a value in column {group}.")
        for first, second in _pairs(counts):
            kinds = pl.repeat(group.title, len(first), eager=True)
            draft.edges(own["id"].gather(first), own["id"].gather(second), kinds=kinds)
    _warn_of_people(rows["id"], members, draft.warnings)


def _refuse_other_options(options: TableOptions, draft: Draft) -> None:
    given = {
        "weight": draft.options.weight,
        "directed": draft.options.directed,
        **{name: getattr(options, name) for name in ("columns", "time", "end", "duration")},
    }
    if name := next(filter(given.get, given), None):
        raise InvalidInputError(
            f"`{name}` is for a table with an edge in each row, and `groups` for one with a "
            "person in each row. Leave one of them out."
        )


def _find_ids(columns: Sequence[Column], groups: Sequence[Column], warnings: list[str]) -> Column:
    """The column that is named for ids, or else the only one that could hold them."""
    used = {index for group in groups for index in group.indices}
    rest = [c for c in columns if c.index not in used and c.values and not c.has_dates]
    for roles in ((Role.NODE,), (Role.ID,), (Role.NAME,), (None, Role.GROUP), (Role.ROW,)):
        named = [column for column in rest if column.role in roles]
        if found := [column for column in named if column.is_key] or named:
            break
    if len(found) != 1 or (found[0].role is Role.GROUP and not found[0].is_key):
        raise AmbiguousTableError(
            f"The people's ids could be in column {in_words(found, 'or')}. Set `id_column`."
            if len(found) > 1
            else "No column is named for the people's ids. Name it in `id_column`.",
            numbers_of(found),
            ["id_column"],
            [{"id_column": column.reference} for column in found],
        )
    _refuse_numbers_within(ids := found[0], groups)
    if len(rest) > 1 and (ids.role not in OWN_IDS or len(named) > 1):
        warnings.append(f"Took the people's ids from column {ids}. Set `id_column` to use another.")
    return ids


def _refuse_numbers_within(ids: Column, groups: Sequence[Column]) -> None:
    """Where each household has a member 1, the number alone is no id."""
    if ids.is_key or not all(map(is_whole, ids.values)):
        return
    first = min(ids.values, key=int)
    for group in groups:
        rows = zip(ids.cells, group.cells, strict=True)
        if 2 * (count := len({cell for id, cell in rows if id == first})) > len(group.distinct):
            if count < 2:
                continue
            joined = f"{group.reference}+{ids.reference}"
            raise AmbiguousTableError(
                f"The id {quoted(first)} in column {ids} comes again in most groups of {group}. "
                f"If each group numbers its own people, set `id_column` to {joined}. If it is "
                f"one person, set it to {ids.reference}.",
                numbers_of([group, ids]),
                choices=[{"id_column": joined}, {"id_column": ids.reference}],
            )


def _rows(
    sheet: Sheet, layout: Layout, ids: Column, groups: Sequence[Column], where: Where
) -> pl.DataFrame:
    """Each row's `id`, and its value in each of the groups, in columns called 0, 1 and so on."""
    values = {str(place): cells_of(group) for place, group in enumerate(groups)}
    text = pl.col("cells").list.join("").str.strip_chars()
    beyond = pl.col("cells").list.slice(len(layout.names)).list.join("").str.strip_chars()
    is_header = ((ids.name or "") == _ID) & (pl.col("0") == (groups[0].name or ""))
    kept = []
    for block, _ in sheet.blocks(layout.body[0].line):
        block = block.filter(text != "")
        if layout.names and len(wide := block.filter(beyond != "")):
            raise InvalidInputError(
                f"Line {wide['line'][0]} has {len(wide['cells'][0])} cells where "
                f"{len(layout.names)} are expected. Put quotes around a cell that holds a "
                "space or a separator."
            )
        block = where.filter(block).select("line", id=cells_of(ids), **values)
        if len(lacking := block.filter(_ID.is_in(["", *SPREADSHEET_ERRORS]))):
            raise InvalidInputError(
                f"Line {lacking['line'][0]} has no id in column {ids}. "
                "Complete the row, or remove it."
            )
        claim_memory(4 * int(block.estimated_size()), "reading this table")
        kept.append(block.filter(~is_header).drop("line"))
    where.require_rows(sum(map(len, kept)))
    return pl.concat(kept)


def _split(entry: str, names: Sequence[str]) -> tuple[int | None, str]:
    """An entry of `missing` as a column and a value: `class=0` is for that column alone."""
    name, mark, value = (part.strip() for part in entry.partition("="))
    place = int(name) - 1 if is_whole(name) else place_of(name, names)
    return (place, value) if mark and place is not None else (None, entry)


def _members(
    rows: pl.DataFrame, group: Column, missing: Sequence[str], names: Sequence[str], draft: Draft
) -> pl.DataFrame:
    """Each `id` that is in a group, with that group's `value`. They are sorted by the value."""
    entries = [_split(entry, names) for entry in missing]
    told = [value for place, value in entries if place is None or place in group.indices]
    nothing = spelling_keys(pl.Series([*told, *BLANKS, *SPREADSHEET_ERRORS]))
    values = rows["value"].unique(maintain_order=True).to_frame()
    values = values.with_columns(key=spelling_keys(values["value"]))
    for part in range(len(group.indices)) if group.joined else ():
        pieces = values["value"].str.split(group.joiner).list.get(part, null_on_oob=True)
        values = values.filter(~spelling_keys(pieces.fill_null("")).is_in(nothing.implode()))
    values = values.filter(~pl.col("key").is_in(nothing.implode()))
    _warn_of_values(values, group, draft)
    rows = rows.join(values, on="value", maintain_order="left")
    if draft.options.merge_ids:
        rows = rows.with_columns(_VALUE.first().over("key"))
    return rows.select("id", "value").unique(maintain_order=True).sort("value", maintain_order=True)


def _warn_of_values(values: pl.DataFrame, group: Column, draft: Draft) -> None:
    """Values that may be no group, another group misspelt, or several groups."""
    warn, key = draft.warnings.append, pl.col("key")
    if len(odd := values.filter(key.str.contains(_NO_GROUP))):
        warn(
            f"Took {quoted(odd['value'][0])} in column {group} for a group. "
            "If it means that somebody is in none, give it in `missing`."
        )
    if len(alike := values.filter(key.is_duplicated())):
        pair = listed(alike.filter(key == key.first())["value"].head(2).to_list())
        warn(
            f"Merged groups in column {group} that are spelt in several ways, such as {pair}."
            if draft.options.merge_ids
            else f"Kept groups in column {group} apart that differ only in how they are typed, "
            f"such as {pair}. Set `merge_ids` to take them for one."
        )
    pieces = _VALUE.str.replace_all(rf"\s*{SEPARATORS}\s*", ";").str.split(";")
    is_known = pieces.list.eval(pl.element().is_in(values["value"].implode())).list.any()
    if len(lists := values.filter(pieces.list.len() > 1, is_known)):
        warn(
            f"Cells such as {quoted(lists['value'][0])} in column {group} were read as one group. "
            "If they list several, write a row for each."
        )


def _warn_of_unused(
    missing: Sequence[str], rows: pl.DataFrame, names: Sequence[str], warnings: list[str]
) -> None:
    cells = pl.concat([column.unique() for column in rows.drop("id")])
    keys = spelling_keys(pl.Series([_split(entry, names)[1] for entry in missing], dtype=pl.String))
    known = pl.concat([cells, cells.str.split("-").explode()]) if missing else cells.clear()
    are_used = keys.is_in(spelling_keys(known).implode()) | keys.is_in(list(BLANKS))
    if unused := [entry for entry, is_used in zip(missing, are_used, strict=True) if not is_used]:
        warnings.append(f"No group is called {listed(unused)}, which is given in `missing`.")


def _sizes(members: pl.DataFrame, group: Column) -> NDArray[np.int64]:
    """How many people each group has, in the order of `members`."""
    runs = members["value"].rle().struct.unnest()
    sizes = runs["len"].to_numpy().astype(np.int64)
    if sizes.max(initial=0) > LARGEST_GROUP:
        raise TooLargeError(
            f"{sizes.max():,} people have {quoted(runs['value'][int(sizes.argmax())])} in column "
            f"{group}, and at most {LARGEST_GROUP:,} can be joined pair by pair. If it is no "
            "group, give it in `missing`. If it is, leave the column out of `groups` and let "
            "`mixing_rate` stand for such contacts."
        )
    return sizes


def _pairs(sizes: NDArray[np.int64]) -> Iterator[tuple[NDArray[np.int64], NDArray[np.int64]]]:
    """Each member's place with that of each later member of its group, in batches."""
    places = np.arange(sizes.sum())
    later = np.repeat(sizes.cumsum(), sizes) - places - 1
    cuts = np.flatnonzero(np.diff(later.cumsum() // _BATCH)) + 1
    for start, end in pairwise([0, *cuts, len(places)]):
        counts = later[start:end]
        first = np.repeat(places[start:end], counts)
        if len(first):
            yield first, ranges(places[start:end] + 1, counts)


def _warn_of_people(ids: pl.Series, members: Sequence[pl.DataFrame], warnings: list[str]) -> None:
    if len(repeated := ids.filter(ids.is_duplicated()).unique(maintain_order=True)):
        warnings.append(
            f"Took each id with several rows for one person, who is in all of their groups: "
            f"{listed(repeated.head(3).to_list(), among=len(repeated))}."
        )
    grouped = pl.concat([own["id"] for own in members]).implode()
    if len(alone := ids.filter(~ids.is_in(grouped)).unique(maintain_order=True)):
        warnings.append(
            f"Kept {counted(len(alone), 'node')} without a group, and so without edges: "
            f"{listed(alone.head(3).to_list(), among=len(alone))}."
        )
