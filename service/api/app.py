"""Puts the application together."""

import json
import mimetypes
import re
import threading
from collections.abc import AsyncIterator, Mapping
from contextlib import AbstractContextManager, asynccontextmanager, suppress
from importlib.resources import files
from typing import Any, Literal

from fastapi import FastAPI
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles
from fastapi_offline import FastAPIOffline

import loaders
from hideseek import __version__
from hideseek.interface import Record
from hideseek.runtime import Cancelled, cancelled_by
from service import operations, store
from service.api import game_routes, locating_routes, monitor_routes, network_routes, plan_routes
from service.api.admission import Lanes, Workers
from service.api.guard import DOCS_STATIC, STATIC, Guard
from service.api.metering import Metering
from service.api.problems import Problem, declared, handle_errors
from service.operations import Service, open_service, prepare_queries
from service.settings import Settings, read_settings

_DESCRIPTION = """
A source spreads as widely as it can while staying away from the Jordan center of those it reached;
an administrator sees who is infected and looks for the source.

The examples use the network that `make run` loads. On an empty database, first send `{}` to
`POST /datasets/{dataset}`. Errors are RFC 9457 problem documents.
"""
# The library's records are generic in their nodes, which here are always text.
_OF_TEXT = re.compile(r"(?<=[a-z])(_str_(?![a-z])|\[str\])")
_EXAMPLES = {
    "name": "power-grid",
    "dataset": "power-grid",
    "kind": "scale-free",
    "source": "0",
    "depth": 3,
}

# A server imports all that it may need now, before it has threads. An import during a request would
# count against that request's time and memory.
for _package in (loaders, operations, store):
    for _name in dir(_package):
        getattr(_package, _name)


class Health(Record):
    status: Literal["ok"] = "ok"
    version: str = __version__


def create_app() -> FastAPI:
    """The application, with its settings from the environment."""
    settings = read_settings()
    return build_app(settings, open_service(settings))


def build_app(
    settings: Settings,
    opening: AbstractContextManager[Service],
    examples: Mapping[str, str] | None = None,
    stopping: threading.Event | None = None,
) -> FastAPI:
    """`examples` gives parameters in /docs the values that this database has, by their names.

    Setting `stopping` cancels the requests under way, for which a server would otherwise wait.
    """

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[dict[str, Any]]:
        signal = stopping or threading.Event()
        with opening as service:
            threading.Thread(target=_sweep, args=(service, signal), daemon=True).start()
            try:
                yield {"workers": Workers(service, signal)}
            finally:
                signal.set()

    app = FastAPIOffline(
        title="hideseek",
        version=__version__,
        description=_DESCRIPTION,
        lifespan=lifespan,
        redoc_url=None,
        static_url=DOCS_STATIC,
        redirect_slashes=False,
        swagger_ui_parameters={"validatorUrl": None, "tryItOutEnabled": True},
    )
    app.add_middleware(Metering, settings=settings)
    app.add_middleware(Guard, settings=settings)
    handle_errors(app)
    for routes in (network_routes, plan_routes, locating_routes, monitor_routes, game_routes):
        app.include_router(routes.router)

    @app.get("/health", tags=["service"], operation_id="health", responses=declared(429, 503))
    async def health(lanes: Lanes) -> Health:
        """Answers 200 when Neo4j does. Needs no key."""
        await lanes.health.call(Service.check_health)
        return Health()

    mimetypes.add_type("text/javascript", ".js")  # Windows' registry may say otherwise.
    web = files("service") / "web"
    app.mount(STATIC, StaticFiles(directory=str(web)))

    @app.get("/", include_in_schema=False)
    async def page() -> FileResponse:
        return FileResponse(str(web / "index.html"))

    document = _complete(app.openapi(), _EXAMPLES | dict(examples or {}))
    app.openapi = lambda: document  # type: ignore[method-assign]
    return app


def _complete(document: dict[str, Any], examples: Mapping[str, object]) -> dict[str, Any]:
    document = dict(json.loads(_OF_TEXT.sub("", json.dumps(document))))
    document["components"]["schemas"]["Problem"] = Problem.model_json_schema(mode="serialization")
    for path in document["paths"].values():
        for operation in path.values():
            if "security" in operation:
                operation["security"].append({})  # The key is optional.
            for parameter in operation.get("parameters", ()):
                if parameter["name"] in examples:
                    parameter["example"] = examples[parameter["name"]]
    return document


def _sweep(service: Service, stopping: threading.Event) -> None:
    """Clear leftovers, at once and then several times per lease.

    The first sweep also makes the indexes, after which Neo4j can plan its queries ahead of use.
    """
    with cancelled_by(stopping), suppress(Cancelled):
        service.sweep()
        prepare_queries(service)
        while not stopping.wait(service.settings.lease_seconds / 4):
            service.sweep()
