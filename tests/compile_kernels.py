"""Compiles each decision's kernels once, two decisions at a time, before the tests start.

Otherwise both test processes, and the processes that they start, compile the same kernels side by side.
"""

import gc
from pathlib import Path

from joblib import Parallel, delayed

import crossdock

TINY = Path(__file__).parent / "cases" / "tiny"
ONE_NIGHT = {"date": "2026-03-02"}
SEARCHES = {
    "schedule": [ONE_NIGHT | {"layout": TINY / "current.csv"}, ONE_NIGHT],
    "layout": [{}, {"algorithm": "bartholdi-gue"}],
    "sequence": [ONE_NIGHT | {"layout": TINY / "current.csv", "workers": 2}],
}


def compile_decision(decision):
    gc.set_threshold(100_000)  # As in the command line: compiling makes millions of lasting objects.
    for options in SEARCHES[decision]:
        search = getattr(crossdock, decision)
        search(TINY / "shipments.csv", TINY / "terminal.toml", evaluations=20, jobs=1, **options)


if __name__ == "__main__":
    Parallel(2)(delayed(compile_decision)(decision) for decision in SEARCHES)
