"""The layout problem."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from crossdock.evaluators.costs import excess
from crossdock.evaluators.house_rules import breaches
from crossdock.evaluators.layout import records
from crossdock.evaluators.layout.score import Constraints, score_layouts
from crossdock.evaluators.roles import CLOSED, ROLE_OFFSET, STRIP
from crossdock.problems.base import GENE, DockProblem
from crossdock.problems.dock.policies import ANY_DOOR, checked_policies
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InfeasibleError, InputError
from crossdock.problems.freight.averages import average_strip_doors
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout import limits as bounds
from crossdock.problems.layout.model import pack
from crossdock.problems.layout.scorer import UNTIMED, LayoutScorer
from crossdock.problems.objectives import OBJECTIVES, checked_objectives, objectives_of
from crossdock.problems.rules.check import broken_rules
from crossdock.problems.rules.house_rules import (
    house_rules,
    most_strip_doors,
    obeys,
    repair_roles,
)
from crossdock.problems.rules.pressure import peak_pressure, pressure_table, within_pressure


class LayoutProblem(DockProblem):
    """The genome lists a token for each door in turn, and then the spare ones.

    Tokens are roles. There are enough strip tokens for the most strip doors and enough closed ones for the
    fewest, so what is left over decides how many are open. Stack tokens are never left over: the last
    strip or closed ones are. That makes every permutation a layout.
    """

    kind = "layout"

    def __init__(
        self,
        terminal: Terminal,
        freight: Freight,
        objectives: str | Sequence[str] = ("travel", "waiting", "congestion"),
        *,
        current: Layout | None = None,
        strip_doors: bounds.StripDoors | None = None,
        max_moves: int | None = None,
        policy: str | Sequence[str] | None = None,
        limits: Mapping[str, float] | None = None,
    ) -> None:
        """Under two policies each figure is the mean of both. `limits` are the most that figures may be."""
        names, doors = checked_objectives(objectives, objectives_of("layout")), terminal.dock.doors
        self.limits = dict(limits or {})
        wanted = checked_objectives([*dict.fromkeys([*names, *self.limits])], objectives_of("layout"))
        if current is None and (max_moves is not None or "moves" in wanted):
            raise InputError("Moves are counted from today's layout. Give it with --current.")
        if max_moves is not None and max_moves < 0:
            raise InputError(f"--max-moves is {max_moves}. Give 0 or more.")
        if current is not None:
            freight = freight.including(current.destinations)
            current = current.indexed_by(freight.destinations)
        self.terminal, self.freight, self.current = terminal, freight, current
        self.policies = checked_policies(terminal.policy_or() if policy is None else policy)
        self.scorer, self.doors = LayoutScorer(terminal, freight, self.policies[0]), doors
        self._timed = [name for name in wanted if OBJECTIVES[name].nightly and name not in UNTIMED]
        if self._timed and self.is_averaged:
            raise InputError(
                f"Average trailers have no times, so they have no figure `{self._timed[0]}`. "
                "Leave it out, or give shipments with trailers and arrivals."
            )
        self.model = self._search_model(self.scorer)
        self.columns = np.array([records.COLUMNS[name] for name in names])

        asked = (1, doors) if strip_doors is None else strip_doors
        low, high = bounds.whole_range(asked, "--strip-doors", "18:50")
        self.rules = house_rules(terminal, freight, current, (low, high))
        high = min(high, most_strip_doors(self.rules))
        if strip_doors is None:
            low, high = self._usual_strip_doors(high)
        self.strip_doors = low, high
        stacks = np.repeat(np.arange(len(freight.destinations)), self.rules.door_counts)
        self._others = doors - len(stacks)
        super().__init__(names, np.concatenate([[CLOSED] * (self._others - low), [STRIP] * high, stacks]))

        self.has_pressure = "pressure" in wanted or terminal.rules.max_pressure is not None
        pressure = np.zeros(self.rules.allowed.shape)
        if self.has_pressure:
            pressure = pressure_table(terminal, freight, self.rules.door_counts)
        if (limit := terminal.rules.max_pressure) is not None:
            self.rules = within_pressure(self.rules, pressure, limit, freight.destinations)
        today = np.empty(0, GENE) if current is None else current.roles.astype(GENE)
        most_moves = doors if max_moves is None else min(int(max_moves), doors)
        ceilings = np.array([self.limits.get(name, np.inf) for name in records.COLUMNS], dtype=float)
        unmoved = today if current is None else current.unmoved_roles().astype(GENE)
        self.constraints = Constraints(unmoved, most_moves, pressure, ceilings)
        # The roles of the layouts to beat, by name. The search adds the one for average flows.
        self.baselines = {} if current is None else {"today": today}
        self.home = None if current is None else self._nearest_to(today)

    @property
    def is_averaged(self) -> bool:
        return self.freight.is_averaged

    def roles(self, genomes: np.ndarray) -> np.ndarray:
        """Each door's role, for one genome or for rows of them."""
        tokens = self.tokens[genomes]
        kept = (tokens >= 0) | (np.cumsum(tokens < 0, axis=-1) <= self._others)
        return tokens[kept].reshape(*tokens.shape[:-1], self.doors)

    def genome(self, roles: np.ndarray) -> np.ndarray:
        """The canonical genome of roles that have this problem's numbers of doors; also row by row."""
        low, high = self.strip_doors
        spare_strips = high - (roles == STRIP).sum(axis=-1, keepdims=True)
        spare = np.where(np.arange(high - low) < spare_strips, STRIP, CLOSED)
        order = np.argsort(np.concatenate([roles, spare], axis=-1).astype(np.int16), axis=-1, kind="stable")
        genomes = np.empty(order.shape, GENE)
        np.put_along_axis(genomes, order, np.arange(self.n_var, dtype=GENE), axis=-1)
        return genomes

    def measure(self, roles: np.ndarray) -> np.ndarray:
        """For rows of roles, every score that `evaluators/layout/records.py` names."""
        scores = np.empty((len(roles), records.SCORES))
        score_layouts(self.model, records.new_workspace(self.model), self.constraints, roles, scores)
        if self.rules.relational:
            scores[:, records.VIOLATION] += [breaches(row, self.rules) for row in roles]
        else:
            scores[:, records.VIOLATION] += (
                ~self.rules.allowed[roles + ROLE_OFFSET, np.arange(self.doors)]
            ).sum(axis=1)
        return scores

    def score(self, genomes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        scores = self.measure(self.roles(genomes))
        return scores[:, self.columns], scores[:, records.VIOLATION]

    def plan(self, genome: np.ndarray) -> pd.DataFrame:
        return Layout(self.roles(genome), self.freight.destinations).table(self.terminal.dock)

    def figures(self, genome: np.ndarray) -> dict[str, float]:
        return {"strip_doors": int((self.roles(genome) == STRIP).sum())}

    def without_nights(self, roles: np.ndarray, freight: Freight) -> dict[str, float]:
        """The scores that need no night played, where they mean anything: `moves` and `pressure`."""
        scores: dict[str, float] = {}
        if self.current is not None:
            scores["moves"] = int((roles != self.constraints.current).sum())
        if self.has_pressure:
            scores["pressure"] = peak_pressure(self.terminal, freight, roles)
        return scores

    def broken_rules(self, genome: np.ndarray) -> list[str]:
        roles = self.roles(genome)
        broken = broken_rules(roles, self.terminal, self.freight) + self.scorer.broken_rules(roles)
        return broken + self.broken_limits(self.measure(roles[None])[0])

    def broken_limits(self, scores: np.ndarray) -> list[str]:
        """One sentence for each of the search's own limits that a row of `measure` exceeds."""
        broken = [
            f"The limit on {name} is {limit:,.6g}; the plan reaches {scores[records.COLUMNS[name]]:,.6g}."
            for name, limit in self.limits.items()
            if excess(scores[records.COLUMNS[name]], limit) > 0
        ]
        if scores[records.MOVES] > self.constraints.max_moves:
            broken.append(
                f"--max-moves is {self.constraints.max_moves}; it changes {scores[records.MOVES]:g} doors."
            )
        return broken

    def starts(self) -> list[np.ndarray]:
        return [] if self.home is None else [self.genome(self.home)]

    def random(self, rng: np.random.Generator) -> np.ndarray:
        """Every number of strip doors is equally likely, which shuffling the tokens would not give."""
        strips = rng.integers(self.strip_doors[0], self.strip_doors[1] + 1)
        others = np.where(np.arange(self._others) < strips, STRIP, CLOSED)
        return self.repair(
            self.genome(rng.permutation(np.append(others, self.tokens[self.tokens >= 0]))), rng
        )

    def repair(self, genome: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        roles = repair_roles(self.roles(genome), self.rules, rng)
        if len(self.rules.example) and not obeys(roles, self.rules):
            # Too few strip doors can be the cause, which no swap repairs.
            example = bounds.nearest_roles(self.tokens, self.rules.example, self.rules.allowed)
            roles = repair_roles(example, self.rules, rng)
        today, most = self.constraints.current, self.constraints.max_moves
        if self.home is not None and (roles != today).sum() > most:
            roles = bounds.with_fewer_moves(roles, self.home, today, most, self.rules, rng)
        return self.genome(roles)

    def canonical(self, genome: np.ndarray) -> np.ndarray:
        return self.genome(self.roles(genome))

    def _search_model(self, scorer: LayoutScorer) -> records.Model:
        """The scorer's freight under all the policies. Figures that the search does not use are left out."""
        model = (
            pack(self.terminal, scorer.freight, self.policies).model if self.policies[1:] else scorer.model
        )
        return model._replace(measures_service=model.measures_service and bool(self._timed))

    def _usual_strip_doors(self, most: int) -> tuple[int, int]:
        kinds = min(len(self.rules.kind_doors) or 1, most)
        if self.freight.is_averaged:
            count = max(min(average_strip_doors(self.terminal, self.freight, self.current), most), kinds)
            return count, count
        today = most if self.current is None else int((self.current.roles == STRIP).sum())
        fewest = min(bounds.fewest_useful_strips(self.model, most), today)
        if ANY_DOOR in self.policies and self.terminal.crew:
            # Where doors are not chosen, a strip door beyond the crew only adds a longer way to drive.
            fewest = min(fewest, self.terminal.crew)
        return max(fewest, 1), most

    def _nearest_to(self, today: np.ndarray) -> np.ndarray:
        """Today's layout, changed as little as the rules and the range of strip doors demand."""
        counts = np.bincount(today + ROLE_OFFSET, minlength=len(self.rules.allowed))
        low, high = self.strip_doors
        if (
            low <= counts[STRIP + ROLE_OFFSET] <= high
            and (counts[ROLE_OFFSET:] == self.rules.door_counts).all()
            and obeys(today, self.rules)
            and (today != self.constraints.current).sum() <= self.constraints.max_moves
        ):
            return today
        roles = bounds.nearest_roles(self.tokens, today, self.rules.allowed)
        if (needed := int((roles != self.constraints.current).sum())) > self.constraints.max_moves:
            raise InfeasibleError(
                f"Today's layout needs {needed} door changes to meet the rules with {low} to {high} strip "
                f"doors, but --max-moves is {self.constraints.max_moves}. Raise it, or relax those."
            )
        attempts = [repair_roles(roles, self.rules, np.random.default_rng(seed)) for seed in range(8)]
        return min(attempts, key=lambda plan: (not obeys(plan, self.rules), (plan != today).sum()))
