"""The commands that a page offers, up to the words that depend on what the reader has chosen.

They read the run folder's own inputs, which hold exactly the nights that the page's figures cover.
"""

from pathlib import Path
from typing import Any

from crossdock.files.quoting import shell_word
from crossdock.problems.objectives import objectives_of
from crossdock.results.holdout import HELD_OUT_FILES, SEARCHED_FILES
from crossdock.results.result import Result

_LAYOUT_KINDS = ("layout", "two_operations")


def command_lines(result: Result) -> dict[str, Any]:
    """`pick` serves every kind of plan. Only layouts have commands under `evaluate` and `search`."""
    of_layouts = result.kind in _LAYOUT_KINDS
    return {
        "pick": f"crossdock pick {_path(result)}",
        "evaluate": _evaluate(result) if of_layouts else None,
        "search": _search(result) if of_layouts else None,
    }


def _path(result: Result, *parts: str) -> str:
    return shell_word(str(Path(result.folder or "RUN", *parts)))


def _input(result: Result, name: str) -> str:
    return _path(result, "inputs", name)


def _evaluate(result: Result) -> dict[str, Any]:
    """One command for each operation and policy. Each lacks `--layout`."""
    files = [name for name in SEARCHED_FILES if name in result.inputs]
    policies = result.run["settings"]["policy"].split(",")
    terminal = _input(result, "terminal.toml")
    lines = [
        f"crossdock evaluate {_input(result, name)} --terminal {terminal} --policy {policy}"
        for name in files
        for policy in policies
    ]
    remarks = ["Work and waiting are sums over the two operations."] if len(files) > 1 else []
    if len(policies) > 1:
        remarks.append("The page shows the mean of the two policies.")
    return {"lines": lines, "remark": " ".join(remarks)}


def _search(result: Result) -> dict[str, Any] | None:
    """The same search without its `--limit` options. A user's own objective has no command line."""
    if not set(result.objectives) <= set(objectives_of("layout")):
        return None
    settings = result.run["settings"]
    files = {
        "--terminal": "terminal.toml",
        "--current": "current.csv",
        "--test": HELD_OUT_FILES[0],
        "--second": SEARCHED_FILES[1],
        "--second-test": HELD_OUT_FILES[1],
    }
    words = ["crossdock layout", _input(result, SEARCHED_FILES[0])]
    words += [f"{flag} {_input(result, name)}" for flag, name in files.items() if name in result.inputs]
    if HELD_OUT_FILES[0] not in result.inputs:
        words.append("--holdout 0")
    words.append(f"--objectives {shell_word(','.join(result.objectives))}")
    if "strip_doors" not in result.run["defaults"]:
        words.append("--strip-doors {}:{}".format(*settings["strip_doors"]))
    for name in ("policy", "max_moves", "stack_doors", "wage"):
        if settings.get(name) is not None:
            words.append(f"--{name.replace('_', '-')} {shell_word(str(settings[name]))}")
    return {"line": " ".join(words), "limits": settings.get("limits", {})}
