// What to search for, and starting the search.

import { addressOf, go, recall, remember } from "../address.js";
import { action, latestOnly } from "../parts/feedback.js";
import { choice, field, fieldGrid, menu, numberInput, valueOf } from "../parts/fields.js";
import { commandLine, folded, heading, hint, link, notice, panel } from "../parts/layout.js";
import { capitalised, MEANINGS, policyTitle, unitOf } from "../parts/wording.js";
import { counted, html } from "../report.js";
import { post } from "../server.js";

const USUAL = { objectives: ["travel", "waiting", "congestion"], time: 30 };
const TIMES = [
  [10, "10 seconds: a first look"],
  [30, "30 seconds"],
  [120, "2 minutes"],
  [600, "10 minutes: a large dock"],
];
const LIMITED = ["waiting", "finish", "missed", "travel", "congestion", "labour", "pressure"];

// Opens this screen with these options filled in. Unless they are a whole search's, with its objectives,
// the others stay as they were. `pins` are {doors, pinned}, from the editor.
export function prepareSearch(site, options, pins = null) {
  const others = options.objectives ? {} : recall(`${site.folder} search`);
  remember(`${site.folder} search`, { ...others, ...options });
  remember(`${site.folder} pins`, pins);
  go("search", { pins: pins && "yes" });
}

export function show(page) {
  const { site } = page;
  const given = { ...USUAL, ...recall(`${site.folder} search`) };
  const pins = page.params.pins ? recall(`${site.folder} pins`) : null;
  const command = html("code");
  const showCommand = latestOnly(
    () => post("search/command", { options: optionsIn(form) }),
    (answer, refusal) => (command.textContent = answer?.command ?? refusal.message),
  );
  const oninput = () => {
    remember(`${site.folder} search`, optionsIn(form));
    showCommand();
  };
  const limits = folded(
    "Limits",
    hint("Only plans within all of these are searched for."),
    limitFields(site, given),
  );
  limits.open = Object.keys(given.limits ?? {}).length > 0;
  const further = folded("For specialists", specialists(given));
  further.open = [...further.querySelectorAll("input")].some((input) => input.value);
  const form = html(
    "form",
    { oninput, onsubmit: (event) => event.preventDefault() },
    html(
      "div",
      { class: "pair" },
      panel("What should be low", objectives(site, given)),
      panel("How trailers get their doors", policies(site, given)),
    ),
    panel(null, budget(site, given), limits, further, !pins && commandLine(command)),
  );
  page.fill(
    heading(
      "Search",
      "The search finds the layouts that trade these aims best against each other. You choose among them afterwards.",
    ),
    pins &&
      notice(
        "good",
        `The ${counted(pins.pinned.length, "door")} that you pinned will keep their use, though a strip door that is not needed may close.`,
        link("Search without pins", addressOf("search")),
      ),
    !site.files.current &&
      notice(
        "caution",
        "Without today’s layout, savings are measured against a usual layout, and not against yours.",
      ),
    form,
  );
  const start = async () =>
    form.reportValidity() && go("run", await post("search/start", { options: optionsIn(form), pins }));
  page.next(
    "You can stop it at any time, or close this tab and come back.",
    action("Start the search", start, "primary"),
  );
  return showCommand();
}

function objectives(site, given) {
  const names = Object.keys(site.figures).filter((name) => site.files.current || name !== "moves");
  const one = (name) =>
    choice(
      { type: "checkbox", name: "objectives", value: name, checked: given.objectives.includes(name) },
      site.figures[name].label,
      MEANINGS[name],
    );
  return html("div", { class: "choices" }, names.map(one));
}

function policies(site, given) {
  const own = site.settings.yard?.policy;
  const chosen = given.policy ?? own ?? "best-door";
  const one = (value, title, meaning) =>
    choice(
      { type: "radio", name: "policy", value, checked: value === chosen },
      [title, value === own && html("span", { class: "tag" }, "today")],
      meaning,
    );
  return [
    Object.entries(site.policies).map(([name, meaning]) =>
      one(name, policyTitle(name), `${capitalised(meaning.replace("best-door", "the best free door"))}.`),
    ),
    one(
      "any-door,best-door",
      "Either way",
      "A layout that is good whether or not the office chooses doors by their freight.",
    ),
    !own && hint("A layout made for the best free door saves little if the office does not choose that way."),
  ];
}

function numberField(given, name, label, help, attributes) {
  return field(label, numberInput({ name, value: given[name], ...attributes }), help);
}

function budget(site, given) {
  const whole = { step: 1, placeholder: "any number" };
  const times =
    TIMES.some(([seconds]) => seconds === given.time) || !given.time
      ? TIMES
      : [...TIMES, [given.time, `${given.time} seconds`]];
  return fieldGrid(
    field("Search for", menu(times, given.time ?? USUAL.time, { name: "time" })),
    site.files.current &&
      numberField(given, "max_moves", "Doors that may change", "From today’s layout", whole),
    numberField(given, "wage", "Cost of a worker-hour", "To see savings in money"),
  );
}

function limitFields(site, { limits = {} }) {
  const one = (name) =>
    field(
      `${site.figures[name].label}, at most`,
      numberInput({ name: `limit.${name}`, value: limits[name] }),
      unitOf(site, name),
    );
  return fieldGrid([...new Set([...LIMITED, ...Object.keys(limits)])].map(one));
}

function specialists(given) {
  const whole = { step: 1, min: 1 };
  return fieldGrid(
    field(
      "Strip doors",
      html("input", {
        type: "text",
        name: "strip_doors",
        value: given.strip_doors,
        placeholder: "such as 12:20",
      }),
      "The fewest and the most",
    ),
    numberField(given, "stack_doors", "Stack doors", "Small destinations share, to fit", whole),
    numberField(given, "holdout", "Share of nights held out", "Savings are measured on them", {
      max: 0.9,
      placeholder: 0.25,
    }),
    numberField(given, "evaluations", "Evaluations", "In place of a time; repeatable", whole),
    numberField(given, "seed", "Seed", null, { step: 1, placeholder: 0 }),
    numberField(given, "jobs", "Cores", null, { ...whole, placeholder: "all" }),
  );
}

function optionsIn(form) {
  const chosen = new FormData(form);
  const options = { objectives: chosen.getAll("objectives"), policy: chosen.get("policy"), limits: {} };
  for (const input of form.querySelectorAll("input[type=number], input[type=text]")) {
    const [value, [name, limited]] = [valueOf(input), input.name.split(".")];
    if (value !== null && limited) options.limits[limited] = value;
    else if (value !== null) options[name] = value;
  }
  if (!options.evaluations) options.time = Number(chosen.get("time"));
  return options;
}
