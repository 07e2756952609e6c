"""An arena's result, as users get it."""

from math import nan
from typing import TYPE_CHECKING, Any, Generic, Literal, get_args

from hideseek.interface import FrameLibrary, Node, Record, Result, as_frame
from hideseek.network import one_of

if TYPE_CHECKING:
    import pandas
    import polars
    from matplotlib.axes import Axes

MEASURES = ("infected", "first", "top5", "hop_error", "coverage")

_Table = Literal["scores", "matches"]


class Score(Record):
    """An estimator against a strategy: means over the runs, each with its standard error.

    Shares run from 0 to 1, and ties are taken in random order. Null where no run has a value.
    """

    strategy: str
    estimator: str
    infected: float | None
    infected_se: float | None
    first: float | None
    """How often the estimator names the source."""
    first_se: float | None
    top5: float | None
    """How often the source is among its five best."""
    top5_se: float | None
    hop_error: float | None
    """The hops from the source to its first choice."""
    hop_error_se: float | None
    coverage: float | None
    """How often its credible set holds the source. Null if it gives no probabilities."""
    coverage_se: float | None
    runs: int
    """Those in which the strategy had a plan."""


class Played(Record, Generic[Node]):
    """The same measures in one run. Runs count from 0."""

    run: int
    source: Node
    strategy: str
    estimator: str
    infected: int
    first: float
    top5: float
    hop_error: float | None
    coverage: float | None


class Arena(Result, Generic[Node]):
    """The answer of `arena`: how well each estimator finds the source of each strategy.

    `to_frame()` gives the scores, `to_frame(table="matches")` every run, and `plot()` a picture.
    """

    observation_time: float
    safety_margin: int
    monitors: list[Node] | None = None
    """Those that were listed or placed. Null where each run drew its own."""
    runs: int
    seed: int
    scores: list[Score]
    """By strategy, and then by estimator."""
    matches: list[Played[Node]]
    """By run. All pairs share a run's source and monitors, so they can be compared run by run."""

    def facts(self) -> dict[str, object]:
        facts: dict[str, object] = {"Runs": self.runs, "Observation time": self.observation_time}
        for strategy in dict.fromkeys(score.strategy for score in self.scores):
            own = [score for score in self.scores if score.strategy == strategy and score.runs]
            named = ", ".join(f"{score.estimator} {score.first:.0%}" for score in own)
            facts[f"Strategy {strategy}"] = (
                f"infects {own[0].infected:,.0f}; named by {named}" if own else "has no plan"
            )
        return facts

    def _table(self, table: _Table = "scores") -> tuple[list[str], list[Any]]:
        one_of("table", table, get_args(_Table))
        return list((Score if table == "scores" else Played).model_fields), self[table]

    def to_frame(
        self, library: FrameLibrary = "pandas", *, table: _Table = "scores"
    ) -> "pandas.DataFrame | polars.DataFrame":
        """A row for each pair, or for each pair in each run, as a pandas or a Polars frame."""
        names, rows = self._table(table)
        if library == "pandas":  # A column of None alone would not be one of numbers.
            rows = [{k: nan if v is None else v for k, v in vars(row).items()} for row in rows]
        return as_frame(names, rows, library)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw how often each estimator names each strategy's source, or has it in its top 5."""
        from hideseek.plots import draw_arena

        return draw_arena(vars(self), ax)
