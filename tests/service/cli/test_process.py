"""What a command's process is like, before it meets any database."""

import os
import subprocess
import sys

import pytest

from tests.serving import ok, upload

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


def test_the_driver_loads_no_data_packages_and_they_stay_importable():
    code = "import numpy, neo4j._codec._types as packable; print(packable.np, packable.pd)"
    assert output_of(code)[0].split() == [b"None", b"None"]


def test_garbage_is_collected_as_usual_once_a_session_is_open(env):
    code = """
import gc
from service.cli.session import session
with session():
    print(gc.get_threshold()[0] < 10_000)
"""
    assert output_of(code, **env)[0].strip() == b"True"


HEAVY = {"matplotlib", "networkx", "numba", "numpy", "pandas", "polars", "pydantic", "scipy"}
REPORTING = f"""
import atexit, sys
atexit.register(lambda: print(*{HEAVY} & sys.modules.keys(), file=sys.stderr))
from service.cli import main
main()
"""


def heavy_imports(line, env=None):
    command = [sys.executable, "-c", REPORTING, *line.split()]
    done = subprocess.run(command, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return set(done.stderr.splitlines()[-1].split())


def test_help_imports_nothing_heavy():
    assert heavy_imports("--help") == set()


def test_commands_on_a_small_network_import_only_what_they_need(api, env, name):
    ok(upload(api, name, [(node, node + 1) for node in range(50)]))
    assert heavy_imports("networks", env) == {"pydantic"}
    for line in (f"plan {name} --source 9 --margin 1 --time 4", f"locate {name} 3 7 --radius 1"):
        assert heavy_imports(line, env) == {"numpy", "pydantic"}


@pytest.mark.usefixtures("datasets")
def test_a_plan_on_facebook_needs_no_numba(env):
    line = "plan facebook --source 1000 --margin 1 --time 6 --no-save"
    assert heavy_imports(line, env) == {"numpy", "pydantic"}
