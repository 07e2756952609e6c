"""Text as people type, paste and export it, cut into a plain list or a table's rows."""

import re
from collections.abc import Iterator

from hideseek.errors import InvalidInputError
from hideseek.runtime import claim_memory
from loaders.cases.case_tables import Table, no_rows
from loaders.cases.evidence import CaseOptions, State
from loaders.cases.node_ids import Nodes
from loaders.cases.status_words import state_in, state_named, state_said
from loaders.edges import Limits, quoted
from loaders.tables import (
    COMMENT,
    MARKS,
    OWN_IDS,
    Role,
    Row,
    Sheet,
    columns_of,
    has_names,
    heads_values,
    is_column_name,
    is_date,
    is_number,
    line_blocks,
    named_ends,
    role_of,
    words_of,
)

_Lines = list[tuple[int, str]]
_Leads = list[tuple[int, re.Match[str]]]
_TITLE_ROWS = 20
_BLOCK = 2**18
_FEW_IDS = 9
_SEPARATORS = ("\t", ";", ",", "|", "\uff0c")
_comment = re.compile(COMMENT).match
_lead = re.compile(r"\s*+([\w ]{1,40})(: +|:?$)").match


def claim_rows(text: str, limits: Limits) -> None:
    """Ask for the memory that a text takes as rows of cells."""
    cells = sum(map(text.count, (*_SEPARATORS, " ")))
    limits.check("edges", cells, "The list")
    claim_memory(600 * (text.count("\n") + 1) + 90 * cells + 4 * len(text), "reading these cases")


class ListReader:
    """The network's nodes settle what a text leaves open. Whatever may be an id is kept."""

    def __init__(self, nodes: Nodes, limits: Limits, options: CaseOptions) -> None:
        self.nodes, self.limits = nodes, limits
        self.is_table = any((options.id_column, options.status_column, options.where))
        self.wanted = options.named_columns
        self.repeats = 0
        self.warnings: dict[State, str] = {}

    def only_nodes(self, text: str) -> list[str] | None:
        """The commonest file has a node on each line, and needs no guessing. A mask has few."""
        ids: dict[str, None] = {}
        for block in line_blocks(text, _BLOCK):
            fresh = [node for node in dict.fromkeys(map(str.strip, block)) if node not in ids]
            if not all(node in self.nodes for node in fresh if node):
                return None
            claim_memory(300 * len(fresh) + 4 * sum(map(len, fresh)), "reading these cases")
            ids |= dict.fromkeys(filter(None, fresh))
            self.limits.check("nodes", len(ids), "The list")
        return list(ids) if len(ids) > _FEW_IDS else None

    def _lines(self, text: str) -> tuple[_Lines, _Leads]:
        """The numbered lines that say something, and the leads by their places among them.

        Repeats under one state cost no memory.
        """
        kept: _Lines = []
        leads: _Leads = []
        state, number = State.INFECTED, 1
        seen: dict[State, set[str]] = {each: set() for each in State}
        for block in line_blocks(text, _BLOCK):
            self.repeats += len(block) - block.count("")
            fresh = []
            unseen = () if seen[state].issuperset(block) else block
            for line_number, line in enumerate(unseen, number):
                if line in seen[state]:
                    continue
                said = self._without_comment(line) or self._as_lead(line, state)
                if lead := self._lead_of(said):
                    leads.append((len(kept), lead))
                    if (named := state_named(lead[1])) is not None:
                        state = named
                if line.count('"') % 2 == 0:  # else a part of a cell on several lines
                    seen[state].add(line)
                fresh.append(line)
                if said.strip():
                    kept.append((line_number, said))
            if fresh:
                self.repeats -= len(fresh) - fresh.count("")
                claim_rows("\n".join(fresh), self.limits)
                self.limits.check("nodes", len(kept) - 1, "The list")
            number += len(block)
        return kept, leads

    def tables(self, text: str) -> Iterator[Table]:
        """One table, or one under each of several leads such as "infected:" and "healthy:"."""
        lines, leads = self._lines(text)
        parts_states = any(  # Not by "healthy: 3", which below a list may be a count.
            lead.string.rstrip().endswith(":")
            and state_named(lead[1]) not in (None, State.INFECTED)
            for _, lead in leads
        )
        if not parts_states and (not leads or leads[0][0] or not (leads[1:] or leads[0][1][2])):
            yield self._table(lines)
            return
        sections: list[tuple[State | None, _Lines]] = [(None, lines[: leads[0][0]])]
        ends = [place for place, _ in leads[1:]] + [len(lines)]
        for (place, lead), end in zip(leads, ends, strict=True):
            rest = lines[place][1][lead.end() :]
            first = [(lines[place][0], rest)] * bool(rest)
            sections.append((state_named(lead[1]), first + lines[place + 1 : end]))
        header: _Lines = []
        for state, section in sections:
            table = self._table(section)
            if len(table.names) > 1 and table.rows:
                header = [line for line in section if line[0] < table.rows[0].line]
            elif header and section:
                table = self._table(header + section)
            table.state = state
            yield table

    def _lead_of(self, line: str) -> re.Match[str] | None:
        if (lead := _lead(line)) is None or line.strip() in self.nodes:
            return None
        return lead if (_is_heading(lead[1]) if lead[2] else state_named(lead[1])) else None

    def _as_lead(self, comment: str, current: State) -> str:
        """A comment such as "# negative" heads the lines below it, if it changes their state."""
        name = comment.strip("#%/-=: \t")
        state = state_named(name) if _lead(name) and name not in self.nodes else None
        if state is None or state is current:
            return ""
        self.warnings[state] = (
            f"Took the nodes below the comment {quoted(comment.strip())} for {state.name.lower()}."
        )
        return f"{name}:"

    def _without_comment(self, line: str) -> str:
        if (bare := line.strip()) in self.nodes:
            return line
        if self._is_comment(bare):
            return ""
        before, mark, _ = line.partition(" # ")
        if not mark or '"' in line:
            return line
        last = re.split(r"[,;\t]", before)[-1].strip()
        return before if last in self.nodes or is_number(last) else line

    def _is_comment(self, line: str) -> bool:
        """`#word` is a comment only where it cannot be an id that is mistyped."""
        if _comment(line):
            return True
        if not line.startswith(MARKS) or re.split(r"[\s,;]", line)[0] in self.nodes:
            return False
        rest = line.lstrip("#%/")
        if rest.startswith(_SEPARATORS):  # the header of a column of row numbers
            return False
        return " " in rest or rest in self.nodes or _is_heading(rest) or not self.nodes.can_check

    def _table(self, lines: _Lines) -> Table:
        whole = {n: Row(n, [line.strip()]) for n, line in lines if line.strip() in self.nodes}
        if len(whole) == len(lines):
            return Table(list(whole.values()), repeats=self.repeats)
        if all(_gives_state(line) for _, line in lines):
            lines = [(number, "\t".join(line.rsplit(": ", 1))) for number, line in lines]
        text = "\n".join(line for _, line in lines)
        if len(lines) > 1 and "x" not in self.nodes:
            text = re.sub(r'\A"x"(?=\n)', "id", text)  # how R heads a vector
        unknown = [line for number, line in lines[:1000] if number not in whole]
        marks = [mark for mark in _SEPARATORS if mark in text]
        separator = max(marks, key=lambda mark: sum(mark in line for line in unknown), default="\t")
        sheet = Sheet(text, None if text.lower().startswith("sep=") else separator)
        numbered = {lines[row.line - 1][0]: row.cells for row in sheet.rows()}
        # "Smith, John" is one node, and so is "# 1".
        rows = sorted(({n: Row(n, cells) for n, cells in numbered.items()} | whole).values())
        if all(len(row.cells) == 1 for row in rows):
            rows = self._split_words(rows)
        names, rows = self._below_header(rows)
        if len(rows) == 1 and not names and self._is_only_header(rows[0]):
            raise no_rows(rows[0].filled)
        if len(names) > 1 and (len(list(filter(None, names))) > 1 or not names[0]):
            return Table(rows, names, repeats=self.repeats)
        if self._are_columns(rows) or self._are_ragged_columns(rows):
            return Table(rows, repeats=self.repeats)
        places = {cell: row.line for row in rows for cell in row.filled}
        repeats = self.repeats + sum(len(row.filled) for row in rows) - len(places)
        return Table([Row(line, [cell]) for cell, line in places.items()], names[:1], None, repeats)

    def _split_words(self, rows: list[Row]) -> list[Row]:
        """Spaces separate ids only where the words are nodes and the whole is not."""
        split = []
        for row in rows:
            text = row.cells[0]
            parts = self._cells(text)
            if len(parts) < 2 or self.nodes.spelt(text) in self.nodes:
                is_list = False
            elif self.nodes.can_check:
                count = sum(part in self.nodes for part in parts)
                is_list = parts[0] in self.nodes or 2 * count > len(parts)
            else:
                is_list = all(re.search(r"\d", part) for part in parts)
                is_list = is_list or (len(rows) == 1 and len(parts) > 3)
            split.append(Row(row.line, parts) if is_list else row)
        for place, row in enumerate(rows[: min(len(rows) - 1, _TITLE_ROWS)]):
            names = _words(row.cells[0])
            is_data = row.cells[0] in self.nodes or (
                names[0] in self.nodes and not is_column_name(names[0])
            )
            if len(names) < 2 or not any(map(_is_heading, names)) or is_data:
                continue
            table = [Row(other.line, self._cells(other.cells[0])) for other in rows[place + 1 :]]
            if role_of(names[-1]) is Role.TIME:
                table = [_with_whole_date(other, len(names) - 1) for other in table]
            widths = {len(other.cells) for other in table}
            is_cut = any(len(other.cells) > 1 for other in split[place + 1 :])
            is_named = not self.nodes.can_check and not _is_heading(row.cells[0])
            has_roles = any(is_column_name(name, (Role.STATUS, Role.TIME)) for name in names)
            is_short = has_roles and max(widths) <= len(names)  # rows end where they know no more
            if (is_short or widths in ({len(names)}, {len(names) + 1})) and (is_cut or is_named):
                padding = [""] * (min(widths) - len(names))  # above R's and pandas' row numbers
                return [*rows[:place], Row(row.line, padding + names), *table]
        return split

    def _cells(self, text: str) -> list[str]:
        """The words of a line. The first few are one cell if only together they are a node."""
        words = _words(text)
        for count in range(2, min(len(words), 5)) if words[0] not in self.nodes else ():
            if (node := " ".join(words[:count])) in self.nodes:
                return [node, *words[count:]]
        return words

    def _is_only_header(self, row: Row) -> bool:
        cells = row.filled if len(row.filled) > 1 else row.filled[0].split()
        names = sum(role_of(cell) is not None and not re.search(r"\d$", cell) for cell in cells)
        is_told = len(cells) > 1 and 2 * names > len(cells)
        return is_told and not any(cell in self.nodes for cell in (*row.filled, *cells))

    def _are_ragged_columns(self, rows: list[Row]) -> bool:
        """Whether rows of several lengths each say more of one node, which no list of ids does.

        Were they taken for a list, skipping its unknown ids would make a case of every node.
        """
        later = [(row, cell) for row in rows[:1000] for cell in row.filled[1:]]
        strangers = [(row, cell) for row, cell in later if self.nodes.spelt(cell) not in self.nodes]
        told = [
            (row, cell) for row, cell in strangers if state_in(cell) is not None or is_date(cell)
        ]
        told += [
            (row, first)
            for row in rows[:1000]
            if state_said(first := row.filled[0]) is State.HEALTHY and first not in self.nodes
        ]
        if not told:
            is_apart = self.nodes.can_check and len(strangers) == len(later)
            return is_apart and len({row.line for row, _ in later}) > 1
        if len(strangers) < len(later) and max(len(row.filled) for row in rows) > 2:
            raise InvalidInputError(
                f"Line {told[0][0].line} has {quoted(told[0][1])} among its ids. Write one node a "
                "line, with commas between its cells, under a header such as id,status,onset."
            )
        return True

    def _below_header(self, rows: list[Row]) -> tuple[list[str], list[Row]]:
        """The header and the rows below it. Only what says that it is one is a header or title."""
        start, names = 0, list[str]()
        for place, row in enumerate(rows[: min(len(rows) - 1, _TITLE_ROWS)]):
            cells, below = row.filled, rows[place + 1 : place + 401]
            if self._is_header(row, below, is_first=len(list(filter(None, names))) < 2):
                start, names = place + 1, row.cells
                continue
            is_data = any(cell in self.nodes for cell in cells) or is_number(cells[0])
            if cells[0].endswith(":") and cells[0] not in self.nodes and not names:
                start = place + 1
            elif is_data or len(list(filter(None, names))) > 1:
                break
            elif _is_title(row, below):
                start, names = place + 1, []
        return names, rows[start:]

    def _is_header(self, row: Row, below: list[Row], is_first: bool) -> bool:
        cells = row.filled
        if has_names(row.cells, self.wanted):
            return True
        if not row.cells[0] and all(is_number(other.cells[0]) for other in below):
            return is_first  # above pandas' row numbers
        if any(cell in self.nodes and not is_column_name(cell) for cell in cells):
            return False
        if len(cells) == 1:
            return is_first and cells[0] not in self.nodes and _is_heading(cells[0])
        if all(cell in self.nodes for cell in cells):
            return False
        if (ends := named_ends(cells)) and ends.is_sure:
            return is_first
        for column in columns_of(row.cells, below):
            name = column.name or ""
            is_value = name in column.cells or (
                state_said(name) is not None and any(map(state_said, column.values[:50]))
            )
            is_role = _is_heading(name) or is_column_name(name, (Role.STATUS, Role.TIME))
            is_role |= column.role in OWN_IDS and " " in name and self.nodes.share(column) > 0.5
            if is_role and not is_value and (is_first or column.role in OWN_IDS):
                return is_first or all(map(is_column_name, cells[:2]))
        is_wordy = not any(re.search(r"\d", cell) or cell.endswith(":") for cell in cells)
        return is_first and is_wordy and (heads_values(row, below) or _heads_states(row, below))

    def _are_columns(self, rows: list[Row]) -> bool:
        """Whether rows without a header are a table, and not ids that run over several lines."""
        widths = {len(row.cells) for row in rows}
        if len(widths) > 1 or widths <= {1} or all(len(row.filled) == 1 for row in rows):
            return False
        if self.is_table:
            return True
        columns = [column for column in columns_of([], rows) if any(column.cells)]
        is_open = all(not row.cells[-1] for row in rows[:-1]) and len(columns) > 1
        if len(rows) < 2 or (is_open and rows[-1].cells[-1] in self.nodes):
            return False
        return len(columns) < 4 or not all(
            self.nodes.share(column) or (column.has_numbers and not self.nodes.can_check)
            for column in columns
        )


def _words(text: str) -> list[str]:
    """A text in quotes is one word, and so are "not detected" and a date with its time of day."""
    pattern = r'(?i)"([^"]+)"(?!\S)|(not(?: a)? [a-z]+|[-./\d]{8,10} \d\d?:\d\d\S*|\S+)'
    return [a or b for a, b in re.findall(pattern, text)] or [text]


def _with_whole_date(row: Row, place: int) -> Row:
    """A last cell such as 2 March 2024 is one, although it has spaces."""
    rest = " ".join(row.cells[place:])
    return Row(row.line, [*row.cells[:place], rest]) if is_date(rest) else row


def _gives_state(line: str) -> bool:
    """As "Ann: positive" does."""
    node, _, said = line.rpartition(": ")
    return bool(node) and state_said(said) is not None


def _is_heading(text: str) -> bool:
    """Whether it is what stands above a list of nodes."""
    is_name = is_column_name(text, (*OWN_IDS, Role.GROUP)) and not re.search(r"\d|\s\w$", text)
    return is_name or text in ("V1", "list", "observed") or state_named(text) is not None


def _is_title(row: Row, below: list[Row]) -> bool:
    words = words_of(row.filled[0])
    has_spaces = any(" " in other.filled[0] for other in below[-3:])
    is_apart = below[0].line > row.line + 1 and not has_spaces
    says_so = not {"infected", "nodes", "list", "cases"}.isdisjoint(words)
    return len(words) > 1 and (is_apart or says_so)


def _heads_states(row: Row, below: list[Row]) -> bool:
    """Whether a word that is no status stands above a column of them."""
    return (
        any(
            column.name
            and column.values
            and state_said(column.name) is None
            and all(state_said(value) in (State.HEALTHY, State.INFECTED) for value in column.values)
            for column in columns_of(row.cells, below)
        )
        and len(below) > 1
    )
