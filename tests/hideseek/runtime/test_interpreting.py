"""Simple kernels mean the same in Python or NumPy as compiled."""

import inspect
import random
import sys

import networkx as nx
import numpy as np
import pytest

import hideseek
from hideseek.runtime import compiling
from hideseek.runtime.interpreting import Interpreter

STAKES = {"source_gain": 1, "source_cost": 100, "admin_gain": 50, "admin_cost": 1}
CROWD = {"strategy": "crowd", "crowd_size": 3}
SCRATCH = {"queue", "frontier", "previous", "tally"}


def results(kernel, arguments, result):
    """The arguments as a caller reads them afterwards."""
    named = inspect.signature(kernel.py_func).bind(*arguments).arguments
    if "bounds" in named:
        named = {name: named[name][:result] for name in ("nodes", "lower")}
    if "ends" in named:  # The compiled search is sure of no other distance.
        named["distance"] = named["distance"][named["ends"]]
    if "new_indices" in named:
        named["new_indices"] = named["new_indices"][: named["new_indptr"][-1]]
    return {name: value for name, value in named.items() if name not in SCRATCH}


def test_every_simple_kernel_gives_what_its_compiled_form_does(monkeypatch):
    checked = set()

    def both(kernel, *arguments):
        copies = {id(a): a.copy() if isinstance(a, np.ndarray) else a for a in arguments}
        twins = [copies[id(argument)] for argument in arguments]
        interpreted = kernel.interpreted(Interpreter(60), twins)
        result = compiling._Kernel.__call__(kernel, *arguments)
        assert interpreted == result
        np.testing.assert_equal(*(results(kernel, each, result) for each in (twins, arguments)))
        checked.add(kernel)
        return result

    monkeypatch.setattr(compiling._SimpleKernel, "__call__", both)
    for seed in range(6):
        draw = random.Random(seed)
        graph = nx.connected_watts_strogatz_graph(draw.choice([30, 200]), 4, 0.1, seed=seed)
        hideseek.plan(graph, 0, safety_margin=1, observation_time=draw.randint(3, 8))
        for strategy in ({"strategy": "optimal", "safety_margin": 2}, CROWD):
            hideseek.plan(graph, 0, observation_time=4, **strategy)
        hideseek.game(graph, 0, observation_time=3, **STAKES)
        for count in (2, 20):
            hideseek.locate(graph, draw.sample(list(graph), count), radius=1)
    modules = [module for name, module in sys.modules.items() if name.startswith("hideseek.")]
    values = (value for module in modules for value in vars(module).values())
    assert checked == {value for value in values if isinstance(value, compiling._SimpleKernel)}


def count_up(counts, rounds):
    for _ in range(rounds):
        for at in range(len(counts)):
            counts[at] += 1


@pytest.mark.parametrize(("size", "rounds"), [(10, 10**12), (10**6, 1)])
@pytest.mark.parametrize("plain", [False, True])
def test_long_or_large_work_is_left_untouched_for_the_compiler(size, rounds, plain):
    interpreter, counts = Interpreter(0.02), np.zeros(size, np.int64)
    assert interpreter.run(count_up, [counts, rounds], plain=plain) is NotImplemented
    assert not counts.any()
    assert interpreter.run(count_up, [counts[:1], 1], plain=plain) is NotImplemented
