"""Many runs from one file."""

import dataclasses
import logging
import os
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

from crossdock.campaigns.analysis.outcome import CampaignResult
from crossdock.campaigns.concluding import conclude
from crossdock.campaigns.design.cases import read_cases
from crossdock.campaigns.design.description import Description, read_description
from crossdock.campaigns.design.planning import check, planned
from crossdock.campaigns.execution.cluster import Cluster, cluster_workers
from crossdock.campaigns.execution.estimate import expected_seconds
from crossdock.campaigns.execution.machine import Machine
from crossdock.campaigns.execution.running import missing, run_all
from crossdock.campaigns.execution.store import Store
from crossdock.evo.stop import Stop
from crossdock.evo.workers import core_count
from crossdock.problems.errors import InputError, unknown_name

log = logging.getLogger("crossdock")


def campaign(
    file: str | os.PathLike[str] | Mapping[str, Any],
    *,
    out: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    cluster: str | None = None,
    dry_run: bool = False,
    algorithm: str | None = None,
    seed: int | None = None,
    time: float | None = None,
    evaluations: int | None = None,
    progress: bool = False,
) -> CampaignResult:
    """Do the runs that the folder lacks, then compare them all. `file` may be a mapping of its tables.

    `algorithm` and `seed` narrow the campaign to one of each; `time` or `evaluations` replaces every budget.
    """
    if cluster is not None and jobs is not None:
        raise InputError("--jobs counts the cores of this machine. With --cluster, leave it out.")
    description = _narrowed(read_description(file), algorithm, seed)
    store = Store(Path(out) if out else _default_folder(description.name), description.name)
    store.require_ours()
    cases = read_cases(description)
    everything = planned(description, cases, _budget(time, evaluations))
    wanted = missing(everything, store)
    check(wanted)
    size = {"cases": len(cases), "variants": len(description.variants), "seeds": len(description.seeds)}
    outcome = CampaignResult(
        store.name, store.folder, {**size, "runs": len(everything), "missing": len(wanted)}
    )
    if dry_run:
        with _workers(jobs, cluster) as workers:
            outcome.expected_seconds = expected_seconds(wanted, workers.count)
        return outcome
    with store.held():
        if wanted:
            with _workers(jobs, cluster) as workers:
                log.info("%d of %d runs to do, %d at a time.", len(wanted), len(everything), workers.count)
                run_all(wanted, store, workers, progress)
        conclude(outcome, everything, store, description.about)
    return outcome


def _workers(jobs: int | None, cluster: str | None) -> AbstractContextManager[Machine | Cluster]:
    return nullcontext(Machine(core_count(jobs))) if cluster is None else cluster_workers(cluster)


def _default_folder(name: str) -> Path:
    if Path(name).name != name or name == "..":
        raise InputError(f"The campaign's name, {name!r}, cannot name a folder. Change it, or give --out.")
    return Path("runs", name)


def _narrowed(description: Description, algorithm: str | None, seed: int | None) -> Description:
    variants = [variant for variant in description.variants if algorithm in (None, variant.entry)]
    if not variants:
        entries = dict.fromkeys(variant.entry for variant in description.variants)
        raise unknown_name("entry of [algorithms]", str(algorithm), entries)
    if seed is not None and not 0 <= seed < 2**63:
        raise InputError(f"--seed is {seed}. Give a whole number of 0 or more.")
    return dataclasses.replace(
        description, variants=variants, seeds=description.seeds if seed is None else [seed]
    )


def _budget(time: float | None, evaluations: int | None) -> dict[str, float]:
    given = {"time": time, "evaluations": evaluations}
    budget = {name: value for name, value in given.items() if value is not None}
    if budget:
        Stop(time, evaluations)  # It refuses what a search would refuse.
    return budget
