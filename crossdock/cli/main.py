"""Finds the command, runs it, and turns failures into a message and an exit status."""

import argparse
import gc
import importlib
import logging
import os
import sys
from collections.abc import Sequence

from crossdock.problems.decisions import DECISIONS
from crossdock.problems.errors import InfeasibleError, InputError
from crossdock.problems.wording import capitalised
from crossdock.version import __version__

# Each has a module here with `add_arguments(parser)` and `run(args) -> exit status`.
# Those import the heavy libraries inside `run`, which keeps --help quick.
COMMANDS = {
    "serve": "do the whole study in your browser",
    "demo": "lay out a synthetic terminal, to see what you get",
    "init": "write a commented terminal file and table templates",
    "check": "show how your files are understood, and every fault in them",
    "calibrate": "fit the times and the door policy to your own record",
    **{name: decision.summary for name, decision in DECISIONS.items()},
    "evaluate": "score one layout or schedule",
    "staffing": "find the crew that makes the cuts, today and with more trailers",
    "dispatch": "answer the dock office live: which door, which trailer",
    "simulate": "test plans on a floor with random times",
    "campaign": "compare algorithms, settings or terminals over many runs",
    "pick": "write one plan of a run to a file",
    "rollout": "go from today's layout to a plan in stages",
    "review": "score a layout week by week, and see if changes would pay",
    "report": "rebuild the report of a run",
    "generate": "write a synthetic terminal",
}


def build_parser(chosen: Sequence[str] = tuple(COMMANDS)) -> argparse.ArgumentParser:
    """The parser, with the options of the `chosen` commands."""
    parser = argparse.ArgumentParser(
        prog="crossdock",
        description="Door layouts, schedules and work lists for cross-dock terminals.",
        epilog="Exit status: 0 done, 2 bad input, 3 no plan satisfies the rules, 130 interrupted.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"crossdock {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        # No abbreviations: a later option could otherwise break a script that relied on one.
        description = f"{capitalised(summary)}."
        command = commands.add_parser(name, help=summary, description=description, allow_abbrev=False)
        if name in chosen:
            module = importlib.import_module(f"crossdock.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(run_command=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    args = build_parser(words[:1]).parse_args(words or ["--help"])
    # Our parallelism is our own threads; a linear algebra pool would only spin beside them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing and compiling make millions of lasting objects, which the collector would keep scanning.
    gc.set_threshold(100_000)
    if hasattr(sys.stdout, "reconfigure"):
        # On Windows, redirected output would take a code page that cannot hold every name.
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="replace")
    log, to_stderr = logging.getLogger("crossdock"), logging.StreamHandler(sys.stderr)
    log.setLevel(logging.INFO)
    log.addHandler(to_stderr)
    try:
        return int(args.run_command(args))
    except InputError as error:
        return _failed(f"Error: {error}", 2)
    except InfeasibleError as error:
        return _failed(f"No plan satisfies the rules. {error}", 3)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        return _failed(f"Error: {error}. Check the path, its permissions and the free space.", 2)
    except KeyboardInterrupt:
        return _failed("Interrupted.", 130)
    finally:
        log.removeHandler(to_stderr)


def _failed(message: str, status: int) -> int:
    print(message, file=sys.stderr)
    return status
