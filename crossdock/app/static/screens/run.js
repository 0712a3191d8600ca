// One run: its progress while it works, and then its own offline page in a frame.

import { addressOf, go } from "../address.js";
import { confirmed } from "../parts/dialog.js";
import { action } from "../parts/feedback.js";
import { followUpButtons, repeatForm } from "../parts/follow_ups.js";
import { commandLine, emptyState, heading, link, notice } from "../parts/layout.js";
import { progressPanel } from "../parts/progress.js";
import { isAtWork, runTerms, runTitle } from "../parts/run_list.js";
import { dateAndTime, plainly } from "../parts/wording.js";
import { html } from "../report.js";
import { get, post, routeTo, writeAsking } from "../server.js";
import { prepareSearch } from "./search.js";

export async function show(page) {
  const run = await get("run", { name: page.params.name ?? "" });
  if (run.kind === "calibrate") page.under("calibrate");
  const terms = [dateAndTime(run.began), runTerms(page.site, run)].filter(Boolean).join(" · ");
  const top = (...tools) => heading(runTitle(run), terms, tools);
  if (isAtWork(run)) {
    page.fill(top(), progressPanel(page, run), run.command && commandLine(run.command));
    return;
  }
  // The kind of an unfinished run from the command line is only known to be some search.
  const isSearch = ["layout", "search"].includes(run.kind);
  const resume = (css) =>
    run.resumable &&
    action(isSearch ? "Resume the search" : "Start it again", () => resumeRun(page, run), css);
  if (!run.page) {
    const [title, text] = run.failure
      ? ["This did not work", plainly(run.failure)]
      : [
          "This was stopped before it had a result",
          isSearch ? "It can go on from where it was." : "It can be started again.",
        ];
    page.fill(
      top(),
      emptyState(title, text, resume(run.failure ? "" : "primary")),
      run.command && commandLine(run.command),
    );
    offerAfterFailure(page, run);
    return;
  }
  const address = `${routeTo("run/page", { name: run.name })}#${page.params.choice ?? ""}`;
  const frame = html("iframe", { src: address, title: runTitle(run) });
  const download = link("Download this page", routeTo("run/page", { name: run.name, download: true }));
  download.title = "One file that opens in any browser, to send on";
  const command =
    run.command &&
    action("Command", () =>
      confirmed("The same from a command line", "In the site’s folder:", null, html("code", run.command)),
    );
  const pinned =
    run.pins && notice("good", "Your pins count as rules here, so today’s layout may be said to break them.");
  page.box.classList.add("framed");
  page.fill(top(resume(), command, download), run.failure && notice("fault", run.failure), pinned, frame);
  if (run.kind === "campaign")
    listenTo(page, frame, ({ folder }) => go("run", { name: `${run.name}/${folder}` }));
  if (run.kind === "layout") followChoice(page, run, frame);
  else if (run.kind === "calibrate") offerFit(page, run);
  else page.next(...repeatForm(run));
}

async function resumeRun(page, { name }) {
  await post("run/resume", { name });
  await page.reload();
}

function offerAfterFailure(page, run) {
  if (run.kind === "layout") {
    const change = () => prepareSearch(page.site, optionsOf(run), run.pins);
    page.next("", action("Change the search", change, run.failure && "primary"));
  } else if (run.kind === "calibrate") {
    page.next("", link("Back to Calibrate", addressOf("calibrate"), "primary"));
  } else {
    page.next(...repeatForm(run));
  }
}

// A run from the command line has only the settings that its record keeps.
function optionsOf({ options, objectives, settings }) {
  const { policy, max_moves, wage, limits } = settings ?? {};
  return options ?? { objectives, policy, max_moves, wage, limits };
}

// Calls `hear` with whatever framed.js tells from inside the frame.
function listenTo(page, frame, hear) {
  addEventListener("message", ({ source, data }) => source === frame.contentWindow && hear(data), {
    signal: page.signal,
  });
}

function followChoice(page, run, frame) {
  listenTo(page, frame, (chosen) => {
    page.readdress({ choice: String(chosen.fragment).slice(1) });
    if (chosen.unmetLimits) offerLimitedSearch(page, run, chosen.unmetLimits);
    else offerPlan(page, run, chosen);
  });
  page.next("Opening the plans…");
}

function offerPlan(page, run, { name, plan }) {
  if (plan === null) {
    page.next(
      [html("b", String(name)), " is chosen. Click a plan to work on it."],
      action("Change the search", () => prepareSearch(page.site, optionsOf(run), run.pins)),
    );
    return;
  }
  const source = { run: run.name, plan: Number(plan) };
  const policy = run.settings?.policy?.includes(",") ? null : run.settings?.policy;
  page.next(
    [html("b", String(name)), " is chosen."],
    followUpButtons(source, policy),
    link("Edit or keep this plan", addressOf("edit", { ...source, policy }), "primary"),
  );
}

function offerLimitedSearch(page, run, { moves, ...limits }) {
  const options = optionsOf(run);
  const limited = {
    ...options,
    limits: { ...options.limits, ...limits },
    max_moves: moves == null ? options.max_moves : Math.floor(moves),
  };
  page.next(
    "No plan of this search meets your limits. A search under them may find one.",
    action("Search under these limits", () => prepareSearch(page.site, limited, run.pins), "primary"),
  );
}

function offerFit(page, run) {
  const adopt = async () => {
    const detail =
      "They replace the times under Dock. The present terminal file is kept in the folder “earlier”.";
    if (!(await confirmed("Use the fitted times?", detail, "Use them"))) return;
    const write = (version) => post("terminal/adopt", { run: run.name, version });
    if (await writeAsking(page.site.versions.terminal, write)) go("search");
  };
  page.next(
    "If the model is close to your record, use its times for the search.",
    link("Go on without them", addressOf("search")),
    action("Use these times", adopt, "primary"),
  );
}
