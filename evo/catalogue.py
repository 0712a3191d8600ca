"""Algorithms by name. Each is imported only when asked for."""

import dataclasses
import pkgutil
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from crossdock.problems.decisions import kinds
from crossdock.problems.errors import InputError, unknown_name

if TYPE_CHECKING:  # `--help` reads this module, and must not wait for numpy.
    from crossdock.evo.run import Algorithm

DEFAULT = "memetic"

# These serve every decision. Those for one decision are listed in `evo.<kind>.ALGORITHMS`.
_SHARED = {
    "nsga2": "crossdock.evo.from_pymoo:Nsga2",
    "nsga3": "crossdock.evo.from_pymoo:Nsga3",
    "sms-emoa": "crossdock.evo.from_pymoo:SmsEmoa",
    "deap-nsga2": "crossdock.evo.from_deap:DeapNsga2",
}


def algorithms_for(kind: str) -> dict[str, str]:
    if kind not in kinds():
        raise unknown_name("decision", kind, kinds())
    return {**pkgutil.resolve_name(f"crossdock.evo.{kind}:ALGORITHMS"), **_SHARED}


def algorithm_named(kind: str, name: str, parameters: Mapping[str, Any] | None = None) -> "Algorithm":
    """A built-in algorithm, with some parameters changed."""
    known = algorithms_for(kind)
    if name not in known:
        raise unknown_name(f"{kind} algorithm", name, known)
    return with_parameters(pkgutil.resolve_name(known[name])(), parameters or {})


def with_parameters(algorithm: Any, parameters: Mapping[str, Any]) -> "Algorithm":
    present = parameters_of(algorithm)
    for key, value in parameters.items():
        if key not in present:
            raise unknown_name("parameter", key, present or ["(this algorithm has none)"])
        if wanted := _unfit(key, value, present[key]):
            raise InputError(
                f"The parameter {key} is {value!r}. Give {wanted}; its default is {present[key]}."
            )
    return dataclasses.replace(algorithm, **parameters) if parameters else algorithm


def parameters_of(algorithm: Any) -> dict[str, Any]:
    fields = dataclasses.fields(algorithm) if dataclasses.is_dataclass(algorithm) else ()
    return {field.name: getattr(algorithm, field.name) for field in fields}


def _unfit(key: str, value: Any, default: Any) -> str | None:
    if isinstance(default, bool):
        return None if isinstance(value, bool) else "true or false"
    if isinstance(default, str):
        return None if isinstance(value, str) else "text"
    if isinstance(default, int):
        least = 2 if key == "population" else min(default, 1)
        return None if type(value) is int and least <= value < 2**31 else f"a whole number of {least} or more"
    if key in ("crossover", "mutation"):
        return None if type(value) in (int, float) and 0 <= value <= 1 else "a probability from 0 to 1"
    return None if type(value) in (int, float) and 0 <= value < float("inf") else "a number of 0 or more"
