import json
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import crossdock
from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.problems.dock.equipment import Dragline, HandlingSystem
from crossdock.problems.dock.rules import Rules
from crossdock.problems.dock.shapes import i_dock
from crossdock.problems.dock.shift import Shift
from crossdock.problems.dock.terminal import Break, Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.layout.problem import LayoutProblem
from crossdock.problems.layout.scorer import LayoutScorer
from tests.evaluators.layout import twin


@st.composite
def nights(draw):
    """Small whole numbers, so that ties abound; up to 20 strip doors, so that rows span two vectors."""
    names = list("ABCD")[: draw(st.integers(1, 4))]
    extra = draw(st.lists(st.sampled_from([*names, "closed"]), max_size=4))
    roles = draw(st.permutations([*names, *extra, *["strip"] * draw(st.sampled_from([1, 2, 3, 5, 20]))]))
    site = twin.Site(
        roles,
        speed=draw(st.sampled_from([Fraction(2), Fraction(2, 5), Fraction(59, 50)])),
        handling=draw(st.sampled_from([Fraction(1, 2), Fraction(37, 50), Fraction(6)])),
        changeover=draw(st.integers(0, 3)),
        fetch=draw(st.sampled_from([0, 7])),
        crew=draw(st.sampled_from([1000, 1000, 2])),
    )
    if draw(st.booleans()):
        site.setup, site.per_shipment, site.spot = (
            Fraction(5, 2),
            Fraction(1, 4),
            draw(st.sampled_from([0, 4])),
        )
        site.interference, site.lengthens = Fraction(4, 5), draw(st.booleans())
        site.hours, site.meal = draw(st.sampled_from([None, 2])), draw(st.sampled_from([None, (25, 30)]))
        site.cutoffs = {name: draw(st.integers(10, 150)) for name in names[1:]}
    if draw(st.booleans()):
        site.kind_doors["reefer"] = draw(st.sets(st.sampled_from(site.doors_of("strip")), min_size=1))
    load = st.lists(st.tuples(st.sampled_from(names), st.integers(1, 6)), min_size=1, max_size=6)
    trailer = st.builds(twin.Trailer, st.integers(0, 40), load, st.sampled_from(["", "reefer"]))
    return site, draw(st.lists(trailer, min_size=draw(st.sampled_from([1, 8, 25])), max_size=30))


def clock(minutes):
    return (pd.Timestamp("2026-03-02") + pd.Timedelta(minutes=1300 + minutes)).time()


def ours(site, trailers):
    midnight = pd.Timestamp("2026-03-02")
    rows = [
        (
            "2026-03-02",
            str(number),
            midnight + pd.Timedelta(minutes=1300 + trailer.arrival),
            *lot,
            trailer.kind,
        )
        for number, trailer in enumerate(trailers)
        for lot in trailer.load
    ]
    table = pd.DataFrame(rows, columns=["date", "trailer", "arrival", "destination", "units", "kind"])
    freight = Freight.from_table(table, sorted(set(site.roles) - {"strip", "closed"}))
    codes = {"strip": STRIP, "closed": CLOSED} | {name: at for at, name in enumerate(freight.destinations)}
    system = HandlingSystem("forklift", float(site.speed), 1.0, float(site.handling), float(site.handling))
    terminal = Terminal(
        i_dock(len(site.roles)),
        (system,),
        changeover_minutes=site.changeover,
        fetch_minutes=site.fetch,
        crew=site.crew,
        setup_minutes=float(site.setup),
        shipment_minutes=float(site.per_shipment),
        spot_minutes=site.spot,
        interference=float(site.interference),
        interference_lengthens_service=site.lengthens,
        hours=site.hours,
        meal_break=site.meal and Break(clock(site.meal[0]), site.meal[1]),
        shift=Shift(cutoffs={name: clock(minutes) for name, minutes in site.cutoffs.items()}),
        rules=Rules(trailer_doors={kind: frozenset(doors) for kind, doors in site.kind_doors.items()}),
    )
    return terminal, freight, np.array([codes[role] for role in site.roles])


@pytest.mark.parametrize("policy", ["best-door", "fcfs", "any-door", "cutoff-first"])
@settings(max_examples=25)
@given(nights())
def test_a_night_equals_its_twin(policy, night):
    site, trailers = night
    terminal, freight, roles = ours(site, trailers)
    scorer, docked = LayoutScorer(terminal, freight, policy), twin.play(site, trailers, policy)
    doors, starts, _ = scorer.trailers(roles)
    expected = [docked[trailers[int(name)]] for name in freight.trailers]
    assert doors.tolist() == [-1 if door is None else door for door, _ in expected]
    assert starts - 1300 == pytest.approx([float(start) for _, start in expected], abs=1e-8)
    assert scorer.nights(roles).iloc[0].tolist() == pytest.approx(twin.scores(site, docked), abs=1e-7)
    if policy != "any-door":
        assert scorer.nights(roles, doors)["travel"].iloc[0] == pytest.approx(
            scorer.nights(roles)["travel"].iloc[0]
        )
    floor = scorer.door_loads(roles)
    assert floor.congestion == pytest.approx([float(delay) for delay in twin.delays(site, docked)], abs=1e-7)
    flows = np.zeros_like(floor.flows)
    for trailer in docked:
        for name, units in trailer.load:
            flows[docked.doors(trailer), freight.destinations.index(name)] += units / len(
                docked.doors(trailer)
            )
    assert floor.flows == pytest.approx(flows)


@given(
    nights(),
    st.randoms(),
    st.sampled_from([Fraction(1, 3), Fraction(4)]),
    st.sampled_from(["best-door", "any-door"]),
)
def test_dragline_waiting_equals_its_twin(night, random, carts, policy):
    site, trailers = night
    terminal, freight, roles = ours(site, trailers)
    order = random.sample(range(len(roles)), len(roles))
    systems = replace(terminal.systems[0], share=0.0), replace(terminal.systems[0], name="dragline")
    line = Dragline(np.argsort(order).astype(np.int32), float(carts), 0.25)
    scorer = LayoutScorer(replace(terminal, systems=systems, dragline=line), freight, policy)
    site.lengthens = False  # Carts meet no interference.
    expected = twin.cart_waiting(site, twin.play(site, trailers, policy), order, carts, Fraction(1, 4))
    assert bool(scorer.broken_rules(roles)) == (expected is None)
    if expected is not None:
        assert scorer.nights(roles)["congestion"].iloc[0] == pytest.approx(expected)


def matches_expected(folder):
    expected = json.loads((folder / "expected.json").read_text())
    for name in {"current", "shared_doors"} & set(expected):
        for policy, scores in expected[name].items():
            found = crossdock.evaluate(
                folder / "shipments.csv",
                folder / "terminal.toml",
                layout=folder / f"{name}.csv",
                policy=policy,
            )
            assert {key: found[key] for key in scores} == pytest.approx(scores, rel=1e-6, abs=1e-6)
    return "current" in expected


@pytest.mark.parametrize("case", ["tiny", "night14", "night60"])
def test_known_scores(cases, case):
    assert matches_expected(cases / case)


@pytest.mark.parametrize("name", ["current", "shared_doors"])
@pytest.mark.parametrize("policy", ["best-door", "any-door"])
def test_known_scores_with_a_crew_set_up_times_and_cut_offs(cases, name, policy):
    folder = cases / "night60"
    expected = json.loads((folder / "expected.json").read_text())["crewed"][name][policy]
    found = crossdock.evaluate(
        folder / "shipments.csv", folder / "crewed.toml", layout=folder / f"{name}.csv", policy=policy
    )
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-6)


def test_a_problem_under_two_policies_scores_the_mean_of_both_and_holds_its_limits():
    made = crossdock.generate(doors=12, nights=3, seed=4)
    terminal, freight = crossdock.read_terminal(made.terminal), crossdock.read_shipments(made.shipments)
    names = ["travel", "waiting", "congestion", "finish"]
    both = LayoutProblem(terminal, freight, names, policy="any-door,best-door")
    genome = both.random(np.random.default_rng(0))
    each = [
        LayoutScorer(terminal, freight, name).nights(both.roles(genome))[names].mean()
        for name in both.policies
    ]
    (scores,), _ = both.score(genome[None])
    assert scores == pytest.approx(np.mean(each, axis=0)) and each[0]["travel"] > each[1]["travel"]
    for share, broken in ((1.0, False), (0.99, True)):
        limited = LayoutProblem(
            terminal, freight, "travel", policy=both.policies, limits={"finish": share * scores[3]}
        )
        assert (limited.score(genome[None])[1][0] > 0) == broken == bool(limited.broken_rules(genome))


def test_known_scores_of_the_hub(outside_data):
    assert matches_expected(outside_data / "cases" / "hub")


def test_a_door_at_the_cap_earns_a_warning():
    site = twin.Site(["A", "strip", "B"], handling=Fraction(6))
    terminal, freight, roles = ours(site, [twin.Trailer(0, [("A", 19), ("B", 18)])])
    (warning,) = LayoutScorer(terminal, freight).warnings(roles)
    assert warning.startswith("A ") and "another door" in warning


@pytest.mark.parametrize("roles", [[0, 1], [0, 1, 7], [0, 1, CLOSED], [0, STRIP, STRIP], [0, 1, -3]])
def test_unfit_roles_never_reach_a_kernel(roles):
    terminal, freight, _ = ours(twin.Site(["A", "strip", "B"]), [twin.Trailer(0, [("A", 1), ("B", 1)])])
    with pytest.raises(InputError):
        LayoutScorer(terminal, freight).nights(np.array(roles))
