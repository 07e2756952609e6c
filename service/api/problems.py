"""Errors as RFC 9457 problem documents: the one place where they get their HTTP status."""

import json
from collections.abc import Iterable, Mapping
from http import HTTPStatus
from typing import Annotated, Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import Field, WithJsonSchema
from starlette.exceptions import HTTPException
from starlette.routing import Match

from hideseek import errors
from hideseek.interface import Record, explain
from loaders import AmbiguousTableError
from service.schemas import TablePreview

MEDIA_TYPE = "application/problem+json"
METHODS = ("GET", "POST", "DELETE")

_MOST_FIELDS = 5
_STATUSES = {
    errors.NotFoundError: 404,
    errors.NameTakenError: 409,
    errors.TooLargeError: 413,
    errors.InvalidInputError: 422,
    errors.OverloadedError: 429,
}
_MEANINGS = {
    401: "The API key is missing or wrong.",
    403: "The request comes from another site, and the service has no API key.",
    404: "There is no such network, plan, dataset or generator.",
    409: "The name is taken.",
    413: "The input is past a limit, or needs more memory than the service has.",
    422: "Bad input, an unknown node, or an impossible request.",
    429: "The service is busy, or other requests hold its memory.",
    503: "Neo4j is away, time ran out, a dataset cannot be had, or the service is stopping.",
}


class TableInDoubt(TablePreview):
    columns: list[int]
    """The columns in doubt, by their numbers from 1."""
    options: list[str]
    """The options that settle the doubt."""
    choices: list[dict[str, str | list[str]]]
    """Settings of those options, each of which gives one of the possible readings."""


# The document has Problem's schema by itself, so that cannot refer to another.
_InlineTable = Annotated[TableInDoubt, WithJsonSchema(TableInDoubt.model_json_schema())]


class Problem(Record):
    type: str = "about:blank"
    title: str
    status: int
    detail: str = Field(description="The cause, and the way out.")
    largest_margin: int | None = Field(None, description="Where a margin was impossible.")
    possible_crowd_size: int | None = Field(None, description="Where a crowd was too large.")
    fields: dict[str, str] | None = Field(
        None, description="Where fields of the request are invalid: what is wrong with each."
    )
    table: _InlineTable | None = Field(None, description="Where a table could not be read.")


def problem(
    status: int, detail: str, headers: Mapping[str, str] | None = None, **more: Any
) -> Response:
    document = Problem(title=HTTPStatus(status).phrase, status=status, detail=detail, **more)
    return Response(json.dumps(document.model_dump()), status, headers, MEDIA_TYPE)


def status_of(error: errors.HideseekError) -> int:
    return next((status for kind, status in _STATUSES.items() if isinstance(error, kind)), 503)


def headers_of(error: errors.HideseekError) -> dict[str, str]:
    passing = isinstance(error, errors.OverloadedError | errors.DatabaseUnavailableError)
    return {"Retry-After": "2"} if passing else {}


def declared(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """The OpenAPI entries of these error statuses."""
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {status: {"description": _MEANINGS[status], "content": content} for status in statuses}


def handle_errors(app: FastAPI) -> None:
    @app.exception_handler(errors.HideseekError)
    async def refused(_: Request, error: errors.HideseekError) -> Response:
        return problem(status_of(error), str(error), headers_of(error), **_ways_out(error))

    @app.exception_handler(RequestValidationError)
    async def invalid(_: Request, error: RequestValidationError) -> Response:
        return problem(422, explain(error.errors()), fields=_by_field(error.errors()))

    @app.exception_handler(HTTPException)
    async def unroutable(request: Request, error: HTTPException) -> Response:
        if error.status_code == 400:
            return problem(422, f"The body cannot be read: {error.detail.rstrip('.')}.")
        if error.status_code == 404:
            return problem(404, "There is nothing at this address. /docs lists the routes.")
        if error.status_code == 405:
            allowed = ", ".join(_allowed(request))
            return problem(405, f"This address takes {allowed}.", {"Allow": allowed})
        return problem(error.status_code, error.detail, error.headers)

    @app.exception_handler(Exception)
    async def unexpected(_: Request, __: Exception) -> Response:
        return problem(500, "hideseek failed unexpectedly. The service's log has the cause.")


def _ways_out(error: errors.HideseekError) -> dict[str, Any]:
    if isinstance(error, AmbiguousTableError):
        return {"table": {name: getattr(error, name) for name in TableInDoubt.model_fields}}
    return vars(error) if isinstance(error, errors.ImpossiblePlanError) else {}


def _by_field(findings: Iterable[Mapping[str, Any]]) -> dict[str, str] | None:
    """Pydantic's first finding for each field. None if one is about the request as a whole."""
    causes: dict[str, str] = {}
    for finding in findings:
        field = finding["loc"][1] if len(finding["loc"]) > 1 else None
        if not isinstance(field, str):
            return None
        if len(causes) < _MOST_FIELDS:
            causes.setdefault(field, finding["msg"].removeprefix("Value error, "))
    return causes


def _allowed(request: Request) -> list[str]:
    def takes(method: str) -> bool:
        scope = {**request.scope, "method": method}
        return any(route.matches(scope)[0] is Match.FULL for route in request.app.routes)

    return [method for method in METHODS if takes(method)] or ["GET"]
