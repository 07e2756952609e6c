"""Storing, reading and deleting searches."""

from datetime import UTC, datetime

import numpy as np

from service import store
from service.operations.context import Service
from service.operations.snapshots import Snapshot
from service.schemas import Location, Page, SearchSummary

_SUMMARY = {"id", "network", "estimator", "observed_count", "centers", "created_at", "warnings"}
_SETTINGS = {"distance", "radius", "infection_range", "sources", "level", "source"}


def saved(service: Service, network: Snapshot, found: Location) -> Location:
    found = Location.extending(found, id=store.new_token(), created_at=datetime.now(UTC))
    scores = np.array([entry.score for entry in found.ranking])
    nodes = store.SearchNodes(
        ranking=network.ranks(entry.id for entry in found.ranking),
        scores=scores,
        probabilities=None if found.credible_set is None else scores,
        centers=network.ranks(found.centers),
        suspects=network.ranks(found.suspects),
        credible=network.ranks(found.credible_set or ()),
        infectors=_infectors(network, found),
    )
    summary = found.model_dump(include=_SUMMARY | _SETTINGS)
    store.write_search(service.database, network.record, summary, nodes, found.model_dump_json())
    return _with_link(service, found)


def get_search(service: Service, search_id: str) -> Location:
    _, answer = store.read_search(service.database, search_id)
    return _with_link(service, Location.model_validate_json(answer))


def list_searches(service: Service, name: str, offset: int, limit: int) -> Page[SearchSummary]:
    rows, total = store.list_searches(service.database, name, offset, limit)
    link = service.browser.search_url
    items = [SearchSummary(**row, browser_url=link(row["id"])) for row in rows]
    return Page[SearchSummary](items=items, total=total, offset=offset, limit=limit)


def delete_search(service: Service, search_id: str) -> None:
    store.delete_search(service.database, search_id)


def _infectors(network: Snapshot, found: Location) -> list[tuple[int, int, float]]:
    rows = found.infectors or []
    cases = network.ranks(row.id for row in rows).tolist()
    named = iter(network.ranks(row.infector for row in rows if row.infector is not None).tolist())
    return [
        (case, -1 if row.infector is None else next(named), row.probability)
        for case, row in zip(cases, rows, strict=True)
    ]


def _with_link(service: Service, found: Location) -> Location:
    return Location.extending(found, browser_url=found.id and service.browser.search_url(found.id))
