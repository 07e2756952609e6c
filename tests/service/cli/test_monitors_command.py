from pathlib import Path

import pytest

CHAIN = "from,to\nann,bo\nbo,cy\ncy,di\ndi,ed\n"


@pytest.fixture
def place(run_command):
    Path("chain.csv").write_text(CHAIN)
    return lambda *flags: run_command("monitors", "chain.csv", *flags)


def test_monitors_are_placed_on_a_file_shown_and_drawn(place):
    done = place("--count", 1, "--existing", "ann", "--excluded", "ed", "--plot", "watch.svg")
    assert done.out.split()[-5:] == ["2", "di", "80.0%", "0.60", "+60.0%"]
    assert "New monitor" in Path("watch.svg").read_text()
    assert place("--count", 1, "--against", "si", "--json").json()["nodes"] == ["cy"]


def test_too_many_are_refused(place):
    done = place("--count", 6)
    assert done.code == 2
    assert "only 5 nodes" in done.err


def test_monitors_are_placed_on_a_stored_network(hideseek, name):
    Path("chain.csv").write_text(CHAIN)
    assert hideseek("load", "chain.csv", "--name", name).code == 0
    assert sorted(hideseek("monitors", name, "--count", 2, "--json").json()["nodes"]) == [
        "ann",
        "ed",
    ]
