"""What assigning every door anew each night saves over fixed stack doors (Tong, 2009, section 5.5)."""

from dataclasses import replace

import numpy as np
import pandas as pd

from crossdock.evo.assign.memetic import AssignMemetic
from crossdock.evo.assign.tsui_chang import TsuiChang
from crossdock.evo.run import Algorithm
from crossdock.evo.solve import Outcome, solve
from crossdock.evo.stop import Stop
from crossdock.evo.workers import Workers
from crossdock.problems.assign.doors import DoorProblem
from crossdock.problems.assign.sides import with_stack_doors
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InfeasibleError
from crossdock.problems.freight.shipments import Freight
from crossdock.results.result import Result
from crossdock.watching import log

_EVALUATIONS = 2_000, 20_000  # the least and the most for one night


class Reassigning:
    """Poses every night at once, so that one that cannot be docked is named before any search."""

    def __init__(
        self, terminal: Terminal, history: Freight, stacks: Layout | None, jobs: int | Workers | None
    ) -> None:
        self.terminal, self.stacks, self.jobs, self.nightly = terminal, stacks, jobs, {}
        for night in history.nights:
            try:
                self.nightly[night] = DoorProblem(terminal, history.only([night]))
            except InfeasibleError as error:
                raise InfeasibleError(f"On {night}: {error}") from None
        self.average = None if stacks else _average_problem(terminal, history, list(self.nightly.values()))

    def add_to(self, result: Result) -> None:
        """The nights share about as many evaluations as the run had."""
        log.info("Comparing with fixed stack doors, night by night.")
        stop = Stop(
            evaluations=int(np.clip(result.run["evaluations"] // (len(self.nightly) + 1), *_EVALUATIONS))
        )
        try:
            table = self._table(stop, result.run["seed"])
        except InfeasibleError as error:
            result.run["warnings"].append(f"There is no comparison with fixed stack doors. {error}")
            return
        means = table[["fixed", "nightly", "saved"]].mean().to_dict()
        result.tables["comparison"] = table
        result.run["comparison"] = {
            "nights": len(table),
            **means,
            "saved_share": means["saved"] / means["fixed"] if means["fixed"] else 0.0,
            "against": "average trailer" if self.average else "your layout",
        }

    def _table(self, stop: Stop, seed: int) -> pd.DataFrame:
        def solved(problem: DoorProblem, algorithm: Algorithm) -> Outcome:
            outcome = solve(problem, algorithm, stop, seed, self.jobs)
            if not outcome.feasible:
                broken = problem.broken_rules(outcome.plans.genomes[0])
                raise InfeasibleError(" ".join([f"On {problem.freight.nights[0]}:", *broken]))
            return outcome

        stacks, rows = self.stacks, []
        if self.average:
            stacks = self.average.layout(solved(self.average, AssignMemetic()).plans.genomes[0])
        assert stacks is not None
        pinned = with_stack_doors(self.terminal, stacks)
        for night, problem in self.nightly.items():
            # Unless freight is split, one linear assignment is the best that fixed stack doors allow.
            fixed = solved(DoorProblem(pinned, problem.freight), TsuiChang(starts=5)).plans.scores[0, 0]
            # Whoever may move the stack doors may also leave them.
            nightly = min(solved(problem, AssignMemetic()).plans.scores[0, 0], fixed)
            rows.append((night, fixed, nightly, fixed - nightly))
        return pd.DataFrame(rows, columns=["night", "fixed", "nightly", "saved"])


def _average_problem(terminal: Terminal, history: Freight, nights: list[DoorProblem]) -> DoorProblem:
    """The night with most trailers, each loaded like the average one, and with doors for each peak volume."""
    busiest, table = max(nights, key=lambda night: night.trailers).freight, history.table
    trailers = busiest.table.drop_duplicates("trailer").filter(["date", "trailer", "arrival", "kind"])
    keys, amounts = (
        list(table.columns.intersection(names))
        for names in (["destination", "handling"], ["units", "weight"])
    )
    load = table.groupby(keys, observed=True)[amounts].sum() / (len(nights) * len(trailers))
    freight = Freight.from_table(trailers.merge(load.reset_index(), how="cross"), history.destinations)
    peaks = np.max([night.rules.door_counts for night in nights], axis=0).tolist()
    rules = replace(terminal.rules, door_counts=dict(zip(history.destinations, peaks, strict=True)))
    return DoorProblem(replace(terminal, rules=rules), freight)
