// Plain words for figures and policies, and the server's messages in the app's own terms.

export const MEANINGS = {
  travel: "How far the forklifts drive in a night.",
  waiting: "How long trailers stand before their unloading starts, added up.",
  congestion: "The time that drivers lose behind one another at busy doors.",
  labour: "The hours of unloading, driving and loading, congestion included.",
  finish: "From the first arrival until the last trailer is empty.",
  missed: "Freight that is unloaded after its destination’s cut time.",
  workers: "The most trailers that are worked at once.",
  moves: "How many doors have another use than today.",
  pressure: "Freight on the floor at the most crowded stack door.",
};

const POLICY_TITLES = {
  "any-door": "Any free door",
  "best-door": "The best free door",
  fcfs: "The first free door",
  "cutoff-first": "Cut times first",
};

export function policyTitle(name) {
  return POLICY_TITLES[name] ?? capitalised(name.replaceAll("-", " "));
}

export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function unitOf(site, name) {
  const unit = site.settings.dock?.unit ?? "m";
  return site.figures[name].unit.replace("{length}", /^f/.test(unit) ? "ft" : "m");
}

export function dateAndTime(seconds) {
  return new Date(1000 * seconds).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
}

// The control of the app that does what each option of the command line does.
const CONTROLS = {
  where: "Rows to use",
  column: "Columns",
  "layout-column": "The chart’s columns",
  sheet: "Sheet",
  trailers: "Arrivals are in",
  from: "First night",
  to: "Last night",
  "drop-nights": "Nights to leave out",
  "per-trip": "One unit is",
  "day-starts": "A night begins at",
  dates: "Dates such as 3/4",
  decimal: "Decimal mark",
  encoding: "Text encoding",
  current: "Today",
  layout: "Today",
  objectives: "What should be low",
  policy: "How trailers get their doors",
  "max-moves": "Doors that may change",
  "strip-doors": "Strip doors",
  "stack-doors": "Stack doors",
  limit: "Limits",
  holdout: "Share of nights held out",
  wage: "Cost of a worker-hour",
  time: "Search for",
  evaluations: "Evaluations",
  seed: "Seed",
  jobs: "Cores",
  crew: "Crews",
  volume: "Volumes",
  step: "Doors a stage",
};

// An option, with its value if that is quoted, is a pair or is a date.
const OPTION =
  /(?<![\w-])--([a-z-]+)(?: ("[^"]*"|[\w-]+=(?:[^\s,]*[^\s,.])?|\d{4}-[\d,-]*\d))?(?: or "[^"]*")?/g;

// The readers and commands advise options of the command line, which a user of the app never types.
export function plainly(text) {
  const control = (whole, option, value) =>
    Object.hasOwn(CONTROLS, option) ? `“${CONTROLS[option]}”${value ? choiceIn(value) : ""}` : whole;
  return text
    .replace(/ ?Options from \[reading\] in the terminal file apply: [^.]*\./, "")
    .replace(/\b([Gg])ive (?=--)/g, (_, initial) => (initial === "G" ? "Use " : "use "))
    .replace(/" --/g, '" and --')
    .replace(OPTION, control);
}

// `units=HU` becomes " (units: HU)". A stand-in such as HEADER is left out.
function choiceIn(value) {
  const [, name, sign, chosen] = value.replaceAll('"', "").match(/^(.*?)(?:(!?=)(.*))?$/s);
  if (!sign) return ` (${name})`;
  if (/^(VALUE|HEADER|AMOUNT)$/.test(chosen)) return ` (${name.replaceAll("_", " ")})`;
  return ` (${name.replaceAll("_", " ")}: ${sign === "!=" ? "not " : ""}${chosen || "there is none"})`;
}
