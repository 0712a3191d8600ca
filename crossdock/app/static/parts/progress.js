// Following a job while it runs.

import { counted, figure, html, loadPlotly } from "../report.js";
import { get, post, Unreachable } from "../server.js";
import { action, settled } from "./feedback.js";
import { hint, notice, panel } from "./layout.js";
import { drawFront } from "./live_front.js";
import { isAtWork } from "./run_list.js";

const LOOK_AGAIN_MS = 400;
const FIRST_TIME = "The very first time on a computer, this takes a minute or two.";

export function progressPanel(page, first) {
  const [words, bar] = [html("h2", { role: "status" }), html("progress", { "aria-label": "Progress" })];
  const [detail, plot, lost] = [hint(), html("div", { id: "live-front" }), html("div")];
  const draw = async (run) => {
    const [title, more, share] = stage(run);
    if (words.textContent !== title) words.textContent = title;
    detail.textContent = more;
    stop.hidden = run.state !== "running" || Boolean(run.progress?.is_over);
    if (share == null) bar.removeAttribute("value");
    else bar.value = share;
    if (!run.progress?.front.length) return;
    await loadPlotly();
    if (!page.signal.aborted) await drawFront(plot, page.site, run.objectives, run.progress);
  };
  const stop = action(first.kind === "layout" ? "Stop and keep the plans" : "Stop", () =>
    post("run/stop", { name: first.name }),
  );
  page.next(
    "You can leave this screen or close the tab. The work goes on, and is listed under Results.",
    stop,
  );
  page.signal.addEventListener("abort", () => globalThis.Plotly?.purge(plot));
  follow(page, first, draw, lost);
  return panel(null, lost, words, bar, detail, plot);
}

async function follow(page, first, draw, lost) {
  let run = first;
  while (!page.signal.aborted && isAtWork(run)) {
    await draw(run);
    await new Promise((resolve) => setTimeout(resolve, LOOK_AGAIN_MS));
    if (page.signal.aborted) return;
    const [answer, refusal] = await settled(get("run", { name: run.name }));
    if (refusal && !(refusal instanceof Unreachable)) break;
    lost.replaceChildren(refusal ? notice("fault", refusal.message) : "");
    run = answer ?? run;
  }
  await page.reload();
}

// A title, a detail, and the share that is done if that is known.
function stage({ kind, state, progress, budget }) {
  if (state === "elsewhere") return ["Running on the command line", "Its result appears here when it ends."];
  if (state === "stopping")
    return ["Stopping", kind === "layout" ? "The plans found so far are being measured and saved." : ""];
  if (kind !== "layout") return ["Working", FIRST_TIME];
  if (!progress) return ["Preparing the search", FIRST_TIME];
  const share = budget.evaluations
    ? progress.evaluations / budget.evaluations
    : progress.seconds / budget.seconds;
  const tried = `${figure(progress.evaluations)} layouts tried, ${counted(progress.plans, "plan")} worth keeping.`;
  if (progress.is_over) return ["Measuring the savings", tried];
  const left = budget.seconds
    ? ` About ${Math.max(1, Math.round(budget.seconds - progress.seconds))} s to go.`
    : "";
  const reading = progress.plans
    ? " Lower and further left is better."
    : " None within the rules and limits has been found yet.";
  return ["Searching", tried + left + reading, share];
}
