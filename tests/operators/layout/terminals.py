import crossdock
from crossdock.files.plans.layouts import read_layout
from crossdock.problems.layout.problem import LayoutProblem


def small_problem(objectives="travel,waiting,congestion", *, doors=16, rules=None, dock=None, **options):
    made = crossdock.generate(doors=doors, nights=3, seed=2)
    tables = {**made.terminal, "rules": rules or {}, "dock": dock or made.terminal["dock"]}
    terminal = crossdock.read_terminal(tables)
    current = None if dock else read_layout(made.current, terminal.dock)
    freight = crossdock.read_shipments(made.shipments)
    return LayoutProblem(terminal, freight, objectives, current=current, **options)
