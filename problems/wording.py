"""Pieces of wording for messages and pages."""

from collections.abc import Mapping, Sequence


def counted(count: float, noun: str) -> str:
    """Such as "1 door" and "1,200 doors". A fraction keeps up to two decimals."""
    return f"{round(count, 2):,.12g} {noun}{'' if count == 1 else 's'}"


def and_list(words: Sequence[str]) -> str:
    """Such as "waiting, finish and missed"."""
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def defaults_line(defaults: Mapping[str, object]) -> str:
    """The settings that the terminal file left out, with the values that were taken."""
    return "Defaults assumed: " + (", ".join(f"{key} = {value}" for key, value in defaults.items()) or "none")


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, this leaves the other letters as they are."""
    return text[:1].upper() + text[1:]
