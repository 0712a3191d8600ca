"""Following a search from outside: the progress bar, Ctrl-C and checkpoints."""

import logging
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from crossdock.evo.solve import Checkpoint
from crossdock.evo.stop import Stop
from crossdock.files.runs.checkpoints import write_checkpoint

_FIRST_SAVE, _SAVE_EVERY = 0.25, 5.0  # seconds; the gap doubles from one to the other

Follower = Callable[[Checkpoint], None]  # called after each step, and last with the search's Outcome

log = logging.getLogger("crossdock")


class CheckpointSaver:
    """Saves a checkpoint now and then."""

    def __init__(self, path: Path | None, about: dict[str, Any]) -> None:
        self._path, self._about = path, about
        self._latest: Checkpoint | None = None
        self._saved, self._gap, self._warned = time.perf_counter(), _FIRST_SAVE, False

    def offer(self, checkpoint: Checkpoint) -> None:
        self._latest = checkpoint
        if time.perf_counter() - self._saved > self._gap:
            self.save()
            self._saved, self._gap = time.perf_counter(), min(2 * self._gap, _SAVE_EVERY)

    def save(self) -> None:
        if self._path is None or self._latest is None:
            return
        try:
            write_checkpoint(self._path, self._latest, self._about)
        except OSError as error:  # The search is worth finishing: there may be room by then.
            if not self._warned:
                log.warning("Warning: %s. The search goes on; free some space before it ends.", error)
            self._warned = True


@contextmanager
def interruption() -> Iterator[threading.Event]:
    """The first Ctrl-C asks the search to stop; a second one stops at once."""
    asked = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield asked
        return

    def ask(*_: object) -> None:
        if asked.is_set():
            raise KeyboardInterrupt
        asked.set()

    before = signal.signal(signal.SIGINT, ask)
    try:
        yield asked
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def progress_bar(stop: Stop, shown: bool | Follower) -> Iterator[Follower]:
    if callable(shown):
        yield shown
        return
    if not shown or not sys.stderr.isatty():
        if shown:
            budget = f"{stop.evaluations:,} evaluations" if stop.evaluations else f"{stop.seconds:g} s"
            print(f"Searching for {budget}.", file=sys.stderr, flush=True)
        yield lambda checkpoint: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, refresh_per_second=4) as bar:
        task = bar.add_task("Preparing", total=1.0)

        def show(checkpoint: Checkpoint) -> None:
            share = stop.progress(checkpoint.seconds, checkpoint.evaluations)
            bar.update(task, completed=share, description=f"Searching: {len(checkpoint.plans.scores)} plans")

        yield show
