"""Looking for the source of an infection, and making outbreaks to try that on."""

from pathlib import Path
from typing import BinaryIO

from hideseek import outbreaks
from hideseek.errors import InvalidInputError
from service.operations.case_files import as_request, read_case_file, read_for_search, search
from service.operations.context import Service
from service.operations.plans import on_plan
from service.operations.searches import saved
from service.operations.snapshots import Snapshot
from service.operations.time_budgets import within_limit
from service.schemas import (
    CaseFile,
    CaseFileOptions,
    LocateOptions,
    LocateRequest,
    Location,
    MapRequest,
    NetworkMap,
    Outbreak,
    OutbreakRequest,
    Plan,
)


def locate(service: Service, name: str, request: LocateRequest) -> Location:
    request.evidence()  # Refuses a contradictory request before anything is read.

    def in_plan(network: Snapshot, plan: Plan) -> Location:
        if network.name != name:
            raise InvalidInputError(
                f"The plan {request.plan!r} was made on the network {network.name!r}, not on "
                f"{name!r}."
            )
        listed = {"plan": None, "infected": plan.infected, "source": plan.source}
        return _search(service, network, request.model_copy(update=listed))

    if request.plan is not None:
        return on_plan(service, request.plan, in_plan, edge_limit=0)
    return service.on_network(name, lambda network: _search(service, network, request))


def read_cases(
    service: Service,
    name: str,
    how: CaseFileOptions,
    file: Path | BinaryIO,
    filename: str | None = None,
) -> CaseFile:
    limits = service.settings.limits
    return service.on_network(name, lambda n: read_case_file(n, file, filename, how, limits))


def locate_in_file(
    service: Service,
    name: str,
    options: LocateOptions,
    how: CaseFileOptions,
    file: Path | BinaryIO,
    filename: str | None = None,
) -> Location:
    limits = service.settings.limits
    cases = service.on_network(
        name, lambda network: read_for_search(network, file, filename, how, limits, options)
    )
    request = as_request(cases, options)
    return service.on_network(name, lambda network: _search(service, network, request, cases))


def simulate_outbreak(service: Service, name: str, request: OutbreakRequest) -> Outbreak:
    return service.on_network(
        name, lambda n: Outbreak.extending(outbreaks.run_outbreak(n, request.source, request))
    )


def map_network(service: Service, name: str, request: MapRequest) -> NetworkMap:
    from hideseek.plots import map_around  # Only this operation needs Matplotlib.

    drawn = service.on_network(name, lambda network: map_around(network, request.groups))
    return NetworkMap.model_construct(network=name, **drawn)


def _search(
    service: Service, network: Snapshot, request: LocateRequest, cases: CaseFile | None = None
) -> Location:
    found = search(network, within_limit(service, request), cases)
    if not request.save:
        return found
    again = request.model_dump(exclude_defaults=True, exclude={"save"})
    return saved(service, network, Location.extending(found, request=again))
