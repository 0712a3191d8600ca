// The export of shipments: dropping it in, and seeing and correcting how it was read.

import { addressOf } from "../address.js";
import { action } from "../parts/feedback.js";
import { field, fieldGrid, menu, numberInput, valueOf } from "../parts/fields.js";
import { commandLine, folded, heading, hint, link, noteList, panel, tiles } from "../parts/layout.js";
import { rowChoice } from "../parts/row_choice.js";
import { chooseReading, columnFields, faultList, readingWarning, rowsTable } from "../parts/table_reading.js";
import { acceptDrops, dropZone, folderMenu, tableButton, tableTaker } from "../parts/uploading.js";
import { counted, dataTable, figure, html } from "../report.js";
import { get, post } from "../server.js";

const MAIN_COLUMNS = [
  ["trailer", "Trailer", "The inbound trailer"],
  ["destination", "Destination", "Where it is loaded to"],
  ["units", "Units", "Pallets or forklift trips"],
  ["arrival", "Arrival", "When it came to the gate"],
];
const OTHER_COLUMNS = [
  ["date", "Night", "Else taken from the arrival"],
  ["arrival_date", "Arrival date", "If apart from its time"],
  ["origin", "Origin"],
  ["weight", "Weight"],
  ["cube", "Cube"],
  ["due", "Due time"],
  ["service", "Service level"],
  ["handling", "Handling system"],
  ["kind", "Kind of trailer"],
  ["door", "Strip door used", "For calibrating"],
  ["start", "Unloading began", "For calibrating"],
  ["end", "Unloading ended", "For calibrating"],
  ["worker", "Worker", "For calibrating"],
];

// Where a fault or a warning advises one of these, their part of the screen comes first, unfolded.
const FURTHER_OPTIONS =
  /[Gg]ive --(sheet|trailers|from|to|drop-nights|day-starts|dates|decimal|per-trip|encoding)\b/;

export async function show(page) {
  const { site } = page;
  if (!site.files.shipments) {
    welcome(page);
    return;
  }
  const reading = await get("shipments");
  const { freight, warnings } = reading;
  const lead = `${site.files.shipments}, as it was read. Check that the counts look like your dock.`;
  const notes = reading.notes.filter((note) => !note.startsWith("Options from [reading]"));
  const further = folded("Sheets, nights, dates and numbers", readingOptions(page, reading));
  const options = panel(null, remembered(page, "options", further));
  const isAdvised = [...warnings, ...reading.faults.map(({ text }) => text)].some((text) =>
    FURTHER_OPTIONS.test(text),
  );
  further.open ||= isAdvised;
  page.fill(
    heading(
      "Shipments",
      lead,
      folderMenu(page, "shipments"),
      tableButton(page, "shipments", "Use another export"),
    ),
    freight
      ? panel(
          null,
          summary(freight),
          warnings.map((text) => readingWarning(page, reading, "column", text)),
          noteList(notes),
          nights(freight),
        )
      : panel(`${counted(reading.fault_count, "fault")} to mend`, faultList(reading)),
    isAdvised && options,
    reading.headers.length > 0 && [
      panel("Rows to use", rowChoice(page, reading)),
      panel(
        "Columns",
        columnFields(page, reading, "column", MAIN_COLUMNS),
        rowsTable(reading, reading.rows),
        remembered(
          page,
          "columns",
          folded("Further columns", columnFields(page, reading, "column", OTHER_COLUMNS)),
        ),
      ),
    ],
    !isAdvised && options,
    commandLine(reading.command),
  );
  acceptDrops(page.box, tableTaker(page, "shipments"));
  if (!freight) page.next("Choose other columns or rows below, or mend the file and drop it here again.");
  else if (warnings.length)
    page.next(
      "Look at the warning above first: it may change every figure.",
      link("Next: the dock", addressOf("dock")),
    );
  else page.next("The export reads without a fault.", link("Next: the dock", addressOf("dock"), "primary"));
}

function welcome(page) {
  const startDemo = async () => {
    await post("demo");
    await page.reload();
  };
  const example = dataTable(
    ["Trailer", "Arrival", "Destination", "Units"],
    [
      ["T-1041", "2026-03-02 21:15", "Chicago", 4],
      ["T-1041", "2026-03-02 21:15", "Denver", 2],
      ["T-1187", "2026-03-02 21:40", "Chicago", 7],
    ],
  );
  const needs =
    "Some weeks of inbound shipments, a row each. Your own headers, further columns and title rows are fine.";
  page.fill(
    heading(
      "Find a better door layout",
      "From your own shipments to a layout that saves driving, with the evidence for it.",
    ),
    dropZone(
      page,
      "shipments",
      "Drop your export of shipments here",
      "A spreadsheet or CSV file, as your dock system writes it.",
    ),
    html(
      "div",
      { class: "pair" },
      panel("What the export needs", hint(needs), example),
      panel(
        "No export at hand?",
        hint(
          "The demo fills this folder with a synthetic terminal of 60 doors, on which you can try the study.",
        ),
        action("Start from the demo", startDemo),
      ),
    ),
  );
  page.next(`Everything is kept as plain files in ${page.site.folder}. Nothing is sent to the internet.`);
}

function summary({ nights, trailers, shipments, units, destinations }) {
  const tile = (count, noun, more = "") => [
    figure(Math.round(count)),
    `${noun}${Math.round(count) === 1 ? "" : "s"}${more}`,
  ];
  return tiles(
    tile(nights.length, "night", nights.length > 1 ? `, ${nights[0].night} to ${nights.at(-1).night}` : ""),
    tile(trailers / nights.length, "trailer", " a night"),
    tile(units / nights.length, "unit", " a night"),
    tile(Object.keys(destinations).length, "destination"),
    tile(shipments, "shipment", " in all"),
  );
}

function nights(freight) {
  const table = dataTable(
    ["Night", "Trailers", "Units", "First arrival", "Last arrival"],
    freight.nights.map(Object.values),
  );
  return folded("Night by night", html("div", { class: "scroll tall", tabindex: 0 }, table));
}

// Every choice reads the file again, and a part that the user has unfolded stays so.
function remembered(page, name, details) {
  details.open = name in page.params;
  details.addEventListener("toggle", () => page.readdress({ [name]: details.open ? "open" : null }));
  return details;
}

function readingOptions(page, { sheets }) {
  const { settings, tables, files } = page.site;
  const saved = settings.reading ?? {};
  const binding = (...keys) => ({
    id: `reading-${keys.join("-")}`,
    onchange: ({ target }) => chooseReading(page, keys, valueOf(target)),
  });
  const options = (key, first, ...others) => menu([["", first], ...others], saved[key], binding(key));
  const text = (key, placeholder) =>
    html("input", { type: "text", value: [saved[key] ?? []].flat().join(","), placeholder, ...binding(key) });
  const perTrip = (key) => numberInput({ value: saved.per_trip?.[key], ...binding("per_trip", key) });
  const otherTables = tables.filter((name) => !Object.values(files).includes(name));
  return [
    fieldGrid(
      sheets.length > 1 && field("Sheet", options("sheet", "Find it", ...sheets)),
      field(
        "Arrivals are in",
        options("trailers", "The same table", ...sheets, ...otherTables),
        "Or in a second sheet or file",
      ),
      field("First night", text("from", "2026-03-02")),
      field("Last night", text("to", "2026-03-27")),
      field("Nights to leave out", text("drop_nights", "2026-03-09,2026-03-10")),
      field("A night begins at", text("day_starts", "the quietest hour")),
      field(
        "Dates such as 3/4",
        options("dates", "Work it out", ["day-first", "3 April"], ["month-first", "March 4"]),
      ),
      field(
        "Decimal mark",
        options("decimal", "Work it out", ["point", "Point: 1.5"], ["comma", "Comma: 1,5"]),
      ),
      field("One unit is this weight", perTrip("weight"), "If there is no count of units"),
      field("One unit is this cube", perTrip("cube"), "If there is no count of units"),
      field("Text encoding", text("encoding", "such as cp1250")),
    ),
    html(
      "div",
      { class: "tools" },
      tableButton(page, null, "Add a file of arrivals"),
      settings.reading &&
        html("button", { onclick: () => chooseReading(page, [], null) }, "Forget all my choices"),
    ),
  ];
}
