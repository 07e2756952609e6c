"""One source's request for plans: the plan for each margin or crowd, or why there is none."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import get_args

from hideseek.errors import ImpossiblePlanError, InvalidInputError
from hideseek.interface import AdaptiveOn
from hideseek.network import (
    UNREACHED,
    Graph,
    TreeReader,
    bfs_tree,
    duration,
    one_of,
    source_node,
    whole_number,
)
from hideseek.runtime import budget_clock
from hideseek.strategies.clock import Clock
from hideseek.strategies.registry import STRATEGIES, Strategy, planner
from hideseek.strategies.route import Choice, Planner, Setting
from hideseek.strategies.schedule import Schedule, set_rates
from hideseek.strategies.threshold import ThresholdSearch


class Request:
    """Checked arguments, and the work that margins share."""

    def __init__(
        self,
        graph: Graph,
        source: int,
        time: float | None,
        threshold: int | None,
        max_rates: Sequence[float],
        strategy: Strategy,
        seed: int,
        adaptive_on: AdaptiveOn,
        time_budget: float,
        tree_of: TreeReader | None,
    ) -> None:
        if (time is None) == (threshold is None):
            raise InvalidInputError("Give an observation time or a threshold, and not both.")
        one_of("strategy", strategy, list(STRATEGIES))
        one_of("adaptive_on", adaptive_on, get_args(AdaptiveOn))
        self.graph, self.source, self.crowd_size = graph, source_node(graph, source), 1
        self.strategy, self.adaptive_on = strategy, adaptive_on
        self.seed, self.clock = whole_number("seed", seed), Clock(max_rates)
        self.stop = budget_clock() + duration("time budget", time_budget)
        self.tree_of = tree_of
        self.settled = True  # Whether more time would leave the last answer as it is.
        self.search: ThresholdSearch | None = None
        if threshold is None:
            self.time = duration("observation time", time)
            # Crowds of several sizes start from the same tree.
            trees = lru_cache(maxsize=2)(tree_of or partial(bfs_tree, graph))
            self.setting = self._setting(self.clock.budget(self.time), trees, self.time)
            self.planner = planner(strategy, self.setting)
        else:
            self.search = ThresholdSearch(
                graph.distances(self.source),
                whole_number("observation threshold", threshold, least=1),
                partial(self._planner, tree_of=None),
                STRATEGIES[strategy].stretch,
            )

    def plan(self, margin: int, stop: float) -> Schedule | None:
        if self.search is None:
            time, choice, earliest = self.time, self.planner.choose(margin, stop), True
        else:
            hops, choice, earliest = self.search.earliest(margin, stop)
            if hops is None:
                self.settled = earliest
                return None
            time = max(self.clock.time(hops), choice.duration)
            if self.tree_of is not None and not STRATEGIES[self.strategy].searches:
                choice = self._planner(hops, self.tree_of).choose(margin, stop)
        self.settled = earliest and choice.size == choice.ceiling
        if choice.route is None:
            return None
        plan = replace(
            set_rates(choice.route, self.clock, time), crowd=choice.crowd, hub=choice.hub
        )
        if choice.upper_bound is None:
            return plan
        return replace(plan, proven_optimal=self.settled, upper_bound=choice.upper_bound)

    def crowd_plan(self, size: int) -> Schedule | None:
        self.crowd_size = size
        if self.search is None:
            self.planner = planner(self.strategy, replace(self.setting, crowd_size=size))
        else:
            self.search.planner.cache_clear()
        return self.plan(0, self.stop)

    def crowd_refusal(self, size: int) -> ImpossiblePlanError:
        """Why `crowd_plan` has just found nothing, with a size that works.

        Each size has crowds of its own, so a size is only named once it has been tried.
        """
        if self.search is None:
            room = len(self.setting.tree.nodes)
            cause = (
                f"The source reaches only {room:,} nodes by time {self.time:g}"
                if room < size
                else "The members of the source's crowd are too far apart to infect each other "
                f"{'through their hub ' * (self.strategy == 'relay')}by time {self.time:g}"
            )
        else:
            # With time enough, any crowd infects its whole piece.
            room = int((self.graph.distances(self.source) != UNREACHED).sum())
            cause = f"The source's piece of the network has only {room:,} nodes"
            if room < self.search.threshold:
                return ImpossiblePlanError(
                    f"{cause}, fewer than the threshold of {self.search.threshold}. Lower it."
                )
        smaller = room if room < size else size * 3 // 4
        while smaller > 1 and self.crowd_plan(smaller) is None:
            smaller //= 2
        return ImpossiblePlanError(
            f"{cause}, so there is no plan with a crowd of {size:,}. A crowd size of {smaller} "
            "has one.",
            possible_crowd_size=smaller,
        )

    def refusal(self, margin: int) -> ImpossiblePlanError:
        """Why `plan` has just found nothing for `margin`."""
        if self.search is None:
            last, when = self.planner, f"by time {self.time:g}"
        else:
            last, when = self.search.unhurried(), "at any time"
            most = last.choose(margin, self.stop)
            if most.route is not None:
                return self._unreachable(self.search.threshold, margin, most)
        largest, certain = last.largest_margin(self.stop)
        if certain and largest < margin:
            return ImpossiblePlanError(
                f"The strategy `{self.strategy}` has no plan from this source with margin {margin} "
                f"{when}. The largest possible margin is {largest}.",
                largest,
            )
        return ImpossiblePlanError(
            f"No plan with margin {margin} {when} was found within the time budget. The largest "
            f"margin found is {largest}. Ask for that, or raise the time budget."
        )

    def _unreachable(self, threshold: int, margin: int, most: Choice) -> ImpossiblePlanError:
        if most.size == most.ceiling < threshold:
            return ImpossiblePlanError(
                f"With margin {margin}, the strategy `{self.strategy}` can infect at most "
                f"{most.size} nodes from this source, fewer than the threshold of {threshold}. "
                f"Lower the threshold{' or the margin' if margin else ''}."
            )
        return ImpossiblePlanError(
            f"No plan with margin {margin} that infects {threshold} nodes was found within the "
            f"time budget. The best found infects {most.size}, and none can exceed {most.ceiling}. "
            "Lower the threshold or the margin, or raise the time budget."
        )

    def _planner(self, hops: int, tree_of: TreeReader | None) -> Planner:
        return planner(self.strategy, self._setting(hops, tree_of))

    def _setting(self, hops: int, tree_of: TreeReader | None, time: float | None = None) -> Setting:
        return Setting(
            self.graph, self.source, hops, tree_of, self.clock, time,
            self.seed, self.adaptive_on, self.crowd_size,
        )  # fmt: skip
