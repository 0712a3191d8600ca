"""Notes say what was assumed. Some of them are warnings: the figures may be wrong unless the user acts."""

from collections.abc import Iterable


class Caution(str):
    """A warning. It travels among the notes of its freight, so that no command can forget to pass it on."""


def plain_notes(notes: Iterable[str]) -> list[str]:
    return [note for note in notes if not isinstance(note, Caution)]


def warnings_among(notes: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(str(note) for note in notes if isinstance(note, Caution)))
