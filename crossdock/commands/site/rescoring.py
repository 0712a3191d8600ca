"""Scoring a layout after each edit. The figures are those of `evaluate`, without reading anything again."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from crossdock.commands.site.doors import DoorUse, layout_from
from crossdock.commands.site.inputs import SiteInputs
from crossdock.files.plans.reconciling import reconcile
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.layout.scorer import LayoutScorer, over_nights
from crossdock.problems.rules.check import broken_rules, overfull_doors


def rescore(inputs: SiteInputs, uses: Sequence[DoorUse], policy: str | None) -> dict[str, Any]:
    """`figures`, `broken_rules`, `warnings`, and each door's `units` and `congestion`."""
    terminal, today = inputs.terminal(), None
    with suppress(InputError):  # Today's layout may be just what the user is mending.
        if laid_out := inputs.today():
            terminal, today = laid_out.terminal, laid_out.layout
    layout = layout_from(uses, terminal.dock)
    scorer, roles = _scorer(inputs, terminal, layout, terminal.policy_or(policy))
    figures, loads = over_nights(scorer.nights(roles)).to_dict(), scorer.door_loads(roles)
    if today is not None:
        figures["moves"] = layout.moves_from(today)
    return {
        "figures": figures,
        "broken_rules": broken_rules(roles, terminal, scorer.freight) + scorer.broken_rules(roles),
        "warnings": scorer.warnings(roles) + overfull_doors(roles, terminal, scorer.freight),
        "units": loads.units.round(1),
        "congestion": loads.congestion.round(2),
    }


def _scorer(
    inputs: SiteInputs, terminal: Terminal, layout: Layout, policy: str
) -> tuple[LayoutScorer, np.ndarray]:
    """Packing the freight takes longer than scoring, and depends only on what the stack doors load."""

    def packed() -> tuple[LayoutScorer, Layout]:
        freight, reconciled, _ = reconcile(inputs.freight(), layout, terminal)
        return LayoutScorer(terminal, freight, policy), reconciled

    doors = tuple(sorted(layout.loads().values()))
    scorer, _ = inputs.kept(f"scorer {policy}", (inputs.key(), doors), packed)
    if set(layout.destinations) <= set(scorer.freight.destinations):
        return scorer, layout.indexed_by(scorer.freight.destinations).roles
    # The reader has respelt a name, or sent freight to a catch-all door.
    scorer, reconciled = packed()
    return scorer, reconciled.roles
