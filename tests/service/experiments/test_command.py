import json
import os
import pty
import re
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress

import loky
import psutil
import pytest
from typer.testing import CliRunner

from hideseek.errors import InvalidInputError, NameTakenError, NotFoundError
from service.cli.commands import app
from service.cli.experiment import _folder_name
from tests.service.experiments.samples import contents, ragged
from tests.serving import COMMAND, PATIENCE, wait_for

RUNS = 300 * loky.cpu_count()  # Enough to be stopped three times.
TREES = [
    "--paper",
    "random-tree",
    "--studies",
    "infection-size",
    "--time",
    "8",
    "--runs",
    f"{RUNS}",
]


def hideseek(*arguments, env=None):
    """Run a command in this process, and give what it printed."""
    result = CliRunner().invoke(app, [*map(str, arguments)], env=env, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


@contextmanager
def midway(folder, **options):
    """An experiment that has just added runs to its journal, and its child processes."""
    journal = folder / "journal.jsonl"

    def size():
        return journal.stat().st_size if journal.exists() else 0

    before = size()
    command = [*COMMAND, "experiment", *TREES, "-o", folder]
    options = {"stderr": subprocess.PIPE} | options
    with subprocess.Popen(command, start_new_session=True, text=True, **options) as process:
        try:
            wait_for(lambda: size() > before + 2000 or process.poll() is not None)
            yield process, psutil.Process(process.pid).children()
        finally:
            process.kill()


def gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def workers_among(children):
    return [child for child in children if "LokyProcess" in " ".join(child.cmdline())]


@pytest.mark.server
def test_an_experiment_survives_ctrl_c_a_kill_and_a_dead_worker(tmp_path):
    folder = tmp_path / "stopped"
    screen, terminal = pty.openpty()
    with midway(folder, stderr=terminal, env=os.environ | {"TERM": "xterm"}) as (process, children):
        assert len(workers_among(children)) == loky.cpu_count()
        os.close(terminal)
        os.killpg(process.pid, signal.SIGINT)
        shown = b""
        with suppress(OSError), os.fdopen(screen, "rb", 0) as reader:
            while block := reader.read(4096):
                shown += block
        assert process.wait(PATIENCE) == 130
    assert re.search(r"Playing the game.*━.*\d+%", shown.decode())
    assert b"repeat the command" in shown

    with midway(folder) as (process, children):
        process.send_signal(signal.SIGSTOP)
        with pytest.raises(NameTakenError, match="Another experiment is running"):
            hideseek("experiment", *TREES, "-o", folder)
        process.kill()
        wait_for(lambda: all(map(gone, children)))

    with midway(folder) as (process, children):
        workers_among(children)[0].kill()
        assert "A worker process died" in process.communicate(timeout=PATIENCE)[1]

    report = json.loads(hideseek("experiment", *TREES, "-o", folder, "--json"))
    assert 0 < report["resumed_runs"] < report["runs"] == RUNS
    hideseek("experiment", *TREES, "-o", tmp_path / "whole", "--workers", 1)
    assert contents(folder) == contents(tmp_path / "whole")


def test_a_stored_network_is_studied_until_it_is_replaced(env, name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = f"=[red]$ {name}"
    edges = tmp_path / "edges.txt"
    edges.write_text("".join(f"n{a} n{b}\n" for a, b in ragged().edges))
    hideseek("load", edges, "--name", name, env=env)

    command = ["experiment", name, "--runs", 5, "--observed", 50, "--workers", 1]
    printed = hideseek(*command, env=env)
    assert printed.count(name) > 10
    assert "Mean nodes infected" in printed
    assert "Mean hop error" in printed
    (folder,) = (tmp_path / "results").iterdir()
    row = (folder / "estimators" / "runs.csv").read_text().splitlines()[1]
    assert row.startswith(f"'{name},0,n")

    before = contents(folder)
    edges.write_text(edges.read_text() + "n0 n30\n")
    hideseek("load", edges, "--name", name, "--replace", env=env)
    with pytest.raises(NameTakenError, match="other nodes or edges"):
        hideseek(*command, env=env)
    assert contents(folder) == before
    hideseek("delete", name, env=env)
    with pytest.raises(NotFoundError):
        hideseek(*command, env=env)


def test_the_papers_networks_have_the_papers_settings(env, data_dir, tmp_path):
    command = ["experiment", "--studies", "infection-size", "--runs", 2, "--workers", 1]
    report = json.loads(hideseek(*command, "-o", tmp_path, "--json", env=env))
    assert [
        (n["name"], n.get("nodes"), n["time"], n["partial_source_cost"], n["partial_admin_gain"])
        for n in report["settings"]["networks"]
    ] == [
        ("random-tree", None, 14, 1200, 50),
        ("scale-free", 5000, 6, 6000, 1500),
        ("power-grid", 4941, 14, 1600, 200),
        ("facebook", 4039, 6, 3000, 500),
    ]
    assert len(report["studies"]["infection-size"]["summary"]) == 4 * (8 + 4 + 8 + 4)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--studies", "sizes"], "Choose from infection-size"),
        (["--strategies", ""], "Choose from dis"),
        (["--strategies", "dis,crowd"], "Only the arena plays crowd"),
        (["--strategies", "relay,dandelion"], "Only the arena plays relay and dandelion"),
        (["--monitors", "0.1"], "are for --studies arena"),
        (["--studies", "arena", "--monitors", "-1"], "--monitors takes"),
        (["--time-budget", "2"], "are for --studies arena"),
        (["--studies", "arena", "--time-budget", "nan"], "--time-budget takes"),
        (["--studies", "arena", "--crowd-sizes", "2.5"], "whole numbers"),
        (["--studies", "arena", "--estimators", "best"], "Choose from jordan"),
        (["--paper", "karate"], "Choose from random-tree"),
        (["--observed", "0"], "--observed takes"),
        (["--observed", "150"], "--observed takes"),
        (["--source-costs", "nan"], "--source-costs takes"),
        (["--admin-gains", "1,2,3,4,5,6,7"], "--admin-gains takes 1 to 6"),
        (["--estimator-margin", "8"], "at most 7"),
        (["--workers", "2", "--scheduler", "unused"], "--workers or --scheduler"),
        (["random-tree"], "named twice"),
    ],
)
def test_bad_options_are_refused_before_anything_is_written(arguments, words, tmp_path):
    with pytest.raises(InvalidInputError, match=words):
        hideseek("experiment", "--paper", "random-tree", *arguments, "-o", tmp_path / "new")
    assert not list(tmp_path.iterdir())


def test_any_names_give_distinct_plain_folder_names():
    names = ["a b", "a_b", "a:b", "网络", "网", "...", "-rf", "paper", "x" * 100, "x" * 99]
    folders = {_folder_name([name]) for name in names}
    assert len(folders) == len(names)
    assert all(re.fullmatch(r"[A-Za-z][\w-]{0,80}", folder, re.ASCII) for folder in folders)
    assert "paper" not in folders


def test_other_commands_do_not_pay_for_the_studies_imports():
    code = "import sys, service.cli; print({'matplotlib', 'dask', 'loky'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
