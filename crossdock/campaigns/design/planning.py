"""From a description to the list of its runs, checked before any starts."""

import inspect
import logging
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from crossdock.campaigns.design.description import MOST_RUNS, Description, at
from crossdock.campaigns.design.fingerprint import fingerprint
from crossdock.campaigns.design.tasks import Case, Task
from crossdock.files.terminal.reader import read_terminal
from crossdock.problems.errors import InfeasibleError, InputError
from crossdock.toolkit import command_for
from crossdock.version import __version__

log = logging.getLogger("crossdock")


class Job(NamedTuple):
    case: Case
    task: Task


def planned(description: Description, cases: Sequence[Case], budget: Mapping[str, float]) -> list[Job]:
    """Case by case, so that a case's files are sent once. A `budget` replaces all those of the file."""
    variants, seeds = description.variants, description.seeds
    if (size := len(cases) * len(variants) * len(seeds)) > MOST_RUNS:
        raise InputError(f"The campaign has {size:,} runs, and the limit is {MOST_RUNS:,}. Split it.")
    methods = [fingerprint([one.algorithm, one.all_parameters(description.decision)]) for one in variants]
    jobs = []
    for case in cases:
        posed = fingerprint([__version__, case.decision, case.inputs, _changed_options(case)])
        for variant, method in zip(variants, methods, strict=True):
            if not (allowed := budget or variant.budget or case.budget):
                raise InputError(f"{case.name} has no budget. Under [campaign], give time or evaluations.")
            for seed in seeds:
                key = fingerprint([posed, method, allowed, seed])
                jobs.append(Job(case, Task(key, variant, seed, allowed)))
    return jobs


def _changed_options(case: Case) -> dict[str, Any]:
    """Spelling out a default changes no result, so it must change no key."""
    keywords = inspect.signature(command_for(case.decision)).parameters
    defaults = {name: keyword.default for name, keyword in keywords.items()}
    if case.options.get("policy") is not None and case.inputs[1] is not None:
        defaults["policy"] = read_terminal(case.inputs[1]).policy_or()
    options = {
        name: value
        for name, value in case.options.items()
        if name not in defaults or fingerprint(value) != fingerprint(defaults[name])
    }
    return {**options, "order": list(case.options.get("extra_objectives", ()))}


def by_case(jobs: Iterable[Job]) -> dict[Case, list[Task]]:
    tasks: dict[Case, list[Task]] = {}
    for case, task in jobs:
        tasks.setdefault(case, []).append(task)
    return tasks


def check(jobs: Iterable[Job]) -> None:
    """Pose every case to every variant. That also compiles their kernels once, before any worker starts."""
    for case, tasks in by_case(jobs).items():
        try:
            with at(case.name):
                problem = _posed(case)
                for variant in {task.variant.name: task.variant for task in tasks}.values():
                    with at(variant.name):
                        variant.built(case.decision).prepare(problem)
        except InfeasibleError as error:  # Under a what-if, that is a finding.
            log.warning("Warning: no plan satisfies the rules of %s. %s", case.name, error)


def _posed(case: Case) -> Any:
    try:
        return case.search(dry_run=True).problem
    except InputError:
        raise
    except (TypeError, ValueError, AttributeError) as error:  # A file can give any type to any option.
        raise InputError(f"An option is missing or of the wrong type ({error}). Mend [options].") from error
