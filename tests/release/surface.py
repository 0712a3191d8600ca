"""The public surface as a record. `python -m tests.release.surface` prints today's."""

import inspect
import json

import crossdock
from crossdock.cli.main import build_parser
from crossdock.evo.catalogue import algorithm_named, algorithms_for, parameters_of
from crossdock.files.shipments.reading_options import ReadingOptions
from crossdock.search import SearchOptions


def arguments(function):
    """Positional ones carry their place, and those that must be given a `!`."""
    words = []
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY):
            word = f"{place}:{each.name}" if each.kind == each.POSITIONAL_OR_KEYWORD else each.name
            words.append(word + "!" * (each.default is each.empty))
    return words


def surface():
    record = {}
    for name in crossdock.__all__:
        value = getattr(crossdock, name)
        if inspect.isfunction(value):
            record[name] = arguments(value)
        elif inspect.isclass(value):
            members = {*vars(value), *getattr(value, "__annotations__", ())}
            record[name] = sorted(member for member in members if not member.startswith("_"))
    for method in ("pick", "plot", "save"):
        record[f"Result.{method}"] = arguments(getattr(crossdock.Result, method))
    record["search keywords"] = list(SearchOptions.__annotations__)
    record["reading keywords"] = list(ReadingOptions.__annotations__)
    for command, parser in build_parser()._subparsers._group_actions[0].choices.items():
        record[f"crossdock {command}"] = [
            word + "!" * action.required
            for action in parser._actions
            for word in action.option_strings or ["FILE"]
        ]
    for kind in ("layout", "schedule", "assign", "sequence"):
        for name in algorithms_for(kind):
            record[f"{kind} --algorithm {name}"] = list(parameters_of(algorithm_named(kind, name)))
    return {name: " ".join(words) for name, words in record.items()}


if __name__ == "__main__":
    print(json.dumps(surface(), indent=1))
