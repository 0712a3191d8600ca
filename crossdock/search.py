"""From a posed problem to a result: the path that every searching command shares."""

import dataclasses
import hashlib
import json
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from numbers import Integral
from pathlib import Path
from typing import Any, TypedDict, cast

import numpy as np
import pandas as pd

from crossdock.evo.catalogue import DEFAULT, algorithm_named, parameters_of, with_parameters
from crossdock.evo.run import Algorithm
from crossdock.evo.solve import Callbacks, Checkpoint, Outcome, solve
from crossdock.evo.stop import Stop
from crossdock.evo.workers import Workers, core_count
from crossdock.files.runs.checkpoints import read_checkpoint
from crossdock.files.runs.earlier_inputs import are_same_inputs
from crossdock.files.runs.record import Budget, RunRecord
from crossdock.files.runs.run_folder import CHECKPOINT, FORMAT, claimed, new_folder
from crossdock.files.writing import json_text
from crossdock.problems.base import DockProblem
from crossdock.problems.errors import InfeasibleError, InputError, unknown_name
from crossdock.problems.extended import ExtendedProblem, PlanScore
from crossdock.problems.objectives import OBJECTIVES
from crossdock.problems.remarks import plain_notes, warnings_among
from crossdock.results.result import Result, load, store
from crossdock.version import __version__
from crossdock.watching import CheckpointSaver, Follower, interruption, log, progress_bar


class SearchOptions(TypedDict, total=False):
    """The keywords that `layout`, `schedule`, `assign` and `sequence` share."""

    algorithm: str | Algorithm
    parameters: Mapping[str, Any]  # of the algorithm
    time: float | None
    evaluations: int | None
    target: float | None  # stop early once the first objective is this low
    seed: int
    jobs: int | Workers | None
    out: str | os.PathLike[str] | bool | None  # a run folder, or True for a new one under runs/
    resume: bool
    progress: bool | Follower  # a bar on standard error, or a function of your own
    extra_objectives: Mapping[str, PlanScore]
    dry_run: bool  # check everything and build `Result.problem`, but do not search


@dataclass(frozen=True)
class Study:
    """What a command has understood, ready to be searched."""

    problem: DockProblem
    settings: Mapping[str, Any]  # the command's own options, as JSON values
    inputs: Mapping[str, bytes]  # the files of inputs/
    seconds: float  # the budget when none is given
    notes: Sequence[str] = ()
    defaults: Mapping[str, Any] = field(default_factory=dict)
    # Adds baselines, warnings, columns and tables, given the genomes in the order of the front.
    annotate: Callable[[Result, np.ndarray], None] = lambda result, genomes: None


def conduct(study: Study, options: SearchOptions) -> Result:
    for name in options:
        if name not in SearchOptions.__annotations__:
            raise unknown_name("keyword", name, SearchOptions.__annotations__)
    if extra := options.get("extra_objectives"):
        study = dataclasses.replace(study, problem=ExtendedProblem(study.problem, extra))
    search, out = _Search(study, options), options.get("out")
    if options.get("resume") and (not out or out is True):
        raise InputError("--resume needs --out, with the folder of the run to go on with.")
    if options.get("dry_run"):
        return Result(
            search.record, pd.DataFrame(), pd.DataFrame(), {}, dict(study.inputs), None, study.problem
        )
    if not out:
        return search.result(None)
    folder = new_folder(study.problem.kind) if out is True else Path(out)
    with claimed(folder, options.get("resume", False)):
        if (earlier := search.pick_up(folder)) is not None:
            return earlier
        result = search.result(folder / CHECKPOINT)
        store(result, folder)
        if result.run["stopped"] != "interrupted":
            (folder / CHECKPOINT).unlink(missing_ok=True)
    return result


class _Search:
    def __init__(self, study: Study, options: SearchOptions) -> None:
        self.study, self.options, self.seed = study, options, options.get("seed", 0)
        if not isinstance(self.seed, Integral) or not 0 <= self.seed < 2**63:
            raise InputError(f"--seed is {self.seed!r}. Give a whole number of 0 or more.")
        seconds, evaluations = options.get("time"), options.get("evaluations")
        self.budget_given: bool = seconds is not None or evaluations is not None
        self.stop: Stop = Stop(
            seconds if self.budget_given else study.seconds, evaluations, options.get("target")
        )
        jobs, chosen = options.get("jobs"), options.get("algorithm", DEFAULT)
        self.jobs: int = core_count(jobs) if jobs is None or isinstance(jobs, int) else jobs.count
        if isinstance(chosen, str):
            self.algorithm: Algorithm = algorithm_named(study.problem.kind, chosen, options.get("parameters"))
        else:
            self.algorithm = with_parameters(chosen, options.get("parameters", {}))
        self.resume_from: Checkpoint | None = None
        name = chosen if isinstance(chosen, str) else type(chosen).__name__
        identity = {
            "kind": study.problem.kind,
            "objectives": study.problem.objectives,
            "algorithm": name,
            "parameters": parameters_of(self.algorithm),
            "seed": self.seed,
            "settings": study.settings,
            "inputs": {file: hashlib.sha256(content).hexdigest() for file, content in study.inputs.items()},
        }
        self.identity: RunRecord = json.loads(json_text(identity))

    @property
    def budget(self) -> Budget:
        return Budget(seconds=self.stop.seconds, evaluations=self.stop.evaluations, target=self.stop.target)

    @property
    def record(self) -> RunRecord:
        return {
            "format": FORMAT,
            "version": __version__,
            **self.identity,
            "budget": self.budget,
            "jobs": self.jobs,
            "defaults": dict(self.study.defaults),
            "notes": plain_notes(self.study.notes),
            "warnings": warnings_among(self.study.notes),
            "baselines": {},
        }

    def pick_up(self, folder: Path) -> Result | None:
        """Take over the folder's checkpoint; or return its result, if that is complete."""
        if (folder / CHECKPOINT).exists():
            self.resume_from, about = read_checkpoint(folder / CHECKPOINT)
            self._require_same(about, folder)
            self.study.problem.require_genomes(self.resume_from.plans.genomes)
            if not self.budget_given:
                self.stop = Stop(**about["budget"])
        elif (folder / "run.json").exists():
            earlier = load(folder)
            self._require_same(earlier.run, folder)
            if earlier.run["stopped"] != "interrupted":
                if self.budget_given and earlier.run["budget"] != self.budget:
                    raise InputError(
                        f"The run in {folder} has finished. For another budget, give a new --out."
                    )
                log.info("The run in %s had already finished.", folder)
                return earlier
        return None

    def _require_same(self, about: Mapping[str, Any], folder: Path) -> None:
        changed = [key for key, value in self.identity.items() if about.get(key) != value]
        if "inputs" in changed and are_same_inputs(about.get("inputs", {}), self.study.inputs):
            changed.remove("inputs")
        if changed:
            raise InputError(
                f"The run in {folder} differs in its {' and '.join(changed)}. "
                "Resume it with the files and options it began with, or give another --out."
            )

    def result(self, checkpoint_path: Path | None) -> Result:
        problem, saver = self.study.problem, CheckpointSaver(checkpoint_path, dict(self.record))
        with interruption() as asked, progress_bar(self.stop, self.options.get("progress", False)) as show:

            def follow(checkpoint: Checkpoint) -> None:
                show(checkpoint)
                saver.offer(checkpoint)

            callbacks = Callbacks(follow, asked, self.resume_from)
            outcome = solve(
                problem, self.algorithm, self.stop, self.seed, self.options.get("jobs"), callbacks
            )
            show(outcome)
        if outcome.stopped == "interrupted":
            saver.save()
            if not outcome.feasible:
                raise KeyboardInterrupt
        if not outcome.feasible:
            if checkpoint_path:
                checkpoint_path.unlink(missing_ok=True)
            broken = [rule for genome in outcome.plans.genomes for rule in problem.broken_rules(genome)]
            raise InfeasibleError(
                "\n  ".join(["The nearest plan that was found breaks these:", *broken[:12]])
            )
        spent: RunRecord = {
            "began": (datetime.now(UTC) - timedelta(seconds=outcome.seconds)).isoformat(
                timespec="milliseconds"
            ),
            "evaluations": outcome.evaluations,
            "seconds": outcome.seconds,
            "stopped": outcome.stopped,
        }
        facts = cast(RunRecord, outcome.facts)  # A user's algorithm may add keys of its own.
        result = Result(self.record | spent | facts, *_front_and_plans(problem, outcome))
        result.tables["history"] = _history(problem, outcome)
        result.inputs, result.problem = dict(self.study.inputs), problem
        self.study.annotate(result, outcome.plans.genomes)
        return result


def _front_and_plans(problem: DockProblem, outcome: Outcome) -> tuple[pd.DataFrame, pd.DataFrame]:
    genomes = outcome.plans.genomes
    front = pd.DataFrame(outcome.plans.scores, columns=list(problem.objectives))
    # A user's own objective may bear any name, so only the built-in ones are rounded.
    for name in problem.inner.objectives:
        if name in OBJECTIVES and OBJECTIVES[name].whole:
            front[name] = front[name].round().astype(int)
    figures = pd.DataFrame([problem.figures(genome) for genome in genomes])
    front = front.join(figures.drop(columns=list(problem.objectives), errors="ignore"))
    front.insert(0, "id", np.arange(1, len(front) + 1))
    plans = [problem.plan(genome) for genome in genomes]
    solutions = pd.concat(plans, ignore_index=True)
    solutions.insert(0, "id", np.repeat(front["id"].to_numpy(), [len(plan) for plan in plans]))
    return front, solutions


def _history(problem: DockProblem, outcome: Outcome) -> pd.DataFrame:
    """The front at each milestone, one row per plan."""
    parts = [
        pd.DataFrame(
            {"seconds": seconds, "evaluations": count, **dict(zip(problem.objectives, scores.T, strict=True))}
        )
        for seconds, count, scores in outcome.history
    ]
    return pd.concat(parts, ignore_index=True)
