"""Small random nights, and a checker of their schedules that shares no code with the product.

A night is plain data: an I-shaped dock, whole minutes from 22:00, and exact fractions.
"""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, permutations, product

import pandas as pd
from hypothesis import strategies as st

EVENING = pd.Timestamp("2026-03-02 22:00")
SPACING, WIDTH, AISLE, SPEED, CHANGEOVER = 4, 12, 3, 1, 3


@dataclass
class Night:
    doors: int
    trailers: dict  # name -> (arrival, due or None, {destination: units})
    roles: dict | None  # door -> "strip" or a destination; None where they are to be chosen
    slot: int = 5
    max_wait: int | None = None
    crew: int | None = None
    cutoffs: dict = field(default_factory=dict)
    outages: list = field(default_factory=list)  # (door, from, until)
    unloading: list = field(default_factory=list)  # (doors, capacity)
    loading: list = field(default_factory=list)
    closed: list = field(default_factory=list)
    setup: int = 0
    per_shipment: int = 0
    interference: int = 1
    hours: int | None = None
    lengthens: bool = False

    @property
    def destinations(self):
        return sorted({name for _, _, loads in self.trailers.values() for name in loads})

    def shipments(self):
        rows = [
            ("2026-03-02", name, moment(arrival), pd.NaT if due is None else moment(due), destination, units)
            for name, (arrival, due, loads) in self.trailers.items()
            for destination, units in loads.items()
        ]
        table = pd.DataFrame(rows, columns=["date", "trailer", "arrival", "due", "destination", "units"])
        return table.dropna(axis=1, how="all")

    def terminal(self):
        schedule = {
            "slot": self.slot,
            "cutoffs": {name: f"{moment(time):%H:%M}" for name, time in self.cutoffs.items()},
            "outages": [
                {"doors": [door], "from": str(moment(begin)), "until": str(moment(end))}
                for door, begin, end in self.outages
            ],
            "unloading_buffers": [{"doors": doors, "capacity": size} for doors, size in self.unloading],
            "loading_buffers": [{"doors": doors, "capacity": size} for doors, size in self.loading],
        }
        return {
            "dock": {"doors": self.doors, "door_spacing": SPACING, "width": WIDTH, "aisle": AISLE},
            "handling": {"speed": SPEED, "unload_minutes": 1, "load_minutes": 1}
            | {"setup_minutes": self.setup, "shipment_minutes": self.per_shipment}
            | {"interference": self.interference, "interference_lengthens_service": self.lengthens}
            | ({"hours": self.hours} if self.hours else {})
            | ({"crew": self.crew} if self.crew else {}),
            "yard": {"changeover_minutes": CHANGEOVER},
            "rules": {"closed": self.closed},
            "schedule": schedule | ({} if self.max_wait is None else {"max_wait": self.max_wait}),
        }

    def layout(self):
        if self.roles is None:
            return None
        rows = [
            (door, *(("strip", "") if role == "strip" else ("stack", role)))
            for door, role in self.roles.items()
        ]
        rows += [(door, "closed", "") for door in range(1, self.doors + 1) if door not in self.roles]
        return pd.DataFrame(rows, columns=["door", "role", "destination"])


def moment(minutes):
    return EVENING + pd.Timedelta(minutes=minutes)


@st.composite
def nights(draw, most_trailers=6, most_doors=8, chosen=None):
    doors = draw(st.integers(4, most_doors))
    names = ["A", "B", "C"][: draw(st.integers(1, min(doors - 2, 3)))]
    loads = st.dictionaries(st.sampled_from(names), st.integers(1, 5), min_size=1)
    late = st.none() | st.integers(70, 200)
    count = draw(st.integers(2, most_trailers))
    trailers = {f"T{number}": (draw(st.integers(0, 30)), draw(late), draw(loads)) for number in range(count)}
    order = draw(st.permutations(range(1, doors + 1)))
    night = Night(
        doors,
        trailers,
        None,
        draw(st.sampled_from([5, 4, 10])),
        draw(late),
        draw(st.none() | st.integers(1, 2)),
    )
    uses = ["strip", *night.destinations]
    uses += draw(st.lists(st.sampled_from(["strip", "strip", *uses]), min_size=1, max_size=doors - len(uses)))
    night.closed = list(order[len(uses) :][:1])
    if not (draw(st.booleans()) if chosen is None else chosen):
        night.roles = dict(zip(order, uses, strict=False))
    night.cutoffs = draw(
        st.dictionaries(st.sampled_from(night.destinations), st.integers(90, 220), max_size=1)
    )
    outages = st.tuples(st.sampled_from(order[: len(uses)]), st.integers(0, 40), st.integers(1, 25))
    night.outages = [
        (door, begin, begin + length) for door, begin, length in draw(st.lists(outages, max_size=2))
    ]
    areas = st.lists(st.integers(1, doors), min_size=2, unique=True)
    night.unloading = draw(st.lists(st.tuples(areas, st.integers(9, 16)), max_size=1))
    night.loading = draw(st.lists(st.tuples(areas, st.integers(8, 15)), max_size=1))
    return night


@st.composite
def practised_nights(draw, *limits):
    """Nights with set-ups, times per shipment, and the settings of interference."""
    night = draw(nights(*limits))
    night.setup, night.per_shipment = draw(st.sampled_from([3, 0])), draw(st.sampled_from([1, 0]))
    night.interference, night.hours = draw(st.sampled_from([9, 1, 0])), draw(st.sampled_from([1, None]))
    night.lengthens = draw(st.sampled_from([True, False]))
    return night


def distance(night, one, other):
    half = (night.doors + 1) // 2
    (wall, column), (its_wall, its_column) = divmod(one - 1, half), divmod(other - 1, half)
    return SPACING * abs(column - its_column) + (2 * AISLE if wall == its_wall else WIDTH)


def deliveries(night, roles, trailer):
    """Units by stack door."""
    loads = night.trailers[trailer][2]
    return {
        door: Fraction(loads[role], list(roles.values()).count(role))
        for door, role in roles.items()
        if role in loads
    }


def interference(night, roles, trailer, door):
    """Each unit passes, out and back, the doors of its stack door's wall that lie between the two columns."""
    half, arrivals = (night.doors + 1) // 2, [arrival for arrival, _, _ in night.trailers.values()]
    window, delay = 60 * night.hours if night.hours else max(arrivals) - min(arrivals) + 120, 0
    for stack, units in deliveries(night, roles, trailer).items():
        low, high = sorted([(door - 1) % half, (stack - 1) % half])
        for passed in range(1, night.doors + 1):
            if (passed - 1) // half == (stack - 1) // half and low < (passed - 1) % half < high:
                loaded = sum(deliveries(night, roles, name).get(passed, 0) for name in night.trailers)
                busy = min(Fraction(loaded) / window, Fraction(95, 100))
                delay += night.interference * 2 * units * busy / (1 - busy)
    return delay


def travel_and_end(night, roles, trailer, door, start):
    sent = deliveries(night, roles, trailer)
    travel = 2 * sum(units * distance(night, door, stack) for stack, units in sent.items())
    handling = night.setup + night.per_shipment * len(night.trailers[trailer][2]) + 2 * sum(sent.values())
    delay = interference(night, roles, trailer, door) if night.lengthens else 0
    return travel, start + handling + travel / (60 * SPEED) + delay


def faults(night, roles, stays, late_allowed=False):
    """The kinds of rule broken by `stays`, which give trailers a door and a start."""
    ends = {name: travel_and_end(night, roles, name, *stay)[1] for name, stay in stays.items()}
    found = set()
    for name, (door, start) in stays.items():
        arrival, due, loads = night.trailers[name]
        limits = [due, *(night.cutoffs.get(destination) for destination in loads)]
        checks = {
            "door": roles.get(door) != "strip" or door in night.closed,
            "early": start < arrival,
            "grid": (22 * 60 + start) % night.slot != 0,
            "wait": night.max_wait is not None and start - arrival > night.max_wait,
            "late": not late_allowed and any(limit is not None and ends[name] > limit for limit in limits),
            "outage": any(
                start < until
                and (
                    (out == door and ends[name] + CHANGEOVER > begin)
                    or (out in deliveries(night, roles, name) and ends[name] > begin)
                )
                for out, begin, until in night.outages
            ),
        }
        found |= {kind for kind, broken in checks.items() if broken}
        busy = [other for other in stays if stays[other][1] <= start < ends[other]]
        found |= _crowding(night, roles, stays, busy)
    for one, other in combinations(stays, 2):
        apart = stays[one][1] >= ends[other] + CHANGEOVER or stays[other][1] >= ends[one] + CHANGEOVER
        if stays[one][0] == stays[other][0] and not apart:
            found.add("overlap")
    return found


def _crowding(night, roles, stays, busy):
    sent = {name: deliveries(night, roles, name) for name in busy}
    checks = {
        "crew": night.crew is not None and len(busy) > night.crew,
        "unloading": any(
            sum(sum(sent[name].values()) for name in busy if stays[name][0] in doors) > size
            for doors, size in night.unloading
        ),
        "loading": any(
            sum(sent[name].get(door, 0) for name in busy for door in doors) > size
            for doors, size in night.loading
        ),
    }
    return {kind for kind, broken in checks.items() if broken}


def scores(night, roles, stays):
    results = {name: travel_and_end(night, roles, name, *stay) for name, stay in stays.items()}
    dues = [(results[name][1], due) for name, (_, due, _) in night.trailers.items() if due is not None]
    for destination, cutoff in night.cutoffs.items():
        dues.append(
            (max(end for name, (_, end) in results.items() if destination in night.trailers[name][2]), cutoff)
        )
    congestion = sum(interference(night, roles, name, door) for name, (door, _) in stays.items())
    served = sum(end - stays[name][1] for name, (_, end) in results.items())
    return {
        "congestion": float(congestion),
        "labour": float(served + (0 if night.lengthens else congestion)) / 60,
        "travel": float(sum(travel for travel, _ in results.values())),
        "waiting": float(sum(start - night.trailers[name][0] for name, (_, start) in stays.items())),
        "lateness": float(sum(max(end - limit, 0) for end, limit in dues)),
    }


def stays_of(plan):
    minutes = (plan["start"] - EVENING) / pd.Timedelta(minutes=1)
    return {
        name: (int(door), Fraction(start))
        for name, door, start in zip(plan["trailer"], plan["door"], minutes, strict=True)
    }


def roles_of(layout):
    rows = layout[layout["role"] != "closed"].itertuples()
    return {int(row.door): row.destination or "strip" for row in rows}


def assert_sound(night, result):
    """Every plan of the result obeys every rule and has the scores that the front claims."""
    for row in result.front.to_dict("records"):
        plan, roles = result.solutions[result.solutions["id"] == row["id"]], night.roles
        if roles is None:
            layouts = result.tables["layouts"]
            roles = roles_of(layouts[layouts["id"] == row["id"]])
            assert sorted(role for role in roles.values() if role != "strip") == night.destinations
            assert not set(roles) & set(night.closed)
        assert sorted(plan["trailer"]) == sorted(night.trailers)
        assert faults(night, roles, stays_of(plan), "lateness" in result.objectives) == set()
        for name, value in scores(night, roles, stays_of(plan)).items():
            assert abs(row.get(name, value) - value) < 1e-6, name


def true_front(night):
    """By trying every layout, door and order, each trailer starting as soon as the checker lets it."""
    usable = [door for door in range(1, night.doors + 1) if door not in night.closed]
    layouts = (
        [night.roles]
        if night.roles
        else [
            {**dict.fromkeys(usable, "strip"), **dict(zip(stacks, night.destinations, strict=True))}
            for stacks in permutations(usable, len(night.destinations))
        ]
    )
    points = set()
    for roles in layouts:
        for stays in _completions(night, roles, {}):
            values = scores(night, roles, stays)
            points.add((round(values["travel"], 6), round(values["waiting"], 6)))
    return sorted(
        point
        for point in points
        if not any(other != point and other[0] <= point[0] and other[1] <= point[1] for other in points)
    )


def _completions(night, roles, stays):
    if len(stays) == len(night.trailers):
        yield stays
    last = max((start for _, start in stays.values()), default=0)
    strips = [door for door, role in roles.items() if role == "strip"]
    for name, door in product(night.trailers.keys() - stays.keys(), strips):
        first = -(-max(last, night.trailers[name][0]) // night.slot) * night.slot
        for start in range(first, first + 130, night.slot):
            if not (broken := faults(night, roles, {**stays, name: (door, start)})):
                yield from _completions(night, roles, {**stays, name: (door, start)})
            if not broken or broken & {"late", "wait", "door"}:
                break
