"""The HTTP API. `uvicorn --factory service.api:create_app` serves it, as `hideseek serve` does."""

from service.api._app import create_app

__all__ = ["create_app"]
