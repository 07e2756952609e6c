"""The flags for reading a network's file, in commands that ask a question of it."""

from typing import Annotated

from service.cli.model_options import Flags, Given
from service.schemas import NetworkFileOptions

# These commands have other uses for the plain names, or would leave in doubt which file is meant.
_NAMES: dict[str, tuple[str, ...]] = {
    **{name: (f"--contact-{name}",) for name in ("time", "end", "duration")},
    **{
        name: (f"--network-{name.replace('_', '-')}",)
        for name in ("format", "where", "id_column", "date_format", "encoding")
    },
}

NetworkFile = Annotated[
    Given,
    Flags(NetworkFileOptions, without=["directed"], names=_NAMES, panel="Reading a network's file"),
]
