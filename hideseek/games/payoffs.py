"""Both players' utilities, for every margin of the source and radius of the administrator."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from hideseek.errors import ImpossiblePlanError, InvalidInputError, TooLargeError
from hideseek.interface import Convention
from hideseek.network import (
    LANES,
    Floats,
    Graph,
    Nodes,
    one_of,
    real_number,
    sweep,
    whole_number,
)
from hideseek.runtime import budget_clock, check_deadline, claim_memory
from hideseek.strategies import Schedule, achieved_margins

ByRadius = float | Sequence[float]

LARGEST_RADIUS = 10_000
MAX_CELLS = 250_000


class Payoffs(NamedTuple):
    """The game in normal form. A matrix has a row per margin and a column per radius.

    `suspects` is the expected number of suspects. The next three fields describe each row's plan.
    Where time ran out, `unmeasured` lists the margins whose centers are only the best found, and
    `sampled` those whose suspects were counted around only some of their centers.
    """

    margins: NDArray[np.int64]
    radii: NDArray[np.int64]
    source_utility: Floats
    admin_utility: Floats
    catch_probability: Floats
    suspects: Floats
    infected_counts: NDArray[np.int64]
    achieved_margins: NDArray[np.int64]
    observation_times: Floats
    unmeasured: list[int]
    sampled: list[int]


def payoff_table(
    graph: Graph,
    plans: Sequence[Schedule | None],
    *,
    source_gain: float,
    source_cost: ByRadius,
    admin_gain: ByRadius,
    admin_cost: ByRadius,
    share_gain: bool = False,
    payoffs: Convention = "measured",
    max_radius: int | None = None,
    stop: float = inf,
) -> Payoffs:
    """The payoff table of one source's plans. `plans[d]` has margin d; None gives no row.

    The administrator picks a Jordan center at random, and suspects the infected nodes within
    the radius. With `payoffs="measured"` the source is caught when it is one of them; with
    `"paper"`, exactly when the radius is at least the requested margin.

    The source earns `source_gain` per infected node, and pays `source_cost` when caught.
    The administrator then earns `admin_gain`, divided by the number of suspects if `share_gain`.
    A list gives a value for each radius from 0, and its last value repeats.
    `admin_cost` as a number is the cost per suspect. As a list it is the whole cost of a search
    at each radius, however many suspects there are: `[5]` is a flat fee, `5` is not.

    Radii run from 0 to `max_radius`: by default the least radius that surely catches every plan,
    or the largest margin if that is more. `stop` is a reading of `budget_clock`.
    """
    one_of("payoffs", payoffs, get_args(Convention))
    gain = real_number("source gain", source_gain)
    penalties = _amounts("source cost", source_cost)
    rewards = _amounts("admin gain", admin_gain)
    costs = _amounts("admin cost", admin_cost)
    if max_radius is not None and whole_number("max radius", max_radius) > LARGEST_RADIUS:
        raise InvalidInputError(f"The max radius can be at most {LARGEST_RADIUS:,}.")
    rows = {margin: plan for margin, plan in enumerate(plans) if plan is not None}
    if not rows:
        raise ImpossiblePlanError("No margin has a plan. Allow more time, or lower the threshold.")

    measured = achieved_margins(graph, rows.values(), stop)
    centers = [margin.centers for margin in measured]
    gaps = [
        graph.distances(plan.source)[nodes]
        for plan, nodes in zip(rows.values(), centers, strict=True)
    ]
    needed = gaps if payoffs == "measured" else [np.full(1, margin, np.int32) for margin in rows]
    if max_radius is None:
        max_radius = max(*rows, *(int(hops.max()) for hops in needed))
    radii = np.arange(max_radius + 1)
    if len(rows) * len(radii) > MAX_CELLS:
        raise TooLargeError(
            f"The payoff table would have {len(rows):,} margins by {len(radii):,} radii, more than "
            f"{MAX_CELLS:,} cells. Set `max_radius`, or lower `max_margin`."
        )
    claim_memory(300 * len(rows) * len(radii), "this payoff table")

    caught, suspects, reward_share = np.zeros((3, len(rows), len(radii)))
    sampled = []
    for row, (margin, plan) in enumerate(rows.items()):
        hops = np.broadcast_to(needed[row], len(centers[row]))
        caught[row] = np.bincount(hops, minlength=len(radii)).cumsum()[radii] / len(hops)
        suspects[row], part, whole = _search(graph, plan, centers[row], hops, radii, stop)
        reward_share[row] = caught[row] * part if share_gain else caught[row]
        sampled += [] if whole else [margin]

    sizes = np.array([len(plan.infected) for plan in rows.values()])
    search_cost = costs * suspects if np.ndim(admin_cost) == 0 else costs.take(radii, mode="clip")
    return Payoffs(
        margins=np.array(list(rows)),
        radii=radii,
        source_utility=gain * sizes[:, np.newaxis] - penalties.take(radii, mode="clip") * caught,
        admin_utility=rewards.take(radii, mode="clip") * reward_share - search_cost,
        catch_probability=caught,
        suspects=suspects,
        infected_counts=sizes,
        achieved_margins=np.array([hops.min() for hops in gaps], np.int64),
        observation_times=np.array([plan.observation_time for plan in rows.values()], float),
        unmeasured=[margin for margin, row in zip(rows, measured, strict=True) if not row.exact],
        sampled=sampled,
    )


def _search(
    graph: Graph, plan: Schedule, centers: Nodes, hops: Nodes, radii: NDArray[np.int64], stop: float
) -> tuple[Floats, Floats, bool]:
    """By radius, the mean suspects and the mean of their inverse in a catch.

    Also whether those are over all the centers. Each batch is spread evenly over them, so that
    the batches done by `stop` stand for the rest.
    """
    total, inverse, catches = np.zeros((3, len(radii)))
    batches, done = -(-len(centers) // LANES), 0
    for batch in range(batches):
        if batch and budget_clock() >= stop:
            break
        counts = suspect_counts(graph, centers[batch::batches], plan.infected, len(radii) - 1)
        hit = hops[batch::batches, np.newaxis] <= radii
        total += counts.sum(axis=0)
        inverse += (hit / np.maximum(counts, 1)).sum(axis=0)
        catches += hit.sum(axis=0)
        done += len(counts)
    part = np.divide(inverse, catches, out=1 / np.maximum(total / done, 1), where=catches > 0)
    return total / done, part, done == len(centers)


def suspect_counts(graph: Graph, centers: Nodes, infected: Nodes, max_radius: int) -> Nodes:
    """How many infected nodes lie within each radius from 0, with a row per center."""
    counted = np.zeros(graph.node_count, bool)
    counted[infected] = True
    rows = []
    for start in range(0, len(centers), LANES):
        check_deadline()
        rows.append(sweep(graph, centers[start : start + LANES], max_radius, counted).counts.T)
    return np.concatenate(rows)


def _amounts(name: str, amounts: ByRadius) -> Floats:
    values = np.atleast_1d(np.asarray(amounts, object))
    if not len(values):
        raise InvalidInputError(f"The {name} is an empty list. Give a number, or one per radius.")
    return np.array([real_number(name, value) for value in values])
