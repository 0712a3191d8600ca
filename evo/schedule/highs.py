"""A linear or integer program that grows by rows and columns, solved by HiGHS."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy import sparse

from crossdock.evo.run import Run
from crossdock.problems.errors import InputError

_MOST_COLUMNS = 1_500_000
_FOUND = 2  # HiGHS's status for a feasible solution


@dataclass
class Allowance:
    """What a solver may spend: wall time, or evaluations, each a priced routing or a node of the tree."""

    until: float = np.inf  # by time.perf_counter
    evaluations: float = np.inf
    stopped: Callable[[], bool] = lambda: False
    parent: "Allowance | None" = None
    spent: int = 0

    @classmethod
    def of(cls, run: Run) -> "Allowance":
        return cls(run.began + (run.stop.seconds or np.inf), run.evaluations_left, run.interrupt.is_set)

    def part(self, share: float) -> "Allowance":
        """A share of what is left."""
        until = time.perf_counter() + share * self.seconds
        return Allowance(until, np.ceil(share * (self.evaluations - self.spent)), self.stopped, self)

    def spend(self, evaluations: int) -> None:
        self.spent += evaluations
        if self.parent:
            self.parent.spend(evaluations)

    @property
    def seconds(self) -> float:
        return max(self.until - time.perf_counter(), 0.0)

    @property
    def over(self) -> bool:
        return self.seconds == 0 or self.spent >= self.evaluations or self.stopped()


def require_size(columns: int) -> None:
    if columns > _MOST_COLUMNS:
        raise InputError(
            f"The integer program for this night has over {_MOST_COLUMNS:,} variables. "
            "Give --layout, a longer --slot or a --max-wait, or choose column-generation."
        )


class Answer(NamedTuple):
    values: np.ndarray | None  # per column; None if no solution was found
    bound: float  # no solution costs less; infinite if there is none
    proven: bool
    duals: np.ndarray | None = None


class Program:
    """Minimises; every column is at least 0."""

    def __init__(self) -> None:
        self.highs = highspy.Highs()
        for option, value in (("output_flag", False), ("parallel", "off"), ("mip_rel_gap", 0.0)):
            self.highs.setOptionValue(option, value)
        self.whole: list[np.ndarray] = []
        self._is_whole: bool | None = False

    @property
    def columns(self) -> int:
        return int(self.highs.getNumCol())

    def adopt_columns(self) -> None:
        """Take note of whole-number columns that were added to `highs` directly."""
        self.whole, self._is_whole = [np.arange(self.columns, dtype=np.int32)], None

    def add_rows(self, low: Any, high: Any, entries: tuple[Any, Any, Any] = ((), (), ())) -> np.ndarray:
        """The indices of new rows. `entries` are values, their places among these rows, and their columns."""
        low, high = (np.array(each, dtype=float) for each in np.broadcast_arrays(low, high))
        first, block = self.highs.getNumRow(), _compressed(entries, len(low), self.columns)
        self.highs.addRows(len(low), low, high, block.nnz, block.indptr[:-1], block.indices, block.data)
        return np.arange(first, first + len(low))

    def add_columns(
        self, cost: np.ndarray, most: Any, entries: tuple[Any, Any, Any] = ((), (), ()), whole: bool = True
    ) -> np.ndarray:
        """The indices of new columns. `entries` are values, their places among these, and their rows."""
        first, count, block = self.columns, len(cost), _compressed(entries, len(cost), self.highs.getNumRow())
        require_size(first + count)
        bounds = np.zeros(count), np.zeros(count) + most
        self.highs.addCols(count, cost, *bounds, block.nnz, block.indptr[:-1], block.indices, block.data)
        if whole:
            self.whole.append(np.arange(first, first + count, dtype=np.int32))
        return np.arange(first, first + count)

    def hold(self, columns: np.ndarray, least: float) -> None:
        """Set the lower bound of columns that have no upper one."""
        count = len(columns)
        self.highs.changeColsBounds(
            count, columns.astype(np.int32), np.full(count, least), np.full(count, np.inf)
        )

    def relax(self, allowance: Allowance) -> Answer:
        """Solve without asking for whole numbers."""
        self._set_whole(False)
        # A linear solve is timed from the first solve of this program, an integer one from its own start.
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + allowance.seconds)
        self._run(self.highs.cbSimplexInterrupt, allowance)
        if self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return Answer(None, np.inf if self._impossible() else -np.inf, self._impossible())
        solution = self.highs.getSolution()
        cost = self.highs.getInfo().objective_function_value
        return Answer(np.array(solution.col_value), cost, True, np.array(solution.row_dual))

    def solve(
        self, allowance: Allowance, chosen: np.ndarray | None = None, target: float = -np.inf
    ) -> Answer:
        """Branch and bound, from the solution whose columns at 1 are `chosen`, until one costs `target`."""
        highs = self.highs
        self._set_whole(True)
        highs.clearSolver()
        highs.setOptionValue("time_limit", allowance.seconds)
        highs.setOptionValue("objective_target", target)
        highs.setOptionValue(
            "mip_max_nodes", int(np.clip(allowance.evaluations - allowance.spent, 1, 2**31 - 1))
        )
        if chosen is not None:
            start = highspy.HighsSolution()
            start.col_value = np.bincount(chosen, minlength=self.columns).astype(float)
            highs.setSolution(start)
        self._run(highs.cbMipInterrupt, allowance)
        info = highs.getInfo()
        allowance.spend(max(info.mip_node_count, 1))
        if self._impossible():
            return Answer(None, np.inf, True)
        values = np.array(highs.getSolution().col_value) if info.primal_solution_status == _FOUND else None
        bound = info.mip_dual_bound if np.isfinite(info.mip_dual_bound) else -np.inf
        return Answer(values, bound, highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def _run(self, callback: Any, allowance: Allowance) -> None:
        """Calling back into Python also lets it notice Ctrl-C."""
        callback.subscribe(lambda event: event.interrupt(allowance.stopped() or allowance.seconds == 0))
        self.highs.run()
        callback.clear()

    def _impossible(self) -> bool:
        return bool(self.highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible)

    def _set_whole(self, whole: bool) -> None:
        if whole != self._is_whole:
            columns = np.concatenate(self.whole)
            self.highs.changeColsIntegrality(len(columns), columns, np.full(len(columns), whole, np.uint8))
        self._is_whole = whole


def _compressed(entries: tuple[Any, Any, Any], count: int, others: int) -> sparse.csr_array:
    values, own, other = (np.ravel(each) for each in np.broadcast_arrays(*entries))
    places = own.astype(np.int32), other.astype(np.int32)
    return sparse.csr_array((values.astype(float), places), shape=(count, others))
