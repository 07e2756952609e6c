"""The network in a pandas or Polars table, with the table's own values as its nodes."""

from dataclasses import dataclass, field, replace
from typing import Any

from loaders.edges import EdgeTable
from loaders.network_files import NetworkReader
from loaders.tables import Frame, about_frame


@dataclass(frozen=True, eq=False)
class FrameEdgeTable(EdgeTable):
    """`nodes` has the value that each of `ids` stands for."""

    nodes: list[Any] = field(default_factory=list, repr=False)


def read_frame(frame: Frame, reader: NetworkReader) -> FrameEdgeTable:
    """Unlike a file, a frame can hold both 2 and "2". They are two nodes unless ids are merged."""
    if frame.is_pivot and not (reader.format or reader.table.about_columns):
        reader = replace(reader, format="matrix")
    draft, format = reader.read([frame.member()])
    columns = draft.node_columns
    if not reader.options.merge_ids and (alike := frame.tell_apart(columns)):
        table = reader.table
        if len(set(columns)) > 1:  # They may now share too few ids to be found again.
            table = replace(table, columns=table.columns or tuple(str(at + 1) for at in columns))
        draft, format = replace(reader, table=table).read([frame.member()])
        draft.warnings.append(
            f"Kept values apart that differ only in their type or in spaces, such as {alike[0]!r} "
            f"and {alike[1]!r}. Set `merge_ids` to take such lookalikes for one node."
        )
    found = draft.finish(format)
    found = replace(found, warnings=tuple(map(about_frame, found.warnings)))
    return FrameEdgeTable(**vars(found), nodes=frame.values_of(found.ids, columns))
