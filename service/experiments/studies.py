"""The studies, each from one network's measures to a table of runs and a summary."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import ArrayLike, NDArray

from hideseek.estimators import COMPARED
from hideseek.network import Floats
from service.experiments.arena_game import solve_arena
from service.experiments.arena_matches import MEASURES
from service.experiments.measuring import Measures
from service.experiments.networks import Network
from service.experiments.settings import RANDOM, ArenaSettings, Settings, Study
from service.experiments.summaries import mean, summarise, tidy

PAYOFFS = ("paper", "measured")

_WHOLE = {
    "no_plan", "monitor_count", "infected", "achieved_margin", "margin_kept",
    "margin", "holds_back", "radius", "searches", "saw_times", "no_answer", "unfinished",
}  # fmt: skip


class Tables(NamedTuple):
    runs: pl.DataFrame
    summary: pl.DataFrame
    game: pl.DataFrame | None = None


def tabulate(study: Study, network: Network, settings: Settings, measures: Measures) -> Tables:
    """`measures` are those of all runs, stacked along a first axis."""
    runs, summary, game = _STUDIES[study](network, settings, measures)
    ranks = measures["source"].astype(int)
    sources = pl.Series("source", [network.ids[r] if network.ids else str(r) for r in ranks])
    name = pl.lit(network.name).alias("network")
    return Tables(
        runs.select(name, "run", sources.gather(runs["run"]), pl.exclude("run")),
        summary.select(name, pl.all()),
        None if game is None else game.with_columns(name).select("network", *game.columns),
    )


def _infection_size(network: Network, settings: Settings, measures: Measures) -> Tables:
    infected, achieved = np.moveaxis(measures["sizes"], -1, 0)
    margins = network.venue.margins
    return _tables(
        {"strategy": settings.strategies, "margin": margins},
        np.isnan(infected),
        means={"infected": infected, "achieved_margin": achieved},
        shares={"margin_kept": np.where(np.isnan(infected), np.nan, achieved >= margins)},
    )


def _source_response(network: Network, settings: Settings, measures: Measures) -> Tables:
    """Every run counts, since the flood always has a plan. `no_plan` is for margin `radius + 1`."""
    margins, costs = network.venue.margins, np.array(network.stakes.source_costs, float)
    infected, caught, _ = _by_payoffs(measures["searches"][:, :, : len(margins)])
    utility = (infected - costs[:, np.newaxis, np.newaxis] * caught).swapaxes(-1, -2)
    margin = _best(utility)
    beyond = np.isnan(infected[..., 1:, 0])
    tables = _tables(
        {"payoffs": PAYOFFS, "source_cost": costs.tolist(), "radius": margins},
        np.concatenate([beyond, np.ones_like(beyond[..., :1])], axis=-1),
        means={"utility": _pick(utility, margin), "margin": margin},
        shares={"holds_back": margin > 0, "caught": _pick(caught.swapaxes(-1, -2), margin)},
    )
    or_flood = np.where(np.isnan(utility), utility[..., :1], utility)
    return _with_choice(tables, "best_margin", _best(mean(or_flood)))


def _admin_response(network: Network, settings: Settings, measures: Measures) -> Tables:
    gains = np.array(network.stakes.admin_gains, float)
    _, caught, suspects = _by_payoffs(measures["searches"])
    utility = gains[:, np.newaxis, np.newaxis] * caught - suspects
    radius = _best(utility)
    no_plan = np.isnan(radius)
    tables = _tables(
        {"payoffs": PAYOFFS, "admin_gain": gains.tolist(), "margin": network.venue.margins},
        no_plan,
        means={"utility": _pick(utility, radius), "radius": radius},
        shares={
            "searches": np.where(no_plan, np.nan, radius > 0),
            "caught": _pick(caught, radius),
        },
    )
    return _with_choice(tables, "best_radius", _best(mean(utility)))


def _partial_observation(network: Network, settings: Settings, measures: Measures) -> Tables:
    infected, caught, suspects = np.moveaxis(measures["partial_searches"], -1, 0)
    source = infected - network.stakes.partial_source_cost * caught
    admin = network.stakes.partial_admin_gain * caught - suspects
    margins = network.venue.margins
    tables = _tables(
        {
            "observed_percent": settings.observed_percents,
            "margin": margins,
            "radius": range(len(margins) + 1),
        },
        np.isnan(infected),
        means={"source_utility": source, "admin_utility": admin, "suspects": suspects},
        shares={"caught": caught},
    )
    by_radius = _best(mean(source).swapaxes(-1, -2))[:, np.newaxis]
    by_margin = _best(mean(admin))[..., np.newaxis]
    tables = _with_choice(tables, "best_margin", np.broadcast_to(by_radius, source.shape[1:]))
    return _with_choice(tables, "best_radius", np.broadcast_to(by_margin, admin.shape[1:]))


def _estimators(network: Network, settings: Settings, measures: Measures) -> Tables:
    infected, hop_error, detected = np.moveaxis(measures["estimates"], -1, 0)
    return _tables(
        {"spreading": (*settings.strategies, RANDOM), "estimator": COMPARED},
        np.isnan(infected),
        means={"infected": infected, "hop_error": hop_error},
        shares={"detected": detected},
    )


def _arena(network: Network, settings: Settings, measures: Measures) -> Tables:
    """The suspects needed are those examined up to the source, with ties in random order."""
    arena = settings.arena or ArenaSettings()
    matches = dict(zip(MEASURES, np.moveaxis(measures["matches"], -1, 0), strict=True))
    tables = _tables(
        {
            "spreading": arena.spreadings,
            "monitors": list(arena.watches),
            "estimator": arena.estimators,
        },
        np.isnan(matches["infected"]),
        means={
            "infected": matches["infected"],
            "suspects": matches["ahead"] + (matches["tied"] + 1) / 2,
            "monitor_count": matches["monitor_count"],
        },
        shares={
            name: matches[name] for name in ("detected", "saw_times", "no_answer", "unfinished")
        },
        errors=True,
    )
    plain = tables.summary.drop("^(monitor_count|saw_times|no_answer|unfinished)_.*$")
    return Tables(tables.runs, plain, solve_arena(matches, network.stakes, arena))


def _by_payoffs(searches: Floats) -> tuple[Floats, Floats, Floats]:
    """Sizes, catches and suspects by run, payoffs, level of the stakes, margin and radius."""
    infected, measured, suspects = np.moveaxis(searches[:, np.newaxis, np.newaxis], -1, 0)
    margin, radius = np.indices(searches.shape[1:3])
    on_paper = np.where(np.isnan(measured), np.nan, radius >= margin)
    return infected, np.concatenate([on_paper, measured], axis=1), suspects


def _best(utility: Floats) -> Floats:
    """The first place on the last axis with the greatest utility, or NaN if none has any."""
    known = np.where(np.isnan(utility), -np.inf, utility)
    most = known.max(axis=-1, keepdims=True)
    places = np.isclose(known, most, rtol=1e-12, atol=1e-9).argmax(axis=-1)
    return np.where(np.isinf(most[..., 0]), np.nan, places)


def _pick(values: Floats, places: Floats) -> Floats:
    index = np.nan_to_num(places).astype(int)[..., np.newaxis]
    return np.take_along_axis(values, index, axis=-1)[..., 0]


def _tables(
    axes: Mapping[str, Sequence[Any]],
    no_plan: NDArray[np.bool_],
    means: Mapping[str, Floats],
    shares: Mapping[str, ArrayLike],
    *,
    errors: bool = False,
) -> Tables:
    fractions = {name: np.asarray(values, float) for name, values in shares.items()}
    runs = tidy({"run": range(len(no_plan)), **axes}, no_plan=no_plan, **means, **fractions)
    runs = runs.with_columns(pl.col(_WHOLE & {*runs.columns}).cast(pl.Int64))
    return Tables(runs, summarise(axes, no_plan, means, fractions, errors=errors))


def _with_choice(tables: Tables, name: str, choice: Floats) -> Tables:
    column = pl.Series(name, choice.ravel(), nan_to_null=True).cast(pl.Int64)
    return tables._replace(summary=tables.summary.with_columns(column))


_STUDIES: dict[Study, Callable[[Network, Settings, Measures], Tables]] = {
    "infection-size": _infection_size,
    "source-response": _source_response,
    "admin-response": _admin_response,
    "partial-observation": _partial_observation,
    "estimators": _estimators,
    "arena": _arena,
}
