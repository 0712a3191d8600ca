// Today's layout: from a door chart, or painted on the map.

import { addressOf } from "../address.js";
import { LayoutEditor } from "../editor/layout_editor.js";
import { action } from "../parts/feedback.js";
import { commandLine, folded, heading, hint, link, noteList, panel } from "../parts/layout.js";
import { columnFields, faultList, readingWarning, rowsTable } from "../parts/table_reading.js";
import { acceptDrops, dropZone, folderMenu, tableButton, tableTaker } from "../parts/uploading.js";
import { counted, dataTable, html } from "../report.js";
import { get, post, writeAsking } from "../server.js";

const COLUMNS = [
  ["door", "Door"],
  ["role", "Use", "Strip, load or closed"],
  ["destination", "Destination", "For the shift that you study"],
  ["cutoff", "Cut time"],
];
const TITLE = "Today’s layout";
const PAINT = addressOf("today", { paint: "yes" });

export async function show(page) {
  const { current } = page.site.files;
  if (!current && !page.params.paint) {
    invite(page);
    return;
  }
  // A fault in the shipments or the dock is met here, and so is not blamed on the chart.
  const opened = await get("layout");
  const chart = current && (await get("chart"));
  const columns = chart && [
    columnFields(page, chart, "layout_column", COLUMNS),
    rowsTable(chart, chart.rows),
  ];
  const files = [
    folderMenu(page, "current"),
    tableButton(page, "current", current ? "Use another chart" : "Use a door chart"),
  ];
  acceptDrops(page.box, tableTaker(page, "current"));
  if (chart?.fault_count && !page.params.paint) {
    page.fill(
      heading(TITLE, `${current} could not be read yet.`, files),
      panel(`${counted(chart.fault_count, "fault")} to mend`, faultList(chart)),
      chart.headers.length > 0 && panel("The chart’s columns", columns),
    );
    page.next(
      "Choose other columns, or mend the file and drop it here again.",
      withoutChart(page),
      link("Paint it instead", PAINT),
    );
    return;
  }
  const editor = new LayoutEditor(page, opened, {
    key: "today",
    policy: opened.policy,
    changed: () => offerNext(page, editor),
  });
  Object.assign(page, { hasUnsavedWork: () => editor.history.isEdited, keepsDrafts: true });
  const lead = opened.today
    ? `${current} on your dock. Every saving is measured against it.`
    : "Paint the strip doors, then give each destination its stack door.";
  page.fill(
    heading(TITLE, lead, files),
    chart && chart.warnings.map((text) => readingWarning(page, chart, "layout_column", text)),
    editor.box,
    opened.today &&
      panel(null, folded("The chart’s columns", columns), noteList(chart.notes), commandLine(opened.command)),
  );
  await editor.start();
}

function invite(page) {
  const example = dataTable(
    ["Door", "Use", "Destination", "Cut"],
    [
      ["1", "Load", "Chicago", "23:30"],
      ["2", "Strip", "", ""],
      ["3", "Load", "Boise/Reno", "01:00"],
    ],
  );
  page.fill(
    heading(TITLE, "Savings are measured against the way your doors are used today."),
    dropZone(
      page,
      "current",
      "Drop your door chart here",
      "A spreadsheet or CSV file with a row for each door.",
    ),
    html(
      "div",
      { class: "pair" },
      panel(
        "What the chart needs",
        hint("Doors may be shared. Cut times are used if they are there."),
        example,
      ),
      panel(
        "No chart?",
        hint("Click the doors on the map, and say what each is used for."),
        link("Paint it on the map", PAINT),
      ),
    ),
  );
  page.next("For a new building, go on without one.", link("Skip this step", addressOf("rules")));
}

function withoutChart(page) {
  return action("Do without it", async () => {
    await post("tables/use", { role: "current", name: null });
    await page.reload();
  });
}

function offerNext(page, editor) {
  const { history } = editor;
  if (!history.isEdited) {
    const words = editor.opened.today
      ? "Does the map match your dock? If not, correct it with the tools."
      : "Nothing is painted yet.";
    page.next(words, link("Next: rules", addressOf("rules"), editor.opened.today ? "primary" : ""));
    return;
  }
  const save = async () => {
    const write = (version) => post("layout/today", { doors: editor.doors, version });
    if (!(await writeAsking(page.site.versions.current, write))) return;
    history.forget();
    page.proceed("rules");
  };
  const keep = action("Save and go on", save, "primary");
  keep.disabled = !editor.scoreboard.scores;
  page.next(
    "Your changes are not saved yet.",
    action("Discard changes", () => history.set(history.first)),
    keep,
  );
}
