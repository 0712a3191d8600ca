"""How long the missing runs will take, from a few short trials."""

import dataclasses
import time
from collections import Counter, defaultdict
from collections.abc import Sequence
from statistics import fmean

from crossdock.campaigns.design.planning import Job
from crossdock.campaigns.design.tasks import Failure, execute

_TRIALS = 12
_SHORT_TRIAL, _LONG_TRIAL = 0.25, 2.0  # seconds


def expected_seconds(jobs: Sequence[Job], cores: int) -> float:
    """Wall time. Runs that were not tried count as their algorithm's mean, for their own budget."""
    sample = {(job.case.name, job.task.variant.name): job for job in jobs}
    repeats = Counter((job.case.name, job.task.variant.name) for job in jobs)
    by_entry = defaultdict(list)
    for pair, job in sample.items():
        by_entry[job.task.variant.entry].append(pair)
    total = longest = 0.0
    for pairs in by_entry.values():
        count = min(max(_TRIALS // len(by_entry), 1), len(pairs))
        chosen = [pairs[(2 * place + 1) * len(pairs) // (2 * count)] for place in range(count)]
        paces = {pair: _Pace.of(sample[pair]) for pair in chosen}
        for pair in pairs:
            like = [paces[pair]] if pair in paces else paces.values()
            seconds = fmean(pace.seconds(sample[pair]) for pace in like)
            total, longest = total + seconds * repeats[pair], max(longest, seconds)
    return max(total / cores, longest)


@dataclasses.dataclass(frozen=True)
class _Pace:
    overhead: float  # seconds round the search
    per_evaluation: float = 0.0
    ends_after: float = float("inf")  # seconds, for a method that finishes of itself

    @classmethod
    def of(cls, job: Job) -> "_Pace":
        # The first run of a process loads code, which the others do not pay for.
        execute(job.case, dataclasses.replace(job.task, budget={"evaluations": 1}))
        pace = cls._tried(job, _SHORT_TRIAL)
        # A vast budget often stands for "until the method ends", which a longer trial may show.
        doubtful = "evaluations" in job.task.budget and pace.seconds(job) > 60
        return cls._tried(job, _LONG_TRIAL) if doubtful else pace

    @classmethod
    def _tried(cls, job: Job, seconds: float) -> "_Pace":
        began = time.perf_counter()
        result = execute(job.case, dataclasses.replace(job.task, budget={"time": seconds}))
        wall = time.perf_counter() - began
        if isinstance(result, Failure):
            return cls(wall)
        searched, finished = result.run["seconds"], result.run["stopped"] in ("finished", "target")
        pace = searched / max(result.run["evaluations"], 1)
        return cls(wall - searched, pace, searched if finished else float("inf"))

    def seconds(self, job: Job) -> float:
        budget = job.task.budget
        search = budget["time"] if "time" in budget else budget["evaluations"] * self.per_evaluation
        return self.overhead + min(search, self.ends_after)
