"""Each trailer's door and start, and without a layout the stack doors too."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from crossdock.evaluators.house_rules import HouseRules, breaches
from crossdock.evaluators.roles import ROLE_OFFSET, STRIP
from crossdock.evaluators.schedule.decoder import MISFIT
from crossdock.evaluators.schedule.genomes import Coding, pack, score_genomes
from crossdock.evaluators.schedule.pricing import price_all
from crossdock.evaluators.schedule.records import BREACH, FIGURES, SCORES, Workspace, copy_of
from crossdock.problems.base import GENE, DockProblem
from crossdock.problems.dock.policies import BEST_DOOR, FCFS
from crossdock.problems.dock.roles import Layout
from crossdock.problems.rules.check import broken_rules, jam_sentence
from crossdock.problems.rules.house_rules import obeys, repair_roles
from crossdock.problems.schedule.faults import Faults
from crossdock.problems.schedule.packing import pack_night
from crossdock.problems.schedule.policies import UNCHANGED, policy_plan
from crossdock.problems.schedule.refusals import require_possible
from crossdock.problems.schedule.stack_doors import needing_doors, shown_roles, stack_rules
from crossdock.problems.schedule.timetable import Timetable, timetable_of
from crossdock.problems.schedule.tonight import Tonight

DEFAULT_OBJECTIVES = ("travel", "waiting")
WAIT_WEIGHTS = (1.0, 10.0, 100.0)


class Decoded(NamedTuple):
    """A row for each genome."""

    plans: np.ndarray
    scores: np.ndarray


class ScheduleProblem(DockProblem):
    """`roles` index the freight's destinations. `wait_weights` are for the exact methods and bounds."""

    kind = "schedule"

    def __init__(
        self,
        tonight: Tonight,
        roles: np.ndarray | None = None,
        objectives: Sequence[str] = DEFAULT_OBJECTIVES,
        wait_weights: Sequence[float] = WAIT_WEIGHTS,
    ) -> None:
        self.tonight = tonight if roles is not None else needing_doors(tonight)
        self.rules: HouseRules | None = None  # set where the roles are to be chosen
        self.wait_weights, self.columns = tuple(wait_weights), [FIGURES.index(name) for name in objectives]
        if roles is None:
            self.rules = stack_rules(self.tonight)
            counts = self.rules.door_counts
            stacks = np.repeat(np.arange(len(counts)), counts)
            roles = np.concatenate([np.full(tonight.terminal.dock.doors - len(stacks), STRIP), stacks])
        else:
            counts = np.bincount(roles[roles >= 0], minlength=len(tonight.freight.destinations))
        fixed_roles = None if self.rules else roles
        self._packed = pack_night(self.tonight, counts, fixed_roles)
        self.night, self.workspace, self.source, self.origin = self._packed
        require_possible(self.tonight, fixed_roles)
        movable, dividers = self.night.movable, int((roles == STRIP).sum()) - 1
        turns = movable + dividers
        self.coding = Coding(np.array(roles, GENE), turns, turns + (movable if len(self.night.room) else 0))
        tokens = np.arange(self.coding.places)
        tokens[movable:turns] = movable
        if self.rules:
            tokens = np.concatenate([tokens, self.coding.places + 1 + roles])
        super().__init__(objectives, tokens, sorted({0, turns, self.coding.places, len(tokens)}))
        self.plan_size = 2 * len(self.source) + len(roles)

    @cached_property
    def priced(self) -> Workspace:
        """A workspace that is priced for the layout, or for a first guess at one. Work on a copy of it."""
        roles = self._first_roles() if self.rules else self.coding.roles
        workspace = copy_of(self.workspace)
        price_all(self.night, workspace, np.array(roles, GENE))
        return workspace

    @cached_property
    def steps(self) -> np.ndarray:
        """Per objective of a score vector, about how much one trailer's choice changes it."""
        cells = self.priced.cells[:, self.priced.roles == STRIP]
        travel, congestion = (cells[name].std(axis=1).mean() for name in ("travel", "interference"))
        minutes = max(self.night.slot, cells["service"].mean() / 8)
        steps = {
            "travel": max(travel, 0.02 * cells["travel"].mean(), 1e-6),
            "waiting": minutes,
            "congestion": congestion + 0.01,
            "lateness": minutes,
            "changes": 1.0,
        }
        return np.array([steps[name] for name in FIGURES])

    def decoded(self, genomes: np.ndarray, workspace: Workspace | None = None) -> Decoded:
        """The plan and the score vector of each genome. The workspace is left with the last one's starts."""
        genomes = np.ascontiguousarray(genomes, dtype=GENE)
        plans, scores = np.empty((len(genomes), self.plan_size), GENE), np.empty((len(genomes), SCORES))
        score_genomes(self.night, workspace or copy_of(self.priced), self.coding, genomes, plans, scores)
        if self.rules:
            roles = self.roles_of(plans)
            if self.rules.relational:
                scores[:, BREACH] += [MISFIT * breaches(row.copy(), self.rules) for row in roles]
            else:
                scores[:, BREACH] += MISFIT * (
                    ~self.rules.allowed[roles + ROLE_OFFSET, np.arange(roles.shape[1])]
                ).sum(1)
        return Decoded(plans, scores)

    def encoded(self, plans: np.ndarray) -> np.ndarray:
        genomes = np.empty((len(plans), self.n_var), GENE)
        workspace = self.workspace._replace(counts=self.workspace.counts.copy())
        pack(self.night, workspace, self.coding, np.ascontiguousarray(plans, dtype=GENE), genomes)
        return genomes

    def roles_of(self, plans: np.ndarray) -> np.ndarray:
        return plans[..., 2 * len(self.source) :]

    def doors_of(self, plans: np.ndarray) -> np.ndarray:
        return plans[..., len(self.source) : 2 * len(self.source)]

    def score(self, genomes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        scores = self.decoded(genomes).scores
        return scores[:, self.columns], scores[:, BREACH]

    def repair(self, genome: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        if self.rules:
            places = self.coding.places
            roles = self.coding.roles[genome[places:] - places]
            if not obeys(roles, self.rules):
                genome = genome.copy()
                genome[places + np.argsort(repair_roles(roles, self.rules, rng))] = np.arange(
                    places, self.n_var
                )
        if self._barred:
            return self.encoded(self.decoded(genome[None]).plans)[0]
        return self.canonical(genome)

    @cached_property
    def _barred(self) -> bool:
        return not self.night.allowed.all()

    @cached_property
    def policies(self) -> dict[str, np.ndarray]:
        """Genomes by the name of the policy that makes them."""
        names = [UNCHANGED] * (self.tonight.revision is not None) + [BEST_DOOR, FCFS]
        plans = [policy_plan(self.night, self.priced, name) for name in names]
        return dict(zip(names, self.encoded(np.array(plans)), strict=True))

    def starts(self) -> list[np.ndarray]:
        return list(self.policies.values())

    def timetable(self, genome: np.ndarray) -> Timetable:
        workspace = copy_of(self.priced)
        (plan,), (scores,) = self.decoded(genome[None], workspace)
        timetable = timetable_of(self._packed, workspace, self.doors_of(plan), scores)
        if self.rules:
            return timetable._replace(roles=shown_roles(timetable.roles, timetable.door, self.rules))
        return timetable

    def plan(self, genome: np.ndarray) -> pd.DataFrame:
        """By start. `end` is the end of unloading, rounded up to the minute."""
        timetable = self.timetable(genome)
        door, start, end = timetable.door, timetable.start, timetable.end
        tonight, order = self.tonight, np.lexsort((door, start))
        return pd.DataFrame(
            {
                "trailer": [tonight.freight.trailers[trailer] for trailer in order],
                "door": [tonight.terminal.dock.labels[each] for each in door[order]],
                "start": tonight.times(start[order]),
                "end": tonight.times(np.ceil(end[order] - 1e-6)),
            }
        )

    def layout(self, genome: np.ndarray) -> pd.DataFrame:
        roles = self.timetable(genome).roles
        return Layout(roles, self.tonight.freight.destinations).table(self.tonight.terminal.dock)

    def figures(self, genome: np.ndarray) -> dict[str, float]:
        timetable = self.timetable(genome)
        figures = {name: timetable.figures[name] for name in ("travel", "waiting", "congestion", "labour")}
        figures["longest_wait"] = float((timetable.start - self.tonight.freight.arrival).max())
        if self.tonight.revision:
            figures["changes"] = timetable.figures["changes"]
        return figures

    def broken_rules(self, genome: np.ndarray) -> list[str]:
        """A layout that was given is not the plan's doing, so its rules count only where it was chosen."""
        timetable, tonight = self.timetable(genome), self.tonight
        broken = Faults(tonight, timetable.roles, timetable.door, timetable.start).sentences()
        if self.rules:
            broken += broken_rules(timetable.roles, tonight.terminal, tonight.freight)
        if timetable.jammed:
            broken.append(jam_sentence(tonight.freight.nights))
        return broken

    def _first_roles(self) -> np.ndarray:
        """Strip doors in the middle of the dock, and around them the destinations by volume."""
        roles, night = self.coding.roles, self.night
        central = np.argsort(night.distance.sum(axis=1), kind="stable")
        usable = central[night.allowed[:, central].any(axis=0)]
        strips = usable[: min((roles == STRIP).sum(), night.movable, max(len(roles) // 3, 1))]
        stacks = roles[roles >= 0]
        stacks = stacks[np.argsort(-self.tonight.freight.volume[stacks], kind="stable")]
        first = np.full(len(roles), STRIP, GENE)
        first[central[~np.isin(central, strips)][: len(stacks)]] = stacks
        return repair_roles(first, self.rules, np.random.default_rng(0)) if self.rules else first
