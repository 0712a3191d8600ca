// Everything that the site's folder holds: kept plans, runs and campaigns.

import { addressOf } from "../address.js";
import { settled } from "../parts/feedback.js";
import { emptyState, heading, hint, link, panel } from "../parts/layout.js";
import { isAtWork, removeButton, runTable } from "../parts/run_list.js";
import { dateAndTime } from "../parts/wording.js";
import { dataTable, html } from "../report.js";
import { get, routeTo } from "../server.js";

const LOOK_AGAIN_MS = 1500;

export async function show(page) {
  const [{ runs }, { plans }] = await Promise.all([get("runs"), get("plans")]);
  const search = link("New search", addressOf("search"), runs.length ? "" : "primary");
  const [campaigns, others] = [true, false].map((is) =>
    runs.filter(({ kind }) => (kind === "campaign") === is),
  );
  const latest = runs.find(({ kind, page }) => kind === "layout" && page);
  page.fill(
    heading("Results", "Your kept plans and past runs, also those made on the command line."),
    !runs.length &&
      emptyState(
        "No search yet",
        "A search gives a range of layouts, each with its saving against today. Its results stay here.",
        search,
      ),
    others.length > 0 && panel("Runs", runTable(page, others)),
    (plans.length > 0 || latest) && panel("Kept plans", planTable(page, plans)),
    campaigns.length > 0 && panel("Campaigns", runTable(page, campaigns)),
  );
  const tryOut = page.site.files.current && link("Try changes to today’s layout", addressOf("edit"));
  const open = latest && link("Open the latest search", addressOf("run", { name: latest.name }), "primary");
  page.next(
    latest ? "Open a search to choose a plan, edit it, or plan its roll-out." : "",
    tryOut,
    runs.length > 0 && search,
    open,
  );
  if (runs.some(isAtWork)) reloadOnChange(page, runs);
}

function planTable(page, plans) {
  if (!plans.length)
    return hint("None yet. Open a plan of a search in the editor, and keep it under a name.");
  const row = ({ name, title, kept }) => [
    html("a", { href: addressOf("edit", { file: name }) }, title),
    dateAndTime(kept),
    html("a", { href: routeTo("download", { name }), download: true }, "Download (CSV)"),
    removeButton(page, "plans/remove", name, title),
  ];
  return html("div", { class: "scroll listing" }, dataTable(["Plan", "When", "File", ""], plans.map(row)));
}

async function reloadOnChange(page, runs) {
  const states = (listed) => listed.map(({ state }) => state).join();
  while (!page.signal.aborted) {
    await new Promise((resolve) => setTimeout(resolve, LOOK_AGAIN_MS));
    const [answer] = await settled(get("runs"));
    if (answer && states(answer.runs) !== states(runs)) await page.reload();
  }
}
