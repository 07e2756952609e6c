"""The only code that talks to Neo4j."""

from service.store.connections import Row
from service.store.database import Database
from service.store.importing import Origin, Selection, read_graph
from service.store.leases import new_token
from service.store.network_reading import read_network
from service.store.network_writing import write_network
from service.store.networks import (
    delete_network,
    find_network,
    list_networks,
    require_free_name,
)
from service.store.plans import (
    delete_plan,
    find_plan,
    list_plans,
    read_plan,
    write_plan,
)
from service.store.preparing import prepare_queries
from service.store.records import ReplacedError
from service.store.searches import (
    SearchNodes,
    delete_search,
    find_search,
    list_searches,
    read_search,
    write_search,
)
from service.store.sweeping import sweep
from service.store.trees import read_tree

__all__ = [
    "Database",
    "Origin",
    "ReplacedError",
    "Row",
    "SearchNodes",
    "Selection",
    "delete_network",
    "delete_plan",
    "delete_search",
    "find_network",
    "find_plan",
    "find_search",
    "list_networks",
    "list_plans",
    "list_searches",
    "new_token",
    "prepare_queries",
    "read_graph",
    "read_network",
    "read_plan",
    "read_search",
    "read_tree",
    "require_free_name",
    "sweep",
    "write_network",
    "write_plan",
    "write_search",
]
