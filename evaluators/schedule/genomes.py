"""Between genomes and plans.

A genome starts with the encoding of Chmielewski et al.: an ordered list of trailers per door, here with
dividers between the lists. Where doors share a crew or buffers, a second stretch says which door's next
trailer is placed when. Where roles are chosen too, a last stretch has one token per door.
"""

from typing import NamedTuple

import numpy as np

from crossdock.evaluators.compiling import inner_kernel, lean_kernel
from crossdock.evaluators.roles import STRIP
from crossdock.evaluators.schedule.decoder import decode
from crossdock.evaluators.schedule.records import ScheduleNight, Workspace


class Coding(NamedTuple):
    """The stretches are `0:turns`, `turns:places` and `places:`; the last two may be empty."""

    roles: np.ndarray  # per door if they are fixed, else per token: strip first, then by destination
    turns: int
    places: int


@inner_kernel
def unpack(
    night: ScheduleNight, workspace: Workspace, coding: Coding, genome: np.ndarray, plan: np.ndarray
) -> None:
    """A trailer listed at a door that it may not use goes to the next that it may."""
    count, doors = len(night.trailers), len(night.doors)
    door_of, roles, heads = plan[count:], plan[2 * count :], workspace.counts
    for door in range(doors):
        chosen = coding.places < len(genome)
        roles[door] = coding.roles[genome[coding.places + door] - coding.places if chosen else door]
    door, placed = -1, 0
    for gene in range(-1, coding.turns):
        if gene < 0 or genome[gene] >= night.movable:
            door += 1
            while roles[door] != STRIP:
                door += 1
            heads[door] = gene + 1
        else:
            plan[placed], door_of[genome[gene]] = genome[gene], door
            placed += 1
    for turn in range(coding.places - coding.turns):
        door = door_of[genome[coding.turns + turn] - coding.turns]
        plan[turn] = genome[heads[door]]
        heads[door] += 1
    for trailer in range(night.movable):
        door = door_of[trailer]
        for _ in range(doors):
            if roles[door] == STRIP and night.allowed[trailer, door]:
                break
            door = door + 1 if door + 1 < doors else 0
        door_of[trailer] = door
    for trailer in range(night.movable, count):
        plan[trailer], door_of[trailer] = trailer, night.trailers[trailer].planned


@lean_kernel
def pack(
    night: ScheduleNight, workspace: Workspace, coding: Coding, plans: np.ndarray, genomes: np.ndarray
) -> None:
    """Rows of plans as canonical genomes."""
    count, doors, heads = len(night.trailers), len(night.doors), workspace.counts
    for row in range(len(plans)):
        plan, genome = plans[row], genomes[row]
        for door in range(doors):
            heads[door] = 0
        for trailer in range(night.movable):
            heads[plan[count + trailer]] += 1
        gene = strips = 0
        for door in range(doors):
            if plan[2 * count + door] == STRIP:
                if strips:
                    genome[gene - 1] = night.movable + strips - 1
                heads[door], gene, strips = gene, gene + heads[door] + 1, strips + 1
        for place in range(night.movable):
            door = plan[count + plan[place]]
            genome[heads[door]] = plan[place]
            heads[door] += 1
        for turn in range(coding.places - coding.turns):
            genome[coding.turns + turn] = coding.turns + plan[turn]
        for role in range(len(night.destinations)):
            heads[role] = strips + night.destinations[role].first
        strips = 0
        for door in range(len(genome) - coding.places):
            role = plan[2 * count + door]
            genome[coding.places + door] = coding.places + (strips if role < 0 else heads[role])
            if role < 0:
                strips += 1
            else:
                heads[role] += 1


@lean_kernel
def score_genomes(
    night: ScheduleNight,
    workspace: Workspace,
    coding: Coding,
    genomes: np.ndarray,
    plans: np.ndarray,
    scores: np.ndarray,
) -> None:
    for row in range(len(genomes)):
        unpack(night, workspace, coding, genomes[row], plans[row])
        decode(night, workspace, plans[row], scores[row])
