// Staffing and the roll-out: one click from a plan, and then again with other settings.

import { addressOf, go } from "../address.js";
import { html } from "../report.js";
import { post, routeTo } from "../server.js";
import { action } from "./feedback.js";
import { numberInput, valueOf } from "./fields.js";
import { link } from "./layout.js";

// Each setting is [its option, its label, whether it is a number].
const FOLLOW_UPS = {
  staffing: {
    label: "Staffing",
    title: "How many workers this plan needs, today and with more freight",
    settings: [
      ["crew", "Crews, from:to", false],
      ["volume", "Volumes", false],
      ["shift", "Shift, hours", true],
    ],
  },
  rollout: {
    label: "Roll-out",
    title: "From today’s layout to this plan, a few doors at a time",
    settings: [["step", "Doors a stage", true]],
  },
};

// `source` is a plan of a run, {run, plan}, or an edited one, {doors, title}.
export function followUpButtons(source, policy) {
  return Object.entries(FOLLOW_UPS).map(([kind, { label, title }]) => {
    const button = action(label, async () => go("run", await post(kind, { source, options: { policy } })));
    button.title = title;
    return button;
  });
}

// What the bar beneath any other run's page holds, as the arguments of `page.next`.
export function repeatForm(run) {
  const back = link("All results", addressOf("results"), "primary");
  if (!Object.hasOwn(FOLLOW_UPS, run.kind) || !run.options) return ["", back];
  const inputs = FOLLOW_UPS[run.kind].settings.map(([name, label, isNumber]) => {
    const attributes = { name, value: run.options[name] };
    return html(
      "label",
      label,
      isNumber ? numberInput(attributes) : html("input", { type: "text", ...attributes }),
    );
  });
  const again = async () => {
    const given = Object.fromEntries(inputs.map(({ control }) => [control.name, valueOf(control)]));
    const { run: search, id, policy } = run.options;
    const source = search ? { run: search, plan: id } : { studied_in: run.name };
    go("run", await post(run.kind, { source, options: { ...given, policy } }));
  };
  const stages = routeTo("download", { name: `${run.name}/stages.csv` });
  return [
    html("div", { class: "tools" }, inputs, action("Recalculate", again)),
    run.kind === "rollout" && run.page && link("Download the stages (CSV)", stages),
    back,
  ];
}
