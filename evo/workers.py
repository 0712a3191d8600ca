"""Running a batch of tasks on the cores of this machine."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Protocol

from joblib import Parallel, cpu_count, delayed

from crossdock.problems.errors import InputError


class Workers(Protocol):
    count: int

    def map(self, function: Callable[[Any, Any], Any], problem: Any, tasks: Sequence[Any]) -> list[Any]:
        """`function(problem, task)` for each task, in order."""


class Threads:
    """Kernels release the GIL, so threads share the problem and its machine code at no cost."""

    def __init__(self, count: int = 1, pool: Parallel | None = None) -> None:
        self.count, self._pool = count, pool

    def map(self, function: Callable[[Any, Any], Any], problem: Any, tasks: Sequence[Any]) -> list[Any]:
        helpers = min(self.count, len(tasks)) - 1
        if self._pool is None or helpers < 1:
            return [function(problem, task) for task in tasks]
        results: list[Any] = [None] * len(tasks)
        waiting, finished = iter(range(len(tasks))), threading.Semaphore(0)

        def take_tasks() -> None:
            try:
                for index in waiting:
                    results[index] = function(problem, tasks[index])
            finally:
                finished.release()

        # joblib polls for results every 10 ms. To avoid that delay, this thread takes tasks too, and
        # then waits on a signal of our own.
        helping = self._pool(delayed(take_tasks)() for _ in range(helpers))
        try:
            take_tasks()
        finally:
            for _ in range(helpers + 1):
                finished.acquire()
            list(helping)
        return results


def core_count(jobs: int | None) -> int:
    if jobs is not None and jobs < 1 and jobs != -1:
        raise InputError(f"--jobs is {jobs}. Give 1 or more, or leave it out to use every core.")
    return int(cpu_count()) if jobs in (None, -1) else min(jobs or 1, 256)


@contextmanager
def threads(jobs: int | None) -> Iterator[Threads]:
    count = core_count(jobs)
    if count == 1:
        yield Threads()
        return
    with Parallel(count, backend="threading", return_as="generator", batch_size=1) as pool:
        yield Threads(count, pool)
