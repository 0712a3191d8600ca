// House rules and cut times: what every new layout has to respect.

import { addressOf } from "../address.js";
import { DoorMap } from "../editor/door_map.js";
import { History } from "../editor/history.js";
import { cutTimes, groupRules } from "../editor/rule_lists.js";
import { DOOR_RULES, ruleChanges, ruleOf, rulesFrom, withRule } from "../editor/house_rules.js";
import { Toolbar } from "../editor/toolbar.js";
import { mapDoor } from "../editor/uses.js";
import { action, settled } from "../parts/feedback.js";
import { choice, field, fieldGrid, menu, numberInput, valueOf } from "../parts/fields.js";
import { heading, hint, link, notice, panel } from "../parts/layout.js";
import { filled, html } from "../report.js";
import { changeTerminal, get, post } from "../server.js";

const PAINTING = "Click doors, or drag along them.";

export async function show(page) {
  const [opened, saved] = await Promise.all([get("layout"), get("terminal/rules")]);
  const names = opened.destinations.map(([name]) => name);
  const history = new History(`${page.site.folder} rules`, rulesFrom(saved, page.site.settings), () =>
    draw(),
  );
  const destination = menu([["", "What it loads today"], ...names], opened.today ? "" : names[0], {
    "aria-label": "Destination",
  });
  const toolbar = new Toolbar(tools(destination), "pinned", () => {}, history.controls(page.signal));
  const stroke = (doors) => {
    const nameAt = (door) => destination.value || opened.doors[door].loads[0];
    if (toolbar.chosen === "pinned" && !doors.some(nameAt))
      toolbar.advise("That door loads nothing today. Choose a destination for it first.");
    else history.set(withRule(history.value, doors, toolbar.chosen, nameAt));
  };
  const map = new DoorMap(opened.dock, page.signal, { stroke, sweeps: () => true });
  const [lists, verdict] = [html("div"), html("div", { "aria-live": "polite" })];
  const draw = () => {
    const focused = document.activeElement.id;
    map.draw({
      doors: opened.doors.map((use, door) => ruledDoor(use, ruleOf(history.value, door))),
      markedLabel: "Has a rule",
    });
    lists.replaceChildren();
    filled(lists, [
      panel("Cut times", cutTimes(history, names, new Map(saved.chart_cutoffs))),
      panel("Neighbours and capacity", groupRules(history, names), capacity(history)),
    ]);
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
    offerNext(page, history, opened.dock);
  };
  Object.assign(page, { hasUnsavedWork: () => history.isEdited, keepsDrafts: true });
  page.fill(
    heading(
      "Rules and cut times",
      "What every new layout has to respect. The map shows today’s layout, with each door’s rule.",
    ),
    panel(null, verdict, toolbar.box, map.box),
    lists,
  );
  draw();
  verdict.append(await contradiction());
}

function tools(destination) {
  return {
    pinned: {
      label: "Keep a destination",
      help: `The destination stays at this door in every plan. ${PAINTING}`,
      extras: destination,
    },
    strip_only: {
      label: DOOR_RULES.strip_only,
      help: `These doors may unload or stay closed, but never load. ${PAINTING}`,
    },
    stack_only: {
      label: DOOR_RULES.stack_only,
      help: `These doors may load or stay closed, but never unload. ${PAINTING}`,
    },
    closed: { label: DOOR_RULES.closed, help: `No plan uses these doors. ${PAINTING}` },
    none: { label: "No rule", help: `Takes the rule off. ${PAINTING}` },
  };
}

function ruledDoor(use, rule) {
  const plain = mapDoor(use);
  return rule
    ? { ...plain, name: rule, members: [], said: `${plain.said}; ${rule}`, marked: true, css: ["ruled"] }
    : plain;
}

function capacity(history) {
  const onchange = (key) => (event) => history.set({ [key]: valueOf(event.target) });
  const units = numberInput({
    id: "capacity",
    value: history.value.door_capacity,
    placeholder: "no limit",
    onchange: onchange("door_capacity"),
  });
  const inRow = {
    type: "checkbox",
    id: "side-by-side",
    checked: Boolean(history.value.side_by_side),
    onchange: onchange("side_by_side"),
  };
  return fieldGrid(
    field("Units a night at one stack door", units, "A busier destination gets more doors"),
    choice(inRow, "Side by side", "The doors of one destination form a row"),
  );
}

// Posing a search is the surest test of whether the saved rules can all hold.
async function contradiction() {
  const [, refusal] = await settled(post("search/try", { options: {} }));
  return refusal ? notice("fault", refusal.message, hint("A search cannot start until this is mended.")) : "";
}

function offerNext(page, history, dock) {
  if (!history.isEdited) {
    page.next(
      "Rules are optional. Set only those that really bind.",
      link("Next: calibrate", addressOf("calibrate"), "primary"),
    );
    return;
  }
  const save = async () => {
    if (!(await changeTerminal(page.site, ruleChanges(history.first, history.value, dock)))) return;
    history.forget();
    if (await contradiction()) await page.reload();
    else page.proceed("calibrate");
  };
  page.next(
    "Your changes are not saved yet.",
    action("Discard changes", () => history.set(history.first)),
    action("Save and go on", save, "primary"),
  );
}
