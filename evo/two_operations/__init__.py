"""Algorithms for two operations on one dock."""

ALGORITHMS = {"memetic": "crossdock.evo.two_operations.memetic:TwoOperationsMemetic"}
