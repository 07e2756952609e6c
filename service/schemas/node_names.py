"""Which nodes a user's names stand for."""

from typing import Annotated

from hideseek.interface import LABELS, Options, Record
from service.schemas.common import Nodes, examples


class MatchRequest(Options):
    model_config = examples({"names": ["0", " 1", "no such node"]})

    names: Nodes
    """Ids or display names. Spaces around a name count only where a node has them too."""


class Suggestion(Record):
    id: str
    label: str | None
    """The display name."""


class UnknownName(Record):
    name: str
    suggestions: list[Suggestion]
    """The nodes that share this display name, or else the nearest. Only for the first 20 names."""


class NodeMatches(Record):
    aliases: dict[str, str]
    """The id for each name that stands for one node and is not its id."""
    labels: Annotated[dict[str, str], LABELS]
    unknown: list[UnknownName]
    """The names that stand for no node, or for several."""
