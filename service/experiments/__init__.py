"""Simulation studies on networks in memory. Nothing here knows of Neo4j or HTTP."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
