"""Routes for the administrator: searches for a source, and outbreaks to try them on."""

import json
from contextlib import suppress
from typing import Annotated, Any

from fastapi import Form, Path, Query, Response, UploadFile
from fastapi.responses import StreamingResponse
from pydantic import field_validator

from hideseek.estimators import Table
from loaders.writers import Export
from service import operations
from service.api.admission import Lanes
from service.api.routing import Limit, Name, Offset, download, new_router
from service.schemas import (
    CaseFile,
    CaseFileOptions,
    LocateOptions,
    LocateRequest,
    Location,
    MapRequest,
    Method,
    NetworkMap,
    Option,
    Outbreak,
    OutbreakRequest,
    Page,
    SearchSummary,
)

router = new_router("game")

_SearchId = Annotated[str, Path(min_length=1, max_length=100, description="A stored search's id.")]
_Table = Annotated[Table, Query(description="Which of the answer's tables.")]
_CSV: dict[str, Any] = {
    "response_class": StreamingResponse,
    "responses": {200: {"description": "The file.", "content": {"text/csv": {}}}},
}


class CaseUpload(CaseFileOptions):
    file: UploadFile
    """The cases: one to a line, a table with their states and times, or JSON."""


class InfectedUpload(LocateOptions, CaseUpload):
    source: Option = None
    """The true source, if known."""

    @field_validator("healthy_at", "observed_at", "prior", mode="before")
    @classmethod
    def _from_json(cls, given: Any) -> Any:
        """A form has only text, so a number or a mapping comes as JSON."""
        with suppress(TypeError, ValueError, RecursionError):
            return json.loads(given)
        return given


@router.get("/estimators")
async def list_estimators() -> list[Method]:
    """The ways to look for a source."""
    return operations.list_estimators()


@router.post("/networks/{name}/locate", response_model=Location)
async def locate(lanes: Lanes, name: Name, request: LocateRequest) -> Response:
    """Find the likely sources of an infection, and the suspects around them."""
    return await lanes.compute.answer(operations.locate, name, request)


@router.post("/networks/{name}/locate/file", response_model=Location)
async def locate_from_file(
    lanes: Lanes,
    name: Name,
    form: Annotated[InfectedUpload, Form(media_type="multipart/form-data")],
) -> Response:
    """The same, with the cases in a file."""
    file = form.file
    return await lanes.compute.answer(
        operations.locate_in_file, name, form, form, file.file, file.filename
    )


@router.post("/networks/{name}/locate/export", **_CSV)
async def export_ranking(
    lanes: Lanes, name: Name, request: LocateRequest, table: _Table = "ranking"
) -> Response:
    """The ranking of a search, or another of its tables, as CSV."""

    def export(service: operations.Service) -> Export:
        return operations.export_search(operations.locate(service, name, request), table)

    return download(await lanes.compute.call(export))


@router.post("/networks/{name}/cases", response_model=CaseFile)
async def read_cases(
    lanes: Lanes, name: Name, form: Annotated[CaseUpload, Form(media_type="multipart/form-data")]
) -> Response:
    """How a file of cases is read, as the fields of a search. Nothing is stored."""
    file = form.file
    return await lanes.compute.answer(operations.read_cases, name, form, file.file, file.filename)


@router.post("/networks/{name}/map", response_model=NetworkMap)
async def map_network(lanes: Lanes, name: Name, request: MapRequest) -> Response:
    """The part of a network around some nodes, laid out for drawing."""
    return await lanes.compute.answer(operations.map_network, name, request)


@router.post("/networks/{name}/simulate", response_model=Outbreak)
async def simulate(lanes: Lanes, name: Name, request: OutbreakRequest) -> Response:
    """A random outbreak, with who infected whom."""
    return await lanes.compute.answer(operations.simulate_outbreak, name, request)


@router.get("/networks/{name}/searches", response_model=Page[SearchSummary])
async def list_searches(
    lanes: Lanes, name: Name, offset: Offset = 0, limit: Limit = 100
) -> Response:
    """A network's stored searches, newest first."""
    return await lanes.small.answer(operations.list_searches, name, offset, limit)


@router.get("/searches/{search}", response_model=Location)
async def get_search(lanes: Lanes, search: _SearchId) -> Response:
    """A stored search."""
    return await lanes.compute.answer(operations.get_search, search)


@router.get("/searches/{search}/export", **_CSV)
async def export_search(lanes: Lanes, search: _SearchId, table: _Table = "ranking") -> Response:
    """A table of a stored search, as CSV."""

    def export(service: operations.Service) -> Export:
        return operations.export_search(operations.get_search(service, search), table)

    return download(await lanes.compute.call(export))


@router.delete("/searches/{search}", status_code=204)
async def delete_search(lanes: Lanes, search: _SearchId) -> None:
    """Delete a stored search."""
    await lanes.transfer.call(operations.delete_search, search)
