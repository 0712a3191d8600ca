"""Algorithms for layouts."""

ALGORITHMS = {
    "memetic": "crossdock.evo.layout.memetic:LayoutMemetic",
    "yu-local-search": "crossdock.evo.layout.yu_local_search:YuLocalSearch",
    "yu-ga": "crossdock.evo.layout.yu_ga:YuGa",
    "bartholdi-gue": "crossdock.evo.layout.bartholdi_gue:BartholdiGue",
}
