"""What the assignment problems share: items, each of which gets a place."""

from functools import cached_property

import numpy as np

from crossdock.problems.assign.mirrors import find_mirrors
from crossdock.problems.base import GENE, DockProblem


class AssignProblem(DockProblem):
    """A genome holds the token at each place; a placing, the place of each token."""

    kind = "assign"
    items: int  # the tokens that carry freight; they come first
    distance: np.ndarray  # (place, place)

    def placing(self, genome: np.ndarray) -> np.ndarray:
        """Also for rows of genomes."""
        return np.argsort(genome).astype(GENE)

    def genome(self, place: np.ndarray) -> np.ndarray:
        return self.canonical(np.argsort(place))

    def place_traits(self) -> np.ndarray:
        """A row per place: all that sets it apart, other than its distances."""
        return np.zeros((len(self.distance), 1))

    @cached_property
    def mirrors(self) -> np.ndarray:
        """Rows of renumberings of the places that change no distance, the identity first."""
        return find_mirrors(self.distance, self.place_traits())


class SwapProblem(AssignProblem):
    """One token to a place, with a main cost of flow times distance."""

    allowed: np.ndarray  # (token, place), bool

    def flow(self, place: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """Between tokens, such that flow times distance is the part of the weighted cost that it can be."""
        raise TypeError(f"{type(self).__name__} must define flow")

    def swap_scores(self, places: np.ndarray) -> np.ndarray:
        """(placings, pairs, objectives): the scores after each swap; infinite if it breaks a rule."""
        raise TypeError(f"{type(self).__name__} must define swap_scores")

    @cached_property
    def pairs(self) -> np.ndarray:
        """The pairs of tokens that a swap may exchange."""
        may = self.allowed.astype(np.float32)
        differ = (self.tokens[:, None] != self.tokens) & (may @ may.T > 0)
        return np.array(np.argwhere(np.triu(differ)), GENE, order="C")
