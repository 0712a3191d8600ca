"""Costs of placings under plain matrices. Whole numbers stay exact up to 2^53."""

import numpy as np

from crossdock.evaluators.compiling import vector_kernel


@vector_kernel
def matrix_costs(flows: np.ndarray, distance: np.ndarray, places: np.ndarray) -> np.ndarray:
    """(placings, flows): each flow matrix times the distances between the items."""
    costs = np.zeros((len(places), len(flows)))
    for row in range(len(places)):
        for k in range(len(flows)):
            total = 0.0
            for i in range(places.shape[1]):
                here = np.uint32(places[row, i])
                for j in range(places.shape[1]):
                    total += flows[k, i, j] * distance[here, np.uint32(places[row, j])]
            costs[row, k] = total
    return costs
