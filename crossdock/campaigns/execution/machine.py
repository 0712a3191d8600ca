"""Runs on the cores of this machine, each in a process of joblib's."""

import os
import signal
import threading
import time
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor
from typing import Any

from joblib import Parallel, delayed, parallel_config

Job = tuple[Any, Any]  # what several tasks share, and one task


class Machine:
    def __init__(self, count: int) -> None:
        self.count = count

    def as_finished(
        self, function: Callable[[Any, Any], Any], jobs: Iterable[Job]
    ) -> Generator[tuple[Any, Any], None, None]:
        """For each `(shared, task)`: the task, with `function(shared, task)` or the error that ended it."""
        waiting = iter(jobs)
        if self.count == 1:
            yield from ((task, function(shared, task)) for shared, task in waiting)
            return
        while True:
            under_way: dict[int, Job] = {}
            try:
                yield from self._pooled(function, waiting, under_way)
                return
            except BrokenExecutor:
                # One dead process ends the whole pool. Alone, a job shows whether it was the cause.
                for job in list(under_way.values()):
                    yield from self._alone(function, job)

    def _alone(self, function: Callable[[Any, Any], Any], job: Job) -> Iterator[tuple[Any, Any]]:
        for _ in range(2):
            try:
                yield from self._pooled(function, iter([job]), {})
                return
            except BrokenExecutor:
                continue
        yield job[1], ChildProcessError("The run ended its process twice. It may need more memory.")

    def _pooled(
        self, function: Callable[[Any, Any], Any], waiting: Iterator[Job], under_way: dict[int, Job]
    ) -> Iterator[tuple[Any, Any]]:
        def calls() -> Iterator[Any]:
            for number, job in enumerate(waiting):
                under_way[number] = job
                yield delayed(_numbered)(number, function, *job)

        with parallel_config(
            "loky", inner_max_num_threads=1, initializer=_settle_in, initargs=(os.getpid(),)
        ):
            # No memory maps: numba would compile every kernel again for read-only arrays.
            pool = Parallel(self.count, return_as="generator_unordered", batch_size=1, max_nbytes=None)
            answers = pool(calls())
        try:
            for number, answer in answers:
                yield under_way.pop(number)[1], answer
        finally:
            with warnings.catch_warnings(action="ignore"):  # After Ctrl-C, joblib counts the tasks it drops.
                answers.close()


def _numbered(number: int, function: Callable[[Any, Any], Any], shared: Any, task: Any) -> tuple[int, Any]:
    return number, function(shared, task)


def _settle_in(campaign: int) -> None:
    """A worker leaves Ctrl-C to the campaign, and does not outlive it."""

    def watch() -> None:
        while os.getppid() == campaign:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":  # On Windows a launcher stands between the two processes.
        threading.Thread(target=watch, daemon=True).start()
