"""A roll-out: the stages from today's layout to a plan, with what each saves and changes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from crossdock.evaluators.roles import STRIP
from crossdock.files.names import listed
from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.objectives import OBJECTIVES
from crossdock.problems.rollout.change import Change
from crossdock.problems.rollout.stages import Merit, stages_of
from crossdock.results.advice import guarded_figures
from crossdock.results.nights import Group, NightlyScores
from crossdock.results.replays import REPLAYS, replayed
from crossdock.results.scoring import saving_of, scores_of

# Our own judgement: a figure is clearly worse if it rises by more than this share plus one unit.
_TOLERATED = 0.1


@dataclass(frozen=True, eq=False)
class Rollout:
    """docs/rollout.md lists the tables' columns."""

    id: int | None  # of the plan; None for a layout file, and where the advice is to keep today's layout
    step: int
    layouts: pd.DataFrame  # the whole layout after each stage
    stages: pd.DataFrame  # a row for each stage, after one for today as stage 0
    changes: pd.DataFrame  # a row for each door that a stage changes
    direct: int  # the doors that change if all is done at once
    nights: int  # that the savings are measured on
    held_out: bool  # whether the search and the choice of stages did not see those nights
    policy: str
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    file: Path | None = None
    page: Path | None = None

    def layout(self, stage: int) -> pd.DataFrame:
        """The layout after this stage, as `layout=` and `current=` take it."""
        last = len(self.stages) - 1
        if stage not in range(1, last + 1):
            known = f"Give a number from 1 to {last}." if last else "It has no stages."
            raise InputError(f"This roll-out has no stage {stage!r}. {known}")
        return self.layouts[self.layouts["stage"] == stage].drop(columns="stage").reset_index(drop=True)

    def summary(self) -> dict[str, Any]:
        """What `--json` prints."""
        today, *stages = self.stages.to_dict("records")
        names = ("id", "step", "direct", "nights", "held_out", "policy", "notes", "warnings", "file", "page")
        return {
            **{name: getattr(self, name) for name in names},
            "today": today,
            "stages": stages,
            "changes": self.changes.to_dict("records"),
        }

    def __repr__(self) -> str:
        return f"<Rollout: {len(self.stages) - 1} stages of up to {self.step} doors>"


def rolled_out(
    change: Change, step: int, held_out: Freight | None, id: int | None, replays: bool = False
) -> Rollout:
    """The stages are chosen on the change's own nights, and measured on any held-out ones.

    With `replays`, their savings are measured on replays of those, as the run's headline was.
    """
    terminal, judge = change.terminal, _Judge(change)
    path = [change.today, *(stages_of(change, step, judge) if len(change.left(change.today)) else ())]
    layouts, freight = list(map(change.layout, path)), held_out or change.freight
    scores = measured = [scores_of(terminal, freight, change.policy, each) for each in layouts]
    if replays:
        again = replayed(change.freight, freight)
        measured = [scores_of(terminal, again, change.policy, each).averaged(REPLAYS) for each in layouts]
    stages = _stage_table(terminal, layouts, scores, measured)
    stages["searched_hours"] = np.where(
        stages["hours"].isna(), np.nan, [judge(roles).hours for roles in path]
    )
    whole = [layout.table(terminal.dock).assign(stage=stage) for stage, layout in enumerate(layouts)]
    rows = pd.concat(whole)[["stage", "door", "role", "destination"]]
    return Rollout(
        id=id,
        step=step,
        layouts=rows[rows["stage"] > 0].reset_index(drop=True),
        stages=stages,
        changes=pd.concat(
            {
                stage: changes_between(*pair, terminal.dock)
                for stage, pair in enumerate(pairwise([layouts[0], *layouts]))
            },
            names=["stage"],
        )
        .reset_index("stage")
        .reset_index(drop=True),
        direct=layouts[-1].moves_from(layouts[0]),
        nights=len(freight.nights),
        held_out=held_out is not None,
        policy=change.policy,
        warnings=judge.warnings(path),
    )


def changes_between(before: Layout, after: Layout, dock: Dock) -> pd.DataFrame:
    """A row for each door that changes: its use `before` and `after`, and where its freight comes from."""
    old, new = before.loads(), after.loads()
    was, now = _uses(before), _uses(after)
    changed = [door for door in range(dock.doors) if was[door] != now[door]]
    rows = []
    for door in changed:
        arriving = set(new.get(door, ())).difference(old.get(door, ()))
        sources = [dock.labels[other] for other in changed if arriving.intersection(old.get(other, ()))]
        rows.append([dock.labels[door], was[door], now[door], ", ".join(sources)])
    return pd.DataFrame(rows, columns=["door", "before", "after", "from_door"], dtype=object)


def _uses(layout: Layout) -> list[str]:
    return [
        f"stack: {layout.destinations[role]}" if role >= 0 else "strip" if role == STRIP else "closed"
        for role in layout.roles.tolist()
    ]


def _stage_table(
    terminal: Terminal,
    layouts: Sequence[Layout],
    scores: Sequence[NightlyScores],
    measured: Sequence[NightlyScores],
) -> pd.DataFrame:
    """The savings come from `measured`, and the other figures from `scores`."""
    rows: list[dict[str, float]] = []
    for stage, (layout, own) in enumerate(zip(layouts, scores, strict=True)):
        previous = max(stage - 1, 0)
        total, alone = (saving_of(terminal, measured[before], measured[stage]) for before in (0, previous))
        added = total["hours"] - (rows[-1]["hours"] if rows else 0.0)
        margin = alone["high"] - alone["hours"]
        rows.append(
            {
                "stage": stage,
                "doors": layout.moves_from(layouts[previous]),
                **total,
                **{"added": added, "added_low": added - margin, "added_high": added + margin},
                "strip_doors": int((layout.roles == STRIP).sum()),
                **{name: own.overall()[name].iloc[0] for name in own.names},
            }
        )
    table = pd.DataFrame(rows)
    table.insert(2, "doors_so_far", table["doors"].cumsum())
    return table


class _Judge:
    """What a layout on the way is worth, on the nights that the stages are chosen on."""

    def __init__(self, change: Change) -> None:
        self.change = change
        today, plan = change.nightly(change.today), change.nightly(change.plan)
        self._today = self._as_scores(today)
        guarded = [name for name in guarded_figures(change.terminal.crew) if name in today]
        self._todays_ceilings = {name: _ceiling(name, today) for name in guarded}
        self._ceilings = {name: max(_ceiling(name, today), _ceiling(name, plan)) for name in guarded}

    def __call__(self, roles: np.ndarray) -> Merit:
        nightly = self.change.nightly(roles)
        hours = saving_of(self.change.terminal, self._today, self._as_scores(nightly))["hours"]
        overruns = (_overall(name, nightly) / ceiling - 1 for name, ceiling in self._ceilings.items())
        return Merit(hours, sum(max(share, 0) for share in overruns))

    def warnings(self, path: Sequence[np.ndarray]) -> list[str]:
        """On service that is clearly worse than today's, whether on the way or under the plan itself."""
        nightly, sentences = list(map(self.change.nightly, path)), []
        for name, ceiling in self._todays_ceilings.items():
            if worse := [stage for stage, own in enumerate(nightly) if _overall(name, own) > ceiling]:
                sentences.append(
                    f"After stage{'s' * (len(worse) > 1)} {listed(worse, 12)}, the layout is clearly worse "
                    f"than today's on {name}, on the searched nights."
                )
        return sentences

    def _as_scores(self, nightly: dict[str, np.ndarray]) -> NightlyScores:
        figures = {name: values[None] for name, values in nightly.items()}
        return NightlyScores([Group(self.change.freight.nights, figures)], sound=np.ones(1, bool))


def _ceiling(name: str, nightly: dict[str, np.ndarray]) -> float:
    return (1 + _TOLERATED) * _overall(name, nightly) + 1


def _overall(name: str, nightly: dict[str, np.ndarray]) -> float:
    return float(getattr(np, OBJECTIVES[name].over_nights)(nightly[name]))
