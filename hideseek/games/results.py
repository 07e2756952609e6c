"""A solved game and a trade-off, as users get them."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Generic, Literal

from hideseek.interface import Convention, Node, Record, Result, text
from hideseek.strategies import STRATEGIES, Strategy

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class BestResponses(Record):
    """What each player does best against each choice of the other. Ties are all listed."""

    source: list[list[int]]
    """For each radius, the best margins."""
    admin: list[list[int]]
    """For each margin, the best radii."""


class Equilibrium(Record):
    """A Nash equilibrium, and what each player expects to earn in it."""

    kind: Literal["pure", "mixed"]
    source: list[float]
    """The probability of each margin."""
    admin: list[float]
    """The probability of each radius."""
    source_utility: float
    admin_utility: float


class BestSum(Record):
    """The margin and the radius at which the two utilities have their greatest sum."""

    margin: int
    radius: int
    utility: float


class Game(Result, Generic[Node]):
    """The source's margins against the administrator's radii: payoffs and equilibria.

    Every table has a row for each margin and a column for each radius. `to_frame()` has a row for
    each cell, and `plot()` draws the table.
    """

    source: Node
    strategy: Strategy
    payoffs: Convention
    margins: list[int]
    radii: list[int]
    truncated: bool
    """Whether margins above `max_margin` have plans too."""
    infected_counts: list[int]
    achieved_margins: list[int]
    observation_times: list[float]
    proven_optimal: bool | None
    """With the optimal strategy: whether every plan was proven within the time budget."""
    source_utility: list[list[float]]
    admin_utility: list[list[float]]
    catch_probability: list[list[float]]
    expected_suspects: list[list[float]]
    best_responses: BestResponses
    equilibria: list[Equilibrium]
    """The pure ones, or a mixed one where there is none."""
    equilibrium_count: int
    """How many were found. The list stops at a million probabilities in all."""
    best_sum: BestSum
    """The pair with the greatest sum of the two utilities."""

    def _mixtures(self, equilibrium: Equilibrium) -> tuple[str, str]:
        """An equilibrium's margins and radii, in words."""
        return _mixture(self.margins, equilibrium.source), _mixture(self.radii, equilibrium.admin)

    def facts(self) -> dict[str, object]:
        first, best = self.equilibria[0], self.best_sum
        margins, radii = self._mixtures(first)
        count = self.equilibrium_count
        return {
            "Source": str(self.source),
            "Table": f"{len(self.margins)} margins by {len(self.radii)} radii ({self.strategy}, "
            f"{self.payoffs} payoffs)",
            "Equilibrium": first.kind + (f", the first of {count:,}" if count > 1 else ""),
            "Its margin": margins,
            "Its radius": radii,
            "Its utilities": f"{text(first.source_utility)} for the source, "
            f"{text(first.admin_utility)} for the administrator",
            "Greatest sum": f"{text(best.utility)}, at margin {best.margin} and radius "
            f"{best.radius}",
        }

    def _table(self) -> tuple[list[str], list[dict[str, Any]]]:
        tables = ["source_utility", "admin_utility", "catch_probability", "expected_suspects"]
        rows = [
            {"margin": margin, "radius": radius} | {name: self[name][i][j] for name in tables}
            for i, margin in enumerate(self.margins)
            for j, radius in enumerate(self.radii)
        ]
        return ["margin", "radius", *tables], rows

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the payoff table, with its best responses and an equilibrium."""
        from hideseek.plots import draw_game

        return draw_game(self.model_dump(exclude={"source"}), ax)


def _mixture(choices: Sequence[int], chances: Sequence[float]) -> str:
    played = [(choice, p) for choice, p in zip(choices, chances, strict=True) if p > 0]
    return ", ".join(f"{c} ({p:.1%})" if len(played) > 1 else str(c) for c, p in played)


class TradeoffPoint(Record):
    """One plan: what was asked of it, and what it achieves."""

    safety_margin: int
    crowd_size: int | None = None
    """For `crowd` and `relay`, whose `safety_margin` is 0."""
    infected_count: int
    achieved_margin: int
    observation_time: float
    proven_optimal: bool | None
    upper_bound: int | None


class Curve(Record):
    """One strategy's plans, by ascending margin or crowd size."""

    strategy: Strategy
    points: list[TradeoffPoint]
    """One for each margin, or crowd size, at which the strategy has a plan."""
    truncated: bool
    """Whether margins above `max_margin` have plans too."""


class Tradeoff(Result, Generic[Node]):
    """What hiding costs one source: a curve for each strategy.

    `to_frame()` has a row for each plan, and `plot()` draws the curves.
    """

    source: Node
    curves: list[Curve]

    def facts(self) -> dict[str, object]:
        return {"Source": str(self.source)} | {
            f"Infected by {'margin' if STRATEGIES[curve.strategy].by_margin else 'crowd size'} "
            f"({curve.strategy})": ", ".join(
                f"{point.crowd_size or point.safety_margin}: {point.infected_count}"
                for point in curve.points
            )
            or "no plan"
            for curve in self.curves
        }

    def _table(self) -> tuple[list[str], list[dict[str, Any]]]:
        rows = [{"strategy": c.strategy, **vars(point)} for c in self.curves for point in c.points]
        return ["strategy", *TradeoffPoint.model_fields], rows

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the nodes infected against the margin, with a curve for each strategy."""
        from hideseek.plots import draw_tradeoff

        titles = {name: entry.title for name, entry in STRATEGIES.items()}
        return draw_tradeoff(self.model_dump(exclude={"source"}), titles, ax)
