"""Algorithms for static assignments."""

ALGORITHMS = {
    "memetic": "crossdock.evo.assign.memetic:AssignMemetic",
    "cohen-keren": "crossdock.evo.assign.cohen_keren:CohenKeren",
    "tsui-chang": "crossdock.evo.assign.tsui_chang:TsuiChang",
    "exact": "crossdock.evo.assign.exact:BranchAndBound",
    "tong-semi-permanent": "crossdock.evo.assign.tong:SemiPermanent",
    "tong-exchange": "crossdock.evo.assign.tong:PairwiseExchange",
    "tong-annealing": "crossdock.evo.assign.tong:Annealing",
    "tong-ga": "crossdock.evo.assign.tong:WindowGa",
}
