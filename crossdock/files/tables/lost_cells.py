"""Cells that stand where a value has been lost: a spreadsheet's errors and a database's nulls."""

import re

UNSAVED = "#UNSAVED!"  # what the workbook readers put for a formula without a saved value

# Excel's errors in English, German, French, Spanish and Dutch, LibreOffice's, and a column too narrow.
_ERROR = re.compile(
    r"#(?:N/[ADB]|NV|NAME\?|NOM ?\?|¿NOMBRE\?|NAAM\?|DIV/0!|DEEL/0!|¡[A-Z/0]+!|GETTING_DATA|###+"
    r"|(?:REF|BEZUG|VERW|VALUE|WERT|VALEUR|WAARDE|NUM|ZAHL|NOMBRE|GETAL|NULL|SPILL|ÜBERLAUF|CALC|KALK"
    r"|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN|ERROR|UNSAVED)!)|(?:Err|Fehler): ?5\d\d"
)
_NULL = re.compile(r"(?i:null|\(null\)|<null>|\[null\])|\\N")


def is_error(value: object) -> bool:
    return isinstance(value, str) and bool(_ERROR.fullmatch(value))


def is_null(value: object) -> bool:
    return isinstance(value, str) and bool(_NULL.fullmatch(value))


def cell_address(row: int, place: int) -> str:
    """`C2` for the row numbered 2 and the column at place 2."""
    letters, number = "", place + 1
    while number:
        number, letter = divmod(number - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row}"
