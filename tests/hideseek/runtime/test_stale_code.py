"""After an edit, a new process must not run what was compiled from the old sources."""

import json
import os
import subprocess
import sys
from pathlib import Path

SOURCES = {
    "__init__": "",
    "base": "UNIT = 1",
    "priors": "from model.base import UNIT\nSCALE = 10 * UNIT",
    "limits": "MOST = 100",
    "unrelated": "NAME = 'one'",
    "state": """
from typing import NamedTuple

class Rates(NamedTuple):
    slow: int
    fast: int

class State(NamedTuple):
    rates: Rates
""",
    "inner": """
from hideseek.runtime import kernel
from model.priors import SCALE

@kernel(inline=True)
def scaled(x):
    return SCALE * x

@kernel
def shifted(x):
    return x + 1
""",
    "outer": """
from hideseek.runtime import kernel
from model import limits, unrelated
from model.inner import scaled, shifted
from model.state import State

@kernel
def by_name(x):
    return scaled(x)

@kernel
def by_call(x):
    return shifted(x)

@kernel
def by_attribute(x):
    return limits.MOST * x

@kernel
def by_type(state: State):
    return state.rates.fast

@kernel
def alone(x):
    return -x
""",
}
RUN = """
import json
from model import outer
from model.state import Rates, State

arguments = dict.fromkeys(["by_name", "by_call", "by_attribute", "alone"], 1)
arguments["by_type"] = State(Rates(slow=3, fast=7))
answers = {name: getattr(outer, name)(argument) for name, argument in arguments.items()}
kernels = {name: getattr(outer, name)._dispatchers["python"] for name in arguments}
compiled = [name for name in arguments if kernels[name].stats.cache_misses]
print(json.dumps([answers, compiled]))
"""


def test_an_edit_recompiles_the_kernels_that_it_reaches_and_no_others(tmp_path):
    package = tmp_path / "model"
    package.mkdir()
    for name, source in SOURCES.items():
        (package / f"{name}.py").write_text(source)

    def edit(name, old, new):
        assert old in SOURCES[name]
        (package / f"{name}.py").write_text(SOURCES[name].replace(old, new))

    def run():
        env = os.environ | {"PYTHONPATH": str(Path(__file__).parents[3]), "NUMBA_CACHE_DIR": ""}
        command = [sys.executable, "-B", "-W", "error", "-c", RUN]
        answers, compiled = json.loads(subprocess.check_output(command, cwd=tmp_path, env=env))
        return answers, set(compiled)

    first = {"by_name": 10, "by_call": 2, "by_attribute": 100, "by_type": 7, "alone": -1}
    assert run() == (first, set(first))
    files = len(list(package.glob("__pycache__/*.nb?")))

    edit("unrelated", "one", "two")
    assert run() == (first, set())

    edit("base", "1", "2")
    edit("limits", "100", "500")
    edit("state", "slow: int\n    fast: int", "fast: int\n    slow: int")
    second = first | {"by_name": 20, "by_attribute": 500}
    assert run() == (second, {"by_name", "by_attribute", "by_type"})

    edit("inner", "x + 1", "x + 2")
    assert run() == (second | {"by_call": 3}, {"by_name", "by_call"})
    assert len(list(package.glob("__pycache__/*.nb?"))) == files > 0
