"""The requests and answers that routes and commands share. They extend the library's."""

from service.schemas.cases import CaseFile, CaseFileOptions, Reading
from service.schemas.common import Option, Page
from service.schemas.games import Game, GameRequest, Tradeoff, TradeoffRequest
from service.schemas.locating import (
    LocateOptions,
    LocateRequest,
    Location,
    MapRequest,
    NetworkMap,
    Outbreak,
    OutbreakRequest,
    SearchSummary,
)
from service.schemas.methods import Method
from service.schemas.monitors import Monitors, MonitorsRequest
from service.schemas.networks import (
    ContactSummary,
    Dataset,
    DatasetRequest,
    FileRequest,
    Generator,
    GeneratorRequest,
    Network,
    NetworkFileOptions,
    Node,
    Tree,
)
from service.schemas.node_names import MatchRequest, NodeMatches, Suggestion, UnknownName
from service.schemas.plans import Plan, PlanRequest, PlanSummary
from service.schemas.previews import TablePreview

__all__ = [
    "CaseFile",
    "CaseFileOptions",
    "ContactSummary",
    "Dataset",
    "DatasetRequest",
    "FileRequest",
    "Game",
    "GameRequest",
    "Generator",
    "GeneratorRequest",
    "LocateOptions",
    "LocateRequest",
    "Location",
    "MapRequest",
    "MatchRequest",
    "Method",
    "Monitors",
    "MonitorsRequest",
    "Network",
    "NetworkFileOptions",
    "NetworkMap",
    "Node",
    "NodeMatches",
    "Option",
    "Outbreak",
    "OutbreakRequest",
    "Page",
    "Plan",
    "PlanRequest",
    "PlanSummary",
    "Reading",
    "SearchSummary",
    "Suggestion",
    "TablePreview",
    "Tradeoff",
    "TradeoffRequest",
    "Tree",
    "UnknownName",
]
