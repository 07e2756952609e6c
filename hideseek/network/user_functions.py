"""Calling a function of the user's that gives a number for some of a network's nodes."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, Self

import numpy as np

from hideseek.errors import InvalidInputError, UserFunctionError
from hideseek.interface import quoted
from hideseek.network.graph import Floats, Nodes
from hideseek.network.named_graph import NamedGraph


@dataclass(frozen=True)
class UserFunction:
    """`role` says what the function stands in for, such as an estimator."""

    function: Callable[..., Any]
    role: str
    name: str
    network: NamedGraph

    @classmethod
    def among(
        cls, choices: Sequence[Any], role: str, built_in: Collection[str], network: NamedGraph
    ) -> dict[int, Self]:
        """The functions among `choices`, by their places.

        Each is called by its `__name__`, with a number where that is built in or taken already.
        """
        named: dict[int, Self] = {}
        for function in filter(callable, choices):
            if id(function) not in named:
                taken = {*built_in, *(other.name for other in named.values())}
                name = stem = _name(function)
                number = 1
                while name in taken:
                    number += 1
                    name = f"{stem} ({number})"
                named[id(function)] = cls(function, role, name, network)
        return {place: named[id(each)] for place, each in enumerate(choices) if callable(each)}

    def by_node(self, what: str, *arguments: Any) -> tuple[Nodes, Floats]:
        """Call it, and return the ascending nodes and `what` it gives each: never NaN."""
        try:
            returned = self.function(*arguments)
        except Exception as error:
            raise self.error(f"raised {type(error).__name__}: {error}") from error
        if not hasattr(returned, "items"):
            kind = "None" if returned is None else f"a {type(returned).__name__}"
            raise self.error(f"returned {kind}. It must return a dictionary of node: {what}.")
        pairs = list(returned.items())
        if not pairs:
            raise self.error(f"returned no nodes. It must return a dictionary of node: {what}.")
        for node, value in pairs:
            if not isinstance(value, Real | np.bool_) or value != value:
                raise self.error(
                    f"gave {quoted([node])} the {what} {quoted([value])}, which is no number."
                )
        try:
            nodes = self.network.ranks(node for node, _ in pairs)
            values = np.array([value for _, value in pairs], np.float64)
        except (InvalidInputError, OverflowError) as error:
            raise self.error(f"returned what cannot be used: {error}") from None
        nodes, firsts = np.unique(nodes, return_index=True)
        if len(nodes) < len(pairs):
            raise self.error("returned a node twice, under different names.")
        return nodes, values[firsts]

    def error(self, fault: str) -> UserFunctionError:
        return UserFunctionError(f"The {self.role} `{self.name}` {fault}")


def _name(function: Any) -> str:
    """`functools.partial` keeps its function as `func`. Other callable objects have a class."""
    while not hasattr(function, "__name__") and hasattr(function, "func"):
        function = function.func
    return str(getattr(function, "__name__", type(function).__name__))
