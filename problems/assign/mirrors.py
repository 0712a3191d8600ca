"""The symmetries of a floor. Two good plans are often one another's mirror image, and cross badly as such."""

import numpy as np

from crossdock.problems.base import GENE

_MOST = 8  # a square grid has as many
_PATIENCE = 64  # guesses, after which the mirrors found so far will do


def find_mirrors(distance: np.ndarray, traits: np.ndarray) -> np.ndarray:
    """Rows of permutations that keep every distance and each place's traits, the identity first."""
    distance = np.round(distance, 6)
    profile = np.column_stack([np.sort(distance), np.sort(distance.T), distance.diagonal(), traits])
    kind = np.unique(profile, axis=0, return_inverse=True)[1].ravel()
    found, waiting = [np.arange(len(kind))], [(kind[:, None] == kind, -1, -1)]
    for _ in range(_PATIENCE):
        if not waiting or len(found) == _MOST:
            break
        images, place, image = waiting.pop()
        if place >= 0:
            images = images.copy()
            images[place], images[:, image] = False, False
            images[place, image] = True
            images = _narrowed(_narrowed(images, distance), distance)
        choices = images.sum(axis=1)
        if choices.min() == 0:
            continue
        if choices.max() > 1:
            place = int(np.argmax(choices > 1))
            waiting += [(images, place, image) for image in np.flatnonzero(images[place])[::-1]]
        elif _is_new_mirror(mirror := images.argmax(axis=1), distance):
            found.append(mirror)
    return np.array(found, GENE)


def _narrowed(images: np.ndarray, distance: np.ndarray) -> np.ndarray:
    """A place and its image are equally far from the places that are settled and from their images."""
    settled = np.flatnonzero(images.sum(axis=1) == 1)
    mix = np.random.default_rng(0).random(len(settled))
    own, theirs = mix @ distance[settled], mix @ distance[images[settled].argmax(axis=1)]
    return images & np.isclose(own[:, None], theirs, rtol=1e-12)


def _is_new_mirror(mirror: np.ndarray, distance: np.ndarray) -> bool:
    places = np.arange(len(mirror))
    if np.array_equal(mirror, places) or not np.array_equal(np.sort(mirror), places):
        return False
    return np.array_equal(distance[np.ix_(mirror, mirror)], distance)
