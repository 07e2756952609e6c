"""Showing how a table begins, before it is read as a network or as cases."""

from dataclasses import asdict
from typing import BinaryIO

import loaders
from hideseek.runtime import time_limit
from service.operations.context import Service
from service.schemas import TablePreview


def preview_table(
    service: Service, file: BinaryIO, filename: str | None, encoding: str | None
) -> TablePreview:
    settings = service.settings
    with time_limit(settings.compute_seconds):
        table = loaders.preview(file, filename=filename, encoding=encoding, limits=settings.limits)
    return TablePreview(**asdict(table))
