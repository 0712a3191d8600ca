"""The doors that a forklift passes between two others, in the order in which it meets them."""

from typing import TypeAlias

import numpy as np

# Each passed door, with the share of the drive that lies behind the forklift when it gets there.
Route: TypeAlias = list[tuple[int, float]]

_MOST_KEPT = 1_000_000  # passed doors, over all the routes


class PassedDoors(dict[tuple[int, int], tuple[Route, Route]]):
    """By strip door and stack door: the route of the loaded drive, and that of the empty one back.

    Each is worked out when first needed, since a large dock has too many to list.
    """

    def __init__(self, distance: np.ndarray, passed: np.ndarray, wall_place: np.ndarray) -> None:
        """The arguments are the Dock's."""
        self._distance, self._passed, self._door_at = distance, passed, np.argsort(wall_place)
        self._kept = 0

    def __missing__(self, ends: tuple[int, int]) -> tuple[Route, Route]:
        strip, stack = ends
        doors = np.concatenate([self._door_at[first:last] for first, last in self._passed[ends].tolist()])
        # Both distances include the way between the travel lane and the passed door, which therefore cancels.
        ahead = self._distance[strip, doors] - self._distance[doors, stack]
        # Measured distances need not add up, hence the clip.
        shares = (0.5 + ahead / (2 * self._distance[ends] or 1.0)).clip(0, 1)
        out = sorted(zip(doors.tolist(), shares.tolist(), strict=True), key=lambda stop: stop[1])
        if self._kept > _MOST_KEPT:
            self.clear()
            self._kept = 0
        self._kept += 2 * len(out) + 1
        self[ends] = out, [(door, 1 - share) for door, share in reversed(out)]
        return self[ends]
