"""What a front of layouts is held against, on which nights, and under which door policies."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from crossdock.evo.workers import threads
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.operations import Operations
from crossdock.problems.layout.problem import LayoutProblem
from crossdock.problems.layout.scorer import LayoutScorer
from crossdock.problems.objectives import OBJECTIVES
from crossdock.problems.rules.check import broken_rules
from crossdock.results.nights import NightlyScores, score_nights


@dataclass(frozen=True)
class Comparison:
    """`today` and `held_out` have an entry for each operation, or none."""

    problem: LayoutProblem
    operations: Operations
    today: Sequence[np.ndarray]
    held_out: Sequence[Freight]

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

    @cached_property
    def broken_today(self) -> list[str]:
        """One sentence for each rule that today's layout breaks."""
        problem = self.problem
        if problem.current is None:
            return []
        jams = list(map(LayoutScorer.broken_rules, self.scorers(self.today_policy), self.today))
        broken = broken_rules(problem.current.roles, problem.terminal, problem.freight)
        return broken + self.operations.attributed(jams)


@dataclass
class Sample:
    """Layouts on the searched or on the held-out nights. Each policy is scored when it is first needed."""

    comparison: Comparison
    freights: Sequence[Freight]  # one for each operation
    layouts: Sequence[Sequence[np.ndarray]]  # each with the roles of every operation
    today: int | None  # its place among the layouts
    jobs: int = 1
    _scored: dict[str, NightlyScores] = field(default_factory=dict)

    def under(self, policy: str) -> NightlyScores:
        if policy not in self._scored:
            terminal = self.comparison.problem.terminal
            with threads(self.jobs) as workers:
                self._scored[policy] = score_nights(terminal, self.freights, policy, self.layouts, workers)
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
        return each.groupby(level=0).agg({name: "max" if OBJECTIVES[name].peak else "mean" for name in each})

    def figures(self) -> pd.DataFrame:
        """The same, but with today under the site's own policy."""
        figures = self.as_searched()
        if self.today is not None:
            figures.loc[self.today] = self.as_worked.overall().loc[self.today]
        return figures
