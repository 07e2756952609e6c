import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from hideseek.runtime.compiling import _Kernel, kernel
from service.operations import warm_up_posterior

KERNELS_IN_USE = """
import json, sys
import networkx as nx
from hideseek.estimators import COMPARED
from hideseek.runtime.compiling import _Kernel
from hideseek.strategies.margins import plan_margins
from hideseek.strategies.planning import plans_by_margin
from service.operations.warming import warm_up
from tests.hideseek.small_networks import as_graph, rank_sources

def versions():
    return {
        f"{name}.{key}": len(value.signatures)
        for name, module in list(sys.modules.items()) if name.startswith("hideseek.")
        for key, value in vars(module).items() if isinstance(value, _Kernel)
    }

warm_up()
warmed = versions()
graph = as_graph(nx.connected_watts_strogatz_graph(300, 4, 0.1, seed=1))
for strategy in ("dis", "optimal", "adaptive"):
    for plan in plans_by_margin(graph, 0, threshold=100, strategy=strategy):
        plan_margins(graph, plan)
        for estimator in COMPARED:
            rank_sources(graph, plan.infected[::2], estimator)
print(json.dumps([warmed, versions()]))
"""


def test_warming_up_leaves_nothing_to_compile():
    root = Path(__file__).parents[3]
    output = subprocess.check_output([sys.executable, "-c", KERNELS_IN_USE], cwd=root)
    warmed, used = json.loads(output)
    assert warmed == used
    assert max(used.values()) == 1


def test_a_kernel_runs_where_it_cannot_be_cached():
    """Numba finds no cache for a function without a file, as for one in read-only folders."""
    namespace = {}
    exec(compile("def double(x): return 2 * x", "no-such-file.py", "exec"), namespace)
    double = kernel(namespace["double"])
    assert double(21) == 42
    assert double._dispatchers["python"].targetoptions["nogil"]


NESTED = """
import sys
from hideseek.runtime import kernel

@kernel
def inner(x):
    return x + 1

@kernel
def outer(x):
    return 2 * inner(x)

assert "numba" not in sys.modules
print(outer(20), sum(outer._dispatchers["python"].stats.cache_hits.values()))
"""


def test_kernels_import_numba_late_call_each_other_and_are_cached(tmp_path):
    (tmp_path / "nested.py").write_text(NESTED)
    command = [sys.executable, "-W", "error", "-c", "import nested"]
    env = os.environ | {"PYTHONPATH": str(Path(__file__).parents[3])}
    runs = [subprocess.check_output(command, cwd=tmp_path, env=env).split() for _ in range(2)]
    assert runs == [[b"42", b"0"], [b"42", b"1"]]


@pytest.mark.server  # The first run compiles for some seconds.
def test_warming_up_the_posterior_compiles_its_loops():
    warm_up_posterior()
    modules = [module for name, module in sys.modules.items() if ".posterior." in name]
    kernels = [value for m in modules for value in vars(m).values() if isinstance(value, _Kernel)]
    assert any(each.signatures for each in kernels)
