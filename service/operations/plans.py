"""Making, storing and reading plans."""

from collections.abc import Callable
from datetime import UTC, datetime
from typing import TypeVar

from hideseek import strategies
from hideseek.runtime import stage
from service import store
from service.operations.context import Service
from service.operations.snapshots import Snapshot
from service.operations.time_budgets import within_limit
from service.operations.trees import cypher_trees
from service.schemas import Page, Plan, PlanRequest, PlanSummary
from service.store import ReplacedError, Row

_Result = TypeVar("_Result")


def create_plan(service: Service, name: str, request: PlanRequest) -> Plan:
    options = within_limit(service, request)

    def create(network: Snapshot) -> Plan:
        trees = cypher_trees(service, network)
        summary, edges = strategies.compute_plan(network, request.source, options, trees)
        summary["created_at"] = datetime.now(UTC)
        if request.save:
            summary["id"] = store.new_token()
            with stage("write"):
                store.write_plan(service.database, network.record, summary, edges, network.rank)
        with stage("answer"):
            return _answer(service, network, summary, edges, request.edge_limit)

    # Other plans may search for long before they read a tree, or read none.
    tree_first = request.strategy == "dis" and request.observation_time is not None
    return service.on_network(name, create, checks_version=tree_first)


def get_plan(service: Service, plan_id: str, edge_limit: int | None = None) -> Plan:
    return on_plan(service, plan_id, lambda _, plan: plan, edge_limit)


def on_plan(
    service: Service,
    plan_id: str,
    work: Callable[[Snapshot, Plan], _Result],
    edge_limit: int | None = None,
) -> _Result:
    """Run `work` on a stored plan and the version of the network that it was made on."""
    summary, edges = store.read_plan(service.database, plan_id)

    def with_plan(network: Snapshot) -> _Result:
        if summary["network_version"] != network.record["version"]:
            store.find_plan(service.database, plan_id)  # It is gone if its version is.
            raise ReplacedError
        return work(network, _answer(service, network, summary, edges, edge_limit))

    return service.on_network(summary["network"], with_plan, checks_version=True)


def list_plans(service: Service, name: str, offset: int, limit: int) -> Page[PlanSummary]:
    rows, total = store.list_plans(service.database, name, offset, limit)
    items = [PlanSummary(**row, browser_url=service.browser.plan_url(row["id"])) for row in rows]
    return Page[PlanSummary](items=items, total=total, offset=offset, limit=limit)


def delete_plan(service: Service, plan_id: str) -> None:
    store.delete_plan(service.database, plan_id)


def _answer(
    service: Service,
    network: Snapshot,
    summary: Row,
    edges: "strategies.PlanEdges",
    edge_limit: int | None,
) -> Plan:
    plan_id = summary.get("id")
    return Plan.extending(
        strategies.whole_plan(network, summary, edges, edge_limit),
        id=plan_id,
        created_at=summary["created_at"],
        browser_url=plan_id and service.browser.plan_url(plan_id),
    )
