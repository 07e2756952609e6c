"""From the files of an upload to one network: choosing the part, and then its parser."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from hideseek.errors import InvalidInputError
from hideseek.runtime import Progress
from loaders.edges import Draft, EdgeOptions, Limits, listed, quoted
from loaders.files import Member, Part, is_note, likeliest, lists_nodes
from loaders.formats import (
    DotReader,
    PajekReader,
    XmlReader,
    is_metis,
    read_dimacs,
    read_gml,
    read_json,
    read_matrix_market,
    read_metis,
    recognise,
)
from loaders.tables import (
    SPACES,
    HeadedPart,
    Preview,
    Sheet,
    TableOptions,
    find_layout,
    is_whole,
    preview_of,
    read_node_table,
    read_sif,
    read_table,
    texts_of,
)

_MOST_TRIES = 20
_PARSERS: dict[str, Callable[[str, Draft], str | None]] = {
    "gml": read_gml,
    "graphml": lambda text, draft: XmlReader(draft).read(text),
    "gexf": lambda text, draft: XmlReader(draft).read(text),
    "pajek": lambda text, draft: PajekReader(draft).read(text),
    "matrix-market": read_matrix_market,
    "metis": read_metis,
    "dimacs": read_dimacs,
    "sif": read_sif,
    "json": read_json,
    "dot": lambda text, draft: DotReader(text, draft).read(),
}
_Found = tuple[Draft, str]


@dataclass(frozen=True)
class NetworkReader:
    format: str | None
    encoding: str | None
    table: TableOptions
    options: EdgeOptions
    limits: Limits
    progress: Progress

    def read(self, members: list[Member]) -> _Found:
        """The network's draft and format."""
        names = [member.name for member in members]
        readers = [partial(self._read_member, member) for member in members]
        place, (draft, format) = _choose(names, readers, "archive")
        for member in members:
            if member is not members[place] and lists_nodes(member.name):
                with suppress(InvalidInputError):
                    parts = texts_of(member, self.encoding, self.limits)
                    _add_nodes(parts[0], draft, format)
        return draft, format

    def _read_member(self, member: Member) -> _Found:
        parts = texts_of(member, self.encoding, self.limits)
        readers = [partial(self._read_part, part) for part in parts]
        place, (draft, format) = _choose([part.name for part in parts], readers, "workbook")
        for part in parts:
            if part is not parts[place] and lists_nodes(part.name):
                _add_nodes(part, draft, format)
        return draft, "xlsx" if member.is_workbook and format == "edge-list" else format

    def _read_part(self, part: Part) -> _Found:
        draft, text = (
            Draft(self.limits, self.progress, list(part.warnings), self.options),
            part.text,
        )
        format = None if self.format in ("csv", "xlsx", "parquet") else self.format
        if format == "two-mode" and recognise(text) == "matrix-market":
            read_matrix_market(text, draft, is_two_mode=True)
            return draft, format
        told = self.table.about_columns
        if self.format is None and not part.is_sheet:
            format = recognise(text) or (None if told else _by_shape(part))
        if told and format not in (None, "edge-list", "two-mode"):
            raise InvalidInputError(
                f"`{told[0]}` is for tables of edges, and this is {format}. Leave `{told[0]}` out."
            )
        if format is not None and format in _PARSERS:
            if self.table.missing:
                draft.warnings.append(f"Ignored `missing`, which is for tables: this is {format}.")
            return draft, _PARSERS[format](text, draft) or format
        is_parquet = isinstance(part, HeadedPart)
        format = read_table(text, draft, format=format, options=self.table, has_header=is_parquet)
        return draft, "parquet" if is_parquet and format == "edge-list" else format


def preview_file(members: list[Member], encoding: str | None, limits: Limits) -> Preview:
    """How the likeliest table among the files begins."""
    member = members[likeliest([member.name for member in members])[0]]
    parts = texts_of(member, encoding, limits)
    part = parts[likeliest([part.name for part in parts])[0]]
    if not part.is_sheet and (format := recognise(part.text)):
        raise InvalidInputError(f"The file is {format}, which has no columns to show.")
    has_header = isinstance(part, HeadedPart)
    layout = find_layout(Sheet(part.text, "," if has_header else None, has_header), ())
    return preview_of(layout.names, layout.body)


def _by_shape(part: Part) -> str | None:
    """Formats without a signature. A name counts only where the content does not gainsay it."""
    if is_metis(part.text):
        return "metis"
    ending = part.name.rpartition(".")[2].lower()
    if ending in ("adjlist", "sif"):
        return "sif" if ending == "sif" else "adjacency-list"
    if ending == "json" and part.text.lstrip().startswith(("{", "[")):
        return "json"
    if ending not in ("mtx", "graph", "metis"):
        return None
    rows = [row.cells for row in Sheet(part.text, SPACES).head if not row.is_marked]
    if not rows or not all(map(is_whole, rows[0])):
        return None
    if ending == "mtx":
        return "matrix-market" if len(rows[0]) == 3 and rows[0][0] == rows[0][1] else None
    return "metis" if ending == "metis" or len(set(map(len, rows[1:]))) > 1 else None


def _choose(
    names: Sequence[str], readers: Sequence[Callable[[], _Found]], holder: str
) -> tuple[int, _Found]:
    """Read the one file of an archive, or sheet of a workbook, that holds the network."""
    if len(names) == 1:
        return 0, readers[0]()
    places = likeliest(names)
    found: list[tuple[int, _Found]] = []
    errors: list[tuple[str, InvalidInputError]] = []
    for place in places[:_MOST_TRIES]:
        try:
            found.append((place, readers[place]()))
        except InvalidInputError as error:
            errors.append((f"In {quoted(names[place])}: {error}", error))
        if len(found) > 1 and holder == "archive":
            raise InvalidInputError(
                f"The archive holds several networks: {listed([names[p] for p in places])}. "
                "Unpack it and load the one that you want."
            )
    if not found:
        first = errors[0][1]  # It keeps its table, if it has one.
        first.args = (" ".join(message for message, _ in errors[:3]),)
        raise first
    place, (draft, format) = max(found, key=lambda item: item[1][0].rows)
    others = [name for name in names if name != names[place] and not is_note(name)]
    if others := [name for name in others if not lists_nodes(name)]:
        draft.warnings.append(
            f"Read {quoted(names[place])} from the {holder}, and not {listed(others, 5)}."
        )
    return place, (draft, format)


def _add_nodes(part: Part, draft: Draft, format: str) -> None:
    if format in ("edge-list", "xlsx", "parquet") and read_node_table(part.text, draft):
        draft.warnings.append(f"Took the nodes and their names from {quoted(part.name)}.")
    else:
        draft.warnings.append(f"Did not read {quoted(part.name)}.")
