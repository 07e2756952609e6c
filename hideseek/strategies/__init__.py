"""The ways to hide, and the plan that they all return."""

from hideseek.strategies.balls import Balls
from hideseek.strategies.clock import Clock, hop_budget
from hideseek.strategies.crowd import common_set
from hideseek.strategies.dandelion import walk_and_flood, walking_pace
from hideseek.strategies.dis import DisPlanner
from hideseek.strategies.margins import (
    Margin,
    achieved_margins,
    measure_margin,
    measuring_stop,
    tree_margin,
    unmeasured_warning,
)
from hideseek.strategies.named_plans import compute_plan, whole_plan
from hideseek.strategies.options import PlanOptions, SpreadOptions
from hideseek.strategies.partitions import Hub, crowds_around
from hideseek.strategies.plan_edges import PlanEdges
from hideseek.strategies.plan_result import Plan, PlanSummary
from hideseek.strategies.planning import make_plan, plans_by_crowd, plans_by_margin
from hideseek.strategies.registry import (
    STRATEGIES,
    CrowdStrategy,
    MarginStrategy,
    Strategy,
    planner,
)
from hideseek.strategies.relay import Timetable, stem_in
from hideseek.strategies.route import Choice, Planner, Route, Setting
from hideseek.strategies.schedule import Schedule, set_rates
from hideseek.strategies.threshold import share

__all__ = [
    "STRATEGIES",
    "Balls",
    "Choice",
    "Clock",
    "CrowdStrategy",
    "DisPlanner",
    "Hub",
    "Margin",
    "MarginStrategy",
    "Plan",
    "PlanEdges",
    "PlanOptions",
    "PlanSummary",
    "Planner",
    "Route",
    "Schedule",
    "Setting",
    "SpreadOptions",
    "Strategy",
    "Timetable",
    "achieved_margins",
    "common_set",
    "compute_plan",
    "crowds_around",
    "hop_budget",
    "make_plan",
    "measure_margin",
    "measuring_stop",
    "planner",
    "plans_by_crowd",
    "plans_by_margin",
    "set_rates",
    "share",
    "stem_in",
    "tree_margin",
    "unmeasured_warning",
    "walk_and_flood",
    "walking_pace",
    "whole_plan",
]
