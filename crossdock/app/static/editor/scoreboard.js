// A layout's figures with their changes, and whatever is wrong with it.

import { confirmed } from "../parts/dialog.js";
import { hint, notice, panel, waiting } from "../parts/layout.js";
import { MEANINGS, unitOf } from "../parts/wording.js";
import { counted, figure, filled, html } from "../report.js";

const FIGURES = ["labour", "travel", "waiting", "congestion", "finish", "missed"];
const MOST_NAMED = 12;

export class Scoreboard {
  constructor(site, nights, withMoves) {
    Object.assign(this, { site, names: withMoves ? [...FIGURES, "moves"] : FIGURES, scores: null });
    const basis = `Means over all ${counted(nights, "night")} of ${site.files.shipments}.`;
    const meanings = this.names.map((name) => [
      html("dt", site.figures[name].label),
      html("dd", MEANINGS[name]),
    ]);
    const onclick = () => confirmed("What the figures mean", basis, null, html("dl", meanings));
    const note = html(
      "p",
      { class: "note" },
      basis,
      " ",
      html("button", { class: "link", onclick }, "What they mean"),
    );
    this.figures = html(
      "div",
      { class: "figures" },
      waiting("Working out the figures. The very first time, this takes a minute."),
    );
    this.box = panel(null, this.figures, note);
    this.problems = html("div", { class: "problems", "aria-live": "polite" });
  }

  markStale() {
    this.figures.ariaBusy = "true";
  }

  // `against` is a list of [words, figures], such as ["vs today", {...}].
  show(scores, against) {
    this.draw(scores, against, [
      scores.broken_rules.map((text) => notice("fault", `Broken rule: ${text}`)),
      scores.warnings.map((text) => notice("caution", text)),
    ]);
  }

  // For a layout that has no figures. `lacking` are the destinations without a door.
  showRefusal(refusal, hasStripDoor, lacking) {
    const more = lacking.length > MOST_NAMED ? ` and ${lacking.length - MOST_NAMED} more` : "";
    const steps = [
      !hasStripDoor && "There is no strip door yet.",
      lacking.length > 0 && `Still without a stack door: ${lacking.slice(0, MOST_NAMED).join(", ")}${more}.`,
    ].filter(Boolean);
    const later = hint("The figures appear once the layout is complete.");
    this.draw(
      null,
      [],
      steps.length ? notice("caution", steps.join(" "), later) : notice("fault", refusal.message),
    );
  }

  draw(scores, against, problems) {
    this.scores = scores;
    const names = this.names.filter((name) => !scores || name in scores.figures);
    this.figures.replaceChildren(...names.map((name) => this.row(name, scores?.figures[name], against)));
    this.figures.ariaBusy = "false";
    this.problems.replaceChildren();
    filled(this.problems, [problems]);
  }

  row(name, value, against) {
    const { label, digits } = this.site.figures[name];
    const changes =
      name === "moves" ? [] : against.map(([words, other]) => change(value, other?.[name], digits, words));
    return html(
      "div",
      { title: MEANINGS[name] },
      html("span", html("span", label), " ", html("small", unitOf(this.site, name))),
      html("b", { "data-figure": name, "data-value": value }, figure(value, digits)),
      html("div", changes),
    );
  }
}

function change(value, before, digits, words) {
  if (value == null || before == null) return null;
  const difference = Number((value - before).toFixed(digits));
  const size = Math.abs(difference).toLocaleString("en-US", { minimumFractionDigits: digits });
  const [css, text] =
    difference < 0 ? ["better", `−${size}`] : difference > 0 ? ["worse", `+${size}`] : [null, "±0"];
  return html("em", html("span", { class: css }, text), ` ${words}`);
}
