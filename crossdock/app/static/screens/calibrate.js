// Fitting the model's times to the site's own record.

import { addressOf, go } from "../address.js";
import { action } from "../parts/feedback.js";
import { heading, hint, link, notice, panel } from "../parts/layout.js";
import { runTable } from "../parts/run_list.js";
import { dropZone, tableButton } from "../parts/uploading.js";
import { html } from "../report.js";
import { get, post } from "../server.js";

const STAMPS = { door: "strip door", start: "start of unloading", end: "end of unloading" };

export async function show(page) {
  const { files, settings } = page.site;
  const [{ columns }, { runs }] = await Promise.all([get("shipments"), get("runs")]);
  const lacking = Object.keys(STAMPS).filter((name) => !files.record && !columns[name]);
  const earlier = runs.filter(({ kind }) => kind === "calibrate");
  const isFitted = settings.calibration?.fitted?.length > 0;
  const start = async () => go("run", await post("calibrate"));
  page.fill(
    heading(
      "Calibrate",
      "Fit the model to what really happened on your dock, and see how well it then predicts your nights.",
    ),
    panel(
      null,
      isFitted && notice("good", "The site’s times are fitted to its record. They are marked under Dock."),
      hint(
        "Without this, savings rest on the times under Dock. With it, the driving speed, the handling times, the crew " +
          "and the way doors are handed out come from your own stamps. Nothing changes until you accept the result.",
      ),
      !lacking.length && source(page, columns),
    ),
    lacking.length > 0 &&
      dropZone(
        page,
        "record",
        "Drop a record with unloading times here",
        `${files.shipments} has no column for each trailer’s ${lacking.map((name) => STAMPS[name]).join(", ")}. If it does, choose them under Shipments, “Further columns”.`,
      ),
    earlier.length > 0 && panel("Earlier calibrations", runTable(page, earlier)),
  );
  const isNext = !lacking.length && !isFitted;
  page.next(
    isNext
      ? "This takes some seconds."
      : isFitted
        ? "The model is calibrated."
        : "You can search without it.",
    !lacking.length && !isNext && action("Calibrate again", start),
    link(isFitted ? "Next: search" : "Skip this step", addressOf("search"), isNext ? "" : "primary"),
    isNext && action("Calibrate", start, "primary"),
  );
}

function source(page, columns) {
  const { record, shipments } = page.site.files;
  const headers = Object.keys(STAMPS).map((name) => `“${columns[name]}”`);
  const words = record
    ? `The record is ${record}.`
    : `${shipments} has what is needed: ${headers.join(", ")}.`;
  const dropRecord = async () => {
    await post("tables/use", { role: "record", name: null });
    await page.reload();
  };
  return html(
    "div",
    { class: "heading" },
    html("p", words),
    html(
      "div",
      { class: "tools" },
      record && action("Use the shipments", dropRecord),
      tableButton(page, "record", "Use another record"),
    ),
  );
}
