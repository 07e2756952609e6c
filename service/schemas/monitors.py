"""Placements of monitors."""

from hideseek import monitoring
from service.schemas.common import Nodes, examples


class MonitorsRequest(monitoring.MonitorOptions):
    model_config = examples({"count": 3}, {"count": 2, "against": "si", "existing": ["0"]})

    existing: Nodes = []
    """The monitors that there are already."""
    excluded: Nodes = []
    """The nodes that cannot be chosen."""


class Monitors(monitoring.Monitors[str]):
    """The nodes to watch, and what their times will say about a source."""

    network: str
