"""The flags for reading a network's file, in commands that ask a question of it."""

from typing import Annotated

from service.cli.model_options import Flags, Given, flag_of
from service.schemas import NetworkFileOptions

_OF_CONTACTS = ("time", "end", "duration")
_OF_ANY_FILE = ("format", "where", "id_column", "date_format", "encoding")


def _flags(*, is_only_file: bool) -> Flags:
    """These commands have other times, and beside a file of cases a plain name is that file's."""
    names: dict[str, tuple[str, ...]] = {name: (f"--contact-{name}",) for name in _OF_CONTACTS}
    for name in _OF_ANY_FILE:
        names[name] = (flag_of(name),) * is_only_file + (flag_of(f"network_{name}"),)
    panel = "Reading a network's file"
    return Flags(NetworkFileOptions, without=["directed"], names=names, panel=panel)


NetworkFile = Annotated[Given, _flags(is_only_file=True)]
NetworkFileBesideCases = Annotated[Given, _flags(is_only_file=False)]
