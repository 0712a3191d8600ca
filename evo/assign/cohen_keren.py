"""Cohen and Keren's cluster heuristic as an algorithm. Its steps go into the run's facts."""

from dataclasses import dataclass

from crossdock.evo.assign.classic import Classic, offer
from crossdock.evo.run import Run, State
from crossdock.operators.assign.cluster import Step, grow_cluster
from crossdock.problems.assign.doors import DoorProblem


@dataclass(frozen=True)
class CohenKeren(Classic):
    suits = DoorProblem

    def step(self, run: Run[DoorProblem], state: State) -> State | None:
        problem = run.problem
        grown, steps = grow_cluster(problem)
        before, after = (problem.plan(problem.genome(place)) for place in (grown, offer(run, grown)[0]))
        rows = after.merge(before, how="left", indicator=True)
        number, moved = steps[-1].step + 1, rows[(rows["_merge"] == "left_only") & (rows["role"] != "closed")]
        steps += [
            Step(
                number, row.door, row.trailer, row.destination, "It moves here so that the house rules hold."
            )
            for row in moved.itertuples()
        ]
        run.facts["explanation"] = [step._asdict() for step in steps]
        return None
