"""The command that does what an action of the app does, when typed in the site's folder."""

from collections.abc import Mapping
from typing import Any

from crossdock.files.quoting import shell_word

_FLAGS = {"limits": "limit"}


def command_line(command: str, *words: str, **options: Any) -> str:
    """Options go by their keywords in Python. Those that are None or empty are left out."""
    parts = ["crossdock", command, *words]
    for name, value in options.items():
        flag = f"--{_FLAGS.get(name, name).replace('_', '-')}"
        if isinstance(value, Mapping):
            parts += [word for key, item in value.items() for word in (flag, f"{key}={_text(item)}")]
        elif isinstance(value, list | tuple):
            parts += [flag, ",".join(map(_text, value))] if value else []
        elif value is not None:
            parts += [flag, _text(value)]
    return " ".join(map(shell_word, parts))


def _text(value: object) -> str:
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
