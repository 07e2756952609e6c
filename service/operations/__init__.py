"""One function for each thing that a user can ask, shared by routes and commands."""

from service.operations.context import Service, open_service
from service.operations.evidence_files import export_evidence, export_search
from service.operations.exports import export_network, export_plan
from service.operations.games import play_game, trace_tradeoff
from service.operations.importing import import_graph
from service.operations.locating import (
    locate,
    locate_in_file,
    map_network,
    read_cases,
    simulate_outbreak,
)
from service.operations.methods import list_estimators, list_strategies
from service.operations.monitors import place_monitors
from service.operations.networks import (
    delete_network,
    describe_network,
    ensure_dataset,
    generate_network,
    list_datasets,
    list_generators,
    list_networks,
    list_nodes,
    load_dataset,
    load_file,
)
from service.operations.node_names import match_nodes
from service.operations.plans import create_plan, delete_plan, get_plan, list_plans
from service.operations.previews import preview_table
from service.operations.quick_looks import QuickLook
from service.operations.searches import delete_search, get_search, list_searches
from service.operations.trees import bfs_tree
from service.operations.warming import prepare_queries, warm_up, warm_up_posterior

__all__ = [
    "QuickLook",
    "Service",
    "bfs_tree",
    "create_plan",
    "delete_network",
    "delete_plan",
    "delete_search",
    "describe_network",
    "ensure_dataset",
    "export_evidence",
    "export_network",
    "export_plan",
    "export_search",
    "generate_network",
    "get_plan",
    "get_search",
    "import_graph",
    "list_datasets",
    "list_estimators",
    "list_generators",
    "list_networks",
    "list_nodes",
    "list_plans",
    "list_searches",
    "list_strategies",
    "load_dataset",
    "load_file",
    "locate",
    "locate_in_file",
    "map_network",
    "match_nodes",
    "open_service",
    "place_monitors",
    "play_game",
    "prepare_queries",
    "preview_table",
    "read_cases",
    "simulate_outbreak",
    "trace_tradeoff",
    "warm_up",
    "warm_up_posterior",
]
