"""Every instance under every combination of the what-if factors."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from crossdock.campaigns.design.description import ALL, Description, at, named
from crossdock.campaigns.design.instances import FURTHER_SHIPMENTS, Instance, read_instances
from crossdock.campaigns.design.tasks import Case
from crossdock.files.source import FileCopy
from crossdock.files.terminal.reader import terminal_bytes
from crossdock.problems.decisions import DECISIONS
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.what_if import what_if


def read_cases(description: Description) -> list[Case]:
    decision = description.decision
    if idle := [factor for factor in description.what_ifs[0] if factor not in DECISIONS[decision].what_ifs]:
        raise InputError(f"[what_if] {idle[0]} has no bearing on {decision}. Remove it.")
    cases = []
    for instance in read_instances(description):
        for factors in description.what_ifs:
            with at(named(instance.name, factors)):
                cases.append(_case(instance, factors, decision))
    name, count = Counter([ALL, *(case.name for case in cases)]).most_common(1)[0]
    if count > 1:
        raise InputError(f"The name {name!r} is taken. Give that instance another.")
    return cases


def _case(instance: Instance, factors: Mapping[str, Any], decision: str) -> Case:
    freight, terminal, options = instance.freight, instance.terminal, dict(instance.options)
    changes = {}
    for factor, level in factors.items():
        option = DECISIONS[decision].what_ifs[factor]
        if option in options:
            raise InputError(f"[what_if] {factor} sets {option}, which is also an option. Keep one.")
        if option:
            options[option] = level
        else:
            changes[factor] = level
    if terminal is None or not isinstance(freight, Freight):
        if factors:
            raise InputError("[what_if] cannot change a benchmark file. Give it a campaign of its own.")
        inputs: tuple[Any, Any] = freight, None
    else:
        for key in options.keys() & FURTHER_SHIPMENTS:
            options[key] = what_if(terminal, options[key], **changes)[1]
        terminal, freight, _ = what_if(terminal, freight, **changes)
        inputs = freight, FileCopy("terminal.toml", terminal_bytes(terminal))
    return Case(
        named(instance.name, factors), instance.name, factors, decision, inputs, options, instance.budget
    )
