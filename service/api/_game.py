"""Routes for the administrator's tools and for the game."""

from typing import Annotated

from fastapi import Form, Response, UploadFile

from service._cases import game, locating
from service._models.common import Option
from service._models.game import Game, GameRequest, Tradeoff, TradeoffRequest
from service._models.locating import (
    LocateOptions,
    LocateRequest,
    Location,
    Outbreak,
    OutbreakRequest,
)
from service.api._lanes import Lanes
from service.api._routing import Name, new_router

router = new_router("game")


class InfectedUpload(LocateOptions):
    file: UploadFile
    """The infected nodes: one to a line, a column of a table, or a JSON list."""
    encoding: Option = None
    source: Option = None
    """The true source, if known."""


@router.post("/networks/{name}/locate", response_model=Location)
async def locate(lanes: Lanes, name: Name, request: LocateRequest) -> Response:
    """Find the likely sources of an infection, and the suspects around them."""
    return await lanes.compute.answer(locating.locate, name, request)


@router.post("/networks/{name}/locate/file", response_model=Location)
async def locate_from_file(
    lanes: Lanes,
    name: Name,
    form: Annotated[InfectedUpload, Form(media_type="multipart/form-data")],
) -> Response:
    """The same, with the infected nodes in a file."""
    file = form.file
    return await lanes.compute.answer(
        locating.locate_in_file,
        name,
        form,
        file.file,
        filename=file.filename,
        encoding=form.encoding,
    )


@router.post("/networks/{name}/simulate", response_model=Outbreak)
async def simulate(lanes: Lanes, name: Name, request: OutbreakRequest) -> Response:
    """A random outbreak, with who infected whom."""
    return await lanes.compute.answer(locating.simulate_outbreak, name, request)


@router.post("/networks/{name}/game", response_model=Game)
async def play_game(lanes: Lanes, name: Name, request: GameRequest) -> Response:
    """The payoff table of a source, with best responses and equilibria."""
    return await lanes.compute.answer(game.play_game, name, request)


@router.post("/networks/{name}/tradeoff", response_model=Tradeoff)
async def trace_tradeoff(lanes: Lanes, name: Name, request: TradeoffRequest) -> Response:
    """The nodes that a source can infect at each margin, by strategy."""
    return await lanes.compute.answer(game.trace_tradeoff, name, request)
