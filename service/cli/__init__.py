"""The `hideseek` command."""

from service.cli._main import main

__all__ = ["main"]
