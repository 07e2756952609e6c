"""Routes that load, list, export and delete networks."""

from typing import Annotated

from fastapi import Form, Path, Query, Response, UploadFile
from fastapi.responses import StreamingResponse

from hideseek.interface import Options
from service import operations
from service.api.admission import Lanes
from service.api.problems import declared
from service.api.routing import EXPORTED, Format, Limit, Name, Offset, download, new_router
from service.schemas import (
    Dataset,
    DatasetRequest,
    FileRequest,
    Generator,
    GeneratorRequest,
    MatchRequest,
    Network,
    Node,
    NodeMatches,
    Option,
    Page,
    TablePreview,
    Tree,
)

router = new_router("networks")


class NetworkUpload(FileRequest):
    file: UploadFile


class TableUpload(Options):
    file: UploadFile
    encoding: Option = None
    """Such as `cp1252`. Needed only where it cannot be told from the file."""


@router.post("/networks", status_code=201, response_model=Network, responses=declared(409))
async def upload_network(
    lanes: Lanes, form: Annotated[NetworkUpload, Form(media_type="multipart/form-data")]
) -> Response:
    """Load a network from a file of any usual format, packed or not."""
    file = form.file
    return await lanes.transfer.answer(
        operations.load_file, form, file.file, file.filename, status=201
    )


@router.post("/preview", response_model=TablePreview)
async def preview_table(
    lanes: Lanes, form: Annotated[TableUpload, Form(media_type="multipart/form-data")]
) -> Response:
    """The header and first rows of a table, to choose its columns from. Nothing is stored."""
    file = form.file
    return await lanes.transfer.answer(
        operations.preview_table, file.file, file.filename, form.encoding
    )


@router.get("/datasets")
async def list_datasets() -> list[Dataset]:
    """The public networks that can be loaded by name."""
    return operations.list_datasets()


@router.post(
    "/datasets/{dataset}", status_code=201, response_model=Network, responses=declared(409)
)
async def load_dataset(
    lanes: Lanes, dataset: Annotated[str, Path()], request: DatasetRequest | None = None
) -> Response:
    """Load a public network."""
    return await lanes.transfer.answer(
        operations.load_dataset, dataset, request or DatasetRequest(), status=201
    )


@router.get("/generators")
async def list_generators() -> list[Generator]:
    """The kinds of model network, with their parameters."""
    return operations.list_generators()


@router.post("/generators/{kind}", status_code=201, response_model=Network, responses=declared(409))
async def generate_network(
    lanes: Lanes, kind: Annotated[str, Path()], request: GeneratorRequest | None = None
) -> Response:
    """Generate and store a model network."""
    return await lanes.transfer.answer(
        operations.generate_network, kind, request or GeneratorRequest(), status=201
    )


@router.get("/networks", response_model=Page[Network])
async def list_networks(lanes: Lanes, offset: Offset = 0, limit: Limit = 100) -> Response:
    """The stored networks, by name."""
    return await lanes.small.answer(operations.list_networks, offset, limit)


@router.get("/networks/{name}", response_model=Network)
async def describe_network(lanes: Lanes, name: Name) -> Response:
    """A network's size, and the warnings from its load."""
    return await lanes.small.answer(operations.describe_network, name)


@router.get("/networks/{name}/nodes", response_model=Page[Node])
async def list_nodes(
    lanes: Lanes,
    name: Name,
    search: Annotated[str, Query(description="Part of an id or a display name.")] = "",
    offset: Offset = 0,
    limit: Limit = 100,
) -> Response:
    """A network's nodes, in node order."""
    return await lanes.compute.answer(operations.list_nodes, name, search, offset, limit)


@router.post("/networks/{name}/nodes/match", response_model=NodeMatches)
async def match_nodes(lanes: Lanes, name: Name, request: MatchRequest) -> Response:
    """Which nodes some ids or display names stand for, with suggestions for the others."""
    return await lanes.compute.answer(operations.match_nodes, name, request)


@router.get("/networks/{name}/tree", response_model=Tree)
async def bfs_tree(
    lanes: Lanes,
    name: Name,
    source: Annotated[str, Query(description="A node's id, or its display name if unique.")],
    depth: Annotated[int | None, Query(ge=0, description="By default, no limit.")] = None,
) -> Response:
    """The breadth-first tree of a source, from Cypher."""
    return await lanes.compute.answer(operations.bfs_tree, name, source, depth)


@router.get("/networks/{name}/export", response_class=StreamingResponse, responses=EXPORTED)
async def export_network(lanes: Lanes, name: Name, format: Format = "csv") -> Response:
    """A network as a file for Gephi, NetworkX or a spreadsheet."""
    return download(await lanes.compute.call(operations.export_network, name, format))


@router.delete("/networks/{name}", status_code=204)
async def delete_network(lanes: Lanes, name: Name) -> None:
    """Delete a network and its plans."""
    await lanes.transfer.call(operations.delete_network, name)
