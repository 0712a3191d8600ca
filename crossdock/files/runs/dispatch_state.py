"""A night in the dock office, on disk: every event so far, and the service times from the inputs."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from crossdock.files.atomic import write_atomically
from crossdock.problems.dock.policies import BEST_DOOR
from crossdock.problems.errors import InputError
from crossdock.problems.schedule.dispatching import Office, Order

FORMAT = 1

_PATIENCE = 10.0  # seconds to wait for another call


@dataclass
class DispatchState:
    """A field that some released version does not write has a default, so that its files still open."""

    night: str
    first_arrival: str
    inputs: str  # a digest of the input files, which are read again only if it changes
    service: dict[str, dict[str, float]]  # minutes by trailer and strip door
    doors: list[str]
    crew: int | None
    fetch_minutes: float
    changeover_minutes: float
    spot_minutes: float = 0.0
    break_at: str | None = None  # the meal break's date and time
    break_minutes: float = 0.0
    # By trailer, for each shipment with a cut-off: its minutes after the first arrival, and the units.
    cutoffs: dict[str, list[tuple[float, float]]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)  # the rules that the layout breaks
    policy: str = BEST_DOOR
    policy_asked: bool = True  # if not, the policy follows the terminal file
    events: list[dict[str, Any]] = field(default_factory=list)  # arrive, free, at, trailer, door, reason

    def office(self) -> Office:
        """The doors and the yard after all events. Past orders stand, even if the inputs have changed."""
        office = Office(self.service, self.policy, self.crew)
        for event in self.events:
            office.record(event["arrive"], event["free"], Order(*(event[key] for key in Order._fields)))
        return office


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Two desks may report at once; the second waits for the first."""
    if path.is_dir():
        raise InputError(f"{path} is a folder. Give --state a file.")
    try:
        with FileLock(path.with_name(f".{path.name}.lock"), timeout=_PATIENCE):
            yield
    except Timeout:
        raise InputError(f"Another call is using {path}. Try again when it has ended.") from None


def read_state(path: Path) -> DispatchState | None:
    if not path.exists():
        return None
    try:
        stored = json.loads(path.read_text(encoding="utf-8-sig"))
        if (version := stored.pop("format")) == FORMAT:
            state = DispatchState(**stored)
            state.office()
            return state
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(f"{path} is no dispatch state, or is damaged. Give another --state.") from None
    raise InputError(f"{path} has format {version}; this reads {FORMAT}. Upgrade crossdock.")


def write_state(path: Path, state: DispatchState) -> None:
    write_atomically({path: json.dumps({"format": FORMAT, **asdict(state)}, indent=1).encode()})
