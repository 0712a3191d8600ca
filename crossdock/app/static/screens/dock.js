// The building and its times, as a form beside a map that follows every keystroke.

import { confirmed } from "../parts/dialog.js";
import { action, latestOnly, say } from "../parts/feedback.js";
import { fieldGrid } from "../parts/fields.js";
import { folded, heading, hint, notice, panel } from "../parts/layout.js";
import { SettingsForm } from "../parts/settings_form.js";
import { acceptDrops, fileButton, requireSize, storeTable } from "../parts/uploading.js";
import { policyTitle } from "../parts/wording.js";
import { dockMap, html } from "../report.js";
import { changeTerminal, get, post, Refusal, upload, writeAsking } from "../server.js";

export async function show(page) {
  const { site } = page;
  const { text } = await get("terminal/text");
  const form = new SettingsForm(site.settings);
  const [map, fault] = [html("div", { class: "preview" }), html("div", { "aria-live": "polite" })];
  const source = html("textarea", { rows: 18, spellcheck: "false", "aria-label": "The terminal file" }, text);
  const isBlank = () => !site.terminal_fault && !site.settings.dock && !form.input("dock.doors").value;
  const preview = latestOnly(
    // Until the doors are given, any number will do to learn the defaults.
    () =>
      post("terminal/preview", {
        changes: [...form.changes(), ...(isBlank() ? [[["dock", "doors"], 40]] : [])],
      }),
    (answer, refusal) => {
      const text = form.blame(refusal?.message);
      fault.replaceChildren(refusal ? notice("fault", text) : "");
      map.classList.toggle("stale", Boolean(refusal));
      if (answer) form.showDefaults(answer.defaults);
      if (!refusal) drawDock(map, isBlank() ? null : answer);
    },
  );
  const takeFile = (file) => replaceFile(page, file);
  const asText = folded("The whole terminal file, as text", wholeFile(page, form, source));
  asText.open = Boolean(site.terminal_fault);
  page.fill(
    heading(
      "Dock",
      "Describe the building. Only the number of doors is needed; grey values apply until you give your own.",
      fileButton("Use a terminal file", ".toml", takeFile),
    ),
    html(
      "div",
      { oninput: preview },
      panel(null, building(form), fault, map),
      panel(
        "The work",
        hint("If your export has unloading times, leave these: Calibrate fits them to your record."),
        work(form, site),
      ),
    ),
    panel(null, asText),
  );
  acceptDrops(page.box, takeFile);
  addEventListener("resize", preview, { signal: page.signal });
  page.hasUnsavedWork = () => form.changes().length > 0 || isEdited(source);
  page.next(
    "Check the door numbers on the map against your walls.",
    action(
      "Save and go on",
      () => (isEdited(source) ? saveText(page, form, source) : save(page, form, isBlank())),
      "primary",
    ),
  );
  await preview();
}

async function save(page, form, isBlank) {
  if (isBlank) throw new Refusal("Give the number of doors first.");
  const changes = form.changes();
  try {
    if (changes.length && !(await changeTerminal(page.site, changes))) return;
  } catch (error) {
    error.message = form.blame(error.message);
    throw error;
  }
  page.proceed("today");
}

function drawDock(box, answer) {
  box.replaceChildren();
  if (!answer) {
    box.append(html("p", { class: "placeholder" }, "Type the number of doors, and the dock appears here."));
    return;
  }
  dockMap(box, answer.dock, { doors: answer.dock.labels.map(() => ({ role: "closed", name: "" })) });
}

function building(form) {
  const unit = form.menu("dock.unit", "Lengths are in", null, [
    ["m", "Metres"],
    ["ft", "Feet"],
  ]);
  if (form.saved("dock.outline")) {
    return [
      hint("This dock is drawn from its own outline. Change that in the terminal file, below."),
      fieldGrid(unit),
    ];
  }
  const numbers = (text) => (/^\d+$/.test(text) ? Number(text) : text);
  return [
    fieldGrid(
      form.number("dock.doors", "Doors", "On all walls", { step: 1, min: 2 }),
      form.menu("dock.shape", "Shape", null, [
        ["I", "I: a straight dock"],
        ["L", "L"],
        ["T", "T"],
        ["H", "H"],
      ]),
      unit,
      form.number("dock.door_spacing", "Door spacing", "From centre to centre"),
      form.number("dock.width", "Width", "From wall to wall"),
      form.menu("dock.numbering", "Numbering", null, [
        ["wall", "Wall by wall"],
        ["odd_even", "Odd facing even"],
        ["perimeter", "Round the building"],
      ]),
    ),
    folded(
      "Its name, wings, end doors and your own door names",
      fieldGrid(
        form.text("dock.name", "The terminal’s name", "Printed on door sheets"),
        form.list("dock.wings", "Doors in each wing", "For L, T and H, such as 40, 24", numbers),
        form.list("dock.end_doors", "Doors in each end wall", "One number, or one a wall", numbers, true),
        form.list("dock.labels", "Door names", "Such as A1-A12, B1-B12"),
        form.number("dock.aisle", "Door to travel lane"),
      ),
    ),
  ];
}

function work(form, { policies }) {
  const ways = Object.keys(policies).map((name) => [name, policyTitle(name)]);
  const minutes = "Minutes";
  return [
    fieldGrid(
      form.number("handling.crew", "Crew", "Trailers worked at once", {
        step: 1,
        min: 1,
        placeholder: "no limit",
      }),
      form.menu("yard.policy", "Today a trailer gets", "Best: for its freight", [["", "Not known"], ...ways]),
      form.number("handling.speed", "Forklift speed", "Metres or feet a second"),
      form.number("handling.unload_minutes", "Unloading a unit", minutes),
      form.number("handling.load_minutes", "Loading a unit", minutes),
      form.number("handling.setup_minutes", "Setting up a trailer", minutes),
    ),
    folded(
      "The yard, paperwork and breaks",
      fieldGrid(
        form.number("yard.changeover_minutes", "Clearing a door", minutes),
        form.number("yard.fetch_minutes", "Fetching from the yard", minutes),
        form.number("yard.spot_minutes", "From gate to door", minutes, { placeholder: 0 }),
        form.number("handling.shipment_minutes", "Paperwork a shipment", minutes, { placeholder: 0 }),
        form.number("handling.hours", "Hours of a shift"),
        form.time("handling.break_at", "Meal break at"),
        form.number("handling.break_minutes", "Meal break lasts", minutes),
      ),
    ),
  ];
}

function isEdited(textarea) {
  return textarea.value !== textarea.defaultValue.replaceAll("\r\n", "\n");
}

function wholeFile(page, form, source) {
  const addTable = async (file) => {
    const stored = await storeTable(page, null, file);
    if (stored) say(`Added ${stored.name}. Name it in the text, as in: distances = "${stored.name}"`);
  };
  return [
    hint(
      "For what the form lacks, such as an outline, measured distances or a dragline. A table that it names must be in the site’s folder.",
    ),
    source,
    html(
      "div",
      { class: "tools" },
      action("Save the text", () => saveText(page, form, source)),
      fileButton("Add a table of positions or distances", page.site.uploads.suffixes.join(","), addTable),
    ),
  ];
}

async function saveText(page, form, source) {
  const detail = "You have changed the form too. Those changes will be lost.";
  if (form.changes().length && !(await confirmed("Save the text?", detail, "Save the text"))) return;
  const write = (version) => upload("terminal/replace", { version }, source.value);
  if (!(await writeAsking(page.site.versions.terminal, write))) return;
  await page.reload();
  say("The terminal file is saved.");
}

async function replaceFile(page, file) {
  requireSize(file, page.site.uploads.terminal);
  const write = (version) => upload("terminal/replace", { version, keep_reading: true }, file);
  if (await writeAsking(null, write)) await page.reload();
}
