"""The headline of a layout run as HTML, for the report and for a notebook."""

from dataclasses import replace
from html import escape

from crossdock.reporting.headline import KEEP_TODAY, Headline, assumptions, headlines
from crossdock.reporting.saving import saving_answers
from crossdock.reporting.shell import paragraph
from crossdock.reporting.view import View
from crossdock.results.advice import is_advised
from crossdock.results.choosing import choose
from crossdock.results.result import Result


def with_headline(view: View, result: Result) -> View:
    """The view with each plan's headline. Folders of version 1.0.0 keep their own sentences."""
    if not is_advised(result):
        return replace(view, answers=saving_answers(result))
    plans = result.front["id"].tolist()
    texts = {
        str(plan): _texts(headline) for plan, headline in zip(plans, headlines(result, plans), strict=True)
    }
    return replace(view, opening=headline_html(result), answers=texts)


def headline_html(result: Result) -> str:
    """Where the advice is to keep today's layout, a plan's saving stays hidden until a plan is chosen."""
    (headline,) = headlines(result, [choose(result)])
    keep, hidden = "", ""
    if result.run["recommended"] is None:
        keep = paragraph(KEEP_TODAY, "answer") + paragraph(result.run["saving"]["reason"], "evidence")
        hidden = " hidden"
    split = "".join(
        f'<tr><th scope="row">{escape(label)}</th><td class="number" data-text>{escape(hours)}</td></tr>'
        for label, hours in headline.split.items()
    )
    assumed = "".join(
        f'<tr><th scope="row">{escape(label)}</th><td>{escape(text)}</td></tr>'
        for label, text in assumptions(result).items()
    )
    sentences = "".join(
        f'<p class="{name}" data-text>{escape(getattr(headline, name))}</p>'
        for name in ("answer", "evidence", "remarks")
    )
    return (
        f'<div id="headline">{keep}<div data-of-plan{hidden}>{sentences}</div><div class="halves">'
        f'<table id="split" data-of-plan{hidden}><thead><tr><th>Where the hours come from</th>'
        f'<th class="number">Worker-hours a night</th></tr></thead><tbody>{split}</tbody></table>'
        '<table id="assumptions"><thead><tr><th colspan="2">What savings assume</th></tr></thead>'
        f"<tbody>{assumed}</tbody></table></div></div>"
    )


def _texts(headline: Headline) -> list[str]:
    """In the order of the page's `data-text` elements."""
    return [headline.answer, headline.evidence, headline.remarks, *headline.split.values()]
