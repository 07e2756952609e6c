"""Sets up the interpreter for a command. The library never does this to its caller's process."""

import atexit
import gc
import io
import os
import signal
import sys
import threading

_BLAS_THREADS = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_START_UP_SECONDS = 3


def prepare_process() -> None:
    """Call this first: some of it counts only before NumPy is imported."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # Tidy up as after Ctrl-C.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # Its encoding may lack the letters of an id.
            stream.reconfigure(errors="backslashreplace")
    # The matrices are small or sparse, and idle BLAS threads spin on cores that Neo4j needs.
    for variable in _BLAS_THREADS:
        os.environ.setdefault(variable, "1")
    # The imports leave no garbage, and searching for some would take a sixth of a short command.
    gc.disable()
    resuming = threading.Timer(_START_UP_SECONDS, gc.enable)
    resuming.daemon = True
    resuming.start()
    atexit.register(gc.freeze)  # Spares the search for garbage when all of it is about to go.
