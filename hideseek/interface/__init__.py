"""What the arguments and results of all the library's functions are built on."""

from hideseek.interface.choices import AdaptiveOn, Convention, Distance, Model
from hideseek.interface.delays import Delay
from hideseek.interface.frames import FrameLibrary, as_frame
from hideseek.interface.options import (
    Amount,
    Count,
    Options,
    PositiveCount,
    Rate,
    Rates,
    Seconds,
    Seed,
    Share,
    explain,
)
from hideseek.interface.results import LABELS, Node, Record, Result
from hideseek.interface.signatures import alternatives, takes
from hideseek.interface.words import escaped_json, in_prose, node_list, node_name, quoted, text

__all__ = [
    "LABELS",
    "AdaptiveOn",
    "Amount",
    "Convention",
    "Count",
    "Delay",
    "Distance",
    "FrameLibrary",
    "Model",
    "Node",
    "Options",
    "PositiveCount",
    "Rate",
    "Rates",
    "Record",
    "Result",
    "Seconds",
    "Seed",
    "Share",
    "alternatives",
    "as_frame",
    "escaped_json",
    "explain",
    "in_prose",
    "node_list",
    "node_name",
    "quoted",
    "takes",
    "text",
]
