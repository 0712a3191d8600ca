// The rules that name destinations and no doors: cut times, and who stands next to whom.

import { complain } from "../parts/feedback.js";
import { menu } from "../parts/fields.js";
import { hint } from "../parts/layout.js";
import { html } from "../report.js";

const GROUPS = { together: "next to", apart: "not next to" };
const CLOCK = /^([01]?\d|2[0-3])[:.]?([0-5]\d)$/;

// `fromChart` has the door chart's cut times, which apply where none is given here.
export function cutTimes(history, names, fromChart) {
  const given = new Map(history.value.cutoffs);
  const one = (name, place) => {
    const onchange = ({ target }) => {
      const [text, times] = [target.value.trim(), new Map(history.value.cutoffs)];
      const clock = text.match(CLOCK);
      target.ariaInvalid = String(Boolean(text && !clock));
      if (clock) times.set(name, `${clock[1].padStart(2, "0")}:${clock[2]}`);
      else if (!text) times.delete(name);
      else complain(`The cut time of ${name} is “${text}”. Write it like 23:30.`);
      // The list is drawn again only after the focus has moved on, so that it can be given back.
      setTimeout(() => history.set({ cutoffs: [...times] }));
    };
    const placeholder = fromChart.get(name) ?? "none";
    return html(
      "label",
      html("span", name),
      html("input", { type: "text", id: `cut-${place}`, value: given.get(name), placeholder, onchange }),
    );
  };
  const grey = fromChart.size > 0 && " Grey times come from your door chart.";
  return [
    hint(
      "By when a destination’s freight has to be unloaded, such as 23:30. A recommended plan misses no more than today’s.",
      grey,
    ),
    html("div", { class: "cut-times" }, names.map(one)),
  ];
}

export function groupRules(history, names) {
  const line = (key) => (group) => {
    const onclick = () => history.set({ [key]: history.value[key].filter((other) => other !== group) });
    const distance = group.distance ? `, distance ${group.distance}` : "";
    const words = `${group.destinations.join(", ")}: ${GROUPS[key]} each other${distance} `;
    return html("li", words, html("button", { class: "link", onclick }, "Remove"));
  };
  const [one, other] = ["One destination", "The other"].map((label) =>
    menu([["", `${label}…`], ...names], "", { "aria-label": label }),
  );
  const kind = menu(
    Object.entries(GROUPS).map(([key, words]) => [key, `is ${words}`]),
    "together",
    { "aria-label": "Kind of rule" },
  );
  const onclick = () => {
    if (!one.value || !other.value || one.value === other.value)
      complain("Choose two different destinations.");
    else
      history.set({
        [kind.value]: [
          ...history.value[kind.value],
          { destinations: [one.value, other.value], distance: null },
        ],
      });
  };
  return [
    html(
      "ul",
      Object.keys(GROUPS).map((key) => history.value[key].map(line(key))),
    ),
    html("div", { class: "tools" }, one, kind, other, html("button", { onclick }, "Add this rule")),
  ];
}
