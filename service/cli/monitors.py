"""The command that places monitors."""

from typing import Annotated

from hideseek.interface import node_name
from service.cli.model_options import Flags, Given, with_flags
from service.cli.network_file import NetworkFile
from service.cli.output import print_table, print_warnings
from service.cli.quick_look import NetworkOrFile, Plot, ask, check_plot, save_plot
from service.cli.session import Json, show
from service.schemas import Monitors, MonitorsRequest, NetworkFileOptions


@with_flags
def monitors(
    network: NetworkOrFile,
    request: Annotated[Given, Flags(MonitorsRequest)],
    network_file: NetworkFile,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """Choose the nodes to watch before an outbreak, and show what each gains.

    Repeat --existing or --excluded for several nodes.

    Example: hideseek monitors power-grid --count 20 --against si --existing 0 --plot monitors.png
    """
    check_plot(plot)
    how = NetworkFileOptions.among(network_file)
    placed = ask("place_monitors", network, MonitorsRequest.among(request), how=how)
    show(placed, as_json, _print_monitors)
    save_plot(placed, plot)


def _print_monitors(placed: Monitors) -> None:
    gain = "{:+.1%}" if placed.against == "flood" else "{:.2f} hops"
    print_table(
        ["Monitor", "Node", "Sources told apart", "Mean hops to a monitor", "Gain"],
        (
            (
                number,
                node_name(step.id, placed.labels),
                f"{step.told_apart:.1%}",
                f"{step.mean_hops:.2f}",
                None if step.gain is None else gain.format(step.gain),
            )
            for number, step in enumerate(placed.steps, len(placed.existing) + 1)
        ),
    )
    print_warnings(placed.warnings)
