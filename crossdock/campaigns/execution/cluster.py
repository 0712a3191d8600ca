"""Work on a Dask cluster. Everything travels with the tasks, so no disk is shared."""

import itertools
import logging
import uuid
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from crossdock.problems.errors import InputError
from crossdock.version import __version__

log = logging.getLogger("crossdock")

_CONNECT_SECONDS = 10


class Cluster:
    """The `Workers` of a search, and the machines of a campaign. Dask repeats a lost worker's tasks."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._sent: tuple[Any, Any] | None = None
        self.count = self._threads()

    def map(self, function: Callable[[Any, Any], Any], problem: Any, tasks: Sequence[Any]) -> list[Any]:
        """`function(problem, task)` for each task, in order."""
        from distributed import KilledWorker

        with self._connected():
            futures = [self._submit(function, problem, task) for task in tasks]
            try:
                return list(self._client.gather(futures))
            except KilledWorker:
                raise InputError(
                    f"One task ended several workers of {self._address}. See their logs, then --resume."
                ) from None

    def as_finished(
        self, function: Callable[[Any, Any], Any], jobs: Iterable[tuple[Any, Any]]
    ) -> Generator[tuple[Any, Any], None, None]:
        """For each `(shared, task)`: the task, with `function(shared, task)` or the error that ended it."""
        from distributed import as_completed

        under_way: dict[Any, Any] = {}
        waiting, finished = iter(jobs), as_completed(loop=self._client.loop)
        with self._connected():
            while True:
                # Few tasks are out at a time, so memory stays flat; workers may have joined meanwhile.
                room = max(2 * self._threads() - len(under_way), 0)
                for shared, task in itertools.islice(waiting, room):
                    future = self._submit(function, shared, task)
                    under_way[future.key] = task
                    finished.add(future)
                if not under_way:
                    return
                future = next(finished)
                answer = future.exception() if future.status == "error" else future.result()
                yield under_way.pop(future.key), answer

    def _submit(self, function: Callable[[Any, Any], Any], shared: Any, task: Any) -> Any:
        if self._sent is None or self._sent[0] is not shared:
            # A task, where scattered data would be lost with the workers that hold it.
            self._sent = shared, self._client.submit(_Parcel(shared), key=_key("inputs"))
        return self._client.submit(_Call(function, task), self._sent[1], key=_key("search"))

    def _threads(self) -> int:
        return max(sum(self._client.nthreads().values()), 1)

    @contextmanager
    def _connected(self) -> Iterator[None]:
        try:
            yield
        except (CancelledError, OSError, RuntimeError) as error:
            if self._client.status == "running" and not isinstance(error, CancelledError | OSError):
                raise
            raise InputError(
                f"Lost the scheduler at {self._address}. What was stored is safe: "
                "start the scheduler again and repeat the command with --resume."
            ) from None


class _Parcel:
    """Dask looks inside arguments and rebuilds tuples and dataclasses. It leaves a callable alone."""

    def __init__(self, content: Any) -> None:
        self.content = content

    def __call__(self) -> "_Parcel":
        return self


class _Call:
    def __init__(self, function: Callable[[Any, Any], Any], task: Any) -> None:
        self.function, self.task = function, task

    def __call__(self, parcel: _Parcel) -> Any:
        return self.function(parcel.content, self.task)


@contextmanager
def cluster_workers(address: str) -> Iterator[Cluster]:
    """Connect to a running scheduler, wait for a worker, and check that all run this version."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--cluster needs Dask. Install it: pip install 'crossdock-evo[cluster]'") from None
    advice = "Give the address that `dask scheduler` prints, such as tcp://127.0.0.1:8786."
    if not address.strip():  # Dask would start a cluster of its own.
        raise InputError(f"--cluster is empty. {advice}")
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"Cannot reach a Dask scheduler at {address} ({error}). {advice}") from None
    with client:
        if not client.nthreads():
            log.info("Waiting for a worker. Start one with: dask worker %s", address)
            client.wait_for_workers(1)
        _require_this_version(client)
        yield Cluster(client, address)


def _require_this_version(client: Any) -> None:
    def installed() -> str:  # Nested, so that it travels as code and runs where crossdock is missing.
        try:
            from crossdock.version import __version__ as version
        except ImportError:
            return "no crossdock"
        return f"crossdock {version}"

    found = {"the scheduler": client.run_on_scheduler(installed), **client.run(installed, on_error="ignore")}
    for machine, version in found.items():
        if version != f"crossdock {__version__}":
            raise InputError(f"On the cluster, {machine} has {version}. Install {__version__} there.")


def _key(prefix: str) -> str:
    return f"{prefix}-{uuid.uuid4().hex}"
