"""What a command's process is like, before it meets any database."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.serving import COMMAND

ROOT = Path(__file__).parents[3]
PREPARED = "from service.cli.process import prepare_process; prepare_process()\n"


def output_of(code, **variables):
    command = [sys.executable, "-c", PREPARED + code]
    done = subprocess.run(command, env=os.environ | variables, capture_output=True)
    assert done.returncode == 0, done.stderr
    return done.stdout, done.stderr


def test_a_console_that_lacks_a_letter_gets_its_escape():
    code = """
from service.cli.output import print_table, say, warn
say("Zoë → 東")
print_table(["Node"], [["東"]])
warn("東")
"""
    out, err = output_of(code, PYTHONIOENCODING="cp1252")
    line, *table = out.decode("cp1252").splitlines()
    assert line == r"Zoë \u2192 \u6771"
    assert table[-1].strip() == err.decode().strip() == r"\u6771"


def test_garbage_is_collected_again_after_the_start():
    code = """
import gc, threading
for timer in threading.enumerate()[1:]:
    timer.join()
print(gc.isenabled())
"""
    assert output_of(code)[0].split() == [b"True"]


HEAVY = {"fastapi", "matplotlib", "neo4j", "networkx", "numba", "pandas", "polars", "scipy"}
REPORTING = f"""
import atexit, sys
atexit.register(lambda: print("Imported:", *{HEAVY} & sys.modules.keys(), file=sys.stderr))
from service.cli import main
main()
"""


def test_help_imports_no_server_driver_compiler_frames_or_plots():
    assert output_of("import sys; sys.argv[1:] = ['--help']" + REPORTING)[1].split() == [
        b"Imported:"
    ]


def test_questions_on_a_stored_network_import_no_readers():
    code = """
import sys
from service.operations import create_plan, export_search, list_networks, locate
print(*{"loaders.tables", "polars"} & sys.modules.keys())
"""
    assert output_of(code)[0].split() == []


@pytest.mark.parametrize("on_the_path", [False, True], ids=["current folder", "PYTHONPATH"])
def test_the_users_own_modules_are_not_taken_for_ours(tmp_path, on_the_path):
    (tmp_path / "cypher").mkdir()
    for file in ("service.py", "loaders.py", "cypher/__init__.py"):
        (tmp_path / file).write_text("raise SystemExit('The user wrote this.')")
    (tmp_path / "edges.txt").write_text("a b\nb c\n")
    folders = [tmp_path, ROOT] if on_the_path else [ROOT]
    done = subprocess.run(
        [*COMMAND, "locate", tmp_path / "edges.txt", "a", "b", "c", "--json"],
        cwd=tmp_path / "cypher" if on_the_path else tmp_path,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, folders))},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["centers"] == ["b"]
