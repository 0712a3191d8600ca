"""The one check of whether a layout obeys the rules. Every command takes its sentences from here."""

from collections.abc import Iterator, Sequence

import numpy as np

from crossdock.evaluators.costs import excess
from crossdock.evaluators.roles import STRIP
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.rules import house_rules
from crossdock.problems.rules.pressure import door_pressures


def broken_rules(
    roles: np.ndarray, terminal: Terminal, freight: Freight, pressures: np.ndarray | None = None
) -> list[str]:
    """One sentence for each rule that a layout breaks; `roles` index the freight's destinations.

    `pressures`, one per door, are for a plan that does not share freight equally among a destination's doors.
    """
    broken = house_rules.broken_rules(roles, terminal, freight.destinations)
    if (limit := terminal.rules.max_pressure) is not None:
        pressures = door_pressures(terminal, freight, roles) if pressures is None else pressures
        broken += _over_pressure(roles, terminal, freight.destinations, pressures, limit)
    return broken


def rule_warnings(roles: np.ndarray, terminal: Terminal, freight: Freight) -> list[str]:
    """The same, for a command that goes on working with the layout it was given."""
    return [f"The layout breaks a rule. {rule}" for rule in broken_rules(roles, terminal, freight)]


def jam_sentence(nights: Sequence[str]) -> str:
    """For a plan under which no empty cart reaches some open strip door on these nights."""
    when = f"{len(nights)} of the nights, first on {nights[0]}" if len(nights) > 1 else nights[0]
    return (
        f"Full carts fill the dragline on {when}: raise its `carts`, or move freight to another handling "
        "system. The wait for a cart has no bound there, so this plan's congestion and labour, and any "
        "saving against it, mean nothing."
    )


def require_strip_door(roles: np.ndarray) -> None:
    if not (roles == STRIP).any():
        raise InputError("The layout has no strip door. Give at least one door the role `strip`.")


def _over_pressure(
    roles: np.ndarray, terminal: Terminal, names: Sequence[str], pressures: np.ndarray, limit: float
) -> Iterator[str]:
    over = int(np.count_nonzero(excess(pressures, limit)))
    if over:
        worst = int(pressures.argmax())
        others = f", and exceeds it at {over - 1} more door{'s' * (over > 2)}" if over > 1 else ""
        yield (
            f"max_pressure is {limit:g}; the plan reaches {pressures[worst]:.4g} "
            f"at door {terminal.dock.labels[worst]} ({names[roles[worst]]}){others}."
        )
