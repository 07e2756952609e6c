"""The flags for reading a network's file, in commands that ask a question of it."""

from typing import Annotated

from hideseek.interface import in_prose
from service.cli.model_options import Flags, Given, flag_of
from service.schemas import NetworkFileOptions

_OF_ANY_FILE = ("format", "where", "id_column", "date_format", "encoding")
_FLAGS = {name: flag_of(f"contact_{name}") for name in ("time", "end", "duration")}
_FLAGS |= {name: flag_of(f"network_{name}") for name in _OF_ANY_FILE}


def flags_named_in(message: str) -> str:
    """A sentence on the flags for the options that a reader's message names, where they differ."""
    flags = [f"`{name}` is {flag}" for name, flag in _FLAGS.items() if f"`{name}`" in message]
    return f"For the network's file in this command, {in_prose(flags)}." if flags else ""


def _flags(*, is_only_file: bool) -> Flags:
    """These commands have other times, and beside a file of cases a plain name is that file's."""
    names = {
        name: (flag_of(name), flag) if is_only_file and name in _OF_ANY_FILE else (flag,)
        for name, flag in _FLAGS.items()
    }
    panel = "Reading a network's file"
    return Flags(NetworkFileOptions, without=["directed"], names=names, panel=panel)


NetworkFile = Annotated[Given, _flags(is_only_file=True)]
NetworkFileBesideCases = Annotated[Given, _flags(is_only_file=False)]
