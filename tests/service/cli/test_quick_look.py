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


LINE_LIST = """name,house,status,onset
ann,A,positive,2024-03-01
bo,A,positive,2024-03-06
cy,A,negative,2024-03-02
di,B,positive,2024-04-20
ed,B,negative,2024-04-30
"""
DELAYS = ("--incubation", "5,1", "--generation-time", "5,1")


def test_one_command_goes_from_a_line_list_to_the_infectors_and_a_timeline(alone):
    Path("people.csv").write_text(LINE_LIST)
    asked = ("locate", "./people.csv", "--groups", "house", "--id-column", "name", *DELAYS)
    assert "`outside_rate`" in alone(*asked, "--estimator", "posterior").err
    assert "need --estimator posterior" in alone(*asked, "--infectors", "who.csv").err

    files = ("--infectors", "who.csv", "--likely-infected", "missed.csv", "--timeline", "when.svg")
    model = ("--estimator", "posterior", "--outside-rate", "auto", "--dated-negatives")
    found = alone(*asked, *model, *files, "--json").json()
    assert (found["centers"], found["reading"]["dated_negatives"]) == (["ann"], 2)
    assert '"house"' not in " ".join(found["warnings"])
    with Path("who.csv").open() as file:
        likeliest = {row["id"]: row["infector"] for row in reversed(list(csv.DictReader(file)))}
    assert likeliest == {"ann": "", "bo": "ann", "di": ""}
    assert Path("missed.csv").read_text().splitlines()[1].startswith("cy,")
    assert "3 cases by time" in Path("when.svg").read_text()


def test_an_outbreak_on_timed_contacts_is_made_and_located_in_two_commands(alone):
    Path("met.txt").write_text("20 ann bo\n40 ann bo\n100 bo cy\n60 cy di\n200 di ed\n")
    network = ("./met.txt", "--contact-time", 1, "--temporal", "--infection-rate", 1)
    made = ("--source", "ann", "--timing-rate", 1, "--evidence", "cases.csv", "--json")
    assert alone("simulate", *network, *made).json()["infected"] == ["ann", "bo", "cy"]
    search = ("--file", "cases.csv", "--estimator", "posterior", "--infectors", "who.csv")
    assert alone("locate", *network, *search).code == 0
    with Path("who.csv").open() as file:
        (row,) = (r for r in csv.DictReader(file) if (r["id"], r["infector"]) == ("cy", "bo"))
    assert (float(row["contact_start"]), float(row["contact_end"])) == (100, 120)


def test_an_outbreak_from_two_sources_shows_and_saves_its_onsets(alone):
    Path("people.csv").write_text(LINE_LIST)
    network = ("./people.csv", "--groups", "house", "--network-id-column", "name", *DELAYS)
    made = ("--source", "ann", "--source", "ed", "--kind-rates", "house=50", "--timing-rate", 1)
    done = alone("simulate", *network, *made, "--evidence", "cases.csv")
    assert "Onset at" in done.out
    assert Path("cases.csv").read_text().splitlines()[0].endswith("id,status,onset")
    end = done.err.partition("--observed-at ")[2].split()[0]
    search = ("--file", "cases.csv", "--observed-at", end, "--sources", 2, "--json")
    found = alone("locate", *network, *search, "--estimator", "posterior").json()
    assert sorted(found["centers"]) == ["ann", "ed"]


def test_a_refusal_of_the_networks_file_says_what_its_option_is_called_here(alone):
    rows = (
        f"{140 + 20 * (step // 2)} {1 + step % 11} {1 + (step * 3 + 1) % 11}\n"
        for step in range(400)
    )
    Path("met.txt").write_text("".join(rows))
    assert "`time` is --contact-time." in alone("locate", "./met.txt", 1, "--time", 1).err
    assert "for `hideseek load`." in alone("plan", "./met.txt", *PLAN).err
    assert alone("locate", "./met.txt", 1, "--contact-time", 1).code == 0
