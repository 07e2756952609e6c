"""Commands that make, list, export and delete plans."""

from typing import TYPE_CHECKING, Annotated

import typer

from service.cli.output import (
    print_facts,
    print_rest,
    print_table,
    print_warnings,
    save,
    say,
    warn,
)
from service.cli.quick_look import NetworkOrFile, Plot, ask, check_plot, save_plot
from service.cli.session import (
    AdaptiveOnOption,
    Format,
    Json,
    Limit,
    MaxRates,
    NetworkName,
    Offset,
    Output,
    Seed,
    Source,
    StrategyOption,
    Threshold,
    Time,
    TimeBudget,
    export_format,
    numbers,
    run,
    show,
)

if TYPE_CHECKING:
    from service.schemas import Page, Plan, PlanSummary

_PlanId = Annotated[str, typer.Argument(metavar="PLAN", help="A stored plan's id.")]
_EDGE_ROWS = 10


def plan(
    network: NetworkOrFile,
    source: Source,
    safety_margin: Annotated[
        int | None,
        typer.Option(
            "--margin", "--safety-margin", help="Least hops between source and Jordan centers."
        ),
    ] = None,
    crowd_size: Annotated[
        int | None, typer.Option(help="For crowd and relay, in place of a margin.")
    ] = None,
    observation_time: Time = None,
    observation_threshold: Threshold = None,
    max_rates: MaxRates = "1",
    strategy: StrategyOption = "dis",
    seed: Seed = 0,
    adaptive_on: AdaptiveOnOption = "tree",
    time_budget: TimeBudget = 30.0,
    save: Annotated[bool, typer.Option(help="Store the plan in Neo4j.")] = True,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """Plan an infection that keeps its source away from the Jordan centers.

    Example: hideseek plan power-grid --source 0 --margin 3 --time 14
    """
    given = locals() | {"max_rates": numbers("--max-rates", max_rates)}
    from service.schemas import PlanRequest

    check_plot(plot)
    made = ask("create_plan", network, PlanRequest.among(given))
    show(made, as_json, _print_plan_and_edges)
    save_plot(made, plot)


def plans(
    network: NetworkName, offset: Offset = 0, limit: Limit = 100, as_json: Json = False
) -> None:
    """List a network's stored plans, newest first.

    Example: hideseek plans power-grid
    """
    from service.operations import list_plans

    show(run(list_plans, network, offset, limit), as_json, _print_plans)


def show_plan(plan: _PlanId, as_json: Json = False) -> None:
    """Show a stored plan.

    Example: hideseek show-plan 5f3a9c0e7b2d4186
    """
    from service.operations import get_plan

    show(run(get_plan, plan), as_json, _print_plan_and_edges)


def export_plan(plan: _PlanId, output: Output = None, format: Format = None) -> None:
    """Write a plan as a file for Gephi, NetworkX or a spreadsheet.

    Example: hideseek export-plan 5f3a9c0e7b2d4186 -o plan.graphml
    """
    from service import operations

    save(run(operations.export_plan, plan, export_format(format, output)), output)


def delete_plan(plan: _PlanId) -> None:
    """Delete a plan.

    Example: hideseek delete-plan 5f3a9c0e7b2d4186
    """
    from service import operations

    run(operations.delete_plan, plan)
    warn(f"Deleted the plan {plan}.")


def print_plan(plan: "Plan") -> None:
    title = {"Plan": f"{plan.id or 'not saved'} ({plan.strategy}, on {plan.network})"}
    print_facts(title | plan.facts() | {"Strategy": None, "In Neo4j Browser": plan.browser_url})
    print_warnings(plan.warnings)


def _print_plan_and_edges(plan: "Plan") -> None:
    print_plan(plan)
    rows = [
        (e["from"], e["to"], e["rate"], e["infected_at"], e["dominant"])
        for e in plan.edges[:_EDGE_ROWS]
    ]
    if rows:
        say()
        print_table(["From", "To", "Rate", "Infected at", "Dominant"], rows)
        print_rest(len(rows), len(plan.edges), "--json and `hideseek export-plan` give all edges.")


def _print_plans(page: "Page[PlanSummary]") -> None:
    print_table(
        ["Plan", "Strategy", "Source", "Time", "Margin", "Achieved", "Infected"],
        (
            (
                p.id,
                p.strategy,
                p.source,
                p.observation_time,
                p.safety_margin if p.crowd_size is None else f"crowd of {p.crowd_size}",
                p.achieved_margin,
                p.infected_count,
            )
            for p in page.items
        ),
    )
    print_rest(len(page.items), page.total, "See --offset and --limit.")
