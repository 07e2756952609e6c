"""A whole plan for a named source: its edges, and the centers and margins that it leaves."""

from collections.abc import Mapping
from typing import Any

from hideseek.network import NamedGraph, TreeReader, hop_warnings
from hideseek.runtime import budget_clock, stage
from hideseek.strategies.margins import Margins, measuring_stop, plan_margins, unmeasured_warning
from hideseek.strategies.options import PlanOptions
from hideseek.strategies.plan_edges import PlanEdges
from hideseek.strategies.plan_result import Plan
from hideseek.strategies.planning import make_plan
from hideseek.strategies.registry import STRATEGIES
from hideseek.strategies.schedule import Schedule

_MARKED = ("dominant_path", "jordan_centers", "tree_centers", "infected_centers", "crowd")


def compute_plan(
    network: NamedGraph, source: Any, options: PlanOptions, read_tree: TreeReader | None = None
) -> tuple[dict[str, Any], PlanEdges]:
    """The fields of a `PlanSummary`, and the edges."""
    root, started = network.rank(source), budget_clock()
    with stage("rates"):
        plan = make_plan(
            network.graph,
            root,
            margin=options.safety_margin or 0,
            crowd_size=options.crowd_size or 1,
            strategy=options.strategy,
            tree_of=read_tree,
            **options.keywords(),
        )
    with stage("centers"):
        margins = plan_margins(network.graph, plan, measuring_stop(started, options.time_budget))
    summary = {
        "network": network.name,
        "warnings": hop_warnings(network) + _cut_short(plan, margins),
        "source": network.nodes[root],
        "strategy": options.strategy,
        "safety_margin": options.safety_margin or 0,
        "observation_time": float(plan.observation_time),
        "observation_threshold": options.observation_threshold,
        "max_rates": options.max_rates,
        "infected_count": len(plan.children) + 1,
        "dominant_path": network.named(plan.dominant_path),
        "jordan_centers": network.named(margins.network.centers),
        "infection_range": margins.network.infection_range,
        "achieved_margin": margins.network.margin,
        "tree_centers": network.named(margins.tree.centers),
        "tree_margin": margins.tree.margin,
        "infected_centers": network.named(margins.infected.centers),
        "infected_margin": margins.infected.margin,
        "proven_optimal": plan.proven_optimal,
        "upper_bound": plan.upper_bound,
    }
    if STRATEGIES[options.strategy].random:
        summary |= {"seed": options.seed, "adaptive_on": options.adaptive_on}
    if plan.crowd is not None:
        summary |= {"crowd_size": options.crowd_size, "crowd": network.named(plan.crowd)}
    if plan.hub is not None:
        stem = plan.dominant_path[: int((plan.dominant_path == plan.hub).argmax()) + 1]
        summary |= {"hub": network.nodes[plan.hub], "stem": network.named(stem)}
    return summary, PlanEdges(
        plan.parents, plan.children, plan.rates, plan.infected_at, plan.dominant
    )


def _cut_short(plan: Schedule, margins: Margins) -> list[str]:
    warnings = []
    if plan.proven_optimal is False:
        warnings.append(
            "The time budget ran out before this plan was proven optimal. No plan infects more "
            f"than {plan.upper_bound:,} nodes by this time. Raise `time_budget`."
        )
    measured = {"`achieved_margin`": margins.network, "`infected_margin`": margins.infected}
    if inexact := [field for field, margin in measured.items() if not margin.exact]:
        warnings.append(unmeasured_warning(" and ".join(inexact)))
    return warnings


def whole_plan(
    network: NamedGraph, summary: Mapping[str, Any], edges: PlanEdges, edge_limit: int | None
) -> Plan[Any]:
    """The result of a plan that was just computed, or read back."""
    edges = edges.in_order()
    shown = edges.take(slice(edge_limit))
    marked = network.ranks(node for field in _MARKED for node in summary.get(field) or ())
    return Plan.of(
        (network, edges),
        **summary,
        edges=shown.rows(network),
        labels=network.labels_of(marked, shown.children),
    )
