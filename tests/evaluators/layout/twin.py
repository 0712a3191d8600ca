"""A night on an I-shaped dock, straight from the model's definitions, in exact fractions."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache


@dataclass
class Site:
    roles: list  # per door: "strip", "closed" or a destination
    spacing: int = 4
    width: int = 24
    aisle: int = 6
    speed: Fraction = Fraction(2)
    handling: Fraction = Fraction(1, 2)  # to unload a unit, and again to load it
    changeover: int = 3
    fetch: int = 7
    crew: int = 1000
    kind_doors: dict = field(default_factory=dict)
    setup: Fraction = Fraction(0)
    per_shipment: Fraction = Fraction(0)
    spot: int = 0
    interference: Fraction = Fraction(1)
    lengthens: bool = False
    hours: int | None = None
    meal: tuple | None = None  # when, and for how long
    cutoffs: dict = field(default_factory=dict)

    def place(self, door):
        return divmod(door, (len(self.roles) + 1) // 2)

    def distance(self, one, other):
        (wall, column), (other_wall, other_column) = self.place(one), self.place(other)
        return self.spacing * abs(column - other_column) + (
            2 * self.aisle if wall == other_wall else self.width
        )

    def doors_of(self, role):
        return [door for door, its in enumerate(self.roles) if its == role]

    def trips(self, trailer):
        """(stack door, units) pairs."""
        for destination, units in trailer.load:
            doors = self.doors_of(destination)
            yield from ((door, Fraction(units, len(doors))) for door in doors)

    def travel(self, trailer, door):
        return 2 * sum(units * self.distance(door, stack) for stack, units in self.trips(trailer))

    def service(self, trailer, door):
        units = sum(units for _, units in trailer.load)
        fixed = self.setup + len(trailer.load) * self.per_shipment
        return fixed + units * 2 * self.handling + self.travel(trailer, door) / (60 * self.speed)

    def strips_for(self, trailer):
        return [door for door in self.doors_of("strip") if door in self.kind_doors.get(trailer.kind, [door])]


@dataclass(eq=False)
class Trailer:
    arrival: int
    load: list  # (destination, units)
    kind: str = ""


def window(site, trailers):
    arrivals = [trailer.arrival for trailer in trailers]
    return 60 * site.hours if site.hours else max(arrivals) - min(arrivals) + 120


def delay_rates(site, trailers):
    """Per door, what one pass of it costs."""
    trips = [trip for trailer in trailers for trip in site.trips(trailer)]
    loaded = [sum(units for stack, units in trips if stack == door) for door in range(len(site.roles))]
    shares = [min(units * site.handling / window(site, trailers), Fraction(19, 20)) for units in loaded]
    return [site.interference * site.handling * busy / (1 - busy) for busy in shares]


def delays_met(site, rates, trailer, strip):
    """By stack door, the delay that one trailer's trips meet there."""
    by_door = [0] * len(site.roles)
    for stack, units in site.trips(trailer):
        low, high = sorted([site.place(strip)[1], site.place(stack)[1]])
        for door in range(len(site.roles)):
            if (
                rates[door]
                and site.place(door)[0] == site.place(stack)[0]
                and low < site.place(door)[1] < high
            ):
                by_door[door] += 2 * units * rates[door]
    return by_door


def mean(values):
    values = list(values)
    return sum(values) / Fraction(len(values))


class Night(dict):
    """Each trailer's (door, start); under any-door, the door is None."""

    def __init__(self, site, trailers):
        self.site, self.rates = site, delay_rates(site, trailers)
        self.ends, self.held, self.meals = {}, [], min(site.crew, len(site.doors_of("strip")))

    def doors(self, trailer):
        door = self[trailer][0]
        return self.site.strips_for(trailer) if door is None else [door]

    def dock(self, trailer, door, call, start):
        """Returns when the door is free again."""
        site, self[trailer] = self.site, (door, start)
        end = start + mean(site.service(trailer, each) for each in self.doors(trailer))
        if site.lengthens:
            end += mean(sum(delays_met(site, self.rates, trailer, each)) for each in self.doors(trailer))
        self.ends[trailer], free = end, end + site.changeover
        if site.meal and end >= site.meal[0] and self.meals:
            free, self.meals = free + site.meal[1], self.meals - 1
        self.held.append((call, free))
        return free


def play_any_door(site, trailers):
    night, busy = Night(site, trailers), []
    for trailer in sorted(trailers, key=lambda trailer: trailer.arrival):
        busy = sorted(free for free in busy if free > trailer.arrival)
        if len(busy) < min(site.crew, len(site.doors_of("strip"))):
            busy.append(night.dock(trailer, None, trailer.arrival, trailer.arrival + site.spot))
        else:
            call = busy.pop(0)
            busy.append(night.dock(trailer, None, call, call + site.fetch))
    return night


def play(site, trailers, policy):
    if policy == "any-door":
        return play_any_door(site, trailers)
    coming, yard, busy, docked = (
        sorted(trailers, key=lambda trailer: trailer.arrival),
        [],
        {},
        Night(site, trailers),
    )

    service = cache(site.service)

    def free_door(trailer):
        free = [door for door in site.strips_for(trailer) if door not in busy]
        return min(free, key=lambda door: 0 if policy == "fcfs" else service(trailer, door), default=None)

    def regret(trailer, door):
        least = min(service(trailer, other) for other in site.strips_for(trailer))
        return 0 if policy == "fcfs" else service(trailer, door) / least

    def urgency(trailer, door, now):
        end = now + site.fetch + service(trailer, door)
        slacks = [(site.cutoffs[name] - end, units) for name, units in trailer.load if name in site.cutoffs]
        saved = sum(units * (1 - slack / 60) for slack, units in slacks if 0 <= slack < 60)
        return saved / (end - now + site.changeover) if policy == "cutoff-first" else 0

    while coming or yard:
        now, door = min(((time, door) for door, time in busy.items()), default=(None, None))
        if busy and (not coming or now <= coming[0].arrival):
            del busy[door]
            if fitting := [trailer for trailer in yard if door in site.strips_for(trailer)]:
                called = max(fitting, key=lambda trailer: urgency(trailer, door, now))
                if not urgency(called, door, now):
                    called = min(fitting, key=lambda trailer: regret(trailer, door))
            elif idle := [trailer for trailer in yard if free_door(trailer) is not None]:
                called, door = idle[0], free_door(idle[0])
            else:
                continue
            yard.remove(called)
            busy[door] = docked.dock(called, door, now, now + site.fetch)
        else:
            trailer = coming.pop(0)
            if (door := free_door(trailer)) is None or len(busy) >= site.crew:
                yard.append(trailer)
            else:
                busy[door] = docked.dock(trailer, door, trailer.arrival, trailer.arrival + site.spot)
    return docked


def delays(site, docked):
    """Interference by stack door."""
    by_door = [0] * len(site.roles)
    for trailer in docked:
        for strip in (doors := docked.doors(trailer)):
            met = delays_met(site, docked.rates, trailer, strip)
            by_door = [
                total + Fraction(delay) / len(doors) for total, delay in zip(by_door, met, strict=True)
            ]
    return by_door


def scores(site, docked):
    """Travel, waiting, congestion, labour, finish, missed and workers."""
    congestion = sum(delays(site, docked))
    work = sum(mean(site.service(trailer, door) for door in docked.doors(trailer)) for trailer in docked)
    travel = sum(mean(site.travel(trailer, door) for door in docked.doors(trailer)) for trailer in docked)
    waiting = sum(start - trailer.arrival for trailer, (_, start) in docked.items())
    finish = max(docked.ends.values()) - min(trailer.arrival for trailer in docked)
    missed = sum(
        units
        for trailer, end in docked.ends.items()
        for name, units in trailer.load
        if end > site.cutoffs.get(name, end)
    )
    workers = max(sum(begin <= call < free for begin, free in docked.held) for call, _ in docked.held)
    return [
        float(value)
        for value in (travel, waiting, congestion, (work + congestion) / 60, finish, missed, workers)
    ]


def cart_waiting(site, docked, order, carts, missed):
    """With all freight on a dragline that visits the doors in `order`; None if the line overflows."""
    total = 0
    trips = [
        (strip, stack, units / len(docked.doors(trailer)))
        for trailer in docked
        for strip in docked.doors(trailer)
        for stack, units in site.trips(trailer)
    ]

    def ahead(start, door):
        return (order.index(door) - order.index(start)) % len(order)

    for door in site.doors_of("strip"):
        riding = sum(units for strip, stack, units in trips if 0 < ahead(strip, door) < ahead(strip, stack))
        full = (missed * sum(units for *_, units in trips) + riding) / window(site, docked)
        if full >= carts:
            return None
        total += sum(units for strip, _, units in trips if strip == door) / (carts - full)
    return float(total)
