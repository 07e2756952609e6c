"""The requests and answers that routes and commands share. They extend the library's."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
