"""The public benchmark formats read a second time, in whole numbers, to check the product's costs."""

from pathlib import Path

import numpy as np
import pandas as pd

from crossdock.results.result import Result


def qaplib(path: Path) -> np.ndarray:
    size, *numbers = map(int, path.read_text().split())
    return np.reshape(numbers, (2, size, size))


def qap_cost(flow: np.ndarray, distance: np.ndarray, location: np.ndarray) -> int:
    if sorted(location) != list(range(len(flow))):
        raise SystemExit("A plan is no permutation.")
    return int((flow * distance[np.ix_(location, location)]).sum())


def checked_costs(path: Path, result: Result) -> np.ndarray:
    """A row of costs for each plan. Ends the benchmark unless they are the ones that the product gave."""
    plans, model = [plan for _, plan in result.solutions.groupby("id")], result.run["settings"]["model"]
    if model == "cdap":
        costs = [[_cdap_cost(path, plan)] for plan in plans]
    else:
        locations = [plan.sort_values("item")["location"].to_numpy() - 1 for plan in plans]
        if model == "qaplib":
            distance, *flows = qaplib(path)[::-1]
        else:
            numbers = np.array(path.read_text().split("\n", 1)[1].split(), dtype=np.int64)
            distance, *flows = numbers.reshape(-1, len(locations[0]), len(locations[0]))
        costs = [[qap_cost(flow, distance, location) for flow in flows] for location in locations]
    if costs != result.front[list(result.objectives)].to_numpy().tolist():
        raise SystemExit(f"{path.name}: the costs in the front are not those of its plans.")
    return np.array(costs)


def _cdap_cost(path: Path, plan: pd.DataFrame) -> int:
    numbers = iter(map(int, path.read_text().split()))

    def take(*shape: int) -> np.ndarray:
        return np.reshape([next(numbers) for _ in range(np.prod(shape))], shape)

    origins, strips, stacks, destinations = take(4)
    flow, distance, doors = take(origins, destinations), take(strips, stacks), []
    for side, items, count in (("origin", origins, strips), ("destination", destinations, stacks)):
        volume, capacity = take(items), take(count)
        doors.append(plan[plan["side"] == side].sort_values("item")["door"].to_numpy() - 1)
        if (np.bincount(doors[-1], volume, count) > capacity).any():
            raise SystemExit(f"{path.name}: a plan overfills a door.")
    return int((flow * distance[np.ix_(*doors)]).sum())
