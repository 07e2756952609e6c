"""Plans in Neo4j: a summary node, an INFECTS edge for each node infected, and a drawing."""

from collections.abc import Callable

import numpy as np

from hideseek.runtime import claim_memory
from hideseek.strategies import PlanEdges
from service.store.connections import Row, Transaction
from service.store.database import Database
from service.store.plan_drawings import draw_plan, marked_ids
from service.store.records import checksum, edited
from service.store.results import Results, in_runs

_BYTES_PER_EDGE = 200
_TYPES = {
    "parents": np.int32,
    "children": np.int32,
    "rates": np.float64,
    "infected_at": np.float64,
    "dominant": np.bool_,
}
_PLANS = Results(
    "plan",
    "plans",
    frozenset(
        ("id", "network", "network_version", "source", "strategy", "safety_margin", "max_rates")
    )
    | {"observation_time", "infected_count", "dominant_path", "infection_range", "created_at"}
    | {"jordan_centers", "tree_centers", "infected_centers"}
    | {"achieved_margin", "tree_margin", "infected_margin"},
)


def edge_checksum(edges: PlanEdges) -> int:
    ordered = vars(edges.take(np.argsort(edges.children, kind="stable")))
    return checksum(ordered[name].astype("<f8").tobytes() for name in _TYPES)


def write_plan(
    database: Database, network: Row, summary: Row, edges: PlanEdges, rank: Callable[[str], int]
) -> None:
    """Store a plan. It exists once its summary does, which is written with or after its edges."""
    by_parent = np.argsort(edges.parents, kind="stable")
    summary = summary | {"network_version": network["version"], "checksum": edge_checksum(edges)}

    def write_edges(transaction: Transaction, part: slice) -> None:
        batch = edges.take(by_parent[part])
        runs, ends = in_runs(np.stack([batch.parents, batch.children]))
        columns = vars(batch) | {"parents": ends[0], "children": ends[1]}
        row = transaction.row(
            "create_plan_edges",
            **runs,
            **{name: column.tolist() for name, column in columns.items()},
            version=network["version"],
            plan=summary["id"],
        )
        if row["created"] != len(batch.children):
            raise edited(network["name"])

    def publish(transaction: Transaction) -> None:
        marked = [list(map(rank, ids)) for ids in marked_ids(summary)]
        draw_plan(transaction, summary, edges, marked)
        transaction.run("publish_plan", properties=summary)

    _PLANS.write(database, network, summary["id"], len(by_parent), write_edges, publish)


def find_plan(database: Database, plan_id: str) -> Row:
    return _PLANS.find(database, plan_id)


def read_plan(database: Database, plan_id: str) -> tuple[Row, PlanEdges]:
    """A plan's summary and edges."""
    summary = find_plan(database, plan_id)
    claim_memory(_BYTES_PER_EDGE * summary["infected_count"], "reading this plan")
    columns = database.ask("read_plan_edges", id=plan_id)
    try:
        if all(len(columns[name]) == summary["infected_count"] - 1 for name in _TYPES):
            edges = PlanEdges(**{k: np.array(columns[k], kind) for k, kind in _TYPES.items()})
            if "checksum" not in summary or summary["checksum"] == edge_checksum(edges):
                return summary, edges
    except (TypeError, ValueError, OverflowError):
        pass
    find_plan(database, plan_id)  # If it is still published, no deletion has taken the edges.
    raise edited(plan_id, "plan")


def list_plans(database: Database, name: str, offset: int, limit: int) -> tuple[list[Row], int]:
    return _PLANS.page(database, name, offset, limit)


def delete_plan(database: Database, plan_id: str) -> None:
    _PLANS.delete(database, plan_id)
