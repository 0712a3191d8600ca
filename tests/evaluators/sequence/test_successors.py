import math

import numpy as np
from hypothesis import given
from pytest import approx

from crossdock.evaluators.sequence.records import new_clock
from crossdock.evaluators.sequence.successors import HOME, PATIENCE, follow
from crossdock.evaluators.sequence.timing import timed
from crossdock.operators.sequence.encoding import followed, successors_of
from tests.problems.sequence.nights import nights, posed, rule_sets, seeds


class SlowFloor:
    """`follow`, with lists and dictionaries."""

    def __init__(self, jobs, successors):
        self.jobs, self.goes, count = jobs, successors.goes.tolist(), len(jobs.door)
        self.queue, self.start, self.worker = successors.queue.tolist(), {}, {}
        self.free = [0.0] * jobs.workers
        self.last = [count + worker for worker in range(jobs.workers)]

    def front(self, door):
        return next(
            (job for job in self.queue if self.jobs.door[job] == door and job not in self.start), None
        )

    def pick_ups(self, job):
        """The starts so far in this job's trailer."""
        ends = self.jobs.trailer_end
        return [start for other, start in self.start.items() if ends[other] == ends[job]]

    def length(self, worker, door):
        return self.jobs.distance[self.jobs.drop[self.last[worker]], door]

    def wait(self, worker, door):
        jobs, job = self.jobs, self.front(door)
        if job is None:
            return math.inf
        opens = [jobs.ready[job]]
        for other, start in self.start.items():
            if jobs.door[other] == door and jobs.trailer_end[other] != jobs.trailer_end[job]:
                opens.append(start + jobs.hold[other] + jobs.changeover)
            elif jobs.door[other] == door and not jobs.any_order:
                opens.append(start + jobs.hold[other])
            elif jobs.door[other] == door and jobs.setup:
                opens.append(min(self.pick_ups(job)))
        return max(max(opens) - self.free[worker] - jobs.pace * self.length(worker, door), 0.0)

    def needless(self, worker, door):
        if (job := self.front(door)) is None:
            return math.inf
        return max(self.wait(worker, door) - PATIENCE * self.jobs.urgency[door] * self.jobs.hold[job], 0.0)

    def run(self):
        jobs, goes, active = self.jobs, self.goes, list(range(self.jobs.workers))
        while len(self.start) < len(jobs.door):
            if active:
                worker = min(active, key=self.free.__getitem__)
                last = self.last[worker]
                alike = [job for job in self.queue if jobs.drop[job] == jobs.drop[last]]
                successors = [last, *sorted(set(alike) - set(self.start))]
                lender = min(successors, key=lambda node: round(self.needless(worker, goes[node]), 9))
                goes[last], goes[lender] = goes[lender], goes[last]
            else:
                doors = {jobs.door[job] for job in self.queue if job not in self.start}
                _, door, worker = min((self.length(w, d), d, w) for d in doors for w in range(jobs.workers))
                goes[self.last[worker]], active = door, [worker]
            door = goes[self.last[worker]]
            if (job := self.front(door)) is None:
                goes[self.last[worker]] = HOME
                active.remove(worker)
                continue
            start = self.free[worker] + jobs.pace * self.length(worker, door) + self.wait(worker, door)
            start += 0 if self.pick_ups(job) else jobs.setup
            self.start[job], self.worker[job] = start, worker
            self.free[worker], self.last[worker] = start + jobs.minutes[job], job


@given(nights, rule_sets, seeds)
def test_following_any_successors_equals_the_slow_twin(night, rules, seed):
    rng, problem = np.random.default_rng(seed), posed(night, **rules)
    # Without ties in time, rounding cannot send the twins different ways.
    jobs = problem.jobs._replace(minutes=problem.jobs.minutes + rng.random(problem.count))
    successors, clock = successors_of(jobs, timed(jobs, problem.random(rng))), new_clock(jobs)
    rng.shuffle(successors.goes)
    slow, timing = SlowFloor(jobs, successors), timed(jobs, followed(jobs, clock, successors, 0))
    slow.run()
    empty = follow(jobs, clock, successors, np.empty(jobs.workers), 0, problem.count)
    assert dict(enumerate(successors.worker.tolist())) == slow.worker
    assert clock.free == approx(slow.free)
    assert dict(enumerate(timing.start)) == approx(slow.start)
    assert jobs.loaded + empty == approx(timing.travel)
