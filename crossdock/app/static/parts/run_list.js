// Runs in words, and as a table.

import { addressOf } from "../address.js";
import { counted, dataTable, figure, html } from "../report.js";
import { post } from "../server.js";
import { confirmed } from "./dialog.js";
import { action } from "./feedback.js";
import { capitalised, dateAndTime, policyTitle } from "./wording.js";

const KINDS = {
  layout: "Layout search",
  calibrate: "Calibration",
  rollout: "Roll-out",
  two_operations: "Layout search for two operations",
  assign: "Assignment",
  sequence: "Work lists",
};
const STATES = {
  running: "Running",
  stopping: "Stopping",
  elsewhere: "Running on the command line",
  stopped: "Stopped early",
  unfinished: "Unfinished",
  failed: "Failed",
};

export function isAtWork({ state }) {
  return ["running", "stopping", "elsewhere"].includes(state);
}

export function runTitle({ kind, title }) {
  return [KINDS[kind] ?? capitalised(kind), title].filter(Boolean).join(": ");
}

// What was asked for.
export function runTerms(site, { objectives, settings, options, pins }) {
  const { policy, max_moves: moves, limits } = settings ?? options ?? {};
  const label = (name) => site.figures[name]?.label.toLowerCase() ?? name;
  const terms = [
    objectives?.map(label).join(", "),
    policy?.split(",").map(policyTitle).join(" or ").toLowerCase(),
    moves != null && `at most ${counted(moves, "move")}`,
    ...Object.entries(limits ?? {}).map(([name, most]) => `${label(name)} at most ${figure(most)}`),
    options?.crew && `crews ${options.crew}`,
    options?.step && `${counted(options.step, "door")} a stage`,
    pins && `${counted(pins.pinned.length, "door")} pinned`,
  ];
  return capitalised(terms.filter(Boolean).join(" · "));
}

function outcome(run) {
  const hours = run.saving?.hours;
  const saves = hours > 0 && `Saves ${hours.toFixed(hours < 1 ? 2 : 1)} worker-hours a night`;
  const advice = run.keeps_today ? "Keep today’s layout" : saves;
  return [
    isAtWork(run) && html("i", { class: "busy" }),
    run.state !== "done" && html("span", { class: "tag" }, STATES[run.state]),
    " ",
    advice,
  ];
}

export function removeButton(page, route, name, title) {
  const remove = async () => {
    if (
      !(await confirmed(
        `Remove “${title}”?`,
        "It is moved to the folder “earlier”, where you can get it back.",
        "Remove",
      ))
    )
      return;
    await post(route, { name });
    await page.reload();
  };
  return action("Remove", remove, "link");
}

export function runTable(page, runs) {
  const row = (run) => [
    html(
      "div",
      html("a", { href: addressOf("run", { name: run.name }), title: run.name }, runTitle(run)),
      html("small", runTerms(page.site, run)),
    ),
    dateAndTime(run.began),
    html("div", outcome(run)),
    html("div", !isAtWork(run) && removeButton(page, "run/remove", run.name, runTitle(run))),
  ];
  return html("div", { class: "scroll listing" }, dataTable(["What", "When", "Outcome", ""], runs.map(row)));
}
