"""The hide-and-seek game on networks: plans that hide their source, and searches for it.

>>> import networkx as nx
>>> import hideseek as hs
>>> tree = nx.balanced_tree(2, 6)
>>> plan = hs.plan(tree, source=1, safety_margin=2, observation_time=5)
>>> hs.locate(tree, infected=plan.infected).centers == plan.jordan_centers
True

This module's names and `hideseek.errors` are public. The folders beneath it are not.
"""

import lazy_loader

from hideseek import errors as errors

# `__init__.pyi` lists the names. Each is imported at its first use, so that a command can set up
# its process before NumPy is loaded.
__getattr__, _, __all__ = lazy_loader.attach_stub(__name__, __file__)
__all__.append("__version__")

__version__ = "0.2.0"


def __dir__() -> list[str]:
    return list(__all__)
