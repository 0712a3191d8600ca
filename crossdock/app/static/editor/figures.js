// A layout's figures, each with its change against other layouts.

import { MEANINGS, unitOf } from "../parts/wording.js";
import { figure, html, signed } from "../report.js";

const SHOWN = ["labour", "travel", "waiting", "congestion", "finish", "missed", "moves"];

// `against` is a list of [words, figures], such as ["today", {...}]. Without `figures`, the tiles are empty.
export function figureTiles(site, figures, against, names = SHOWN) {
  const tile = (name) => {
    const { label, digits } = site.figures[name];
    const value = html(
      "b",
      { "data-figure": name, "data-value": figures?.[name] },
      figure(figures?.[name], digits),
    );
    const changes =
      name === "moves"
        ? []
        : against.map(([words, other]) => change(figures?.[name], other?.[name], digits, words));
    return html(
      "div",
      { title: MEANINGS[name] },
      html("span", label),
      value,
      html("small", unitOf(site, name)),
      html("div", changes),
    );
  };
  return names.filter((name) => !figures || name in figures).map(tile);
}

export function figureMeanings(site) {
  return html(
    "dl",
    SHOWN.map((name) => [html("dt", site.figures[name].label), html("dd", MEANINGS[name])]),
  );
}

function change(value, before, digits, words) {
  if (value == null || before == null) return null;
  const difference = Number((value - before).toFixed(digits));
  const css = difference < 0 ? "better" : difference > 0 ? "worse" : null;
  return html(
    "em",
    html("span", { class: css }, difference ? signed(difference, digits) : "±0"),
    ` ${words}`,
  );
}
