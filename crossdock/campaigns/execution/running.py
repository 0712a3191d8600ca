"""Doing the missing runs, here or on a cluster."""

import functools
import logging
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager

from crossdock.campaigns.design.planning import Job
from crossdock.campaigns.design.tasks import Case, Failure, Task, execute
from crossdock.campaigns.execution.cluster import Cluster
from crossdock.campaigns.execution.machine import Machine
from crossdock.campaigns.execution.store import Store

log = logging.getLogger("crossdock")


def missing(jobs: Sequence[Job], store: Store) -> list[Job]:
    """Two variants that come to the same parameters share their runs."""
    return [job for key, job in {job.task.key: job for job in jobs}.items() if not store.is_settled(key)]


def run_all(jobs: Sequence[Job], store: Store, workers: Machine | Cluster, progress: bool) -> None:
    # Local processes store their own runs: on many cores, results would pile up before one writer.
    work = functools.partial(_execute_and_keep, store) if isinstance(workers, Machine) else execute
    with _counter(len(jobs), progress) as count, closing(workers.as_finished(work, jobs)) as answers:
        for task, answer in answers:
            if answer is not None:
                store.keep(task.key, Failure.of(answer) if isinstance(answer, BaseException) else answer)
            count()


def _execute_and_keep(store: Store, case: Case, task: Task) -> None:
    store.keep(task.key, execute(case, task))


@contextmanager
def _counter(total: int, shown: bool) -> Iterator[Callable[[], None]]:
    """A bar on a terminal; in a log, a line for each tenth."""
    if shown and sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import MofNCompleteColumn, Progress

        columns = (*Progress.get_default_columns(), MofNCompleteColumn())
        with Progress(*columns, console=Console(stderr=True), transient=True, refresh_per_second=2) as bar:
            yield functools.partial(bar.advance, bar.add_task("Runs", total=total))
        return
    done = 0

    def count() -> None:
        nonlocal done
        done += 1
        if shown and done * 10 // total > (done - 1) * 10 // total:
            print(f"{done:,} of {total:,} runs done.", file=sys.stderr, flush=True)

    yield count
