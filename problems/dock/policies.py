"""The ways in which a dock office hands out strip doors. docs/models.md defines them."""

from collections.abc import Sequence

from crossdock.problems.errors import InputError, unknown_name

BEST_DOOR, FCFS, ANY_DOOR, CUTOFF_FIRST = "best-door", "fcfs", "any-door", "cutoff-first"

# Each policy, with what it means in the words that pages and help texts use.
POLICIES = {
    BEST_DOOR: "each trailer gets the free door that suits its freight best",
    FCFS: "trailers are taken in order of arrival, at the lowest-numbered free door",
    ANY_DOOR: "doors are handed out without a look at the freight",
    CUTOFF_FIRST: "as best-door, but a freed door first calls a trailer whose freight is near its cut-off",
}


def policy_that_names_doors(policy: str) -> str:
    """For commands that must name each trailer's door, best-door takes the place of a site's any-door."""
    return BEST_DOOR if policy == ANY_DOOR else policy


def checked_policies(given: str | Sequence[str]) -> tuple[str, ...]:
    """From one name, a list, or names with commas between them."""
    names = [name.strip() for name in given.split(",")] if isinstance(given, str) else list(given)
    for name in names:
        if name not in POLICIES:
            raise unknown_name("policy", str(name), POLICIES)
    if not 1 <= len(set(names)) == len(names) <= 2:
        raise InputError(f"--policy is {given!r}. Give one policy, or two different ones to design for both.")
    return tuple(names)
