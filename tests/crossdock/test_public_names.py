import ast
import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest

import crossdock
from crossdock.cli.main import COMMANDS

PUBLIC = set(crossdock.__all__) - {"__version__"}


def test_type_checkers_see_the_names_that_python_does():
    tree = ast.parse(Path(crossdock.__file__).read_text("utf-8"))
    (branch,) = (node for node in tree.body if isinstance(node, ast.If) and node.orelse)
    assert {line.names[0].asname: line.module for line in branch.body} == crossdock._HOMES
    assert all(getattr(crossdock, name).__name__ == name for name in PUBLIC)


def test_every_command_is_a_function_that_no_module_shadows():
    assert set(COMMANDS) <= PUBLIC
    assert not PUBLIC & {module.name for module in pkgutil.iter_modules(crossdock.__path__)}


def test_importing_loads_no_heavy_library():
    code = "import sys, crossdock; print({'numpy', 'pandas', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_an_unknown_decision_gets_a_suggestion():
    with pytest.raises(crossdock.InputError, match="Did you mean 'schedule'"):
        crossdock.problem("schedules")
