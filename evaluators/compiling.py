"""The decorators that every compiled function uses."""

import functools
import hashlib
import inspect
import logging
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.core import event
from numba.extending import register_jitable

from crossdock.evaluators import costs
from crossdock.evaluators.inlining import InlineOnlyCompiler

# The folder that holds `evaluators`, `operators` and the other packages with kernels.
_ROOT = Path(__file__).resolve().parent.parent
_IMPORT = re.compile(r"^from (crossdock\.[\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)

# Lets sums vectorise, while infinities and NaNs keep their meaning.
_REORDER_SUMS = {"reassoc", "contract", "nsz"}


def kernel(function: Callable[..., Any]) -> Any:
    """Compile on first call, release the GIL, and keep the machine code on disk."""
    return _compile(function, fastmath=False)


def vector_kernel(function: Callable[..., Any]) -> Any:
    """A kernel whose floating-point sums may be reordered."""
    return _compile(function, fastmath=_REORDER_SUMS)


def lean_kernel(function: Callable[..., Any]) -> Any:
    """A vector kernel that allocates nothing, and so counts no references to arrays that threads share."""
    return _compile(function, fastmath=_REORDER_SUMS, _nrt=False)


def inner_kernel(function: Callable[..., Any]) -> Any:
    """A lean kernel that is pasted into the kernels that call it, and compiles no entry from Python."""
    return register_jitable(
        fastmath=False, error_model="numpy", forceinline=True, _nrt=False, pipeline_class=InlineOnlyCompiler
    )(function)


def inline_kernel(function: Callable[..., Any]) -> Any:
    """A few lines pasted into their callers, which saves counting references to array arguments."""
    return _compile(function, inline="always")


def _compile(function: Callable[..., Any], **options: Any) -> Any:
    options.setdefault("_nrt", True)  # Left unset, it would be inherited from a lean caller.
    dispatcher = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)(function)
    if numba.config.DISABLE_JIT:
        return dispatcher
    try:
        dispatcher.enable_caching()
    except RuntimeError:  # Nowhere is writable, so every process compiles for itself.
        return dispatcher
    # Numba only notices edits to the kernel's own file; a callee's file must count too.
    index = dispatcher._cache._cache_file
    index._source_stamp = (index._source_stamp, _digest_with_imports(function.__module__))
    index._load_index = _empty_if_unreadable(index._load_index)
    return dispatcher


def _empty_if_unreadable(load_index: Callable[[], dict[Any, Any]]) -> Callable[[], dict[Any, Any]]:
    """numba unpickles an index before it checks the stamp. That fails if a type in it has been renamed."""

    def load() -> dict[Any, Any]:
        try:
            return load_index()
        except Exception:  # Unpickling can raise almost anything.
            return {}

    return load


@functools.cache
def _digest_with_imports(module: str) -> str:
    seen, waiting = set(), [module]
    while waiting:
        name = waiting.pop()
        if name not in seen:
            seen.add(name)
            for origin, names in _IMPORT.findall(_source(name)):
                # An imported name may itself be a module, as in `from crossdock.evaluators import costs`.
                waiting += [origin, *(f"{origin}.{each}" for each in re.findall(r"\w+", names))]
    return hashlib.sha256("".join(_source(name) for name in sorted(seen)).encode()).hexdigest()


@functools.cache
def _source(module: str) -> str:
    path = _ROOT.joinpath(*module.removeprefix("crossdock.").split(".")).with_suffix(".py")
    return path.read_text(encoding="utf-8") if path.is_file() else ""


class _Announcer(event.Listener):
    """Says once why nothing seems to happen."""

    said = False

    def on_start(self, started: Any) -> None:
        if not self.said:
            self.said = True
            logging.getLogger("crossdock").info("Compiling for this machine. Later runs skip this.")

    def on_end(self, ended: Any) -> None:
        """numba requires both methods."""


event.register("numba:compile", _Announcer())

for _, _formula in inspect.getmembers(costs, inspect.isfunction):
    inner_kernel(_formula)
