"""Algorithms for work lists."""

ALGORITHMS = {
    "memetic": "crossdock.evo.sequence.memetic:SequenceMemetic",
    "trailer-at-a-time": "crossdock.evo.sequence.tong:TrailerAtATime",
    "balanced-trailers": "crossdock.evo.sequence.tong:BalancedTrailers",
    "offloading": "crossdock.evo.sequence.tong:Offloading",
    "nearest-neighbour": "crossdock.evo.sequence.tong:NearestNeighbour",
    "assign-first": "crossdock.evo.sequence.tong:AssignFirst",
    "balance-connect": "crossdock.evo.sequence.tong:BalanceConnect",
    "amended-balance-connect": "crossdock.evo.sequence.tong:AmendedBalanceConnect",
}
