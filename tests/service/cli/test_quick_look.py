"""Commands on a network's file, which need no Neo4j, and the files that they write."""

import csv
from pathlib import Path

import pytest

PLAN = ("--source", "ann", "--margin", 1, "--time", 4)
FRIENDS = "from,to\nann,bo\nbo,cy\ncy,di\ndi,ed\nann,flo\n"


@pytest.fixture
def alone(run_command, tmp_path):
    """Runs a command beside friends.csv, and checks that it started no Neo4j."""
    Path("friends.csv").write_text(FRIENDS)
    yield run_command
    assert not (tmp_path / "home").exists()


@pytest.mark.parametrize(
    ("arguments", "picture", "start"),
    [
        (("plan", "friends.csv", *PLAN), "plan.png", b"\x89PNG"),
        (("locate", "./friends.csv", "flo", "di"), "search.svg", b"<?xml"),
        (("simulate", "friends.csv", "--source", "cy"), "outbreak.pdf", b"%PDF"),
    ],
)
def test_a_file_stands_for_a_stored_network_and_the_answer_is_drawn(
    alone, arguments, picture, start
):
    done = alone(*arguments, "--plot", picture, "--json")
    assert done.json()["network"] == "friends.csv"
    assert Path(picture).read_bytes().startswith(start)


def test_an_estimator_is_tried_in_two_commands(alone):
    options = ("--source", "cy", "--max-infected", 4, "--timing-rate", 1, "--evidence", "cases.csv")
    outbreak = alone("simulate", "friends.csv", *options, "--json").json()
    search = ("--file", "cases.csv", "--estimator", "posterior", "-o", "ranking.csv")
    done = alone("locate", "friends.csv", *search)
    assert f"4 infected and {len(outbreak['evidence']['healthy'])} healthy" in done.out
    assert "Credible set (90%)" in done.out
    with Path("ranking.csv").open() as file:
        assert next(csv.DictReader(file))["id"] == "cy"


def test_evidence_as_flags(alone):
    flags = ("--healthy", "bo", "--recovered", "ed", "--infected-at", "di=2024-03-01")
    found = alone("locate", "friends.csv", "cy", *flags, "--json").json()
    assert (found["centers"], found["observed_count"]) == (["di"], 3)
    assert "Warning: The estimator `jordan`" in alone("locate", "friends.csv", "cy", *flags).err
    done = alone("simulate", "friends.csv", "--source", "cy", "--recovery-rate", 0.5)
    assert "ignores `recovery_rate`" in done.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("plan", "./missing.csv", *PLAN), "missing.csv"),
        (("plan", "friends.csv", *PLAN, "--plot", "plan.doc"), ".png"),
        (("plan", "friends.csv", *PLAN, "--plot", "no/plan.png"), "no folder"),
        (("plan", "friends.csv", "--source", "ann", "--time", 4), "safety_margin"),
        (("locate", "friends.csv", "ann", "--save"), "stored network"),
        (("locate", "friends.csv", "--infected-at", "ann"), "ann=3"),
    ],
)
def test_refusals(alone, arguments, cause):
    done = alone(*arguments)
    assert done.code == 2
    assert cause in done.err


def test_a_stored_network_wins_over_a_file_of_its_name(hideseek, name):
    Path(name).write_text(FRIENDS)
    assert hideseek("plan", name, *PLAN, "--json").json()["id"] is None
    assert hideseek("load", name, "--name", name).code == 0
    assert hideseek("plan", name, *PLAN, "--json").json()["id"] is not None
    assert hideseek("plan", f"./{name}", *PLAN, "--json").json()["id"] is None

    search = hideseek("locate", name, "flo", "di", "--save", "--json").json()
    assert search["id"] in hideseek("searches", name).out
    assert hideseek("show-search", search["id"], "--json").json() == search
    assert hideseek("delete-search", search["id"]).code == 0
    assert hideseek("show-search", search["id"]).code == 3


@pytest.mark.server
def test_an_experiment_runs_on_files_and_resumes(alone):
    Path("old").mkdir()
    Path("old/friends.csv").write_text(FRIENDS + "ed,ed\n")
    study = ("--studies", "infection-size", "--runs", 3, "--workers", 1, "--columns", "from,to")
    first = alone("experiment", "friends.csv", *study, "--json").json()
    (network,) = first["settings"]["networks"]
    assert (network["name"], network["nodes"], first["resumed_runs"]) == ("friends.csv", 6, 0)
    assert alone("experiment", "./friends.csv", *study, "--json").json()["resumed_runs"] == 3

    done = alone("experiment", "./friends.csv", "old/friends.csv", *study, "--json")
    names = [network["name"] for network in done.json()["settings"]["networks"]]
    assert names == ["./friends.csv", "old/friends.csv"]
    assert "Warning: old/friends.csv: " in done.err
    assert "no file is given" in alone("experiment", "ring", *study).err
