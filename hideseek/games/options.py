"""What can be asked of a game and of a trade-off, beside the source."""

from typing import Annotated

from pydantic import Field, field_validator

from hideseek.interface import Amount, Convention, PositiveCount
from hideseek.strategies import STRATEGIES, MarginStrategy, SpreadOptions, Strategy

ByRadius = Amount | Annotated[list[Amount], Field(min_length=1, max_length=1000, fail_fast=True)]
_Side = Annotated[int, Field(ge=0, le=200)]


class MarginsOptions(SpreadOptions):
    max_margin: _Side = 50
    """Leave out larger margins."""


class GameOptions(MarginsOptions):
    source_gain: Amount
    """For each node infected."""
    source_cost: ByRadius
    """For being caught: a number, or a list by radius whose last value repeats."""
    admin_gain: ByRadius
    """For catching the source: a number, or a list by radius."""
    admin_cost: ByRadius
    """A number is the cost of each suspect; a list is the whole cost at each radius."""
    share_gain: bool = False
    """Divide the administrator's gain by the number of suspects."""
    strategy: MarginStrategy = "dis"
    payoffs: Convention = "measured"
    """`paper`: caught exactly when radius >= margin. `measured`: from the plans' real centers."""
    max_radius: _Side | None = None
    """By default, the largest radius that can matter."""

    @field_validator("strategy", mode="before")
    @classmethod
    def _has_margins(cls, given: object) -> object:
        if isinstance(given, str) and given in STRATEGIES and not STRATEGIES[given].by_margin:
            raise ValueError(
                f"In the game the source picks a margin, and `{given}` has none. `tradeoff` shows "
                "what its plans cost, and the experiments' arena plays it against every estimator"
            )
        return given


class TradeoffOptions(MarginsOptions):
    strategies: Annotated[
        list[Strategy], Field(min_length=1, max_length=len(STRATEGIES), fail_fast=True)
    ] = [
        "dis",
        "optimal",
        "adaptive",
    ]
    crowd_sizes: Annotated[
        list[PositiveCount], Field(min_length=1, max_length=50, fail_fast=True)
    ] = [2, 5, 10, 20, 50, 100]
    """The sizes to try for the strategies `crowd` and `relay`."""
