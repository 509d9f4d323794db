"""Keeping linear algebra to one thread.

On small matrices threads gain nothing, and when the cores are busy they spin and make a fit ten times slower.
With one thread, sums also round alike on any number of cores.
"""

from contextlib import AbstractContextManager
from functools import cache
from importlib import import_module
from typing import Any

from threadpoolctl import ThreadpoolController


def one_thread() -> AbstractContextManager[Any]:
    """Not for calls of a user's model, which may need its threads."""
    return _libraries().limit(limits=1)


@cache
def _libraries() -> Any:
    import_module("scipy.linalg")  # scipy brings a BLAS of its own, and only a loaded one is found
    return ThreadpoolController()
