"""The floor simulation's figure for the recommended layout, over all of a run's operations."""

import math
from typing import Any

from crossdock.problems.dock.roles import Layout
from crossdock.results.comparison import Sample
from crossdock.results.simulated import simulated_saving


def second_opinion(sample: Sample, plan: int, against: int) -> dict[str, Any] | None:
    """`plan` and `against` are places among the sample's layouts. None where the floor cannot be played."""
    comparison, parts = sample.comparison, []
    terminal, policy = comparison.problem.terminal, comparison.plan_policy
    before = comparison.today_policy if against == sample.today else policy
    for operation, freight in enumerate(sample.freights):
        new, old = (
            Layout(sample.layouts[place][operation], freight.destinations) for place in (plan, against)
        )
        if against == sample.today and comparison.before_regrouping:
            old = comparison.before_regrouping[operation]
        if (part := simulated_saving(terminal, freight, new, policy, old, before)) is None:
            return None
        parts.append(part)
    # Adding the operations' intervals errs on the wide side.
    hours, low, high = (sum(getattr(part, name) for part in parts) for name in ("hours", "low", "high"))
    return {
        "hours": hours,
        "low": None if math.isnan(low) else low,
        "high": None if math.isnan(high) else high,
        "nights": min(part.nights for part in parts),
        "replications": min(part.replications for part in parts),
    }
