"""Printing an experiment's report: a table for each study."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from hideseek.interface import text
from service.cli.output import print_table, say
from service.experiments import Study

if TYPE_CHECKING:
    from service.experiments import Report

_Row = dict[str, Any]


def print_report(report: "Report") -> None:
    print_table(
        ["Network", "Time", "Source's costs", "Administrator's gains", "Estimators' margin"],
        (
            (
                network["name"],
                network["time"],
                " ".join(map(text, network["source_costs"])),
                " ".join(map(text, network["admin_gains"])),
                network["estimator_margin"],
            )
            for network in report.settings["networks"]
        ),
    )
    for study, result in report.studies.items():
        say()
        _PRINTERS[study](result.summary)
        if result.game:
            say()
            _print_game(result.game)
    say()
    if report.resumed_runs:
        say(f"Resumed: {report.resumed_runs:,} of {report.runs:,} runs were done already.")
    say(f"Seed {report.settings['seed']}. Tables, intervals and figures are in {report.folder}")


def _print_grid(
    title: str, rows: Sequence[_Row], down: Sequence[str], across: str, cell: Callable[[_Row], str]
) -> None:
    """A line for each network and value of `down`, and a column for each value of `across`."""
    columns = list(dict.fromkeys(row[across] for row in rows))
    lines: dict[tuple[Any, ...], dict[Any, str]] = {}
    for row in rows:
        lines.setdefault(tuple(row[key] for key in ("network", *down)), {})[row[across]] = cell(row)
    say(title)
    print_table(
        [*(key.replace("_", " ").capitalize() for key in ("network", *down)), *map(text, columns)],
        ([*key, *(cells.get(column, "") for column in columns)] for key, cells in lines.items()),
    )


def _counting(row: _Row, cell: str) -> str:
    return f"{cell} [{row['no_plan']:,}]" if row["no_plan"] else cell


def _choice(column: str) -> Callable[[_Row], str]:
    return lambda row: _counting(row, text(row[column]))


def _print_sizes(rows: Sequence[_Row]) -> None:
    def cell(row: _Row) -> str:
        size, high = row["infected"], row["infected_high"]
        spread = "" if high is None else f" ±{high - size:,.0f}"
        return _counting(row, "-" if size is None else f"{size:,.0f}{spread}")

    title = "Mean nodes infected, with 95% intervals [runs without a plan]"
    _print_grid(title, rows, ["margin"], "strategy", cell)


def _print_source(rows: Sequence[_Row]) -> None:
    title = "The source's best margin by radius, on the paper's payoffs [runs that cannot hide]"
    on_paper = [row for row in rows if row["payoffs"] == "paper"]
    _print_grid(title, on_paper, ["source_cost"], "radius", _choice("best_margin"))


def _print_admin(rows: Sequence[_Row]) -> None:
    title = (
        "The administrator's best radius by margin, on the paper's payoffs [runs without a plan]"
    )
    on_paper = [row for row in rows if row["payoffs"] == "paper"]
    _print_grid(title, on_paper, ["admin_gain"], "margin", _choice("best_radius"))


def _print_partial(rows: Sequence[_Row]) -> None:
    down = ["observed_percent"]
    title = "Partial observation: the source's best margin by radius"
    _print_grid(title, rows, down, "radius", lambda row: text(row["best_margin"]))
    say()
    title = "Partial observation: the administrator's best radius by margin [runs without a plan]"
    _print_grid(title, rows, down, "margin", _choice("best_radius"))


def _print_estimators(rows: Sequence[_Row]) -> None:
    def cell(row: _Row) -> str:
        error, rate = row["hop_error"], row["detected"]
        return _counting(row, "-" if error is None else f"{error:.2f} {rate:.1%}")

    title = "Mean hop error and detection rate [runs without a plan]"
    _print_grid(title, rows, ["spreading"], "estimator", cell)


def _print_arena(rows: Sequence[_Row]) -> None:
    def mean(column: str, form: str, scale: int = 1) -> Callable[[_Row], str]:
        def cell(row: _Row) -> str:
            value, error = row[column], row[f"{column}_se"]
            spread = "" if error is None else f" ±{scale * error:{form}}"
            return "-" if value is None else f"{scale * value:{form}}{spread}"

        return cell

    first = [row | {"of": "Infected"} for row in rows if row["estimator"] == rows[0]["estimator"]]
    title = "The arena: mean nodes infected, with standard errors [runs without a plan]"
    size = mean("infected", ",.0f")
    _print_grid(title, first, ["spreading"], "of", lambda row: _counting(row, size(row)))
    for title, cell in (
        ("Percent of runs in which the source is named", mean("detected", ".1f", 100)),
        ("Suspects examined until the source is found", mean("suspects", ",.0f")),
    ):
        say()
        _print_grid(title, rows, ["spreading", "monitors"], "estimator", cell)
    if names := dict.fromkeys(row["estimator"] for row in rows if row["unfinished"]):
        say(f"Short of time in some runs: {', '.join(names)}. See --time-budget.")


def _print_game(rows: Sequence[_Row]) -> None:
    mixtures: dict[tuple[Any, ...], dict[str, list[str]]] = {}
    for row in rows:
        if row["equilibrium"] == 0:
            key = row["network"], row["source_cost"], row["admin_gain"], row["monitor_cost"]
            watch = "" if row["monitors"] in (None, "none") else f" with {row['monitors']} monitors"
            chance = f" ({row['probability']:.0%})" if row["probability"] < 1 else ""
            players = mixtures.setdefault(key, {"source": [], "admin": []})
            players[row["player"]].append(row["choice"] + watch + chance)
    say("An equilibrium of the arena at each set of stakes")
    stakes = ["Source's cost", "Administrator's gain", "Monitor's cost"]
    print_table(
        ["Network", *stakes, "Source", "Administrator"],
        ([*key, *map(", ".join, players.values())] for key, players in mixtures.items()),
    )


_PRINTERS: dict[Study, Callable[[Sequence[_Row]], None]] = {
    "infection-size": _print_sizes,
    "source-response": _print_source,
    "admin-response": _print_admin,
    "partial-observation": _print_partial,
    "estimators": _print_estimators,
    "arena": _print_arena,
}
