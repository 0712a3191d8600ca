"""The decorators, tried on a tiny package that has a copy of them."""

import ast
import json
import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import pytest

from crossdock.evaluators import compiling, inlining

DECORATOR = "from crossdock.evaluators.compiling import inner_kernel, kernel\n"
CALLER = DECORATOR + "from crossdock.{}\n@kernel\ndef value():\n    return {}\n"
CALLEE = DECORATOR + "@inner_kernel\ndef value():\n    return {}\n"
MIDDLE = DECORATOR + "from crossdock.far import value as far\n@inner_kernel\ndef value():\n    return far()\n"
TINY = {
    "__init__": "",
    "evaluators/__init__": "",
    "evaluators/costs": "def cost():\n    return 1\n",
    **{name: CALLEE.format(1) for name in ("near", "far", "evaluators/named")},
    "middle": MIDDLE,
    "direct": CALLER.format("near import value as near", "near()"),
    "indirect": CALLER.format("middle import (\n    value as middle,\n)", "middle()"),
    "by_module": CALLER.format("evaluators import named", "named.value()"),
    "priced": CALLER.format("evaluators.costs import cost", "cost()"),
}
CALL = """
import importlib, json, sys
kernels = {name: importlib.import_module(f"crossdock.{name}").value for name in sys.argv[1:]}
print(json.dumps({name: [call(), bool(call.stats.cache_hits)] for name, call in kernels.items()}))
"""


def test_an_edit_to_a_callee_invalidates_the_cache_of_its_callers_only(tmp_path):
    def write(sources):
        for name, source in sources.items():
            (tmp_path / f"crossdock/{name}.py").write_text(source)

    def call(*names):
        """By kernel: its answer, and whether it came from the cache."""
        # Python's own cache would miss an edit that keeps a file's size and is made within a second.
        words = [sys.executable, "-B", "-c", CALL, *names]
        env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": str(tmp_path)}
        return json.loads(subprocess.check_output(words, cwd=tmp_path, env=env))

    (tmp_path / "crossdock/evaluators").mkdir(parents=True)
    for module in (compiling, inlining):
        shutil.copy(module.__file__, tmp_path / "crossdock/evaluators")
    write(TINY)
    callers = ("direct", "indirect", "by_module")
    assert call(*callers, "priced") == {name: [1, False] for name in (*callers, "priced")}
    write({name: CALLEE.format(2) for name in ("near", "far", "evaluators/named")})
    assert call(*callers, "priced") == {"priced": [1, True], **{name: [2, False] for name in callers}}
    write({"evaluators/costs": "def cost():\n    return 3\n"})
    assert call("priced") == {"priced": [3, False]}
    (index,) = (tmp_path / "cache").rglob("priced*.nbi")
    index.write_bytes(pickle.dumps(numba.__version__) + b"ccrossdock.near\nRenamedSince\n.")
    assert call("priced") == {"priced": [3, False]}


def test_kernels_are_imported_only_in_the_form_that_the_cache_follows():
    root = Path(compiling.__file__).resolve().parents[1]
    paths = [path for folder in ("evaluators", "operators") for path in (root / folder).rglob("*.py")]
    assert paths
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                assert not any(each.name.startswith("crossdock") for each in node.names), path
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, path


@pytest.mark.skipif(not numba.config.BOUNDSCHECK, reason=".ci/bounds runs this with NUMBA_BOUNDSCHECK=1")
@pytest.mark.parametrize("name", ["kernel", "vector_kernel", "lean_kernel", "inner_kernel", "inline_kernel"])
def test_the_bounds_check_reaches_every_kind_of_kernel(name):
    callee = getattr(compiling, name)(lambda values: values[3])
    # The array is the start of a longer one, so that the read is harmless if it goes unchecked.
    with pytest.raises(IndexError):
        numba.njit(lambda values: callee(values))(np.zeros(8)[:3])
