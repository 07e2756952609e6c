"""Tables with an edge in each row, read in bulk."""

import re
from collections import Counter
from collections.abc import Sequence

import polars as pl

from hideseek.errors import InvalidInputError
from hideseek.runtime import claim_memory
from loaders.edges import SEPARATORS, Draft, counted, quoted
from loaders.tables.arrows import arrow_in, require_one_arrow
from loaders.tables.cells import (
    COMMENT,
    MARKS,
    SPACES,
    SPREADSHEET_ERRORS,
    Sheet,
    is_number,
    is_whole,
)
from loaders.tables.columns import BLANK_SPELLINGS, WHOLE_EDGE
from loaders.tables.contact_times import TimeColumns
from loaders.tables.edge_data import NOES, EdgeData
from loaders.tables.ends import Ends
from loaders.tables.layout import Layout
from loaders.tables.line_lists import settle
from loaders.tables.options import TableOptions
from loaders.tables.rivals import may_be_two_kinds, setting
from loaders.tables.selection import Where, cell_at, cells_of

_CELLS, _SOURCE, _TARGET = map(pl.col, ("cells", "source", "target"))
_REMARKS = {
    "wide": "More cells than usual are on {}; the extra ones were passed over.",
    "header": "The header comes again on {}; it was passed over.",
    "text": "Most ids are numbers, but text is on {}; it was read as ids.",
    "marked": "A # or % begins {}, read as edges. A comment has a space after its mark.",
    "missing": "An end is missing on {}; the other end stays as a node.",
    "denied": "A column says that there is no edge on {}; only the nodes stay.",
    "suspect": "An id such as NA is on {}, read as a node. If it is nobody, give it in `missing`.",
}
_decimal = re.compile("[.,eE]").search
_comment_lines = re.compile(rf"(?m)\n[ \t]*(?={COMMENT})[#%/]")


class EdgeListReader:
    """Reads the blocks of a sheet, and keeps count of what it passes over."""

    def __init__(
        self,
        sheet: Sheet,
        layout: Layout,
        ends: Ends,
        draft: Draft,
        options: TableOptions,
        is_two_mode: bool,
        times: TimeColumns | None,
    ) -> None:
        self.sheet, self.layout, self.ends, self.draft = sheet, layout, ends, draft
        self.is_chosen = bool(options.columns)  # so rows may have any width
        self.missing = [*options.missing, ""] if options.missing else []
        self.where = Where(options.where, layout.names, layout.body)
        self.data = EdgeData(sheet, layout, ends, self.where, draft, times)
        self.first_line = layout.body[0].line
        self.arrow = None if self.is_chosen else arrow_in(layout.body[0], sheet.separator)
        widths = Counter(len(row.cells) for row in layout.body)
        self.width = max(len(layout.names), min(widths, key=lambda n: (-widths[n], n)), 2)
        ids = [*filter(None, ends.source.cells), *filter(None, ends.target.cells)]
        self.is_numeric = len(ids) > 5 and sum(map(is_whole, ids)) >= 0.75 * len(ids)
        self.has_decimals = (
            not ends.optional and all(map(is_number, ids)) and next(filter(_decimal, ids), None)
        )
        self.start = sheet.offset(self.first_line)
        self.has_marks = any(sheet.text.find(mark, self.start) >= 0 for mark in MARKS)
        self.has_suspects = any(
            sheet.text.find(letter, self.start) >= 0
            for letter in {word[0] for word in BLANK_SPELLINGS}
        )
        self.is_two_mode = bool(re.match(r"%\s*bip\b", "".join(sheet.comments[:1])))  # KONECT
        spaces = {re.sub(r"^\w*:(START|END)_ID", "", e.title) for e in (ends.source, ends.target)}
        if len(spaces) > 1 and all(space[:1] == "(" for space in spaces):  # neo4j-admin's
            self.is_two_mode = bool(ends.source.ids & ends.target.ids)
        self.is_two_mode |= is_two_mode
        self.loose = ends.optional
        if not ends.optional and _may_list(ends):
            self.loose = ends.target
        draft.is_table = True
        self.counts: Counter[str] = Counter()
        self.first: dict[str, int] = {}

    def read(self) -> None:
        draft, size, held = self.draft, len(self.sheet.text), []
        for frame, reached in self.sheet.blocks(self.first_line):
            frame = self._edges(frame)
            self.counts["edges"] += len(frame)
            if self.loose:
                draft.limits.check("edges", self.counts["edges"])
                several = frame.select(pl.col("source", "target").str.count_matches(r"\W").sum())
                need = 2 * frame.estimated_size() + 60 * (len(frame) + sum(several.row(0)))
                claim_memory(need, "reading this table")
                held.append(frame)
            else:
                self._add(frame)
            draft.progress("Reading edges", reached, size)
        self.where.require_rows(self.counts["kept"])
        if self.loose:
            end = "source" if self.loose is self.ends.source else "target"
            frame, alone = settle(pl.concat(held), end, self.loose, draft.warnings)
            self._keep(alone)
            self._add(frame)
        self.data.annotations.finish()
        if self.data.node_key is not None:
            draft.warn_of_undeclared()
        draft.progress("Reading edges", size, size)
        self._warn()

    def _add(self, frame: pl.DataFrame) -> None:
        if self.missing:
            frame = self._only_nodes(frame, _at_either_end(self.missing), "missing")
        if self.is_numeric:
            ends = pl.col("source", "target").cast(pl.Float64, strict=False)
            self._note("text", frame.filter(pl.any_horizontal(ends.is_null())))
        elif not self.layout.names:
            first = [self.ends.source.cells[0], self.ends.target.cells[0]]
            self._note("like first", frame.filter(_at_either_end(first)))
        if self.has_suspects:
            self._note("suspect", frame.filter(_at_either_end(BLANK_SPELLINGS)))
        if self.is_two_mode:
            frame = frame.with_columns(source="left-" + _SOURCE, target="right-" + _TARGET)
        weights, directed = (frame.get_column(name, default=None) for name in ("weight", "type"))
        self.data.annotations.add(frame.with_columns(is_edge=_SOURCE != _TARGET))
        self.draft.edges(frame["source"], frame["target"], weights, directed)

    def _keep(self, nodes: pl.Series) -> None:
        for node in nodes.unique(maintain_order=True):
            if node and node not in self.missing:
                self.draft.name(node, None)

    def _only_nodes(self, frame: pl.DataFrame, where: pl.Expr, why: str) -> pl.DataFrame:
        """Leave out rows that are no edges, and keep their nodes."""
        rows = frame.filter(where)
        self._note(why, rows)
        self._keep(pl.concat([rows["source"], rows["target"]]))
        return frame.filter(~where)

    def _edges(self, frame: pl.DataFrame) -> pl.DataFrame:
        source, target = cells_of(self.ends.source), cells_of(self.ends.target)
        if self.ends.source is self.ends.target:
            source, target = (source.str.extract(WHOLE_EDGE, n).fill_null("") for n in (1, 2))
        frame = frame.with_columns(source=source, target=target)
        frame = self.where.filter(frame)
        self.counts["kept"] += len(frame)
        if self.has_marks:
            frame = self._without_comments(frame)
        if self.layout.names:
            frame = self._without_headers(frame)
        if self.arrow:
            require_one_arrow(frame, self.sheet.separator, self.arrow)
        frame = self._without_holes(frame)
        if not self.is_chosen:
            self._check_width(frame)
        if self.data.answers is not None:  # a table of all pairs says which of them are edges
            is_denied = cell_at(self.data.answers).str.to_lowercase().is_in(NOES)
            frame = self._only_nodes(frame, is_denied, "denied")
        return self.data.of(frame)

    def _without_headers(self, frame: pl.DataFrame) -> pl.DataFrame:
        """Files that were joined repeat their header, unless its names are also nodes."""
        names = [self.ends.source.name or "", self.ends.target.name or ""]
        is_header = _SOURCE.eq(names[0]) & _TARGET.eq(names[1])
        headers = frame.filter(is_header)
        if headers.is_empty() or not all(names) or any(map(is_number, names)):
            return frame
        rest = frame.filter(~is_header)
        if len(rest.filter(_at_either_end(names))):
            return frame
        self._note("header", headers)
        return rest

    def _without_comments(self, frame: pl.DataFrame) -> pl.DataFrame:
        errors = [error for error in SPREADSHEET_ERRORS if error not in self.missing]
        if self.ends.optional and "#N/A" in errors:
            errors.remove("#N/A")
        if len(broken := frame.filter(_at_either_end(errors))):
            raise InvalidInputError(
                f"Line {broken['line'][0]} has a spreadsheet's error in place of an id. "
                "Mend the cell, or remove the row."
            )
        is_comment = cell_at(0).str.contains("^(#|%|//)") & ~cell_at(0).is_in(SPREADSHEET_ERRORS)
        if self.layout.has_marked_ids:
            is_remark = _CELLS.list.len() == 1
            if self.is_numeric:
                is_remark |= cell_at(0).str.contains(r"^(#|%|//)\d+$")
            self._note("marked", frame.filter(is_comment & ~is_remark))
            is_comment &= is_remark
        self._note("comments", frame.filter(is_comment))
        if not self.layout.names:  # a remark after an edge, as in `1,2 # friends`
            frame = frame.with_columns(_TARGET.str.replace(r"^(\d+)\s+#\s.*", "$1"))
        return frame.filter(~is_comment)

    def _without_holes(self, frame: pl.DataFrame) -> pl.DataFrame:
        """A row without ends is empty, or declares a node as in Neo4j's export."""
        holes = frame.filter((_SOURCE == "") | (_TARGET == ""))
        if holes.is_empty():
            return frame
        is_bare = (_SOURCE == "") & (_TARGET == "")
        is_wrong = _CELLS.list.join("").str.strip_chars() != ""
        if (key := self.data.node_key) is not None:
            is_node = is_bare & (cell_at(key) != "")
            self.data.declare(holes.filter(is_node))
            is_wrong &= ~is_node
        if self.ends.optional:
            is_wrong &= (_TARGET if self.ends.optional is self.ends.source else _SOURCE) == ""
        if not self.missing and len(wrong := holes.filter(is_wrong)):
            raise self._hole(wrong["line"][0], wrong["source"][0], wrong["cells"][0].to_list())
        return frame.filter(~is_bare)

    def _hole(self, line: int, source: str, cells: list[str]) -> InvalidInputError:
        column = setting(self.ends.target if source else self.ends.source).replace(",", " or ")
        other = "If an empty cell means nobody, set `missing` to NA."
        if len(cells) == 1:
            other = "If lines list a node and its neighbours, set `format` to adjacency-list."
        return InvalidInputError(
            f"Line {line} has no id in column {column}, and an edge needs two: "
            f"{quoted(self.sheet.separator.join(cells))}. Complete the row, or remove it. {other}"
        )

    def _check_width(self, frame: pl.DataFrame) -> None:
        """A row with a cell too many often has a separator inside an id."""
        names, width = self.layout.names, self.width
        is_spaced = self.sheet.separator == SPACES and not self.is_numeric
        if self.data.has_attributes:
            width = 2
        elif is_spaced and not names:
            width = max(2, min(len(row.cells) for row in self.layout.body))
        wide = frame.filter(_CELLS.list.len() > width)
        if not wide.is_empty():
            wide = wide.filter(~cell_at(width).str.starts_with("{"))
        if wide.is_empty():
            return
        rest = _CELLS.list.slice(width).list.join("").str.strip_chars()
        wide = wide.filter((rest != "") & ~rest.str.starts_with("{"))
        self._note("wide", wide)
        if not names and not self.data.has_attributes:
            shifted = cell_at(2).cast(pl.Float64, strict=False).is_null()
            wide = wide.filter(shifted) if is_spaced else wide.clear()
        elif self.is_numeric and not self.ends.optional:
            wide = wide.clear()
        if len(wide):
            count = len(wide["cells"][0]) - wide["cells"][0][-1].startswith("{")
            raise InvalidInputError(
                f"Line {wide['line'][0]} has {count} cells where {width} are expected. Put quotes "
                "around an id that holds a space or a separator, or set `columns` to "
                f"{setting(self.ends.source, self.ends.target)} to pass over the other cells, "
                "or `format` to adjacency-list if they are neighbours."
            )

    def _note(self, what: str, rows: pl.DataFrame) -> None:
        if len(rows):
            self.counts[what] += len(rows)
            self.first.setdefault(what, rows["line"][0])

    def _warn(self) -> None:
        counts, warn = self.counts, self.draft.warnings.append
        if self.has_marks:
            counts["comments"] += sum(
                1 for _ in _comment_lines.finditer(self.sheet.text, self.start)
            )
        if counts["comments"]:
            warn(f"Skipped {counted(counts['comments'], 'comment line')} among the edges.")
        self.data.warn(self.is_chosen)
        for what, message in _REMARKS.items():
            if counts[what]:
                lines = f"{counted(counts[what], 'line')} (first on line {self.first[what]})"
                warn(message.format(lines))
        first = [self.ends.source.cells[0], self.ends.target.cells[0]]
        if counts["like first"] == 1 and counts["edges"] > 2 and not any(map(is_number, first)):
            warn(
                f"Line {self.first_line} was read as an edge, but its ids occur nowhere else. "
                f"If it is a header, set `columns` to {quoted(','.join(first))}."
            )
        if (odd := self.has_decimals) and not self.draft.options.merge_ids:
            warn(f"Ids such as {quoted(odd)} are written as decimals, and were kept as typed.")
        if self.is_two_mode:
            warn(
                "The network has two kinds of node, each with ids of its own, "
                "so their ids begin with left- and right-."
            )
        elif may_be_two_kinds((self.ends.source, self.ends.target)):
            warn(
                f"A number in column {self.ends.source} and the same in {self.ends.target} were "
                "taken for one node. If they are two kinds of node, set `format` to two-mode."
            )
        if self.sheet.joined_line:
            warn(f"A cell in quotes runs over several lines, from line {self.sheet.joined_line}.")


def _may_list(ends: Ends) -> bool:
    """Whether targets hold separators that sources lack. Our own export never lists ids."""
    source, target = (re.search(SEPARATORS, "".join(e.cells)) for e in (ends.source, ends.target))
    return bool(target and not source) and ends.target.words != ("target",)


def _at_either_end(ids: Sequence[str]) -> pl.Expr:
    return _SOURCE.is_in(ids) | _TARGET.is_in(ids)
