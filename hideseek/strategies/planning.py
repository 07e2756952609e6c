"""Plans for a source: by any strategy, to a time or to a threshold."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from hideseek.errors import TooLargeError
from hideseek.interface import AdaptiveOn
from hideseek.network import Graph, TreeReader, whole_number
from hideseek.runtime import budget_clock, check_deadline, claim_memory
from hideseek.strategies.registry import STRATEGIES, Strategy
from hideseek.strategies.request import Request
from hideseek.strategies.schedule import Schedule
from hideseek.strategies.threshold import share

MAX_LISTED_EDGES = 40_000_000  # About a gigabyte of plans.
_EDGE_BYTES = 25


class Plans(list[Schedule | None]):
    """A plan for each margin. More time might change or add those of the margins `unsettled`."""

    unsettled: tuple[int, ...] = ()


def make_plan(
    graph: Graph,
    source: int,
    *,
    margin: int = 0,
    crowd_size: int = 1,
    time: float | None = None,
    threshold: int | None = None,
    max_rates: Sequence[float] = (1.0,),
    strategy: Strategy = "dis",
    seed: int = 0,
    adaptive_on: AdaptiveOn = "tree",
    time_budget: float = 30.0,
    tree_of: TreeReader | None = None,
) -> Schedule:
    """A plan that spreads from `source` and keeps it `margin` hops from the Jordan centers.

    Give either the observation `time`, or a `threshold`: the plan then has the least time at which
    it infects that many nodes. Hop `m` of a path has at most the rate `max_rates[m]`, and the last
    bound repeats. Only the source's piece of a disconnected network is infected.

    - `"dis"` is the largest plan on the breadth-first tree, in linear time.
    - `"optimal"` is the largest plan on the network. After `time_budget` seconds it returns the
      best so far, never less than DIS, with `proven_optimal` false.
    - `"adaptive"` is a ball around a node drawn with `seed`, measured as `adaptive_on` says. It
      may fall short of the margin: see `achieved_margin`.
    - `"crowd"` keeps no margin. At least `crowd_size` nodes would infect the very same set.
    - `"relay"` keeps none either. Off their stems, they would also infect it at the same times.

    `tree_of(root, depth)` supplies the plan's breadth-first tree in place of `bfs_tree`: the hub's
    for a relay, and else the source's. Raises `ImpossiblePlanError` if the margin, the crowd or
    the threshold is out of reach.

    >>> path = Graph.from_edges(7, [0, 1, 2, 3, 4, 5], [1, 2, 3, 4, 5, 6])
    >>> make_plan(path, 2, margin=1, time=3).infected.tolist()
    [2, 1, 3, 4, 5]
    """
    margin = whole_number("safety margin", margin)
    request = Request(
        graph, source, time, threshold, max_rates, strategy, seed, adaptive_on, time_budget, tree_of
    )
    if STRATEGIES[strategy].by_margin:
        if (plan := request.plan(margin, request.stop)) is None:
            raise request.refusal(margin)
    elif (plan := request.crowd_plan(whole_number("crowd size", crowd_size, least=1))) is None:
        raise request.crowd_refusal(crowd_size)
    return plan


def plans_by_margin(
    graph: Graph,
    source: int,
    *,
    time: float | None = None,
    threshold: int | None = None,
    max_rates: Sequence[float] = (1.0,),
    strategy: Strategy = "dis",
    seed: int = 0,
    adaptive_on: AdaptiveOn = "tree",
    time_budget: float = 30.0,
    tree_of: TreeReader | None = None,
    max_margin: int | None = None,
) -> Plans:
    """The plans of `make_plan`, indexed by margin, from 0 to the largest that has one.

    The list stops at `max_margin`, if that comes first. `None` stands where the optimal strategy
    found no plan within its share of `time_budget`, which covers the whole call. With a
    threshold, each margin has its own time.

    Raises `ImpossiblePlanError` if even margin 0 cannot reach the threshold, and `TooLargeError`
    if the plans would fill more than about a gigabyte.
    """
    last = graph.node_count if max_margin is None else whole_number("largest margin", max_margin)
    request = Request(
        graph, source, time, threshold, max_rates, strategy, seed, adaptive_on, time_budget, tree_of
    )
    plans, edges = Plans(), 0
    for margin in range(last + 1):
        check_deadline()
        plan = request.plan(margin, share(request.stop, min(3, last + 1 - margin)))
        plans.unsettled += () if request.settled else (margin,)
        if plan is None and not plans:
            raise request.refusal(margin)
        # What keeps a margin keeps every smaller one, so no plan follows a proven gap.
        if plan is None and (request.settled or budget_clock() >= request.stop):
            break
        plans.append(plan)
        more = 0 if plan is None else len(plan.children)
        claim_memory(_EDGE_BYTES * more, "keeping these plans")
        edges += more
        if edges > MAX_LISTED_EDGES:
            raise TooLargeError(
                f"The plans up to margin {margin} have more than {MAX_LISTED_EDGES:,} edges in "
                "all. Ask for fewer margins or a shorter time."
            )
    while plans[-1] is None:
        plans.pop()
    _hand_down(plans)
    return plans


def plans_by_crowd(
    graph: Graph,
    source: int,
    sizes: Iterable[int],
    *,
    time: float | None = None,
    threshold: int | None = None,
    max_rates: Sequence[float] = (1.0,),
    strategy: Strategy = "crowd",
    tree_of: TreeReader | None = None,
) -> Iterator[Schedule | None]:
    """The plan of `make_plan` for each of the crowd `sizes`, and `None` where there is none."""
    request = Request(graph, source, time, threshold, max_rates, strategy, 0, "tree", 0, tree_of)
    return map(request.crowd_plan, sizes)


def _hand_down(plans: list[Schedule | None]) -> None:
    """Where a search was cut short, take the next margin's plan if that is larger."""
    for margin in reversed(range(len(plans) - 1)):
        plan, safer = plans[margin : margin + 2]
        if (
            plan is not None
            and safer is not None
            and plan.proven_optimal is False
            and plan.observation_time == safer.observation_time
            and len(plan.children) < len(safer.children)
        ):
            plans[margin] = replace(safer, proven_optimal=False, upper_bound=plan.upper_bound)
