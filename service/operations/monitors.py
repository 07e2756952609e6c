"""Choosing the nodes to watch."""

from hideseek import monitoring
from hideseek.network import NamedGraph
from service.operations.context import Service
from service.schemas import Monitors, MonitorsRequest


def place_monitors(service: Service, name: str, request: MonitorsRequest) -> Monitors:
    return service.on_network(name, lambda network: monitors_on(network, request))


def monitors_on(network: NamedGraph, request: MonitorsRequest) -> Monitors:
    return Monitors.extending(
        monitoring.choose_monitors(network, request.existing, request.excluded, request)
    )
