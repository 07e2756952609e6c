"""Choosing, before an outbreak, the nodes that will report their time of infection."""

from hideseek.monitoring.named_monitors import choose_monitors
from hideseek.monitoring.options import MonitorOptions
from hideseek.monitoring.placing import Against, place_monitors
from hideseek.monitoring.results import Monitors

__all__ = ["Against", "MonitorOptions", "Monitors", "choose_monitors", "place_monitors"]
