"""Quoting the words of a command that a user will copy into a shell."""

import os
import shlex
import subprocess


def shell_word(text: str) -> str:
    if os.name != "nt":
        return shlex.quote(text)
    # PowerShell and cmd give a meaning to more marks than the space, which is all that Python quotes.
    word = subprocess.list2cmdline([text])
    return f'"{word}"' if set(word) & set("&|<>^(),;#") and '"' not in word else word
