"""A result in a notebook."""

from html import escape
from typing import TYPE_CHECKING

from crossdock.problems.errors import unknown_name
from crossdock.reporting.headline_page import headline_html
from crossdock.reporting.measures import measures
from crossdock.reporting.overview import opening_axes, shortlist_html
from crossdock.results.advice import TODAY, is_advised
from crossdock.results.choosing import criteria, recommended, reference
from crossdock.results.result import Result

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


def summary_html(result: Result) -> str:
    heading = f"<p><b>{escape(repr(result)[1:-1])}</b></p>"
    if result.front.empty:
        return heading
    if is_advised(result):
        heading += headline_html(result)
    return heading + shortlist_html(result, measures(result), reference(result)).replace(
        "<small>", "<br><small>"
    )


def front_figure(result: Result, x: str | None, y: str | None, colour: str | None) -> "Figure":
    from plotly.graph_objects import Figure

    front, opening = result.front, opening_axes(result)
    x, y, colour = str(x or opening["x"]), str(y or opening["y"]), colour or opening["colour"]
    for name in (x, y, colour or x):
        if name not in (figures := front.select_dtypes("number").columns):
            raise unknown_name("figure", name, figures)
    named = measures(result)
    # plotly reads its labels as HTML.
    titles = {name: escape(measure.heading, quote=False) for name, measure in named.items()}
    shown = ["id", *criteria(result)]
    hover = [
        f"{titles[name]}: %{{customdata[{place}]:,.{max(named[name].digits, 2)}~f}}"
        for place, name in enumerate(shown)
    ]
    scale = colour and {"color": front[colour], "colorscale": "Viridis", "colorbar_title": titles[colour]}
    figure = Figure(layout={"template": "plotly_white", "legend": {"orientation": "h", "y": 1.1}})
    figure.add_scatter(
        x=front[x],
        y=front[y],
        name="plans",
        marker=scale or {},
        customdata=front[shown].to_numpy(),
        hovertemplate="<br>".join(hover) + "<extra></extra>",
    )
    baselines, plan = result.run.get("baselines", {}), recommended(result)
    advised = baselines[TODAY] if plan is None else front[front["id"] == plan].iloc[0].to_dict()
    marked = {"recommended": advised, **baselines}
    for place, (name, point) in enumerate(marked.items()):
        if point.get(x) is not None and point.get(y) is not None:
            symbol = ("diamond", "square", "triangle-up")[(place - 1) % 3] if place else "circle-open"
            marker = {"symbol": symbol, "size": 14, "color": "black"}
            figure.add_scatter(x=[point[x]], y=[point[y]], name=escape(name, quote=False), marker=marker)
    return figure.update_traces(mode="markers").update_layout(xaxis_title=titles[x], yaxis_title=titles[y])
