"""What a front of layouts is held against, on which nights, and under which door policies."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from crossdock.evo.workers import threads
from crossdock.problems.dock.roles import Layout
from crossdock.problems.freight.pooling import pooled_for
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.operations import Operations, standing_layout
from crossdock.problems.layout.problem import LayoutProblem
from crossdock.problems.layout.scorer import LayoutScorer
from crossdock.problems.objectives import OBJECTIVES
from crossdock.problems.rules.check import broken_rules
from crossdock.problems.rules.contradictions import door_list
from crossdock.results.nights import NightlyScores, score_nights


@dataclass(frozen=True)
class Comparison:
    """`today` and `held_out` have an entry for each operation, or none.

    Where the search groups destinations otherwise than today's layout does, `today` has the search's groups,
    and today's figures are those of `before_regrouping`.
    """

    problem: LayoutProblem
    operations: Operations
    today: Sequence[np.ndarray]
    held_out: Sequence[Freight]
    before_regrouping: Sequence[Layout] = ()
    replays: bool = False  # whether the headline is measured on replays of the held-out nights

    @property
    def today_policy(self) -> str:
        """Where the terminal file does not say, the site is taken to work as the search was told to."""
        return self.problem.terminal.policy or self.problem.policies[0]

    @property
    def plan_policy(self) -> str:
        """The policy that savings assume. A plan made for today's policy need not count on a new one."""
        designed = self.problem.policies
        return self.today_policy if self.today_policy in designed else designed[0]

    def scorers(self, policy: str) -> list[LayoutScorer]:
        return [LayoutScorer(self.problem.terminal, own, policy) for own in self.operations.freights]

    def as_it_stands(self, freights: Sequence[Freight]) -> list[tuple[Freight, Layout]]:
        """For each operation, its freight pooled as today's layout pools it, and that layout."""
        if self.before_regrouping:
            return list(map(pooled_for, freights, self.before_regrouping))
        return [
            (own, Layout(roles, own.destinations)) for own, roles in zip(freights, self.today, strict=True)
        ]

    def standing_today(self, night: Freight) -> tuple[Freight, np.ndarray]:
        """The same for the operations' whole night, with the roles of the standing layout."""
        if not self.before_regrouping:
            return night, self.problem.baselines["today"]
        night, layout = pooled_for(night, standing_layout(self.before_regrouping))
        return night, layout.roles

    @cached_property
    def broken_today(self) -> list[str]:
        """One sentence for each rule that today's layout breaks."""
        problem = self.problem
        if problem.current is None:
            return []
        jams = [
            LayoutScorer(problem.terminal, freight, self.today_policy).broken_rules(layout.roles)
            for freight, layout in self.as_it_stands(self.operations.freights)
        ]
        night, roles = self.standing_today(problem.freight)
        broken = broken_rules(roles, problem.terminal, night)
        if problem.current.regrouped and not any(rule.startswith("shared_doors") for rule in broken):
            doors = door_list(problem.terminal.dock, problem.current.regrouped)
            broken.append(f"--stack-doors or shared_doors groups the destinations of {doors} otherwise.")
        return broken + self.operations.attributed(jams)


@dataclass
class Sample:
    """Layouts on the searched or on the held-out nights. Each policy is scored when it is first needed."""

    comparison: Comparison
    freights: Sequence[Freight]  # one for each operation
    layouts: Sequence[Sequence[np.ndarray]]  # each with the roles of every operation
    today: int | None  # its place among the layouts
    jobs: int = 1
    replays: int = 1  # this many nights in a row are replays of one night, and are averaged
    _scored: dict[str, NightlyScores] = field(default_factory=dict, init=False)

    def under(self, policy: str) -> NightlyScores:
        if policy not in self._scored:
            terminal = self.comparison.problem.terminal
            with threads(self.jobs) as workers:
                scores = score_nights(terminal, self.freights, policy, self.layouts, workers)
                if self.today is not None and self.comparison.before_regrouping:
                    freights, own = zip(*self.comparison.as_it_stands(self.freights), strict=True)
                    today = score_nights(terminal, freights, policy, [[each.roles for each in own]], workers)
                    scores = scores.with_row_of(today, self.today)
            self._scored[policy] = scores.averaged(self.replays)
        return self._scored[policy]

    @cached_property
    def as_worked(self) -> NightlyScores:
        """Today under the site's own policy, and every other layout under the policy that savings assume."""
        scores = self.under(self.comparison.plan_policy)
        if self.today is None:
            return scores
        return scores.with_row_of(self.under(self.comparison.today_policy), self.today)

    def as_searched(self) -> pd.DataFrame:
        """A row per layout, as the search scores it: the mean of its policies, or the higher peak."""
        each = pd.concat([self.under(policy).overall() for policy in self.comparison.problem.policies])
        return each.groupby(level=0).agg({name: OBJECTIVES[name].over_nights for name in each})

    def figures(self) -> pd.DataFrame:
        """The same, but with today under the site's own policy."""
        figures = self.as_searched()
        if self.today is not None:
            figures.loc[self.today] = self.as_worked.overall().loc[self.today]
        return figures
