"""A digest of whatever decides a run's result."""

import functools
import hashlib
import inspect
import json
from collections.abc import Mapping
from types import CodeType
from typing import Any

import numpy as np
import pandas as pd

from crossdock.evo.run import Algorithm
from crossdock.files.source import FileCopy
from crossdock.files.writing import csv_bytes
from crossdock.problems.freight.shipments import Freight

_DATA = (str, int, float, list, tuple, set, frozenset, dict, np.ndarray, np.generic, pd.Series, pd.DataFrame)


def fingerprint(value: Any) -> str:
    """Files count by their content and not by their names, so a campaign can be moved."""
    return hashlib.sha256(json.dumps(_essence(value), sort_keys=True).encode()).hexdigest()[:20]


def _essence(value: Any) -> Any:
    if isinstance(value, FileCopy):
        return hashlib.sha256(value.content).hexdigest()
    if isinstance(value, Freight):
        return [_essence(value.table), value.destinations]
    if isinstance(value, pd.DataFrame):
        return hashlib.sha256(csv_bytes(value)).hexdigest()
    if isinstance(value, Mapping | pd.Series):
        return {str(key): _essence(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return _essence(value.tolist())
    if isinstance(value, list | tuple | range):
        return [_essence(item) for item in value]
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, set | frozenset):
        return sorted(map(str, value))
    return _own_code(value) if callable(value) or isinstance(value, Algorithm | CodeType) else str(value)


def _own_code(thing: Any) -> Any:
    """A user's objective or algorithm: its instructions, and the plain values that it reads."""
    if isinstance(thing, functools.partial):
        return _essence([thing.func, thing.args, thing.keywords])
    if isinstance(thing, CodeType):
        return _essence([thing.co_code.hex(), thing.co_consts, thing.co_names])
    if inspect.ismethod(thing):
        return _essence([thing.__func__, _plain(getattr(thing.__self__, "__dict__", {}))])
    if inspect.isfunction(thing):
        around = inspect.getclosurevars(thing)
        return _essence([thing.__code__, thing.__defaults__, _plain({**around.globals, **around.nonlocals})])
    methods = {name: part for name, part in vars(type(thing)).items() if inspect.isfunction(part)}
    own = {name: part for name, part in methods.items() if name == "__call__" or not name.startswith("__")}
    name = getattr(thing, "__qualname__", type(thing).__qualname__)
    return _essence([name, own, _plain(getattr(thing, "__dict__", {}))])


def _plain(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if isinstance(value, _DATA)}
