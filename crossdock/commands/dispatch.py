"""The dock office's live question: which door, or which trailer."""

import datetime
import hashlib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crossdock.files.names import door_spellings, respelled
from crossdock.files.runs.dispatch_state import DispatchState, locked, read_state, write_state
from crossdock.files.terminal.shift import parse_moment
from crossdock.problems.dock.policies import CUTOFF_FIRST, POLICIES
from crossdock.problems.dock.shift import on_night
from crossdock.problems.errors import InputError, unknown_name
from crossdock.problems.schedule.dispatching import Cutoffs, Office

if TYPE_CHECKING:
    from crossdock.files.source import Source
    from crossdock.files.terminal.reader import TerminalSource
    from crossdock.problems.freight.shipments import Freight


def dispatch(
    shipments: "Source | Freight",
    terminal: "TerminalSource",
    *,
    layout: "Source",
    state: str | os.PathLike[str] = "dispatch.json",
    arrive: str | None = None,
    free: str | int | None = None,
    undo: bool = False,
    at: str | datetime.datetime | None = None,
    date: str | datetime.date | None = None,
    policy: str | None = None,
    reading: Mapping[str, Any] | None = None,
    layout_column: Mapping[str, str] | None = None,
) -> dict[str, Any]:
    """Record that a trailer has arrived or a door is free, or undo the last such event.

    Returns the `event` with its order, and `doors`, `yard` and `done` as they now stand; with no event,
    only those. `warnings` name the rules that the layout breaks. A `policy` holds for the later calls too;
    until one is given it is the terminal's, with best-door in place of any-door. `reading` holds keywords
    for `read_shipments`.
    """
    if (arrive is not None) + (free is not None) + bool(undo) > 1:
        raise InputError("Give one of --arrive, --free and --undo at a time.")
    if policy is not None and policy not in POLICIES:
        raise unknown_name("policy", policy, POLICIES)
    path = Path(state)
    with locked(path):
        stored = read_state(path)
        if stored and policy == CUTOFF_FIRST and not stored.cutoffs:
            stored.inputs = ""  # A state of version 1.0.0 has no cut-offs, so the inputs are read again.
        night = _current(stored, (shipments, terminal, layout), reading or {}, date, layout_column)
        if policy is not None:
            night.policy, night.policy_asked = policy, True
        event = None
        if undo:
            if not night.events:
                raise InputError(f"{path} has no event to undo.")
            event = night.events.pop()
        elif arrive is not None or free is not None:
            event = _event(night, arrive, free, at)
            night.events.append(event)
        write_state(path, night)
    office = night.office()
    doors = {**dict.fromkeys(night.doors), **office.at_door}
    return {
        "night": night.night,
        "event": event,
        "undone": bool(undo),
        "doors": doors,
        "yard": office.yard,
        "done": office.gone,
        "policy": night.policy,
        "warnings": night.warnings,
    }


def _current(
    stored: DispatchState | None,
    sources: tuple[Any, Any, Any],
    reading: Mapping[str, Any],
    date: object,
    layout_column: Mapping[str, str] | None,
) -> DispatchState:
    """The inputs are read again only if they have changed."""
    digest = _digest(sources, {**reading, "layout_column": layout_column} if layout_column else reading)
    if stored and digest and stored.inputs == digest and (date is None or str(date) == stored.night):
        return stored
    from crossdock.commands.dispatch_inputs import fresh_state

    state = fresh_state(sources, reading, date, stored, layout_column)
    state.inputs = digest
    return state


def _digest(sources: tuple[Any, ...], reading: Mapping[str, Any]) -> str:
    """Empty unless every source is a file or a number of doors."""
    digest = hashlib.sha256(repr(sorted(reading.items())).encode())
    for source in (*sources, reading.get("trailers", 0)):
        if isinstance(source, str | os.PathLike) and Path(source).is_file():
            digest.update(hashlib.sha256(Path(source).read_bytes()).digest())
        elif isinstance(source, int):
            digest.update(str(source).encode())
        else:
            return ""
    return digest.hexdigest()


def _event(night: DispatchState, arrive: str | None, free: str | int | None, at: object) -> dict[str, Any]:
    office, when = night.office(), datetime.datetime.now().replace(microsecond=0)
    if at is not None:
        when = on_night(parse_moment(at, "--at"), datetime.datetime.fromisoformat(night.first_arrival))
    if arrive is not None:
        arrive = _expected(office, str(arrive))
        order = office.on_arrival(arrive)
    else:
        free = _occupied(office, night.doors, str(free))
        now = (when - datetime.datetime.fromisoformat(night.first_arrival)).total_seconds() / 60
        overhead = night.fetch_minutes + night.changeover_minutes
        order = office.on_free(free, Cutoffs(night.cutoffs, now + night.fetch_minutes, overhead))
    event = {
        "arrive": arrive,
        "free": free,
        "at": when.isoformat(" "),
        **order._asdict(),
        "start": None,
        "free_at": None,
    }
    if order.trailer is not None and order.door is not None:
        start = when + datetime.timedelta(minutes=night.spot_minutes if arrive else night.fetch_minutes)
        end = start + datetime.timedelta(minutes=night.service[order.trailer][order.door])
        held = night.changeover_minutes
        if _break_is_due(night, end):
            event["meal_break"], held = True, held + night.break_minutes
        free_at = end + datetime.timedelta(minutes=held)
        event |= {"start": start.isoformat(" "), "free_at": free_at.isoformat(" ")}
    return event


def _break_is_due(night: DispatchState, end: datetime.datetime) -> bool:
    """Whether the meal break follows a service that ends then. There is one break for each worker."""
    if night.break_at is None or end < datetime.datetime.fromisoformat(night.break_at):
        return False
    taken = sum(event.get("meal_break", False) for event in night.events)
    return taken < min(night.crew or len(night.doors), len(night.doors))


def _expected(office: Office, name: str) -> str:
    trailer = respelled([name], office.service)[name]
    if trailer not in office.service:
        raise InputError(
            f"{unknown_name('trailer', name, office.service)} Add a new one to the shipments first."
        )
    places = {
        **dict.fromkeys(office.gone, "has been unloaded"),
        **dict.fromkeys(office.yard, "is in the yard"),
    }
    places |= {docked: f"is at door {door}" for door, docked in office.at_door.items()}
    if trailer in places:
        raise InputError(
            f"{trailer} has arrived already, and {places[trailer]}. --undo takes back the last event."
        )
    return trailer


def _occupied(office: Office, doors: list[str], name: str) -> str:
    known = list(dict.fromkeys([*doors, *office.at_door]))
    door = door_spellings([name], known)[name]
    if door not in known:
        raise unknown_name("strip door", name, known)
    if door not in office.at_door:
        raise InputError(f"Door {door} is free already. Check the door's number.")
    return door
