"""The parts that all our pages share. Every text that passes through here is escaped."""

import importlib.util
from collections.abc import Iterable, Sequence
from html import escape
from numbers import Real
from pathlib import Path
from typing import Any

from crossdock.reporting.embedding import embedded
from crossdock.reporting.measures import figure

HERE = Path(__file__).parent

# The browser itself then refuses every request, whatever a library might try.
_POLICY = "default-src 'unsafe-inline' 'unsafe-eval' data: blob:"


def document(
    title: str,
    body: str,
    data: Any = None,
    scripts: Sequence[Path | str] = (),
    styles: Sequence[Path] = (),
    plotly: bool = True,
) -> str:
    """A page that needs no other file. `body` is HTML.

    The scripts, files or code, get `data` from `loadData()`.
    """
    code = [*([plotly_script()] if plotly else []), HERE / "scripts/dom.js", HERE / "scripts/loading.js"]
    return "\n".join(
        [
            '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
            f'<title>{escape(title)}</title>\n<link rel="icon" href="data:,">',
            *(f"<style>\n{path.read_text('utf-8')}</style>" for path in (HERE / "page.css", *styles)),
            f"</head>\n<body>\n<main>\n{body}\n</main>",
            f'<script type="application/json" id="data">{embedded(data)}</script>',
            *map(_script, (*code, *scripts)),
            "</body>\n</html>\n",
        ]
    )


def masthead(title: str, subtitle: str, terminal_name: str = "") -> str:
    heading = f"{terminal_name}: {title}" if terminal_name else title
    return f'<header class="masthead"><h1>{escape(heading)}</h1>{paragraph(subtitle, "note")}</header>'


def opening(answer: str, *parts: str, warnings: Iterable[str]) -> str:
    """A page's first section: the answer, what backs it up, and the warnings."""
    cautions = (paragraph(warning, "caution") for warning in warnings)
    return f"<section>{''.join([paragraph(answer, 'answer'), *parts, *cautions])}</section>"


def section(title: str, *parts: str) -> str:
    return f"<section><h2>{escape(title)}</h2>{''.join(parts)}</section>"


def titled(title: str, *parts: str) -> str:
    """A part of a section, under a heading of its own."""
    return f'<div class="titled"><h3>{escape(title)}</h3>{"".join(parts)}</div>'


def folded(title: str, *parts: str) -> str:
    """A part that stays closed until the reader opens it."""
    return f"<details><summary>{escape(title)}</summary>{''.join(parts)}</details>"


def paragraph(text: str, css_class: str = "") -> str:
    return f'<p class="{css_class}">{escape(text)}</p>' if text else ""


def bullets(texts: Iterable[str]) -> str:
    items = "".join(f"<li>{escape(text)}</li>" for text in texts)
    return f"<ul>{items}</ul>" if items else ""


def table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Columns that hold numbers are set flush right. With no headers, there is no heading row."""
    lines = [list(row) for row in rows]
    numeric = {place for line in lines for place, cell in enumerate(line) if isinstance(cell, Real)}

    def row(cells: Sequence[object], tag: str) -> str:
        classes = (' class="number"' if place in numeric else "" for place in range(len(cells)))
        texts = (f"<{tag}{css}>{cell_text(cell)}</{tag}>" for css, cell in zip(classes, cells, strict=True))
        return f"<tr>{''.join(texts)}</tr>"

    head = f"<thead>{row(headers, 'th')}</thead>" if headers else ""
    body = "".join(row(line, "td") for line in lines)
    return f'<div class="scroll"><table>{head}<tbody>{body}</tbody></table></div>'


def cell_text(cell: object, digits: int = 0) -> str:
    """As HTML."""
    if cell is None or cell != cell:
        return "–"
    return figure(float(cell), digits) if isinstance(cell, Real) else escape(str(cell))


def _script(source: Path | str) -> str:
    return f"<script>\n{source.read_text('utf-8') if isinstance(source, Path) else source}</script>"


def plotly_script() -> Path:
    """Found without importing plotly, which a page does not need."""
    package = importlib.util.find_spec("plotly")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("The report needs the plotly package.")
    return Path(package.origin).parent / "package_data" / "plotly.min.js"
